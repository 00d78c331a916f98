//! The three windows: which pane each shows, which has the focus, and the selection that links them.

mod answer;
mod changes;
mod clauses;
mod columns;
mod components;
mod contradiction;
mod fix;
mod graph;
mod groups;
mod headings;
mod model;
mod moving;
mod outline;
mod pane;
mod priorities;
mod room;
mod rules;
mod trace;
mod value;
mod window;
mod wishes;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub use self::answer::AnswerPane;
use self::clauses::ClausesPane;
use self::components::ComponentsPane;
use self::contradiction::ContradictionPane;
pub use self::fix::FixPane;
use self::model::ModelPane;
use self::outline::Row;
use self::pane::Pane;
pub use self::pane::{MOST_ROWS, Request};
use self::room::Room;
use self::window::Window;
use super::keys::{Shown, When};
use super::selection::shown_lits;
use super::{Action, Context, Distance, ListCursor, Selection};
use crate::logic::{ConstraintId, Lit, Model, Premise};
use crate::report::RowLink;
use crate::workbench::view::trace::Playback;
use crate::workbench::view::{Direction, GraphView};

/// A window's place on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Clauses,
    Main,
    Components,
}

pub const SLOTS: [Slot; 3] = [Slot::Clauses, Slot::Main, Slot::Components];

/// What the main window shows.
#[derive(Default)]
pub enum Main {
    /// The model, or the contradiction.
    #[default]
    Verdict,
    Answer(Box<AnswerPane>),
    Fix(Box<FixPane>),
    Graph(GraphView),
    Trace(Box<Playback>),
}

/// Where the clause cursor goes after an addition.
#[derive(Clone, Copy)]
pub enum Added {
    Last,
    From(ConstraintId),
}

#[derive(Default)]
pub struct Panes {
    clauses: ClausesPane,
    components: ComponentsPane,
    model: ModelPane,
    contradiction: ContradictionPane,
    main: Main,
    windows: [Window; 3],
    room: Room,
    selection: Selection,
    /// `None` while the input line has it.
    focus: Option<Slot>,
    /// The focus and the main cursor from when the verdict last showed, for Esc to restore.
    at_verdict: (Option<Slot>, ListCursor),
    /// Whether the last line asked for the components, so that the arrows move there.
    are_components_active: bool,
    is_zoomed: bool,
    /// Whether the lists are those of the present formula.
    is_current: bool,
    /// Kept until the lists are built.
    added: Option<Added>,
}

/// -1 for up and left, 1 for down and right.
pub fn sign(direction: Direction) -> isize {
    if matches!(direction, Direction::Up | Direction::Left) { -1 } else { 1 }
}

impl Panes {
    pub fn focus(&self) -> Option<Slot> {
        self.focus
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn area(&self, slot: Slot) -> Rect {
        self.windows[slot as usize].area
    }

    pub fn shows_verdict(&self) -> bool {
        matches!(self.main, Main::Verdict)
    }

    /// Whether a key's condition holds, given that a pane has the focus or, for `BlankOver`, the empty input line.
    pub fn applies(&self, cx: &Context, when: When) -> bool {
        let (in_main, active) = (self.focus == Some(Slot::Main), self.active().unwrap_or(Slot::Main));
        let (is_graph, is_trace) = (matches!(self.main, Main::Graph(_)), matches!(self.main, Main::Trace(_)));
        let row = || self.selected_row().filter(|_| !(in_main && is_trace));
        let selected = || if let Some(Row::Premise(premise)) = row() { premise.constraint() } else { None };
        let is_rule = || matches!(row(), Some(Row::Rule(_)));
        match when {
            When::BlankOver(Shown::Graph) => active == Slot::Main && is_graph,
            When::BlankOver(Shown::Trace) => active == Slot::Main && is_trace,
            When::BlankOver(Shown::Components) => active == Slot::Components,
            When::BlankOver(Shown::Long) => {
                self.pane(cx, active).len(cx) > self.windows[active as usize].cursor.height()
            }
            When::BlankOver(Shown::Asked) => active == Slot::Components || !self.shows_verdict(),
            When::BlankOver(Shown::Improving) => cx.analysis.is_improving,
            When::Pane => true,
            When::Unsatisfiable => !cx.is_satisfiable() && self.shows_verdict(),
            When::Clauses => active == Slot::Clauses && (self.selection.constraint().is_some() || is_rule()),
            When::Components => active == Slot::Components,
            When::Model => in_main && self.shows_model(cx) && matches!(self.selection, Selection::Value(_)),
            When::Values => in_main && self.shows_model(cx),
            When::Asked => !self.shows_verdict(),
            When::Folded => in_main && self.link(cx, Slot::Main).folded,
            When::ClosedRule => is_rule() && self.open_rule(cx).is_none(),
            When::OpenRule => is_rule() && self.open_rule(cx).is_some(),
            When::InRule => self.open_rule(cx).is_some(),
            When::Marked => self.clauses.marked(cx).next().is_some(),
            When::MarkedInRule => {
                let may_be = active == Slot::Clauses && !cx.formula().rules().is_empty();
                may_be && self.clauses.marked(cx).any(|id| cx.formula().rule_of(id).is_some())
            }
            When::Premise => matches!(row(), Some(Row::Premise(_) | Row::Rule(_))),
            When::Definition => matches!(row(), Some(Row::Definition(_))),
            When::Assumption => matches!(row(), Some(Row::Premise(Premise::Assumption(_)))),
            When::Constraint => selected().is_some() || is_rule(),
            When::Prioritised => {
                (selected().is_some() || is_rule()) && self.clauses.has_priorities() && self.shows_verdict()
            }
            When::GivenUp => self.wish_given_up(cx).is_some(),
            When::Wishes => cx.is_satisfiable() && cx.formula().has_wishes() && self.shows_verdict(),
            When::ToDrop => selected().zip(self.fix()).is_some_and(|(id, fix)| fix.drop.binary_search(&id).is_ok()),
            When::FixPreview => self.fix().is_some(),
            When::Graph => in_main && is_graph,
            When::Trace => in_main && is_trace,
            _ => false,
        }
    }

    /// Hands an action to the pane that it is meant for.
    pub fn act(&mut self, cx: &Context, action: &Action) -> Option<Request> {
        let (active, selection) = (self.active().unwrap_or(Slot::Main), self.selection);
        match *action {
            Action::Move(direction) => self.walk(cx, direction),
            Action::Page(by) => self.scroll(cx, active, Distance::Pages(by)),
            Action::Jump(sign) => self.scroll(cx, active, Distance::End(sign)),
            Action::Scroll(at, by) => self.scroll(cx, self.slot_at(at).unwrap_or(Slot::Main), Distance::Rows(by)),
            Action::Click(position) => self.click(cx, position),
            Action::NextPane(by) => self.next_pane(cx, by),
            Action::Zoom => self.is_zoomed ^= true,
            Action::Graph => return Some(Request::Open(Main::Graph(GraphView::by_verdict(selection.lit())))),
            Action::Toggle | Action::Drop | Action::Rewrite => {
                let row = self.selected_row()?;
                // The change may remove the selected step, but a second Space should still find its constraint.
                self.focus = Some(Slot::Clauses);
                self.reveal(cx, row);
                return Some(changes::change(cx.formula(), row, action));
            }
            Action::Fold => self.fold(cx),
            Action::GroupValues => {
                self.model.group_or_ungroup(cx);
                self.main_cursor().at = self.model.follow(cx, selection).unwrap_or(0);
            }
            Action::NextMarked(sign) => self.go_to_marked(cx, sign),
            Action::Prioritise(_) | Action::Weigh(_) => return self.prioritise(cx, action),
            Action::WhyGivenUp => return self.explain_wish(cx),
            Action::ApplyFix | Action::NextFix | Action::PreviousFix => {
                let request = self.parts(cx, Slot::Main).1.act(cx, action, selection);
                self.fix_changed(cx);
                return request;
            }
            _ => return self.parts(cx, active).1.act(cx, action, selection),
        }
        None
    }

    /// Undoes the last step into a view, or else returns to the input line.
    pub fn back(&mut self) {
        if self.are_components_active {
            self.are_components_active = false;
        } else if self.is_zoomed {
            self.is_zoomed = false;
        } else if self.shows_verdict() {
            self.leave();
        } else {
            self.show(Main::Verdict);
            // Esc never leads away from the input line.
            (self.focus, *self.main_cursor()) = (self.focus.and(self.at_verdict.0), self.at_verdict.1);
        }
    }

    /// Gives the focus to the input line.
    pub fn leave(&mut self) {
        (self.focus, self.is_zoomed) = (None, false);
    }

    pub fn activate_components(&mut self, is_active: bool) {
        self.are_components_active = is_active;
    }

    pub fn show(&mut self, main: Main) {
        if self.shows_verdict() {
            self.at_verdict = (self.focus, *self.main_cursor());
        }
        if !self.shows_verdict() || !matches!(main, Main::Verdict) {
            *self.main_cursor() = ListCursor::default();
        }
        (self.main, self.room.is_settled) = (main, false);
        self.clauses.mark_to_drop(self.fix().map(|fix| fix.drop.clone()).unwrap_or_default());
    }

    /// Shows `main` and moves the focus there, unless the input line has it: the next line would run as hotkeys.
    pub fn open(&mut self, cx: &Context, main: Main) {
        self.show(main);
        self.enter_main(cx);
    }

    fn enter_main(&mut self, cx: &Context) {
        if self.focus.is_some() {
            let (window, pane) = self.parts(cx, Slot::Main);
            pane.fit(cx, window.size().width, false);
            self.focus_on(cx, Slot::Main);
        }
    }

    pub fn unfold_contradiction(&mut self) {
        self.contradiction = ContradictionPane::unfolded();
    }

    pub fn mark_flipping(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.model.mark_flipping(lits);
    }

    pub fn go_to_added(&mut self, added: Added) {
        (self.added, self.is_current) = (Some(added), false);
    }

    /// Drops all that was derived from the old formula. It takes constant time, so it can follow every line.
    pub fn formula_changed(&mut self, before: Option<(Model, usize)>, keeps_place: bool) {
        self.clauses.invalidate();
        (self.contradiction, self.selection) = Default::default();
        self.model.invalidate(before);
        (self.is_current, self.room.is_settled) = (false, false);
        if !matches!(self.main, Main::Graph(_)) {
            self.show(Main::Verdict);
        }
        if !keeps_place {
            *self.main_cursor() = ListCursor::default();
        }
    }

    pub fn analysis_changed(&mut self, cx: &Context) {
        self.contradiction.invalidate();
        (self.room.is_settled, self.room.seeks_conflict) = (false, true);
        // The cursor stays on its value when the rows above it change.
        let (is_on_value, growth) = (self.link(cx, Slot::Main).lit.is_some(), self.model.reword(cx));
        if is_on_value && self.shows_model(cx) {
            self.main_cursor().step(growth, usize::MAX);
        }
        self.refresh(cx);
        self.select(cx);
    }

    /// Builds the lists, if the formula has changed.
    pub fn refresh(&mut self, cx: &Context) {
        if !std::mem::replace(&mut self.is_current, true) {
            self.clauses.refresh(cx.formula());
            let (outline, cursor) = (self.clauses.outline(), &mut self.windows[Slot::Clauses as usize].cursor);
            match self.added.take() {
                Some(Added::Last) => cursor.at = outline.last_statement(),
                Some(Added::From(id)) => cursor.at = outline.place_from(cx.formula(), id),
                None => {}
            }
            self.model.refresh(cx);
            self.select(cx);
        }
    }

    /// Selects what the active cursor is on, and has the other panes follow.
    pub fn select(&mut self, cx: &Context) {
        self.selection = Selection::None;
        let Some(active) = self.active() else { return };
        let selection = match (self.focused_row(), self.link(cx, active)) {
            (Some(Row::Definition(index)), _) => Selection::Definition(index),
            (Some(Row::Rule(index)), _) => Selection::Rule(index),
            (_, RowLink { constraint: Some(id), lit, .. }) => {
                let in_proof =
                    || window::links(self.pane(cx, Slot::Main)).find(|link| link.constraint == Some(id))?.lit;
                Selection::Constraint(id, lit.or_else(in_proof).or_else(|| shown_lits(cx, id).last()))
            }
            (_, RowLink { lit: Some(lit), .. }) => self.pane(cx, active).select(lit),
            _ => return,
        };
        self.selection = selection;
        for other in SLOTS.into_iter().filter(|&other| other != active) {
            let (window, pane) = self.parts(cx, other);
            window.cursor.at = pane.follow(cx, selection).unwrap_or(window.cursor.at);
        }
    }

    pub fn draw(&mut self, buffer: &mut Buffer, body: Rect, cx: &Context) {
        let (selection, focus, is_zoomed) = (self.selection, self.focus, self.is_zoomed);
        for (slot, area) in SLOTS.into_iter().zip(self.arrange(cx, buffer.area, body)) {
            self.windows[slot as usize].area = area;
        }
        if std::mem::take(&mut self.room.seeks_conflict) {
            self.seek_conflict(cx);
        }
        for slot in SLOTS {
            let (window, pane) = self.parts(cx, slot);
            pane.fit(cx, window.size().width, is_zoomed);
            window.columns = pane.divide(cx, window.size().height);
            window.draw(buffer, cx, pane, selection, focus == Some(slot));
        }
    }

    fn pane(&self, cx: &Context, slot: Slot) -> &dyn Pane {
        match (slot, &self.main) {
            (Slot::Clauses, _) => &self.clauses,
            (Slot::Components, _) => &self.components,
            (Slot::Main, Main::Verdict) if self.shows_model(cx) => &self.model,
            (Slot::Main, Main::Verdict) => &self.contradiction,
            (Slot::Main, Main::Answer(answer)) => &**answer,
            (Slot::Main, Main::Fix(fix)) => &**fix,
            (Slot::Main, Main::Graph(graph)) => graph,
            (Slot::Main, Main::Trace(trace)) => &**trace,
        }
    }

    fn parts(&mut self, cx: &Context, slot: Slot) -> (&mut Window, &mut dyn Pane) {
        let pane: &mut dyn Pane = match (slot, self.shows_model(cx), &mut self.main) {
            (Slot::Clauses, ..) => &mut self.clauses,
            (Slot::Components, ..) => &mut self.components,
            (Slot::Main, true, _) => &mut self.model,
            (Slot::Main, _, Main::Verdict) => &mut self.contradiction,
            (Slot::Main, _, Main::Answer(answer)) => &mut **answer,
            (Slot::Main, _, Main::Fix(fix)) => &mut **fix,
            (Slot::Main, _, Main::Graph(graph)) => graph,
            (Slot::Main, _, Main::Trace(trace)) => &mut **trace,
        };
        (&mut self.windows[slot as usize], pane)
    }

    /// Where the arrows move: in the focused pane, or in the view that was opened from the input line.
    fn active(&self) -> Option<Slot> {
        match self.focus {
            None if self.are_components_active => Some(Slot::Components),
            None if self.shows_picture() => Some(Slot::Main),
            focus => focus,
        }
    }

    fn shows_model(&self, cx: &Context) -> bool {
        self.shows_verdict() && cx.is_satisfiable() && self.model.len(cx) > 0
    }

    fn shows_picture(&self) -> bool {
        matches!(self.main, Main::Graph(_) | Main::Trace(_))
    }

    fn main_cursor(&mut self) -> &mut ListCursor {
        &mut self.windows[Slot::Main as usize].cursor
    }

    fn link(&self, cx: &Context, slot: Slot) -> RowLink {
        self.windows[slot as usize].link(cx, self.pane(cx, slot))
    }

    /// What the keys that change something act on.
    fn selected_row(&self) -> Option<Row> {
        match self.focus? {
            Slot::Clauses => self.focused_row(),
            _ => self.selection.constraint().map(|id| Row::Premise(Premise::Constraint(id))),
        }
    }
}
