//! What each action does to the panes.

use ratatui::layout::Position;

use super::app::{App, Main, Pane, Popup};
use super::cursor::Cursor;
use super::keys::Action;
use super::rows::MOST_ROWS;
use crate::language::{clean, spell};
use crate::logic::{Clause, Premise, State};
use crate::report::Tag;
use crate::solve::textbook::Algorithm;
use crate::workbench::session::{Query, examples};
use crate::workbench::view::{Direction, GraphView, View};

/// Steps of a trace that a page key passes.
const TRACE_PAGE: isize = 10;
/// How many times as many steps Enter unfolds.
const UNFOLDING: usize = 8;

impl App<'_> {
    pub fn act(&mut self, action: Action) {
        let was_leaving = std::mem::take(&mut self.is_leaving);
        // Typing needs no lists, which keeps a burst of lines linear.
        if !matches!(
            action,
            Action::Type(_)
                | Action::Edit(_)
                | Action::Submit
                | Action::Paste(_)
                | Action::Complete
                | Action::Recall(_)
        ) {
            self.refresh();
            self.message.clear();
            self.flipping = Default::default();
        }
        match action {
            // Typing moves no selection, which is slow to find in a large graph.
            Action::Type(c) => return self.line().insert(c.encode_utf8(&mut [0; 4])),
            Action::BackAndType(c) => {
                self.back();
                self.searching = None;
                self.write("");
                self.input.insert(c.encode_utf8(&mut [0; 4]));
            }
            Action::Edit(request) => self.line().edit(request),
            Action::Paste(text) => self.paste(&text),
            Action::Submit => {
                let line = self.input.take();
                self.input.remember(&line);
                self.submit(&line);
            }
            Action::Complete => self.input.complete(&self.session.formula().vars),
            Action::Recall(by) => self.input.recall(by),
            Action::Move(direction) => self.walk(direction),
            Action::Page(by) => {
                self.scroll(self.steered().unwrap_or(Pane::Main), |height| by * height.max(2) - by, by * TRACE_PAGE)
            }
            Action::Jump(by) => self.jump(by * isize::MAX),
            Action::NextPane(by) => self.next_pane(by),
            Action::Write(text) => self.write(text),
            Action::Back => self.back(),
            Action::Interrupt => self.interrupt(was_leaving),
            Action::Zoom => self.is_zoomed ^= true,
            Action::StartSearch => self.searching = Some(Default::default()),
            Action::Search { is_forwards } => {
                self.sought = self
                    .searching
                    .take()
                    .map(|mut line| line.take())
                    .filter(|text| !text.is_empty())
                    .unwrap_or(self.sought.clone());
                self.focus.inspect(|&pane| self.search(pane, is_forwards));
            }
            Action::Open(popup) => (self.popup, self.is_popup_modal) = (Some((popup, Cursor::default())), true),
            Action::Choose => self.choose(),
            Action::Toggle | Action::Drop | Action::Rewrite => self.change_selected(&action),
            Action::Assume => {
                let opposite = self
                    .selection
                    .lit()
                    .map(|lit| format!("assume {}", spell::lit(&self.session.formula().vars, !lit)));
                opposite.inspect(|line| self.write(line));
            }
            Action::Flip => self.selection.lit().into_iter().for_each(|lit| self.ask(Query::Flip(lit.var()))),
            Action::Fix => self.fix(),
            Action::Graph => self.graph(),
            Action::Run(command) => self.run(command),
            Action::Click(position) => self.click(position),
            Action::Scroll(position, by) => {
                self.scroll(self.pane_at(position).unwrap_or(Pane::Main), |_| by, by.signum())
            }
            Action::Reload => self.with_session(|session, listener| {
                let outcome = session.reload();
                session.answer(outcome, listener);
            }),
            Action::Repaint | Action::Suspend => {}
        }
        if self.focus.is_some() {
            self.refresh();
        }
        self.select_under_cursor();
    }

    /// The constraint or the assumption that Space and `d` act on.
    pub fn selected_premise(&self) -> Option<Premise> {
        match self.focus? {
            Pane::Clauses => {
                self.premise(self.cursors[Pane::Clauses as usize].at.min(self.len(Pane::Clauses).saturating_sub(1)))
            }
            _ => self.selection.constraint().map(Premise::Constraint),
        }
    }

    pub fn write(&mut self, text: &str) {
        (self.focus, self.is_zoomed) = (None, false);
        if !text.is_empty() {
            self.input.set(text.into());
        }
    }

    fn line(&mut self) -> &mut super::input::InputLine {
        self.searching.as_mut().unwrap_or(&mut self.input)
    }

    /// A part of a line is inserted, and whole lines are entered.
    fn paste(&mut self, text: &str) {
        let text = clean(text);
        self.popup.take_if(|_| self.is_popup_modal);
        if self.searching.is_some() {
            return self.line().insert(text.lines().next().unwrap_or(""));
        }
        self.write("");
        if text.trim_end().contains('\n') {
            let (before, after) = self.input.halves();
            let whole = [before, &text, after].concat();
            self.input.take();
            self.submit(&whole);
        } else {
            self.input.insert(text.trim_end_matches(['\r', '\n']));
        }
    }

    fn walk(&mut self, direction: Direction) {
        let by = if matches!(direction, Direction::Up | Direction::Left) { -1 } else { 1 };
        let is_vertical = matches!(direction, Direction::Up | Direction::Down);
        let pane = self.steered();
        match (&mut self.popup, pane, &mut self.main) {
            (Some((Popup::Examples, cursor)), ..) => cursor.step(by, examples::ALL.len()),
            (Some(_), ..) | (_, Some(Pane::Main), Main::Trace(_)) => self.scroll(Pane::Main, |_| by, by),
            (_, Some(Pane::Main), Main::Graph(view)) => {
                self.analysis.scene(self.session).into_iter().for_each(|scene| view.walk(&scene, direction))
            }
            (_, Some(pane), _) if is_vertical => self.step(pane, by),
            (_, Some(_), _) => self.focus_on(if direction == Direction::Left { Pane::Clauses } else { Pane::Main }),
            (_, None, _) => {}
        }
    }

    /// Scrolls by `rows` of the window's height, or a trace by `steps`.
    fn scroll(&mut self, pane: Pane, rows: impl Fn(isize) -> isize, steps: isize) {
        let len = self.len(pane);
        match (&mut self.popup, &mut self.main) {
            // Drawing finds the end of a popup.
            (Some((_, cursor)), _) => cursor.scroll(rows(cursor.height as isize), MOST_ROWS),
            (None, Main::Trace(playback)) if pane == Pane::Main => {
                playback.seek(playback.position().saturating_add_signed(steps))
            }
            _ => {
                let cursor = self.cursor(pane);
                cursor.scroll(rows(cursor.height as isize), len);
            }
        }
    }

    fn jump(&mut self, by: isize) {
        let pane = self.steered().unwrap_or(Pane::Main);
        self.scroll(pane, |_| by, by);
        if self.popup.is_none() {
            self.step(pane, by);
        }
    }

    fn next_pane(&mut self, by: isize) {
        self.popup.take_if(|_| !self.is_popup_modal);
        if self.steers_components && by > 0 {
            return self.focus_on(Pane::Components);
        }
        let order = [None, Some(Pane::Clauses), Some(Pane::Main), Some(Pane::Components)];
        let place = order.iter().position(|&focus| focus == self.focus).unwrap_or(0);
        // An answer that was just asked for is what the user wants to get to.
        let is_answered = self.focus.is_none() && by > 0 && !matches!(self.main, Main::Verdict);
        match order[if is_answered { 2 } else { (place + order.len()).wrapping_add_signed(by) % order.len() }] {
            Some(pane) => self.focus_on(pane),
            None => self.write(""),
        }
    }

    pub fn focus_on(&mut self, pane: Pane) {
        (self.focus, self.searching, self.steers_components) = (Some(pane), None, false);
        if pane == Pane::Main {
            self.find_a_step();
        }
    }

    fn back(&mut self) {
        if self.popup.take_if(|_| self.is_popup_modal).is_some() || self.searching.take().is_some() {
            return;
        }
        if self.focus.is_none() && (!self.input.is_empty() || self.session.pending().is_some()) {
            self.input.take();
            self.session.forget_pending();
        } else if self.popup.is_some() {
            self.popup = None;
        } else if self.steers_components {
            self.steers_components = false;
        } else if self.is_zoomed {
            self.is_zoomed = false;
        } else if !matches!(self.main, Main::Verdict) {
            self.show(Main::Verdict);
            let (focus, cursor) = std::mem::take(&mut self.returns_to);
            // Esc never leads away from the input line.
            (self.focus, *self.cursor(Pane::Main)) = (self.focus.and(focus), cursor);
        } else {
            self.write("");
        }
    }

    fn interrupt(&mut self, was_leaving: bool) {
        let has_something_to_stop = self.popup.is_some()
            || self.searching.is_some()
            || !self.input.is_empty()
            || self.session.pending().is_some();
        if has_something_to_stop {
            self.write("");
            self.back();
        } else {
            (self.has_quit, self.is_leaving) = (was_leaving, true);
            self.message.line(Tag::Plain, "Press Ctrl-C again to quit.");
        }
    }

    fn choose(&mut self) {
        if let Some((_, cursor)) = self.popup.take() {
            self.write("");
            return self.run(&format!(":example {}", examples::ALL[cursor.at.min(examples::ALL.len() - 1)].name));
        }
        match (&self.main, self.selection.lit()) {
            (Main::Trace(playback), _) if self.focus == Some(Pane::Main) => {
                let next = Algorithm::ALL
                    .into_iter()
                    .cycle()
                    .skip_while(|&algorithm| algorithm != playback.algorithm())
                    .nth(1);
                self.ask(Query::Trace(next.unwrap_or_default()));
            }
            (main, Some(lit)) if matches!(main, Main::Graph(_)) || self.focus == Some(Pane::Components) => {
                self.visit(Main::Graph(GraphView::new(View::Neighbours, Some(lit))));
            }
            (_, Some(lit)) if self.shows_model() => {
                self.ask(Query::Why { claim: vec![Clause::unit(lit)], unfold: false })
            }
            (Main::Answer(answer), _) => answer.unfolded.clone().into_iter().for_each(|query| self.ask(query)),
            _ if self.ends * UNFOLDING * UNFOLDING > MOST_ROWS => {
                self.message
                    .line(Tag::Plain, "The rest is too long for a pane: `twosat explain --unfold` prints it all.");
            }
            _ => (self.ends, self.lists.text) = (self.ends * UNFOLDING, None),
        }
    }

    fn change_selected(&mut self, action: &Action) {
        let formula = self.session.formula();
        let command = match (self.selected_premise(), action) {
            (Some(Premise::Assumption(_)), Action::Rewrite) => {
                self.message.line(Tag::Plain, "An assumption has no text to edit; `d` takes it back.");
                return;
            }
            (Some(Premise::Assumption(lit)), _) => format!(":unassume {}", spell::lit(&formula.vars, lit)),
            (Some(Premise::Constraint(id)), Action::Toggle) if formula.state(id) == State::Off => format!(":on {id}"),
            (Some(Premise::Constraint(id)), Action::Toggle) => format!(":off {id}"),
            (Some(Premise::Constraint(id)), Action::Drop) => format!(":drop {id}"),
            (Some(Premise::Constraint(id)), _) => format!(":edit {}", id.number()),
            (None, _) => return,
        };
        // The step may be gone in a moment; its constraint stays, and a second Space should find it.
        self.focus = Some(Pane::Clauses);
        self.run(&command);
    }

    fn fix(&mut self) {
        let Main::Answer(super::app::Answer { fix: Some(fix), .. }) = &self.main else { return self.run(":fix") };
        let fix = fix.clone();
        self.with_session(|session, listener| {
            let reply = session.apply_fix(fix);
            session.answer(reply.into(), listener);
        });
    }

    fn graph(&mut self) {
        let is_satisfiable = self.session.workspace().model().is_some();
        match &mut self.main {
            Main::Graph(view) if self.focus == Some(Pane::Main) => view.set_view(match view.view() {
                View::Components if !is_satisfiable => View::Cycle,
                View::Components | View::Cycle => View::Neighbours,
                View::Neighbours => View::Components,
            }),
            _ => self.visit(Main::Graph(GraphView::new(View::Components, self.selection.lit()))),
        }
    }

    fn pane_at(&self, position: Position) -> Option<Pane> {
        Pane::ALL.into_iter().find(|&pane| self.areas[pane as usize].contains(position))
    }

    fn click(&mut self, position: Position) {
        let row_in = |area: ratatui::layout::Rect| usize::from(position.y).checked_sub(usize::from(area.y) + 1);
        match (&mut self.popup, row_in(self.popup_area)) {
            (Some((Popup::Examples, cursor)), Some(row)) if self.popup_area.contains(position) => {
                cursor.at = cursor.top() + row
            }
            (Some(_), _) if self.popup_area.contains(position) => {}
            (Some(_), _) => self.popup = None,
            (None, _) => match self.pane_at(position) {
                Some(pane) => {
                    self.focus_on(pane);
                    let (row, len, cursor) = (row_in(self.areas[pane as usize]), self.len(pane), self.cursor(pane));
                    row.filter(|&row| row < cursor.height && cursor.top() + row < len)
                        .inspect(|row| cursor.at = cursor.top() + row);
                }
                None => self.write(""),
            },
        }
    }
}
