//! Replies that list things: constraints, values and components, or count the models.

use super::clause_form;
use super::{Flow, Out, rules, status};
use crate::logic::{Constraint, ConstraintId, Entry, Fact, Formula, Lit, Model, Relation, Rule, State, Vars, Within};
use crate::query::{Count, Forced};
use crate::report::words::{counted, grouped};
use crate::report::{Page, RowLink, Tag};
use crate::workbench::picture::{Side, SolvedGraph, Status};

/// Components that are named after an arrow.
const MOST_SUCCESSORS: usize = 8;
/// A longer count is also given roughly.
const MOST_PLAIN_DIGITS: usize = 20;

/// Everything in the order of entry, with a rule as one row.
pub fn constraints(out: &mut Out<'_>, formula: &Formula) -> Flow {
    let last_empty = formula.empty_rules().count();
    let widths = formula.standing_rules().map(|rule| rule_name(rule, last_empty).len() + 2);
    let (widest, mut empty) = (widths.max(), 0);
    let column = widest.unwrap_or(0).max(clause_form::id_digits(formula) + 3);
    for entry in formula.entries() {
        match entry {
            Entry::Constraint(each) => row(out, &formula.vars, &each, column)?,
            Entry::Definition(definition) => {
                rules::definition(out.page.pad_to(column).hang(column), definition);
                out.end()?;
            }
            Entry::Rule(rule) if formula.is_standing(rule) => {
                out.page.link(RowLink { constraint: formula.instances_left(rule).next(), ..RowLink::default() });
                empty += usize::from(rule.len() == 0);
                out.page.put(Tag::Id, &rule_name(rule, empty)).pad_to(column).hang(column);
                rules::rule(out.page, formula, rule);
                out.end()?;
            }
            Entry::Rule(_) => {}
        }
    }
    if !formula.assumptions().is_empty() {
        out.page.plain("Assuming ");
        out.facts(&formula.vars, formula.vars.facts(formula.assumptions()), 2)?;
    }
    out.page.put(Tag::Faint, &status::size(formula));
    if let Some(id) = formula.rules().iter().find_map(|rule| formula.instances_left(rule).next()) {
        out.page.put(Tag::Faint, &format!(" · `:list rule {}` opens a rule", id.number()));
    }
    out.end()
}

/// What commands call a rule. One without instances goes by its number among those.
fn rule_name(rule: &Rule, empty: usize) -> String {
    if rule.len() == 0 { format!("empty {empty}") } else { rules::numbers(&rule.range()) }
}

/// A row for each of these constraints, instances too.
pub fn each(out: &mut Out<'_>, formula: &Formula, ids: &[ConstraintId]) -> Flow {
    let column = clause_form::id_digits(formula) + 3;
    ids.iter().filter_map(|&id| formula.get(id)).try_for_each(|each| row(out, &formula.vars, &each, column))?;
    out.page.put(Tag::Faint, &format!("{} of {}", grouped(ids.len()), counted(formula.len(), "constraint")));
    out.end()
}

fn row(out: &mut Out<'_>, vars: &Vars, each: &Constraint<'_>, column: usize) -> Flow {
    out.page.link(RowLink { constraint: Some(each.id), ..RowLink::default() }).id(each.id).pad_to(column).hang(column);
    out.page.put(Tag::Warning, if each.state == State::Off { "(off) " } else { "" });
    clause_form::with_reading(out.page, vars, each);
    out.end()
}

/// Goes on with the row, with the value of each variable.
pub fn model(out: &mut Out<'_>, vars: &Vars, model: &Model) -> Flow {
    out.page.put(Tag::Faint, if vars.shown_count() == 0 { "(no variables)" } else { "" });
    out.facts(vars, vars.facts_of(model), 2)
}

pub fn forced(out: &mut Out<'_>, formula: &Formula, forced: &Forced, is_satisfiable: bool) -> Flow {
    let vars = &formula.vars;
    if !is_satisfiable {
        out.page.put(Tag::Bad, "There is no model: it is unsatisfiable.");
        return out.end();
    }
    if vars.truth_count() > 0 || vars.all_ordered().is_empty() {
        forced_truths(out, vars, forced)?;
    }
    ranges(out, vars, &vars.ranges(&forced.lits), forced.complete)
}

fn forced_truths(out: &mut Out<'_>, vars: &Vars, forced: &Forced) -> Flow {
    let noun = if vars.all_ordered().is_empty() { "variable" } else { "true/false variable" };
    let count = vars.truths(&forced.lits).count();
    let of_all = format!("{} of {}", grouped(count), counted(vars.truth_count(), noun));
    let heading = match (forced.complete, count) {
        (true, 0) if vars.all_ordered().is_empty() => {
            "Nothing is forced: every variable can be true, and can be false.".into()
        }
        (true, 0) => "No true/false variable is forced.".into(),
        (true, _) => format!("Forced in every model, {of_all}:"),
        (false, _) => format!("Found to be forced within the time limit, {of_all}; there may be more:"),
    };
    out.page.plain(&heading);
    if forced.complete && count == 0 {
        return out.end();
    }
    out.page.end().plain("  ");
    out.facts(vars, vars.truths(&forced.lits).map(Fact::Lit), 2)
}

/// A row for each ordered variable.
fn ranges(out: &mut Out<'_>, vars: &Vars, ranges: &[Within<'_>], is_complete: bool) -> Flow {
    if !ranges.is_empty() {
        out.page.line(
            Tag::Plain,
            match is_complete {
                true => "The least and the greatest value in any model:",
                false => {
                    "Every model is within these ranges; the time limit ended the search, so they may be narrower:"
                }
            },
        );
    }
    ranges.iter().try_for_each(|&range| {
        out.page.plain("  ").hang(4).fact(Tag::Name, vars, Fact::Within(range));
        out.page.put(Tag::Faint, if range.is_narrowed() { "" } else { "  (as declared)" });
        out.end()
    })
}

pub fn count(out: &mut Out<'_>, count: &Count) {
    let (digits, at_least) = (count.models.to_string(), if count.exact { "" } else { "at least " });
    let (rough, has_screen, page) = (roughly(&digits), out.width < usize::MAX, &mut *out.page);
    // A reader gets the rough size first, and a script finds the digits where they always are.
    if let Some(rough) = rough.as_ref().filter(|_| has_screen) {
        page.plain(at_least)
            .put(Tag::Strong, rough)
            .line(Tag::Plain, &format!(", a number of {}:", counted(digits.len(), "digit")));
    }
    page.plain(at_least).put(Tag::Strong, &digits).plain(if digits == "1" { " model" } else { " models" });
    if let Some(rough) = rough.filter(|_| !has_screen) {
        page.put(Tag::Faint, &format!(" ({rough})"));
    }
    page.line(Tag::Faint, if count.exact { "" } else { " (the time limit ended the count; --time-limit raises it)" });
}

/// `about 1.3 × 10^30`, for a number that is too long to take in.
fn roughly(digits: &str) -> Option<String> {
    if digits.len() <= MOST_PLAIN_DIGITS {
        return None;
    }
    let tenths = (digits[..3].parse::<usize>().ok()? + 5) / 10;
    let (tenths, exponent) = if tenths == 100 { (10, digits.len()) } else { (tenths, digits.len() - 1) };
    Some(format!("about {}.{} × 10^{exponent}", tenths / 10, tenths % 10))
}

pub fn components(out: &mut Out<'_>, solved: &SolvedGraph<'_>) -> Flow {
    out.page.line(
        Tag::Faint,
        &format!("{}, each before those that it implies:", counted(solved.condensation.group_count(), "component")),
    );
    for row in 0..component_rows(solved) {
        component(out.page, solved, row, usize::MAX);
        out.end()?;
    }
    Flow::Continue(())
}

/// The bounds that are components on their own share the last row.
pub fn component_rows(solved: &SolvedGraph<'_>) -> usize {
    solved.condensation.group_count().min(solved.index.listed().len() + 1)
}

/// `A`, `B`, …, `Z`, `AA`, …
pub fn label(place: usize) -> String {
    let places = std::iter::successors(Some(place), |place| (place / 26).checked_sub(1));
    places.map(|place| char::from(b'A' + (place % 26) as u8)).collect::<Vec<char>>().into_iter().rev().collect()
}

/// Appends `✗ B  ±x4 ±x5  → C`, with at most `most` of the members.
pub fn component(page: &mut Page, solved: &SolvedGraph<'_>, row: usize, most: usize) {
    let listed = solved.index.listed();
    let Some(&place) = listed.get(row) else {
        let alone = counted(solved.condensation.group_count() - listed.len(), "bound");
        page.put(Tag::Faint, &format!("  {alone}, each alone"));
        return;
    };
    let (vars, members) = (&solved.formula.vars, solved.condensation.group(place as usize));
    let column = label(listed.len() - 1).len() + 4;
    let Some(&first) = members.first() else { return };
    let is_contradictory = solved.components.is_contradictory(first.var());
    let (tag, mark) = match solved.status(first) {
        Status::True => (Tag::Good, "● "),
        Status::False => (Tag::False, "○ "),
        Status::Contradictory => (Tag::Bad, "✗ "),
        Status::Unvalued => (Tag::Name, "  "),
    };
    let start = page.column();
    page.link(RowLink { lit: Some(first), ..RowLink::default() }).put(tag, mark);
    page.put(Tag::Id, &label(row)).pad_to(start + column - 1).hang(column);
    let mut shown = members.iter().copied().filter(|lit| !is_contradictory || lit.is_positive()).peekable();
    for _ in 0..most {
        let Some(lit) = shown.next() else { break };
        page.put(tag, if is_contradictory { " ±" } else { " " });
        let Some(bound) = vars.bound(lit) else {
            page.lit(tag, vars, lit);
            continue;
        };
        // A run of one variable's bounds is one member: `(art ≥ tue … fri)`.
        let is_alike = |next: &Lit| {
            next.is_positive() == lit.is_positive() && bound.of.bounds.indices().contains(&next.var().index())
        };
        let rest = std::iter::from_fn(|| shown.next_if(is_alike)).map(|next| bound.of.bound(next));
        let mut run =
            [bound].into_iter().chain(rest).filter(|it| matches!(it.relation, Relation::AtLeast | Relation::AtMost));
        let first = run.next().unwrap_or(bound);
        page.put(tag, "(").comparison(tag, first.of, first.relation, &first.value());
        if let Some(last) = run.last() {
            page.put(tag, " … ").value(tag, &last.value());
        }
        page.put(tag, ")");
    }
    page.put(Tag::Faint, if shown.next().is_some() { " …" } else { "" });
    let next = successors(solved, first);
    for (index, &place) in next.iter().enumerate() {
        page.put(Tag::Faint, if index == 0 { "  → " } else { " " })
            .put(Tag::Faint, &if index < MOST_SUCCESSORS { label(place) } else { "…".into() });
    }
}

/// The rows of the first few components that this one implies directly, or by way of helpers.
fn successors(solved: &SolvedGraph<'_>, lit: Lit) -> Vec<usize> {
    let (condensation, mut found) = (solved.condensation, Vec::new());
    let after = condensation
        .neighbours(solved.components.of(lit), Side::After, |all| &all[..all.len().min(MOST_SUCCESSORS + 1)]);
    for place in after.filter_map(|component| solved.index.row_of(condensation.place(component)?)) {
        if found.len() > MOST_SUCCESSORS {
            break;
        } else if !found.contains(&place) {
            found.push(place);
        }
    }
    found.sort_unstable();
    found
}
