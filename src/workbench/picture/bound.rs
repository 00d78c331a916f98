//! A bound as the label of a node.

use unicode_width::UnicodeWidthStr;

use super::{clip, harmless, shorten};
use crate::language::spell;
use crate::logic::{Bound, Var, Vars};
use crate::report::{Glyphs, elide};

/// `art ≥ wed` within `cells`. The name gives way first, as only the rest tells a variable's bounds apart.
pub fn bound_label(vars: &Vars, bound: Bound<'_>, cells: usize, glyphs: Glyphs) -> String {
    let sign = if glyphs == Glyphs::Ascii { bound.relation.ascii() } else { bound.relation.sign() };
    let (name, value, ellipsis) = (spell::of_name(bound.of.name.as_ref()), spell::value(&bound.value()), glyphs.dots());
    let (name, room) = (harmless(&name), cells.saturating_sub(sign.width() + 2));
    let value = shorten(&harmless(&value), room.saturating_sub(name.width()).max(room / 2), ellipsis);
    let (var, room) = (Var::from_index(bound.of.bounds.indices().start), room.saturating_sub(value.width()));
    let name = without_stem(&name, room, ellipsis).unwrap_or_else(|| elide::name(vars, var, &name, room, ellipsis));
    format!("{name} {sign} {value}")
}

/// The stem gives way before the index, which tells the variables of one declaration apart.
fn without_stem(name: &str, cells: usize, ellipsis: &str) -> Option<String> {
    let (stem, index) = name.split_once('[').filter(|_| name.width() > cells)?;
    let room = cells.checked_sub(index.width() + 1).filter(|&room| room >= ellipsis.width())?;
    Some(format!("{}[{index}", clip(stem, room, ellipsis)))
}
