//! What the three front ends share: looks, printing, progress and history.

pub mod entry;
pub mod history;
pub mod printer;
pub mod progress;
pub mod theme;

use crate::language::Diagnostic;

/// Why typed or pasted text is refused, if it has the mark of a byte that was not UTF-8.
///
/// The parser would let the mark pass in a comment, a quoted name or a path.
pub fn garbled(text: &str) -> Option<Diagnostic> {
    text.contains(char::REPLACEMENT_CHARACTER).then(not_utf8)
}

pub fn not_utf8() -> Diagnostic {
    Diagnostic::error("this input is not UTF-8, so it is refused")
        .help("set the terminal to UTF-8, or keep to ASCII: ! & | ->")
}
