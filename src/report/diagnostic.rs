//! Errors, warnings and notices, with the spot marked.

use super::words::{counted, grouped};
use super::{Page, Tag};
use crate::language::{Diagnostic, Place, Severity};
use crate::logic::{Progress, Stop};

/// Whether to say which line a fault is on. At a prompt, there is only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    Cited,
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
    line.plain(after).end().rows().for_each(|row| super::layout::put_clipped(page, row, width));
    page.end().pad_to(start).line(tag, &"^".repeat(end.saturating_sub(start).max(1)));
}

/// The warning for a list of `count` items that was stopped before its end.
pub fn cut_short(stop: Stop, count: usize, item: &str) -> Diagnostic {
    let warning =
        |cause: &str| Diagnostic::warning(format!("{cause} after {}; there may be more", counted(count, item)));
    match stop {
        Stop::Time => warning("the time limit ended the list").help("--time-limit raises it"),
        Stop::Cap => warning("a cap on steps or memory ended the list"),
        Stop::Cancelled => warning("stopped"),
    }
}

/// What long work is doing.
pub fn progress(progress: Option<Progress>) -> String {
    match progress {
        None => "working".into(),
        Some(Progress::Reading { bytes }) => format!("reading: {} MB", bytes / 1_000_000),
        Some(Progress::Parsing { done, total }) => format!("reading: {}%", done / (total / 100).max(1)),
        Some(Progress::Shrinking { size }) => format!("searching for a conflict smaller than {}", grouped(size)),
        Some(Progress::Collecting { found }) => format!("searching: {} so far", counted(found, "conflict")),
        Some(Progress::Fixing { best, at_least }) => {
            format!("searching: dropping {} works, and it takes at least {}", grouped(best), grouped(at_least))
        }
        Some(Progress::Examining { done, total }) => format!("working: {} of {}", grouped(done), grouped(total)),
    }
}
