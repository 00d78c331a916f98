//! The constraints, and then the assumptions.

use std::ops::Range;

use super::pane::{Pane, Request};
use crate::logic::{Constraint, ConstraintId, Formula, Lit, Premise, Priority, State, Weight};
use crate::report::{Page, RowLink, Tag, constraint};
use crate::workbench::session::{Change, Command, PriorityChange};
use crate::workbench::tui::{Action, Context, Selection};
use crate::workbench::view::clause_form;

/// Up to this width comments are left out; the line under the panes gives that of the selected row.
const NARROW: usize = 46;
/// A priority that is wider than this pushes its own row aside, and no other.
const MOST_PRIORITY_CELLS: usize = 7;

#[derive(Default)]
pub struct ClausesPane {
    /// The numbers in use, if some were dropped.
    ids: Option<Vec<ConstraintId>>,
    /// What the fix on show would drop, sorted.
    to_drop: Vec<ConstraintId>,
    shows_comments: bool,
    /// The width of the column of priorities; 0 if there are none.
    priority_cells: usize,
}

impl ClausesPane {
    pub fn refresh(&mut self, formula: &Formula) {
        self.ids = (formula.len() < formula.next_id().index()).then(|| formula.ids().collect());
        let priorities = formula.ids().map(|id| formula.priority(id)).filter(|&it| it != Priority::default());
        let widest = priorities.map(|priority| badge(priority).chars().count()).max();
        self.priority_cells = widest.unwrap_or(0).min(MOST_PRIORITY_CELLS);
    }

    pub fn has_priorities(&self) -> bool {
        self.priority_cells > 0
    }

    pub fn mark_to_drop(&mut self, ids: Vec<ConstraintId>) {
        self.to_drop = ids;
    }

    pub fn premise(&self, formula: &Formula, place: usize) -> Option<Premise> {
        match (place.checked_sub(formula.len()), &self.ids) {
            (Some(past), _) => formula.assumptions().get(past).copied().map(Premise::Assumption),
            (None, Some(ids)) => ids.get(place).copied().map(Premise::Constraint),
            (None, None) => Some(Premise::Constraint(ConstraintId::from_index(place))),
        }
    }

    pub fn place_of(&self, formula: &Formula, premise: Premise) -> Option<usize> {
        match (premise, &self.ids) {
            (Premise::Constraint(id), Some(ids)) => ids.binary_search(&id).ok(),
            (Premise::Constraint(id), None) => formula.get(id).map(|_| id.index()),
            (Premise::Assumption(lit), _) => {
                formula.assumptions().iter().position(|&made| made == lit).map(|place| formula.len() + place)
            }
        }
    }

    fn row(&self, cx: &Context, place: usize, is_full: bool, page: &mut Page) {
        let formula = cx.formula();
        let Some(premise) = self.premise(formula, place) else { return };
        let core = cx.analysis.explanation.as_ref().map_or(&[][..], |explanation| &explanation.conflict.core);
        let (constraints, assumptions) = core.split_at(core.partition_point(|premise| premise.constraint().is_some()));
        let is_in_core = constraints.binary_search(&premise).is_ok() || assumptions.contains(&premise);
        match premise.constraint() {
            Some(id) if cx.analysis.given_up().binary_search(&id).is_ok() => page.put(Tag::Warning, "✗ "),
            _ => page.put(Tag::Bad, if is_in_core { "✗ " } else { "  " }),
        };
        if let Premise::Assumption(lit) = premise {
            page.link(RowLink { lit: Some(lit), ..RowLink::default() });
            page.put(Tag::Warning, "assume ").lit(Tag::Name, &formula.vars, lit).end();
        }
        let Some(each) = premise.constraint().and_then(|id| formula.get(id)) else { return };
        let (id, digits, mut title) = (each.id, clause_form::id_digits(formula), cx.page());
        page.link(RowLink { constraint: Some(id), ..RowLink::default() })
            .put(Tag::Id, &format!("{:>digits$}  ", id.number()));
        // The priority goes first, where a narrow pane does not cut it off.
        if self.has_priorities() {
            let (tag, column) = (if each.priority == Priority::Must { Tag::Strong } else { Tag::Faint }, page.column());
            page.put(tag, &badge(each.priority)).pad_to(column + self.priority_cells).plain(" ");
        }
        clause_form::title(&mut title, &formula.vars, &Constraint { priority: Priority::default(), ..each });
        match each.state {
            State::Off => page.put(Tag::Warning, "[off] ").put(Tag::Faint, title.as_str()),
            _ if self.to_drop.binary_search(&id).is_ok() => page.put(Tag::Bad, "[drop] ").plain(title.as_str()),
            _ => title.end().rows().fold(&mut *page, Page::copy),
        };
        page.put(Tag::Fresh, if cx.session.fresh().contains(&id) { "  new" } else { "" });
        if is_full && each.is_number_line() {
            constraint::text(page.plain("  "), &formula.vars, &each);
        }
        if is_full || self.shows_comments {
            constraint::comment(page, &each);
        }
        page.end();
    }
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

/// The keys that change a priority or a weight. One that would change nothing takes no undo step.
pub fn prioritise(formula: &Formula, id: ConstraintId, action: &Action) -> Request {
    let change = match (action, formula.priority(id)) {
        (Action::Prioritise(PriorityChange::Must), Priority::Must) => return Request::Notice("It is a must already."),
        (Action::Prioritise(PriorityChange::Plain), Priority::Plain(_)) => {
            return Request::Notice("It is plain already.");
        }
        (Action::Prioritise(PriorityChange::Wish), Priority::Wish(_)) => {
            return Request::Notice("It is a wish already.");
        }
        (&Action::Prioritise(change), _) => change,
        (&Action::Weigh(by), Priority::Plain(weight) | Priority::Wish(weight)) => {
            match weight.get().checked_add_signed(by).and_then(Weight::new) {
                Some(weight) => PriorityChange::Weight(weight),
                None => return Request::Notice("A weight is at least 0, and below 2^63."),
            }
        }
        _ => return Request::Notice("A must has no weight; `p` makes it plain, and `w` a wish."),
    };
    Request::Run(Command::Change(Change::Prioritise(vec![id], change)))
}

/// The keys that change a constraint or an assumption, whichever pane it is selected in.
pub fn change(formula: &Formula, premise: Premise, action: &Action) -> Request {
    let switch = |id, state| Command::Change(Change::Switch(vec![id], state));
    Request::Run(match (premise, action) {
        (Premise::Assumption(_), Action::Rewrite) => {
            return Request::Notice("An assumption has no text to edit; `d` takes it back.");
        }
        (Premise::Assumption(lit), _) => Command::Change(Change::Unassume(vec![lit])),
        (Premise::Constraint(id), Action::Toggle) if formula.state(id) == State::Off => switch(id, State::On),
        (Premise::Constraint(id), Action::Toggle) => switch(id, State::Off),
        (Premise::Constraint(id), Action::Drop) => switch(id, State::Dropped),
        (Premise::Constraint(id), _) => Command::Draft(id),
    })
}

impl Pane for ClausesPane {
    fn title(&self, _: &Context) -> String {
        "Clauses".into()
    }

    fn fit(&mut self, _: &Context, width: usize, is_zoomed: bool) {
        self.shows_comments = is_zoomed || width > NARROW;
    }

    fn len(&self, cx: &Context) -> usize {
        cx.formula().len() + cx.formula().assumptions().len()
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

    fn follow(&mut self, cx: &Context, selection: Selection) -> Option<usize> {
        let first_use = || {
            let (solved, lit) = (cx.solved()?, selection.lit()?);
            let arcs = [lit, !lit].map(|lit| solved.graph.arcs(lit).first());
            arcs.into_iter().flatten().map(|arc| solved.instance.premises[arc.clause.get()]).min()
        };
        self.place_of(cx.formula(), selection.constraint().map(Premise::Constraint).or_else(first_use)?)
    }
}
