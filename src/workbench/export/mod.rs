//! A formula and its reason as files for other programs: SVG, DOT, LaTeX, DIMACS, WCNF and our own text.

mod dot;
mod latex;
mod style;
mod svg;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::str::FromStr;

use crate::explain::{self, Conflict};
use crate::formats::{saved, write_dimacs, write_wcnf};
use crate::graph::Condensation;
use crate::language::Diagnostic;
use crate::logic::{Budget, Formula, Priority, State, Stop, Weight};
use crate::report::words::{counted, harmless};
use crate::workbench::picture::with_solved;
use crate::workspace::Workspace;
use dot::dot;
use latex::latex;
use svg::svg;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Dimacs,
    Wcnf,
    Text,
    Latex,
    Dot,
    Svg,
}

impl Export {
    pub const ALL: [Self; 6] = [Self::Dimacs, Self::Wcnf, Self::Text, Self::Latex, Self::Dot, Self::Svg];

    /// Its name, then the endings of its files.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Dimacs => &["dimacs", "cnf"],
            Self::Wcnf => &["wcnf"],
            Self::Text => &["text", "2sat", "txt"],
            Self::Latex => &["latex", "tex"],
            Self::Dot => &["dot", "gv"],
            Self::Svg => &["svg"],
        }
    }

    /// Says so if this kind has no place for the formula's wishes.
    pub fn notice_of_wishes(self, formula: &Formula) -> Option<Diagnostic> {
        let count = formula.wish_count();
        if count == 0 || !matches!(self, Self::Dimacs | Self::Dot | Self::Svg) {
            return None;
        }

        let message = format!("this export has only what must hold, and leaves out {}", counted(count, "wish"));
        Some(Diagnostic::notice(message).help("the kinds wcnf and text keep wishes"))
    }

    /// Says so if this kind has weights, but no place for those of the plain constraints.
    pub fn notice_of_weights(self, formula: &Formula) -> Option<Diagnostic> {
        if !matches!(self, Self::Wcnf) {
            return None;
        }
        let is_weighted = |priority| matches!(priority, Priority::Plain(weight) if weight != Weight::ONE);
        let count = formula.constraints().filter(|it| it.state == State::On && is_weighted(it.priority)).count();
        let message = format!("this export makes {} hard, with no weight", counted(count, "weighted constraint"));
        (count > 0).then(|| Diagnostic::notice(message).help("only wishes are soft in WCNF; `prefer` states one"))
    }
}

impl FromStr for Export {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let is_it = |kind: &Self| kind.names().contains(&name.to_lowercase().as_str());
        Self::ALL.into_iter().find(is_it).ok_or("the kinds are svg, dot, latex, dimacs, wcnf and text")
    }
}

/// An export whose searches are done, so that only writing it is left.
pub struct PreparedExport {
    kind: Export,
    condensation: Condensation,
    conflict: Option<Conflict>,
}

impl PreparedExport {
    pub fn new(kind: Export, formula: &Formula, budget: &Budget) -> Result<Self, Stop> {
        let instance = if let Export::Dimacs | Export::Wcnf | Export::Text = kind {
            Default::default()
        } else {
            formula.instance()
        };
        Ok(Self { kind, conflict: explain::conflict(&instance, budget)?, condensation: Condensation::new(instance) })
    }

    pub fn write(&self, out: &mut dyn Write, workspace: &Workspace) -> io::Result<()> {
        let draw = match self.kind {
            Export::Dimacs => return write_dimacs(workspace.formula(), out),
            Export::Wcnf => return write_wcnf(workspace.formula(), out),
            Export::Text => {
                // Unlike a save, this may go to a terminal.
                let mut text = Vec::new();
                saved::write(workspace.formula(), &mut text)?;
                return String::from_utf8_lossy(&text).lines().try_for_each(|line| writeln!(out, "{}", harmless(line)));
            }
            Export::Latex => latex,
            Export::Dot => dot,
            Export::Svg => svg,
        };
        with_solved(workspace, &self.condensation, self.conflict.as_ref(), |solved| draw(solved, out))
    }
}
