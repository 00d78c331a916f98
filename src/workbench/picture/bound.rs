//! A bound as the label of a node.

use unicode_width::UnicodeWidthStr;

use super::{harmless, shorten};
use crate::language::spell;
use crate::logic::Bound;
use crate::report::Glyphs;

/// `art ≥ wed` within `cells`. The name gives way first, as only the rest tells a variable's bounds apart.
pub fn bound_label(bound: Bound<'_>, cells: usize, glyphs: Glyphs) -> String {
    let (sign, ellipsis) = match glyphs {
        Glyphs::Unicode => (bound.relation.sign(), "…"),
        Glyphs::Ascii => (bound.relation.ascii(), ".."),
    };
    let (mut name, mut value) = (String::new(), String::new());
    spell::push_name(&mut name, bound.of.name.as_ref());
    spell::push_value(&mut value, &bound.value());
    let (name, room) = (harmless(&name), cells.saturating_sub(sign.width() + 2));
    let value = shorten(&harmless(&value), room.saturating_sub(name.width()).max(room / 2), ellipsis);
    format!("{} {sign} {value}", shorten(&name, room.saturating_sub(value.width()), ellipsis))
}
