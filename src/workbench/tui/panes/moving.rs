//! Moving the focus and the cursors: by keys, by the mouse and by a search.

use ratatui::layout::Position;

use super::{Panes, SLOTS, Slot, sign};
use crate::workbench::tui::{Context, Distance};
use crate::workbench::view::Direction;

impl Panes {
    /// Goes to the next row that contains `pattern`, and returns whether there is one.
    pub fn search(&mut self, cx: &Context, pattern: &str, is_forwards: bool) -> bool {
        let Some(slot) = self.focus else { return true };
        if slot == Slot::Clauses {
            let found = self.find_row(cx, pattern, is_forwards);
            found.into_iter().for_each(|row| self.reveal(cx, row));
            return found.is_some();
        }
        let (window, pane) = self.parts(cx, slot);
        let found = window.find(cx, pane, pattern, is_forwards);
        window.cursor.at = found.unwrap_or(window.cursor.at);
        found.is_some()
    }

    pub(super) fn slot_at(&self, position: Position) -> Option<Slot> {
        SLOTS.into_iter().find(|&slot| self.area(slot).contains(position))
    }

    pub(super) fn focus_on(&mut self, cx: &Context, slot: Slot) {
        (self.focus, self.are_components_active) = (Some(slot), false);
        let (window, pane) = self.parts(cx, slot);
        window.go_to_a_step(cx, pane);
    }

    pub(super) fn next_pane(&mut self, cx: &Context, by: isize) {
        let order = [None, Some(Slot::Clauses), Some(Slot::Main), Some(Slot::Components)];
        let place = self.focus.map_or(0, |slot| slot as usize + 1);
        match order[(place + order.len()).wrapping_add_signed(by) % order.len()] {
            // From the input line, Tab goes first to what was just asked for.
            _ if by > 0 && self.are_components_active => self.focus_on(cx, Slot::Components),
            _ if by > 0 && self.focus.is_none() && !self.shows_verdict() => self.focus_on(cx, Slot::Main),
            Some(slot) => self.focus_on(cx, slot),
            None => self.leave(),
        }
    }

    pub(super) fn walk(&mut self, cx: &Context, direction: Direction) {
        let Some(slot) = self.active() else { return };
        let is_picture = slot == Slot::Main && self.shows_picture();
        let (window, pane) = self.parts(cx, slot);
        match direction {
            _ if is_picture => pane.walk(cx, direction),
            Direction::Left | Direction::Right if window.cross(sign(direction), pane.len(cx)) => {}
            Direction::Up | Direction::Down => window.step(cx, pane, sign(direction)),
            Direction::Left => {
                self.selected_row().into_iter().for_each(|row| self.reveal(cx, row));
                self.focus_on(cx, Slot::Clauses);
            }
            Direction::Right => self.focus_on(cx, Slot::Main),
        }
    }

    pub(super) fn scroll(&mut self, cx: &Context, slot: Slot, distance: Distance) {
        let (window, pane) = self.parts(cx, slot);
        pane.scroll(distance);
        window.cursor.scroll(distance, pane.len(cx));
        if let Distance::End(sign) = distance {
            window.cursor.step(sign * isize::MAX, pane.len(cx));
        }
    }

    pub(super) fn click(&mut self, cx: &Context, position: Position) {
        let Some(slot) = self.slot_at(position) else { return self.leave() };
        self.focus_on(cx, slot);
        let (window, pane) = self.parts(cx, slot);
        window.click(position, pane.len(cx));
    }
}
