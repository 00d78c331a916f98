//! A line of tagged text whose width is final, so that it can be measured before it is placed.

use unicode_width::UnicodeWidthStr;

use crate::explain::Step;
use crate::language::spell;
use crate::logic::{Lit, NameRef, Premise};
use crate::report::words::MOST_CELLS;
use crate::report::{Glyphs, Page, Tag, elide};
use crate::workbench::picture::{SolvedGraph, Status, bound_label, cite, clip, harmless, shorten};

/// A bound has no `¬`, and takes its cell.
const BOUND_CELLS: usize = 1;

/// Spans with their symbols already spelled for the terminal.
#[derive(Clone, Debug)]
pub struct StyledText {
    glyphs: Glyphs,
    spans: Vec<(Tag, String)>,
}

impl StyledText {
    pub fn new(glyphs: Glyphs) -> Self {
        Self { glyphs, spans: Vec::new() }
    }

    pub fn put(mut self, tag: Tag, text: &str) -> Self {
        self.spans.push((tag, self.spelled(text)));
        self
    }

    pub fn join(mut self, other: Self) -> Self {
        self.spans.extend(other.spans);
        self
    }

    /// Appends `¬x3`, in the colour of its value. The name is cut to `cells`.
    pub fn lit(mut self, solved: &SolvedGraph<'_>, lit: Lit, cells: usize) -> Self {
        let tag = tag(solved.status(lit));
        if let Some(bound) = solved.formula.vars.bound(lit) {
            self.spans.push((tag, bound_label(&solved.formula.vars, bound, cells + BOUND_CELLS, self.glyphs)));
            return self;
        }
        let name = match solved.formula.vars.name(lit.var()) {
            NameRef::Text(text) => spell::of_name(NameRef::Text(&shorten(text, MOST_CELLS, "…"))),
            other => spell::of_name(other),
        };
        let name = elide::name(&solved.formula.vars, lit.var(), &harmless(&name), cells, &self.spelled("…"));
        let mut label = self.put(tag, if lit.is_positive() { "" } else { "¬" });
        label.spans.push((tag, name));
        label
    }

    /// Appends the sign for a value, which says without colour what the colour says.
    pub fn mark(self, status: Status) -> Self {
        let mark = match status {
            Status::True => "●",
            Status::False => "○",
            Status::Contradictory => "✗",
            Status::Unvalued => "·",
        };
        self.put(tag(status), mark)
    }

    /// Appends the cursor, or a space in its stead.
    pub fn cursor(self, is_here: bool) -> Self {
        self.put(Tag::Key, if is_here { "›" } else { " " })
    }

    /// Appends a constraint's own text, cut to `cells`.
    pub fn text(self, tag: Tag, solved: &SolvedGraph<'_>, premise: Premise, cells: usize) -> Self {
        let text = solved.text_within(premise, cells.min(MOST_CELLS), &self.spelled("…"));
        self.put(tag, &text)
    }

    /// Appends `a → b  by #3  ¬a ∨ b`, and the constraint's comment.
    pub fn step(self, solved: &SolvedGraph<'_>, step: Step, cells: usize) -> Self {
        let label = self.lit(solved, step.from, cells).put(Tag::Operator, " → ").lit(solved, step.to, cells);
        if step.by == Premise::Range {
            return label.put(Tag::Faint, "  by its range");
        }
        let by = if step.by.constraint().is_some() { "  by " } else { "  as we " };
        let label = label.put(Tag::Faint, by).put(Tag::Id, &cite(step.by)).put(Tag::Plain, " ");
        let comment = solved.comment(step.by).map(|comment| format!("  # {}", clip(&comment, MOST_CELLS, "…")));
        label.text(Tag::Plain, solved, step.by, MOST_CELLS).put(Tag::Comment, &comment.unwrap_or_default())
    }

    pub fn width(&self) -> usize {
        self.spans.iter().map(|(_, text)| text.width()).sum()
    }

    /// The label cut to `cells`, with an ellipsis where it is cut.
    pub fn clipped(mut self, cells: usize) -> Self {
        if self.width() <= cells {
            return self;
        }
        let ellipsis = clip(&self.spelled("…"), cells, "");
        let mut room = cells - ellipsis.width();
        for (_, text) in &mut self.spans {
            let width = text.width();
            *text = clip(text, room, "");
            room = room.saturating_sub(width);
        }
        self.spans.push((Tag::Faint, ellipsis));
        self
    }

    /// `page` must not spell symbols out, or it would do so inside names too.
    pub fn print(&self, page: &mut Page) {
        for (tag, text) in &self.spans {
            page.put(*tag, text);
        }
    }

    fn spelled(&self, text: &str) -> String {
        Page::new(self.glyphs).put(Tag::Plain, text).as_str().into()
    }
}

pub fn tag(status: Status) -> Tag {
    match status {
        Status::True => Tag::Good,
        Status::False => Tag::False,
        Status::Contradictory => Tag::Bad,
        Status::Unvalued => Tag::Name,
    }
}
