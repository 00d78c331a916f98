//! Which view of the graph is open, and what is selected in it.

use std::cell::Cell;

use super::canvas::{Canvas, Viewport};
use super::{components, cycle, literals, neighbours};
use crate::explain::Step;
use crate::logic::Lit;
use crate::report::{Glyphs, Page, RowLink};
use crate::workbench::picture::{Side, SolvedGraph};

/// A way to look at the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphKind {
    /// The components as boxes, in layers.
    Components,
    /// The contradiction as a closed loop.
    Cycle,
    /// Every literal and every arrow.
    Literals,
    /// What implies a literal, and what it implies.
    Neighbours,
}

/// An arrow key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

impl Direction {
    /// The side that a horizontal key points to.
    pub(super) fn side(self) -> Option<Side> {
        match self {
            Self::Left => Some(Side::Before),
            Self::Right => Some(Side::After),
            Self::Up | Self::Down => None,
        }
    }
}

/// A step in the left or the right half of a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StepCursor {
    pub side: Side,
    pub index: usize,
}

/// The state of the graph pane. It stays valid when the formula changes: what no longer exists is passed over.
#[derive(Clone, Debug)]
pub struct GraphView {
    /// Until one is chosen, it follows the verdict.
    view: Option<GraphKind>,
    focus: Option<Lit>,
    cursor: Option<StepCursor>,
    /// The viewport of the last drawing, so that the keys go by what is on the screen.
    viewport: Cell<Viewport>,
}

impl GraphView {
    /// With no focus it opens at the contradiction, or at the first variable.
    pub fn new(view: GraphKind, focus: Option<Lit>) -> Self {
        Self { view: Some(view), ..Self::by_verdict(focus) }
    }

    /// Shows the cycle while there is a contradiction, and otherwise the components.
    pub fn by_verdict(focus: Option<Lit>) -> Self {
        Self { view: None, focus, cursor: None, viewport: Cell::new(Viewport::new(Glyphs::Unicode, 76, 17)) }
    }

    pub fn view(&self, is_satisfiable: bool) -> GraphKind {
        self.view.unwrap_or(if is_satisfiable { GraphKind::Components } else { GraphKind::Cycle })
    }

    pub fn set_view(&mut self, view: GraphKind) {
        if self.view.replace(view) != Some(view) {
            self.cursor = None;
        }
    }

    #[cfg(test)]
    pub fn focus(&self) -> Option<Lit> {
        self.focus
    }

    pub fn set_focus(&mut self, lit: Lit) {
        if self.focus.replace(lit) != Some(lit) {
            self.cursor = None;
        }
    }

    /// The literal under the cursor, and the constraint of the selected step.
    pub fn link(&self, solved: &SolvedGraph<'_>) -> RowLink {
        let focus = self.focus_in(solved);
        let selected: Option<(Side, Step)> = focus.and_then(|focus| match self.view_of(solved) {
            GraphKind::Components | GraphKind::Literals => None,
            GraphKind::Cycle => cycle::selected(solved, focus, self.cursor).map(|step| (Side::After, step)),
            GraphKind::Neighbours => neighbours::selected(solved, focus, self.cursor),
        });
        RowLink {
            lit: selected.map(|(side, step)| step.end(side)).or(focus),
            constraint: selected.and_then(|(_, step)| step.by.constraint()),
            folded: false,
        }
    }

    pub fn walk(&mut self, solved: &SolvedGraph<'_>, direction: Direction) {
        let Some(focus) = self.focus_in(solved) else { return };
        let (focus, cursor) = match self.view_of(solved) {
            GraphKind::Components => (components::walk(solved, focus, direction, self.viewport.get()), None),
            GraphKind::Literals => (literals::walk(solved, focus, direction), None),
            GraphKind::Cycle => cycle::walk(solved, focus, self.cursor, direction),
            GraphKind::Neighbours => neighbours::walk(solved, focus, self.cursor, direction),
        };
        (self.focus, self.cursor) = (Some(focus), cursor);
    }

    /// Appends at most `height` rows of at most `width` cells. The last of them is not blank.
    pub fn draw(&self, solved: &SolvedGraph<'_>, page: &mut Page, width: usize, height: usize) {
        let viewport = Viewport::new(page.glyphs(), width, height);
        self.viewport.set(viewport);
        let canvas = match (self.view_of(solved), self.focus_in(solved)) {
            (GraphKind::Cycle, focus) => cycle::draw(solved, focus, self.cursor, viewport),
            (_, None) => Canvas::message(viewport, "There are no variables, so there is no graph."),
            (GraphKind::Components, Some(focus)) => components::draw(solved, focus, viewport),
            (GraphKind::Literals, Some(focus)) => literals::draw(solved, focus, viewport),
            (GraphKind::Neighbours, Some(focus)) => neighbours::draw(solved, focus, self.cursor, viewport),
        };
        canvas.print(page);
    }

    fn view_of(&self, solved: &SolvedGraph<'_>) -> GraphKind {
        self.view(solved.model.is_some())
    }

    fn focus_in(&self, solved: &SolvedGraph<'_>) -> Option<Lit> {
        self.focus.filter(|&lit| solved.is_shown(lit)).or_else(|| solved.default_focus())
    }
}
