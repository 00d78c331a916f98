//! The colours and the words that the exported pictures have in common.

use crate::language::spell;
use crate::logic::{Lit, NameRef};
use crate::report::{Glyphs, elide};
use crate::workbench::picture::{SolvedGraph, Status, bound_label, cite, harmless};

pub const INK: &str = "#1f2933";
pub const MUTED: &str = "#616e7c";
pub const ALARM: &str = "#c81e1e";

/// The colours of a literal and of its component.
pub struct Colours {
    pub fill: &'static str,
    pub line: &'static str,
    pub text: &'static str,
    pub ground: &'static str,
}

/// True is dark and false is light, so that they differ in print and to the colour-blind.
pub fn colours(status: Status) -> Colours {
    let (fill, line, text, ground) = match status {
        Status::True => ("#17734f", "#17734f", "#ffffff", "#e1f3ea"),
        Status::False => ("#ffffff", MUTED, INK, "#edf0f4"),
        Status::Contradictory => ("#ffffff", ALARM, INK, "#fdecec"),
        Status::Unvalued => ("#ffffff", "#9aa5b1", INK, "#edf0f4"),
    };
    Colours { fill, line, text, ground }
}

/// `¬Ann comes`, cut to `cells`. A box sets a name off, so only one that might mislead is quoted.
pub fn label(solved: &SolvedGraph<'_>, lit: Lit, cells: usize) -> String {
    if let Some(bound) = solved.formula.vars.bound(lit) {
        return bound_label(&solved.formula.vars, bound, cells, Glyphs::Unicode);
    }
    let name = match solved.formula.vars.name(lit.var()) {
        NameRef::Text(text) if text.is_empty() || text.starts_with('¬') || text.trim() != text => {
            spell::name(&solved.formula.vars, lit.var())
        }
        name => name.to_string(),
    };
    let sign = if lit.is_positive() { "" } else { "¬" };
    let peers = elide::names_near(&solved.formula.vars, lit.var(), |name| name.to_string());
    format!("{sign}{}", elide::name_among(&harmless(&name), peers, cells, "…"))
}

/// The verdict in one line.
pub fn verdict(solved: &SolvedGraph<'_>, cells: usize) -> String {
    if solved.model.is_some() {
        return "Satisfiable".into();
    }
    let alone = solved.false_alone();
    match (alone, solved.default_focus().filter(|&lit| solved.status(lit) == Status::Contradictory)) {
        (Some(alone), _) => format!("Unsatisfiable: {} is false by itself", cite(alone)),
        (None, Some(lit)) => {
            format!("Unsatisfiable: {} and {} imply each other", label(solved, lit, cells), label(solved, !lit, cells))
        }
        (None, None) => "Unsatisfiable".into(),
    }
}
