//! The headings, definitions, rules and constraints in the order of entry, and then the assumptions.

use std::collections::BTreeSet;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::headings;
use super::outline::{Outline, Row, assumed_with};
use super::pane::Pane;
use crate::logic::{Constraint, ConstraintId, DefinitionKind, Formula, Lit, Premise, Priority, Rule, State, Weight};
use crate::report::words::{clip, grouped};
use crate::report::{Page, RowLink, Tag, constraint};
use crate::workbench::tui::{Context, Selection};
use crate::workbench::view::layout::widest;
use crate::workbench::view::{clause_form, rules};

/// Up to this width loops are left out; the line under the panes gives those of the selected row.
const NARROW: usize = 46;
/// A comment that would get fewer cells than this is left out.
pub const LEAST_COMMENT_CELLS: usize = 12;
const MOST_HEADING_CELLS: usize = 400;
/// Rows at each end of the list that are measured for the width.
const MEASURED_ROWS: usize = 40;
/// A priority that is wider than this pushes its own row aside, and no other.
const MOST_PRIORITY_CELLS: usize = 7;

#[derive(Default)]
pub struct ClausesPane {
    outline: Outline,
    /// The rules whose instances show, by their place in the formula.
    open: BTreeSet<usize>,
    /// Of each rule, so that its row costs no more than another.
    summaries: Vec<Summary>,
    /// What the fix on show would drop, sorted.
    to_drop: Vec<ConstraintId>,
    width: usize,
    /// The width of the column of priorities; 0 if there are none.
    priority_cells: usize,
}

/// What has become of a rule's instances.
#[derive(Default)]
struct Summary {
    kept: usize,
    off: usize,
    /// `None` unless they all have the same.
    priority: Option<Priority>,
}

impl Summary {
    fn of(formula: &Formula, rule: &Rule) -> Self {
        let mut summary = Self::default();
        for id in formula.instances_left(rule) {
            let priority = Some(formula.priority(id));
            summary.priority = priority.filter(|_| summary.kept == 0 || summary.priority == priority);
            summary.kept += 1;
            summary.off += usize::from(formula.state(id) == State::Off);
        }
        summary
    }
}

impl ClausesPane {
    /// Keeps only which rules are open.
    pub fn invalidate(&mut self) {
        *self = Self { open: std::mem::take(&mut self.open), ..Self::default() };
    }

    pub fn refresh(&mut self, formula: &Formula) {
        self.open.retain(|&index| index < formula.rules().len());
        self.outline = Outline::new(formula, &self.open);
        self.summaries = formula.rules().iter().map(|rule| Summary::of(formula, rule)).collect();
        let priorities = formula.ids().map(|id| formula.priority(id)).filter(|&it| it != Priority::default());
        let widest = priorities.map(|priority| badge(priority).chars().count()).max();
        self.priority_cells = widest.unwrap_or(0).min(MOST_PRIORITY_CELLS);
    }

    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    pub fn is_open(&self, rule: usize) -> bool {
        self.open.contains(&rule)
    }

    /// Opens just these rules, and returns those that were open.
    pub fn set_open(&mut self, formula: &Formula, open: BTreeSet<usize>) -> BTreeSet<usize> {
        if open != self.open {
            self.outline = Outline::new(formula, &open);
        }
        std::mem::replace(&mut self.open, open)
    }

    pub fn open_or_close(&mut self, formula: &Formula, rule: usize) {
        self.set_open(formula, &self.open ^ &BTreeSet::from([rule]));
    }

    pub fn has_priorities(&self) -> bool {
        self.priority_cells > 0
    }

    pub fn mark_to_drop(&mut self, ids: Vec<ConstraintId>) {
        self.to_drop = ids;
    }

    /// The constraints that stand out: those of the conflict and of the fix on show, and the wishes given up.
    pub fn marked<'a>(&'a self, cx: &'a Context) -> impl Iterator<Item = ConstraintId> {
        let in_core = core(cx).0.iter().filter_map(|premise| premise.constraint());
        in_core.chain(self.to_drop.iter().chain(cx.analysis.given_up()).copied())
    }

    /// The cells that its rows need, judged by the first and the last few.
    pub fn wanted_width(&self, cx: &Context) -> usize {
        widest(&self.measured_rows(cx, |row| !matches!(row, Row::Heading(_))))
    }

    /// The cells of an average constraint or rule, without its comment.
    pub fn usual_width(&self, cx: &Context) -> usize {
        let page = self.measured_rows(cx, |row| matches!(row, Row::Premise(_) | Row::Rule(_)));
        let spans = page.rows().flat_map(|row| row.spans()).filter(|&(tag, _)| tag != Tag::Comment);
        spans.map(|(_, text)| text.width()).sum::<usize>() / page.len().max(1)
    }

    fn measured_rows(&self, cx: &Context, counts: fn(Row) -> bool) -> Page {
        let (len, mut page) = (self.outline.len(), cx.page());
        let head = len.min(MEASURED_ROWS);
        let places = (0..head).chain(len.saturating_sub(MEASURED_ROWS).max(head)..len);
        for place in places.filter(|&place| self.outline.row(place).is_some_and(counts)) {
            self.row(cx, place, true, &mut page);
        }
        page
    }

    /// The rows of the conflict on show, in order, up to `most` of them.
    pub fn conflict_places(&self, cx: &Context, most: usize) -> Vec<usize> {
        let (constraints, assumptions) = core(cx);
        let premises = constraints.iter().chain(assumptions).take(most);
        let mut places: Vec<usize> =
            premises.filter_map(|&premise| self.outline.place_of(cx.formula(), Row::Premise(premise))).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    fn has_room_for_comment(&self, page: &Page) -> bool {
        page.column() + LEAST_COMMENT_CELLS <= self.width
    }

    fn row(&self, cx: &Context, place: usize, is_full: bool, page: &mut Page) {
        let (formula, digits) = (cx.formula(), clause_form::id_digits(cx.formula()));
        match self.outline.row(place) {
            None | Some(Row::Premise(Premise::Range)) => return,
            Some(Row::Premise(Premise::Constraint(id))) => return self.constraint(cx, id, is_full, page),
            Some(Row::Heading(index)) => {
                let words = headings::words(&formula.remarks()[index]);
                page.pad_to(2).put(Tag::Strong, &clip(words, MOST_HEADING_CELLS, "…"));
            }
            Some(Row::Premise(Premise::Assumption(lit))) => {
                let lits = assumed_with(formula, lit);
                let is_in_core = lits.iter().any(|&lit| core(cx).1.contains(&Premise::Assumption(lit)));
                page.put(Tag::Bad, if is_in_core { "✗ " } else { "  " });
                page.link(RowLink { lit: Some(lit), ..RowLink::default() });
                for fact in formula.vars.facts(&lits) {
                    page.put(Tag::Warning, "assume ").fact(Tag::Name, &formula.vars, fact);
                }
            }
            Some(Row::Definition(index)) => match &formula.definitions()[index] {
                declaration if declaration.kind == DefinitionKind::Declaration && !is_full && self.width <= NARROW => {
                    page.pad_to(digits + 4).plain(body(&rules::one_line(&declaration.words), false));
                }
                definition => rules::definition(page.pad_to(digits + 4), definition),
            },
            Some(Row::Rule(index)) => {
                self.rule(cx, index, is_full, page);
                if is_full || self.has_room_for_comment(page) {
                    rules::comment(page, &formula.rules()[index].template.words);
                }
            }
        }
        page.end();
    }

    /// Appends `✗ ▸  [45, 2 off] for a, b in …`.
    fn rule(&self, cx: &Context, index: usize, is_full: bool, page: &mut Page) {
        let (rule, digits) = (&cx.formula().rules()[index], clause_form::id_digits(cx.formula()));
        let (Summary { kept, off, priority }, ids) = (&self.summaries[index], rule.range());
        mark(cx, &ids, page);
        if !self.is_open(index) && *kept > 0 {
            page.link(RowLink { constraint: Some(ids.start), folded: true, ..RowLink::default() });
        }
        page.put(Tag::Id, &format!("{:>digits$}  ", if self.is_open(index) { "▾" } else { "▸" }));
        self.priority(priority.unwrap_or_default(), page);
        page.put(Tag::Id, &format!("[{}", grouped(*kept)));
        let to_drop = count_within(&self.to_drop, &ids);
        match *off {
            0 => {}
            _ if off == kept => _ = page.put(Tag::Warning, ", off"),
            _ => _ = page.put(Tag::Warning, &format!(", {} off", grouped(*off))),
        }
        if to_drop > 0 {
            page.put(Tag::Bad, &format!(", drop {}", grouped(to_drop)));
        }
        let tag = if off == kept { Tag::Faint } else { Tag::Plain };
        let text = rules::one_line(&rule.template.words);
        page.put(Tag::Id, "] ")
            .put(tag, if is_full || self.width > NARROW { &text } else { body(&text, rule.template.states_priority) });
        page.put(Tag::Fresh, if *kept > 0 && cx.session.fresh() == ids { "  new" } else { "" });
    }

    fn constraint(&self, cx: &Context, id: ConstraintId, is_full: bool, page: &mut Page) {
        let formula = cx.formula();
        let Some(each) = formula.get(id) else { return };
        let (digits, mut title) = (clause_form::id_digits(formula), cx.page());
        mark(cx, &(id..ConstraintId::from_index(id.index() + 1)), page);
        page.link(RowLink { constraint: Some(id), ..RowLink::default() })
            .put(Tag::Id, &format!("{:>digits$}  ", id.number()));
        self.priority(each.priority, page);
        page.put(Tag::Faint, if formula.rule_of(id).is_some() { "│ " } else { "" });
        clause_form::title(&mut title, &formula.vars, &Constraint { priority: Priority::default(), ..each });
        match each.state {
            State::Off => page.put(Tag::Warning, "[off] ").put(Tag::Faint, title.as_str()),
            _ if self.to_drop.binary_search(&id).is_ok() => page.put(Tag::Bad, "[drop] ").plain(title.as_str()),
            _ => title.end().rows().fold(&mut *page, Page::copy),
        };
        page.put(Tag::Fresh, if cx.session.fresh().contains(&id) && each.instance.is_none() { "  new" } else { "" });
        if is_full && each.is_number_line() {
            constraint::text(page.plain("  "), &formula.vars, &each);
        }
        if is_full || self.has_room_for_comment(page) {
            constraint::comment(page, &each);
        }
        page.end();
    }

    /// The priority goes before the text, where a narrow pane does not cut it off.
    fn priority(&self, priority: Priority, page: &mut Page) {
        if self.has_priorities() {
            let (tag, column) = (if priority == Priority::Must { Tag::Strong } else { Tag::Faint }, page.column());
            page.put(tag, &badge(priority)).pad_to(column + self.priority_cells).plain(" ");
        }
    }
}

/// What follows the last colon outside quotes. In a narrow pane it tells rules apart, which their loops would not.
fn body(rule: &str, states_priority: bool) -> &str {
    let (mut start, mut is_quoted, mut bytes) = (0, false, rule.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' if is_quoted => _ = bytes.next(),
            b'"' => is_quoted ^= true,
            b':' if !is_quoted => start = at + 1,
            _ => {}
        }
    }
    // The priority has a column of its own.
    let body = rule[start..].trim_start();
    ["must ", "prefer "].iter().find_map(|word| body.strip_prefix(word).filter(|_| states_priority)).unwrap_or(body)
}

/// The constraints of the conflict on show, sorted, and its assumptions.
fn core<'a>(cx: &'a Context) -> (&'a [Premise], &'a [Premise]) {
    let core = cx.analysis.explanation.as_ref().map_or(&[][..], |explanation| &explanation.conflict.core);
    core.split_at(core.partition_point(|premise| premise.constraint().is_some()))
}

/// Appends the margin, which says if any of these constraints is given up or in the conflict.
fn mark(cx: &Context, ids: &Range<ConstraintId>, page: &mut Page) {
    let in_core = count_within(core(cx).0, &(Premise::Constraint(ids.start)..Premise::Constraint(ids.end)));
    match count_within(cx.analysis.given_up(), ids) {
        0 => page.put(Tag::Bad, if in_core > 0 { "✗ " } else { "  " }),
        _ => page.put(Tag::Warning, "✗ "),
    };
}

fn count_within<T: Ord>(sorted: &[T], range: &Range<T>) -> usize {
    sorted.partition_point(|it| *it < range.end) - sorted.partition_point(|it| *it < range.start)
}

/// `must`, `×5`, `wish` or `wish×5`; nothing for the default.
fn badge(priority: Priority) -> String {
    let word = match priority {
        Priority::Must => "must",
        Priority::Plain(_) => "",
        Priority::Wish(_) => "wish",
    };
    match priority.weight() {
        None | Some(Weight::ONE) => word.into(),
        Some(weight) => format!("{word}×{weight}"),
    }
}

impl Pane for ClausesPane {
    fn title(&self, _: &Context) -> String {
        "Clauses".into()
    }

    fn fit(&mut self, _: &Context, width: usize, _: bool) {
        self.width = width;
    }

    /// How much of the conflict is out of view.
    fn legend(&self, cx: &Context, places: Range<usize>) -> Vec<String> {
        let (constraints, assumptions) = core(cx);
        let before = |place| {
            let id = self.outline.id_from(cx.formula(), place);
            constraints.partition_point(|&premise| premise < Premise::Constraint(id))
        };
        let assumed = if places.end <= self.outline.last_statement() + 1 { assumptions.len() } else { 0 };
        let hidden = [(before(places.start), "above"), (constraints.len() - before(places.end) + assumed, "below")];
        let hidden = hidden.into_iter().filter(|&(count, _)| count > 0);
        hidden.map(|(count, side)| format!("✗ {} {side}", grouped(count))).collect()
    }

    fn len(&self, _: &Context) -> usize {
        self.outline.len()
    }

    fn rows(&self, cx: &Context, places: Range<usize>, page: &mut Page) {
        places.for_each(|place| self.row(cx, place, false, page));
    }

    fn full_rows(&self, cx: &Context, places: Range<usize>, page: &mut Page) {
        places.for_each(|place| self.row(cx, place, true, page));
    }

    fn select(&self, lit: Lit) -> Selection {
        Selection::Value(lit)
    }

    /// A closed rule stands in for the instance that is selected.
    fn is_highlighted(&self, cx: &Context, selection: Selection, link: RowLink) -> bool {
        if !link.folded {
            return selection.has(cx, link);
        }
        let rule = selection.constraint().and_then(|id| cx.formula().rule_of(id));
        rule.is_some_and(|rule| Some(rule.range().start) == link.constraint)
    }

    fn follow(&mut self, cx: &Context, selection: Selection) -> Option<usize> {
        let first_use = || {
            let (solved, lit) = (cx.solved()?, selection.lit()?);
            let premises = |lit| solved.graph.arcs(lit).iter().map(|arc| solved.instance.premises[arc.clause.get()]);
            [lit, !lit].into_iter().filter_map(|lit| premises(lit).find(|&it| it != Premise::Range)).min()
        };
        let premise = selection.constraint().map(Premise::Constraint).or_else(first_use)?;
        self.outline.place_of(cx.formula(), Row::Premise(premise))
    }
}
