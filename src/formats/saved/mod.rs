//! The saved session: text in our own language that reads back as the same formula, number for number.
//!
//! The reader of statements reads it. Only the workbench writes it.

pub(super) mod instances;
#[cfg(feature = "cli")]
mod known;
#[cfg(feature = "cli")]
mod order;
#[cfg(feature = "cli")]
pub(super) mod outline;
#[cfg(feature = "cli")]
mod read_back;
pub(super) mod relative;
#[cfg(feature = "cli")]
mod revise;
#[cfg(feature = "cli")]
mod rewrite;
#[cfg(feature = "cli")]
mod rules;
#[cfg(feature = "cli")]
mod scope;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod write;

#[cfg(feature = "cli")]
pub use self::{
    instances::keys as instance_keys,
    known::KnownLines,
    outline::{edition, tables},
    revise::{Original, copy, revise},
    scope::{Scope, statement_line},
    write::{Saved, is_written_as, text, write},
};
use crate::language::{Diagnostic, Edition, Fault};
use crate::logic::Line;

const SIGNATURE: &str = "# twosat session, format ";

fn leading_digits(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len())]
}

/// Whether the text is a saved session. One from a newer release is an error.
pub fn is_saved(text: &str) -> Result<bool, Diagnostic> {
    let Some(rest) = text.trim_start().strip_prefix(SIGNATURE) else { return Ok(false) };
    let (version, newest) = (leading_digits(rest), Edition::NEWEST.format());
    if version.is_empty() || version.parse().is_ok_and(|version: u32| version <= newest) {
        return Ok(true);
    }
    let message =
        format!("this session was saved by a newer twosat, in format {version}; this one reads up to format {newest}");
    Err(Fault::on(text, version, message).help("upgrade twosat to open it").locate(text, Line::FIRST))
}
