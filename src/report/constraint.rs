//! A constraint in its user's words, and where they wrote it.

use super::words::{MOST_CELLS, clip};
#[cfg(feature = "cli")]
use super::words::{grouped, joint};
use super::{Page, Tag};
use crate::language::spell;
#[cfg(feature = "cli")]
use crate::logic::ConstraintId;
use crate::logic::{Constraint, Formula, Origin, SourceId, Vars};

/// The name of the source that pasted constraints have.
pub const PASTE: &str = "(paste)";
/// Numbers in a list before "and more".
#[cfg(feature = "cli")]
const MOST_IDS: usize = 12;

/// Appends the text as it was typed, with its priority.
pub fn text(page: &mut Page, vars: &Vars, constraint: &Constraint<'_>) {
    let text = spell::text(vars, constraint);
    page.plain(&spell::with_priority(&clip(&text, MOST_CELLS, "…"), constraint.priority));
}

/// Appends `  # the reason`, if there is one.
pub fn comment(page: &mut Page, constraint: &Constraint<'_>) {
    if constraint.comment().is_some() {
        bare_comment(page.put(Tag::Comment, "  # "), constraint);
    }
}

/// Appends `the reason`.
pub fn bare_comment(page: &mut Page, constraint: &Constraint<'_>) {
    page.put(Tag::Comment, &clip(&constraint.comment().unwrap_or_default(), MOST_CELLS, "…"));
}

/// `party.2sat:4`, `pasted line 4` or `line 4`; nothing for what was typed.
pub fn origin(formula: &Formula, origin: Origin) -> Option<String> {
    match formula.source_name(origin.source) {
        Some(PASTE) => Some(format!("pasted line {}", origin.line)),
        Some(name) => Some(format!("{name}:{}", origin.line)),
        None => (origin.source != SourceId::TYPED).then(|| format!("line {}", origin.line)),
    }
}

/// Appends `#3, #6 and #7`.
#[cfg(feature = "cli")]
pub fn ids(page: &mut Page, ids: &[ConstraintId], conjunction: &str) {
    for (place, &id) in ids.iter().take(MOST_IDS).enumerate() {
        page.plain(&joint(place, ids.len(), conjunction)).id(id);
    }
    if ids.len() > MOST_IDS {
        page.plain(&format!(" {conjunction} {} more", grouped(ids.len() - MOST_IDS)));
    }
}
