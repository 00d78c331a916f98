//! Takes a name such as `seat[ann,2]["Lee, Bo"]` apart, and spells it as a rule would.

#[cfg(feature = "cli")]
use std::borrow::Cow;

use super::expand::constant_literal;
use super::lex::{self, TokenKind, lexer::quoted};
use super::spell::{continues_name, push_quoted};
use crate::logic::NameRef;

/// The stem and then the indices, or else the whole name.
#[cfg(feature = "cli")]
pub fn split_indices(name: &str) -> Vec<Cow<'_, str>> {
    split(name).unwrap_or_else(|| vec![name.into()])
}

#[cfg(feature = "cli")]
fn split(name: &str) -> Option<Vec<Cow<'_, str>>> {
    let (stem, mut rest) = name.split_once('[').filter(|(stem, _)| !stem.is_empty())?;
    let mut parts = vec![stem.into()];
    loop {
        let (after, index) = if rest.starts_with('"') {
            quoted(rest).ok()?
        } else {
            let (index, after) = rest.split_at(rest.find([',', ']']).filter(|&end| end > 0)?);
            (after, index.into())
        };
        parts.push(index);
        if after == "]" {
            return Some(parts);
        }
        rest = after.strip_prefix(',').or_else(|| after.strip_prefix("]["))?;
    }
}

/// `north["Aunt May"]` for the name `north[Aunt May]`, if an index needs quotes and that spelling reads back.
pub fn quote_indices(name: &str) -> Option<String> {
    let is_plain = |index: &str| {
        let digits = index.strip_prefix('-').filter(|digits| digits.starts_with(|c| matches!(c, '1'..='9')));
        digits.is_some_and(|digits| digits.parse::<i64>().is_ok())
            || index.split('.').all(|word| !word.is_empty() && word.chars().all(continues_name))
    };
    // At the start of a line, `v[` would be read as "or".
    name.split_once('[').filter(|(stem, _)| !stem.eq_ignore_ascii_case("v"))?;
    let (mut spelled, mut rest) = (String::new(), name);
    while let Some(open) = if rest.starts_with(',') { Some(0) } else { rest.find('[') } {
        spelled.push_str(&rest[..=open]);
        rest = &rest[open + 1..];
        let is_quoted = rest.starts_with('"');
        let end = if is_quoted { rest.len() - quoted(rest).ok()?.0.len() } else { rest.find([',', ']'])? };
        match &rest[..end] {
            index if is_quoted || is_plain(index) => spelled.push_str(index),
            index => push_quoted(&mut spelled, index),
        }
        rest = &rest[end..];
    }
    spelled.push_str(rest);
    (spelled.contains('"') && reads_as(&spelled, name)).then_some(spelled)
}

fn reads_as(spelled: &str, name: &str) -> bool {
    let first = lex::tokens(spelled, 0, false).next().and_then(Result::ok);
    let stem = first.filter(|token| token.kind == TokenKind::Name && token.start == 0);
    let read = stem.and_then(|stem| constant_literal(spelled, stem.span(), &[]).ok().flatten());
    read.is_some_and(|(read, _, end)| end == spelled.len() && read.as_ref() == NameRef::Text(name))
}
