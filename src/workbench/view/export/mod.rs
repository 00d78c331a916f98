//! A formula and its reason as files for other programs: SVG, DOT, LaTeX, DIMACS and our own text.

mod dot;
mod latex;
mod style;
mod svg;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use super::reply::with_scene;
use crate::explain::Conflict;
use crate::formats::{saved, write_dimacs};
use crate::graph::Condensation;
use crate::report::words::harmless;
use crate::workbench::session::{Export, Session};
use dot::dot;
use latex::latex;
use svg::svg;

/// Writes the session's formula in one of the formats.
pub fn write(
    out: &mut dyn Write,
    kind: Export,
    session: &Session,
    condensation: &Condensation,
    conflict: Option<&Conflict>,
) -> io::Result<()> {
    let draw = match kind {
        Export::Dimacs => return write_dimacs(session.formula(), out),
        Export::Text => {
            // Unlike a save, this may go to a terminal.
            let mut text = Vec::new();
            saved::write(session.formula(), &mut text)?;
            return String::from_utf8_lossy(&text).lines().try_for_each(|line| writeln!(out, "{}", harmless(line)));
        }
        Export::Latex => latex,
        Export::Dot => dot,
        Export::Svg => svg,
    };
    with_scene(session, condensation, conflict, |scene| draw(scene, out))
}
