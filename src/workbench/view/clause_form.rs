//! A constraint as the clauses that it became.

use crate::language::spell;
use crate::logic::{Bound, Clause, Constraint, Formula, Part, Priority, Relation, Vars};
use crate::report::constraint::{comment, text};
use crate::report::{Page, Tag};

/// Clauses of one constraint, or literals of one count, that are shown before "and more".
const MOST_PARTS: usize = 12;

/// Appends the text, or the clause if it was a number line.
pub fn title(page: &mut Page, vars: &Vars, constraint: &Constraint<'_>) {
    if constraint.is_number_line() { reading(page, vars, constraint) } else { text(page, vars, constraint) }
}

/// Whether the clauses tell a reader anything. Those of a comparison do not, as there is one for each value.
#[inline]
fn is_readable(vars: &Vars, clauses: &[Clause]) -> bool {
    let mut bounds = clauses.iter().flat_map(|clause| clause.lits()).filter_map(|lit| vars.bound(lit));
    let is_strict = |bound: Bound<'_>| matches!(bound.relation, Relation::Less | Relation::Greater);
    vars.all_ordered().is_empty() || !bounds.any(|bound| clauses.len() > 1 || is_strict(bound))
}

/// Appends the clauses, between the words of its priority; or the text, if they are not readable.
#[inline]
pub fn reading(page: &mut Page, vars: &Vars, constraint: &Constraint<'_>) {
    if !is_readable(vars, constraint.clauses) {
        return text(page, vars, constraint);
    }
    let (word, weight) = spell::priority(constraint.priority);
    if let Some(word) = word {
        page.put(Tag::Operator, word.spelling()).plain(" ");
    }
    clauses(page, vars, constraint.clauses);
    if let Some(weight) = weight {
        page.put(Tag::Operator, " weight ").plain(&weight.to_string());
    }
}

/// Appends `(a ∨ b) ∧ (¬a ∨ ¬b)`.
#[inline]
pub fn clauses(page: &mut Page, vars: &Vars, clauses: &[Clause]) {
    if let [clause] = clauses {
        page.clause(vars, *clause);
        return;
    }
    let says_something = |part: &Part| !matches!(part, Part::Clause(clause) if clause.is_tautology());
    let parts: Vec<Part> = Part::all(clauses, vars).filter(says_something).take(MOST_PARTS + 1).collect();
    page.put(Tag::Name, if parts.is_empty() { "⊤" } else { "" });
    for (place, part) in parts.iter().enumerate() {
        page.put(Tag::Operator, if place > 0 { " ∧ " } else { "" });
        match part {
            _ if place == MOST_PARTS => page.put(Tag::Faint, "…"),
            Part::Clause(clause) if parts.len() == 1 || clause.is_unit() => page.clause(vars, *clause),
            Part::Clause(clause) => page.plain("(").clause(vars, *clause).plain(")"),
            Part::AtMostOne(lits) => {
                page.put(Tag::Operator, "at most one of");
                for (place, &lit) in lits.iter().take(MOST_PARTS).enumerate() {
                    page.plain(if place > 0 { ", " } else { " " }).lit(Tag::Name, vars, lit);
                }
                page.put(Tag::Faint, if lits.len() > MOST_PARTS { ", …" } else { "" })
            }
        };
    }
}

/// Appends the title and the comment, and then the clauses if they look any different.
pub fn with_reading(page: &mut Page, vars: &Vars, constraint: &Constraint<'_>) {
    title(page, vars, constraint);
    comment(page, constraint);
    if !is_readable(vars, constraint.clauses) {
        return;
    }
    let [mut written, mut read] = [Page::new(page.glyphs()), Page::new(page.glyphs())];
    title(&mut written, vars, &Constraint { priority: Priority::default(), ..*constraint });
    clauses(&mut read, vars, constraint.clauses);
    if written.as_str() != read.as_str() {
        page.put(Tag::Faint, "   reads as ").put(Tag::Faint, read.as_str());
    }
}

/// How many digits the highest constraint number has.
pub fn id_digits(formula: &Formula) -> usize {
    formula.next_id().index().max(1).ilog10() as usize + 1
}
