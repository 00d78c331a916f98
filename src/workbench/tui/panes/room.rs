//! Gives each window the room that its content needs, and brings a new conflict into view.
//!
//! Widths are settled when the content changes, never by a key that only types or scrolls.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::pane::Pane;
use super::{Panes, SLOTS, Slot};
use crate::logic::Premise;
use crate::report::RowLink;
use crate::workbench::tui::layout::{self, Arrangement, Rows, Strips};
use crate::workbench::tui::paint::MARGINS;
use crate::workbench::tui::selection::shown_lits;
use crate::workbench::tui::{Context, Selection};

/// Of a larger conflict, only the first so many are brought into view.
const MOST_SOUGHT: usize = 200;

#[derive(Default)]
pub struct Room {
    /// The screen that `left` was chosen for.
    screen: Rect,
    left: u16,
    /// Set if the clauses' rows are so long that they stand above the main pane.
    strip: Option<Strips>,
    /// Whether `left` was chosen for the present content.
    pub is_settled: bool,
    /// The widest row of the clauses since the formula was opened, so that undo and edits move no frame.
    pub widest: usize,
    /// As they last were, which stands in while they are worked out again.
    components: usize,
    /// Whether the next drawing scrolls to the conflict.
    pub seeks_conflict: bool,
}

impl Panes {
    /// The area of each window; empty for one that is hidden.
    pub(super) fn arrange(&mut self, cx: &Context, screen: Rect, body: Rect) -> [Rect; 3] {
        let active = self.active().unwrap_or(Slot::Main);
        if cx.solved().is_some() {
            self.room.components = self.components.len(cx);
        }
        let rows = Rows { clauses: self.clauses.len(cx), main: usize::MAX, components: self.room.components };
        let arrangement = layout::arrangement(body, active == Slot::Main && self.shows_picture());
        let is_shared = arrangement == Arrangement::SideBySide && !self.is_zoomed;
        if is_shared && (!self.room.is_settled || self.room.screen != screen) {
            self.settle(cx, screen, body);
        }
        let strip = self.room.strip.filter(|_| is_shared && !self.shows_picture());
        let most = match arrangement {
            Arrangement::Stacked => layout::stacked(body, rows)[1].height,
            _ => body.height.saturating_sub(strip.map_or(0, Strips::height)),
        };
        self.contradiction.limit_height((!self.is_zoomed).then(|| most.saturating_sub(2).into()));
        match arrangement {
            Arrangement::SideBySide if is_shared => match strip {
                Some(strip) => self.between_strips(cx, body, strip, rows),
                None => layout::side_by_side(body, self.room.left, rows),
            },
            Arrangement::Stacked if !self.is_zoomed => {
                let main = if self.shows_picture() { rows.main } else { self.fit_main(cx, body.width).len(cx) };
                layout::stacked(body, Rows { main, ..rows })
            }
            _ => SLOTS.map(|slot| if slot == active { body } else { Rect::ZERO }),
        }
    }

    /// Chooses between columns and a strip, and their size.
    fn settle(&mut self, cx: &Context, screen: Rect, body: Rect) {
        let is_resized = self.room.screen != screen;
        // The width is chosen for the whole reason, before any of it is left out to save rows.
        self.contradiction.limit_height(None);
        self.room.left = self.left_width(cx, body, is_resized);
        if is_resized || self.shows_verdict() && !is_reason_awaited(cx) {
            // A strip stays while any proof would need it, so that a switch that changes the verdict moves no pane.
            let has_strip = !is_resized && self.room.strip.is_some();
            let left = if has_strip { layout::least_left_width(body) } else { self.room.left };
            let is_cramped = layout::needs_whole_width(screen, left, self.clauses.usual_width(cx));
            self.room.strip = is_cramped.then(|| self.strips(cx, body));
        }
        (self.room.screen, self.room.is_settled) = (screen, true);
    }

    /// The most that lets the main pane show whole. If nothing does, it scrolls anyway.
    fn strips(&mut self, cx: &Context, body: Rect) -> Strips {
        let choices @ [_, usual, _] = Strips::choices(body, self.clauses.len(cx));
        let leaves_enough = |strips: &Strips| {
            let rows = body.height.saturating_sub(strips.height() + 2).into();
            self.contradiction.limit_height(Some(rows));
            self.fit_main(cx, body.width).len(cx) <= rows
        };
        let yielded = Strips::YIELDED.into_iter().filter(|_| !cx.is_satisfiable());
        choices.into_iter().chain(yielded).find(leaves_enough).unwrap_or(usual)
    }

    /// The clauses grow while they are worked in, and lend their place to components that have none.
    fn between_strips(&mut self, cx: &Context, body: Rect, strips: Strips, rows: Rows) -> [Rect; 3] {
        let rows = Rows { main: self.fit_main(cx, body.width).len(cx), ..rows };
        let grown = |rows: Rows| {
            let clauses = strips.clauses.max(Strips::choices(body, rows.clauses)[1].clauses);
            // The rows are not taken from a proof.
            let is_borrowing = clauses > strips.clauses && !cx.is_satisfiable();
            let components = if is_borrowing { 0 } else { strips.components };
            layout::between_strips(body, Strips { clauses, components }, rows)
        };
        let areas = layout::between_strips(body, strips, rows);
        match self.active() {
            Some(Slot::Clauses) => grown(rows),
            Some(Slot::Components) if areas[Slot::Components as usize].is_empty() => {
                let [components, main, rest] =
                    grown(Rows { clauses: rows.components, components: rows.clauses, ..rows });
                [rest, main, components]
            }
            _ => areas,
        }
    }

    /// What the clauses need, less what a proof or a picture beside them needs more.
    fn left_width(&mut self, cx: &Context, body: Rect, is_resized: bool) -> u16 {
        self.room.widest = self.room.widest.max(self.clauses.wanted_width(cx));
        let mut wanted = layout::left_width(body, self.room.widest);
        // An answer was worded for the width that the pane had, and a reason that is awaited will want as much again.
        if !is_resized && (is_reason_awaited(cx) || !self.shows_verdict()) {
            wanted = wanted.min(self.room.left);
        }
        let least = layout::least_left_width(body).min(wanted);
        if self.shows_picture() {
            return least;
        }
        let Some(text) = self.fit_main(cx, body.width - least).text() else { return wanted };
        let steps = text.rows().filter(|row| row.link() != RowLink::default());
        let (cells, fewest_rows) = (steps.map(|row| row.text().width()).max().unwrap_or(0), text.len());
        let spare = usize::from(body.width).saturating_sub(cells + MARGINS) as u16;
        let left = if spare >= wanted { wanted } else { least.max(spare - spare % 4) };
        let rows = self.fit_main(cx, body.width - left).len(cx);
        if rows <= fewest_rows.max(usize::from(body.height) - 2) { left } else { least }
    }

    /// The main pane, laid out for a frame of this width.
    fn fit_main(&mut self, cx: &Context, width: u16) -> &dyn Pane {
        let pane = self.parts(cx, Slot::Main).1;
        pane.fit(cx, usize::from(width).saturating_sub(MARGINS), false);
        pane
    }

    /// Scrolls the clauses and the components to the conflict, unless the user is busy with something else.
    pub(super) fn seek_conflict(&mut self, cx: &Context) {
        let Some(explanation) = &cx.analysis.explanation else { return };
        let (core, fresh) = (&explanation.conflict.core, cx.session.fresh());
        let mut ids = core.iter().copied().filter_map(Premise::constraint);
        // A line that was just added stays in view, even if it has no part in the conflict.
        if self.active().is_some() || !fresh.is_empty() && !ids.clone().any(|id| fresh.contains(&id)) {
            return;
        }
        let places = self.clauses.conflict_places(cx, MOST_SOUGHT);
        self.bring_into_view(cx, Slot::Clauses, &places);
        if let Some((solved, id)) = cx.solved().zip(ids.next()) {
            let lit = shown_lits(cx, id).find(|lit| solved.components.is_contradictory(lit.var()));
            let place = lit.and_then(|lit| self.components.follow(cx, Selection::Component(lit)));
            self.bring_into_view(cx, Slot::Components, place.as_slice());
        }
    }

    fn bring_into_view(&mut self, cx: &Context, slot: Slot, places: &[usize]) {
        let (window, pane) = self.parts(cx, slot);
        if window.size().height > 0 {
            window.cursor.bring_into_view(places, pane.len(cx), window.size().height);
        }
    }
}

fn is_reason_awaited(cx: &Context) -> bool {
    !cx.is_satisfiable() && cx.analysis.explanation.is_none()
}
