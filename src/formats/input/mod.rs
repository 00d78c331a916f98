//! From an input's bytes to clean text, with a notice where the encoding was guessed.

mod code_page;
pub mod decode;
pub mod foreign;
#[cfg(feature = "cli")]
pub mod stored;
pub mod unpack;

use self::decode::{Encoding, decode};
use super::reader::ReadResult;
use crate::language::Diagnostic;
use crate::logic::Signal;

/// An input's text, and a notice if its encoding was guessed or it is empty.
pub fn decode_input(
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
    signal: &Signal,
) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let (text, notice) = decode(bytes, encoding, signal)?;
    // A failed export leaves an empty file, which would pass for a satisfiable formula.
    let notice = notice.or_else(|| text.trim_start().is_empty().then(|| Diagnostic::warning("this input is empty")));
    Ok((text, notice))
}

/// Puts the notice before a reader's notes, or into the help of the errors that it may explain.
pub fn with_notice(read: ReadResult, notice: Option<&Diagnostic>) -> ReadResult {
    let Some(notice) = notice else { return read };
    match read {
        Ok(notes) => Ok([notice.clone()].into_iter().chain(notes).collect()),
        Err(errors) => Err(errors.into_iter().map(|error| blame_encoding(error, notice)).collect()),
    }
}

/// A character that a guessed encoding produced may never have been typed.
fn blame_encoding(error: Diagnostic, notice: &Diagnostic) -> Diagnostic {
    let spot = error.place.as_ref().and_then(|place| place.excerpt.get(place.fault.clone()));
    if spot.is_some_and(|spot| !spot.is_ascii() && spot.chars().count() == 1) {
        error.help(format!("{}; delete a stray byte, or name the encoding with --encoding", notice.message))
    } else {
        error
    }
}
