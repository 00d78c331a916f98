//! What every part of the screen reads. Only `App` changes it.

use super::analysis::Analysis;
use crate::logic::Formula;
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

    /// `None` until the graph is built.
    pub fn solved(&self) -> Option<SolvedGraph<'_>> {
        self.analysis.solved(self.session)
    }

    pub fn page(&self) -> Page {
        Page::new(self.glyphs)
    }
}
