//! Takes a name such as `seat[ann,2]["Lee, Bo"]` apart.

use std::borrow::Cow;

use super::lex::lexer::quoted;

/// The stem and then the indices, or else the whole name.
pub fn split_indices(name: &str) -> Vec<Cow<'_, str>> {
    split(name).unwrap_or_else(|| vec![name.into()])
}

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
