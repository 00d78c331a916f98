//! Normalises line ends and invisible characters, so that every reader sees the same plain text.

use std::borrow::Cow;

/// What stands in for a character that editors and web pages slip in; `None` if it stays.
pub fn substitute(c: char) -> Option<&'static str> {
    match c {
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some("\n"),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => Some(" "),
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => Some(""),
        '\0' => Some("\u{fffd}"),
        _ => None,
    }
}

/// Joiners shape some scripts and emoji, but mean nothing next to ASCII.
pub fn is_joiner(c: char) -> bool {
    matches!(c, '\u{200c}' | '\u{200d}')
}

/// Whether there is a zero, or a `\r` with no `\n` after it.
fn has_odd_byte(bytes: &[u8]) -> bool {
    let Some(first) = memchr::memchr2(b'\r', 0, bytes) else { return false };
    // With no early exit this is vectorised, which beats a search for each line's `\r`.
    let pairs = bytes[first..].iter().zip(&bytes[first + 1..]);
    let odd = pairs.fold(0, |odd, (&byte, &next)| odd | u8::from((byte == 0) | (byte == b'\r') & (next != b'\n')));
    odd != 0 || matches!(bytes.last(), Some(b'\r' | 0))
}

/// The text with `\n` or `\r\n` for every line end, plain spaces, and nothing of zero width.
pub fn clean(text: &str) -> Cow<'_, str> {
    if !has_odd_byte(text.as_bytes())
        && (text.is_ascii() || !text.chars().any(|c| substitute(c).is_some() || is_joiner(c)))
    {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        let is_plain = |c: Option<char>| c.is_none_or(|c| c.is_ascii());
        match c {
            // `\r\r\n` comes of converting a Windows file twice.
            '\r' if rest.starts_with('\n') || rest.starts_with("\r\n") => {}
            '\r' => out.push('\n'),
            c if is_joiner(c) && (is_plain(out.chars().next_back()) || is_plain(rest.chars().next())) => {}
            c => match substitute(c) {
                Some(text) => out.push_str(text),
                None => out.push(c),
            },
        }
    }
    out.into()
}

/// The same, with no copy of a text that is clean.
pub fn cleaned(text: String) -> String {
    match clean(&text) {
        Cow::Borrowed(_) => text,
        Cow::Owned(changed) => changed,
    }
}
