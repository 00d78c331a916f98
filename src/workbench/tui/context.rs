//! What every part of the screen reads. Only `App` changes it.

use super::analysis::Analysis;
use super::panes::MOST_ROWS;
use crate::logic::{Formula, Premise};
use crate::report::proof::ProofWriter;
use crate::report::{Glyphs, Page};
use crate::workbench::console::theme::Theme;
use crate::workbench::picture::SolvedGraph;
use crate::workbench::session::Session;

pub struct Context<'s> {
    pub session: &'s mut Session,
    pub analysis: Analysis,
    pub theme: Theme,
    pub glyphs: Glyphs,
}

impl Context<'_> {
    pub fn formula(&self) -> &Formula {
        self.session.formula()
    }

    pub fn is_satisfiable(&self) -> bool {
        self.session.workspace().model().is_some()
    }

    /// The premise with which the formula turns unsatisfiable, once that is known.
    pub fn since(&self) -> Option<Premise> {
        self.session.workspace().since().or(self.analysis.since)
    }

    /// Whether the conflict on show lacks the constraint that [`since`](Self::since) names, which then ends another.
    pub fn shows_a_later_conflict(&self) -> bool {
        let (Some(since @ Premise::Constraint(_)), Some(shown)) = (self.since(), &self.analysis.explanation) else {
            return false;
        };
        shown.conflict.core.binary_search(&since).is_err()
    }

    /// `None` until the graph is built.
    pub fn solved(&self) -> Option<SolvedGraph<'_>> {
        self.analysis.solved(self.session)
    }

    /// For a text that has no key to unfold it, so it folds only what no pane could hold.
    pub fn writer(&self, width: usize) -> ProofWriter<'_> {
        let (formula, fresh) = (self.formula(), self.session.fresh());
        ProofWriter { formula, fresh, ends: MOST_ROWS / 8, unfold_hint: "", width }.without_fresh()
    }

    pub fn page(&self) -> Page {
        Page::new(self.glyphs)
    }
}
