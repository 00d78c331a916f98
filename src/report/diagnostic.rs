//! Errors, warnings and notices, with the spot marked.

use super::{Page, Tag};
use crate::language::{Diagnostic, Place, Severity};

/// Whether to say which line a fault is on. At a prompt, there is only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    Cited,
    #[cfg(feature = "cli")]
    Obvious,
}

pub fn diagnostic(page: &mut Page, diagnostic: &Diagnostic, lines: Lines, width: usize) {
    let (tag, label) = match diagnostic.severity {
        Severity::Error => (Tag::Bad, "error: "),
        Severity::Warning => (Tag::Warning, "warning: "),
        Severity::Notice => (Tag::Faint, "note: "),
    };
    page.put(tag, label).hang(2);
    match (&diagnostic.file, &diagnostic.place) {
        (Some(file), Some(place)) => page.put(Tag::Strong, &format!("{file}:{}:{}: ", place.line, place.column)),
        (Some(file), None) => page.put(Tag::Strong, &format!("{file}: ")),
        (None, Some(place)) if lines == Lines::Cited => {
            page.put(Tag::Strong, &format!("line {}, column {}: ", place.line, place.column))
        }
        (None, _) => page,
    };
    page.line(Tag::Plain, &diagnostic.message);
    if let Some(place) = diagnostic.place.as_deref().filter(|place| !place.excerpt.trim().is_empty()) {
        excerpt(page, place, tag, width);
    }
    if let Some(help) = &diagnostic.help {
        page.put(Tag::Key, "  help: ").hang(8).line(Tag::Plain, help);
    }
}

/// The line and a mark under the fault, both within `width` so that they stay aligned.
fn excerpt(page: &mut Page, Place { excerpt, fault, .. }: &Place, tag: Tag, width: usize) {
    let part = |range: std::ops::Range<usize>| excerpt.get(range).unwrap_or("");
    let (before, at, after) = (part(0..fault.start), part(fault.clone()), part(fault.end..excerpt.len()));
    let room = width.saturating_sub(4);
    let cut = before.char_indices().nth_back(room / 3).filter(|_| excerpt.len() > room).map_or(0, |(at, _)| at);
    let mut line = Page::new(page.glyphs());
    let start = line.plain("    ").put(Tag::Faint, if cut > 0 { "…" } else { "" }).plain(&before[cut..]).column();
    let end = line.put(tag, at).column().min(width);
    line.plain(after).end().rows().for_each(|row| super::clip::put_clipped(page, row, width));
    page.end().pad_to(start).line(tag, &"^".repeat(end.saturating_sub(start).max(1)));
}
