//! Where a text may name a variable that is being renamed. Only reading the result tells whether it did.

use std::ops::Range;

use super::directive::literals_after;
use super::expand::Cursor;
use super::{lex, spell};
use crate::logic::{Definition, Name, Renaming};

pub struct Mentions<'a> {
    text: &'a str,
    /// The bytes of each, and their replacement.
    found: Vec<(Range<usize>, String)>,
}

impl<'a> Mentions<'a> {
    /// Passes over the label, indices and comments. An index may use these definitions.
    pub fn find(text: &'a str, renaming: &Renaming, definitions: &[Definition]) -> Self {
        let (mut cursor, mut found) = (Cursor { text, at: text.len() - lex::split_label(text).1.len() }, Vec::new());
        while !cursor.peek().text.is_empty() {
            let Some(span) = cursor.skip_name() else {
                cursor.take();
                continue;
            };
            let written = &text[span.clone()];
            let stem = written.split_once('[').map(|(stem, _)| stem).filter(|stem| spell::is_bare(stem));
            let (span, new) = match stem {
                Some(stem) if renaming.is_stem => {
                    let new = (Name::new(stem) == renaming.old).then(|| renaming.new.clone());
                    (span.start..span.start + stem.len(), new)
                }
                Some(_) => {
                    let literal = literals_after(definitions, text, written).ok().and_then(|mut all| all.pop());
                    (span, literal.and_then(|it| renaming.apply(it.name.as_ref())))
                }
                None => (span, renaming.apply(Name::new(&lex::name_text(written)).as_ref())),
            };
            if let Some(new) = new {
                found.push((span, spell::of_name(new.as_ref())));
            }
        }
        Self { text, found }
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// The text with the new name at each mention that is chosen, by its place.
    pub fn renamed(&self, is_chosen: impl Fn(usize) -> bool) -> String {
        let (mut out, mut at) = (String::new(), 0);
        for (_, (span, new)) in self.found.iter().enumerate().filter(|&(place, _)| is_chosen(place)) {
            out.extend([&self.text[at..span.start], new]);
            at = span.end;
        }
        out + &self.text[at..]
    }
}
