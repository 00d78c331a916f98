//! Lines of text tagged by meaning. Each front end only chooses how a tag looks.
//!
//! Nothing reaches a terminal but through a [`Page`], which makes control characters harmless.

#[cfg(feature = "cli")]
use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

use crate::language::spell;
pub use crate::language::spell::is_hazard;
#[cfg(feature = "cli")]
use crate::logic::{Clause, Fact};
use crate::logic::{ConstraintId, Lit, Ordered, Relation, Value, Var, Vars};

/// What a piece of text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Plain,
    /// Scaffolding and asides.
    Faint,
    /// A heading or a conclusion.
    Strong,
    /// A variable or a literal.
    Name,
    #[cfg(feature = "cli")]
    Operator,
    /// A constraint's number.
    Id,
    Comment,
    /// True, or satisfiable.
    #[cfg(feature = "cli")]
    Good,
    /// False.
    #[cfg(feature = "cli")]
    False,
    /// A contradiction or an error.
    Bad,
    Warning,
    /// What has just changed.
    Fresh,
    /// Something to type or press.
    Key,
}

/// The characters that a terminal can be trusted with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Glyphs {
    #[default]
    Unicode,
    Ascii,
}

impl Glyphs {
    /// What stands for text that is cut, where cells are scarce.
    pub fn dots(self) -> &'static str {
        match self {
            Self::Unicode => "…",
            Self::Ascii => "..",
        }
    }
}

/// What a row is about, so that the panes can light it together with the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowLink {
    pub constraint: Option<ConstraintId>,
    pub lit: Option<Lit>,
    /// The row stands for rows that are folded away.
    pub folded: bool,
}

/// Tagged text in rows.
#[derive(Clone, Debug, Default)]
pub struct Page {
    glyphs: Glyphs,
    /// Every finished row ends with a newline.
    text: String,
    /// Where each span ends in `text`.
    spans: Vec<(usize, Tag)>,
    rows: Vec<RowEnd>,
    link: RowLink,
    hang: usize,
    scratch: String,
}

#[derive(Clone, Copy, Debug, Default)]
struct RowEnd {
    text: usize,
    spans: usize,
    link: RowLink,
    hang: usize,
}

/// One row of a page.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    page: &'a Page,
    before: RowEnd,
    end: RowEnd,
}

impl<'a> Row<'a> {
    pub fn text(self) -> &'a str {
        &self.page.text[self.before.text..self.end.text - 1]
    }

    pub fn spans(self) -> impl Iterator<Item = (Tag, &'a str)> {
        let mut start = self.before.text;
        let spans = self.page.spans[self.before.spans..self.end.spans].iter();
        spans.map(move |&(end, tag)| (tag, &self.page.text[std::mem::replace(&mut start, end)..end]))
    }

    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a screen has rows to light or wrap"))]
    pub fn link(self) -> RowLink {
        self.end.link
    }

    /// The column at which the row goes on if it must wrap.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a screen has rows to light or wrap"))]
    pub fn hang(self) -> usize {
        self.end.hang
    }
}

impl Page {
    pub fn new(glyphs: Glyphs) -> Self {
        Self { glyphs, ..Self::default() }
    }

    pub fn glyphs(&self) -> Glyphs {
        self.glyphs
    }

    /// Empties the page and keeps its memory.
    #[cfg(feature = "cli")]
    pub fn clear(&mut self) {
        self.text.clear();
        self.spans.clear();
        self.rows.clear();
    }

    /// Appends text. Under [`Glyphs::Ascii`] our symbols are spelled out; letters of any script stay.
    pub fn put(&mut self, tag: Tag, text: &str) -> &mut Self {
        self.push(tag, text, self.glyphs)
    }

    /// Appends users' text, whose symbols are not ours to spell out.
    #[cfg(feature = "cli")]
    pub fn verbatim(&mut self, tag: Tag, text: &str) -> &mut Self {
        self.push(tag, text, Glyphs::Unicode)
    }

    pub fn plain(&mut self, text: &str) -> &mut Self {
        self.put(Tag::Plain, text)
    }

    #[cfg(feature = "cli")]
    pub fn show(&mut self, tag: Tag, value: impl Display) -> &mut Self {
        self.put(tag, &value.to_string())
    }

    /// Appends `#3`.
    pub fn id(&mut self, id: ConstraintId) -> &mut Self {
        self.put(Tag::Id, "#").put(Tag::Id, itoa::Buffer::new().format(id.number()))
    }

    /// Appends a variable's name, quoted if the grammar needs that.
    pub fn name(&mut self, tag: Tag, vars: &Vars, var: Var) -> &mut Self {
        let mut name = std::mem::take(&mut self.scratch);
        name.clear();
        spell::push_name(&mut name, vars.name(var));
        self.push(tag, &name, Glyphs::Unicode);
        self.scratch = name;
        self
    }

    /// Appends an ordered variable's name, quoted if the grammar needs that.
    pub fn ordered(&mut self, tag: Tag, of: &Ordered) -> &mut Self {
        self.push(tag, &spell::of_name(of.name.as_ref()), Glyphs::Unicode)
    }

    /// Appends `math = tue`.
    pub fn comparison(&mut self, tag: Tag, of: &Ordered, relation: Relation, value: &Value) -> &mut Self {
        self.ordered(tag, of).put(tag, " ").put(tag, relation.sign()).put(tag, " ").value(tag, value)
    }

    /// Appends a value, quoted if the grammar needs that.
    pub fn value(&mut self, tag: Tag, value: &Value) -> &mut Self {
        self.push(tag, &spell::value(value), Glyphs::Unicode)
    }

    /// Appends `¬x3`, or `art ≥ wed`.
    pub fn lit(&mut self, tag: Tag, vars: &Vars, lit: Lit) -> &mut Self {
        if let Some(bound) = vars.bound(lit) {
            return self.comparison(tag, bound.of, bound.relation, &bound.value());
        }
        self.put(tag, if lit.is_positive() { "" } else { "¬" }).name(tag, vars, lit.var())
    }

    /// Appends a literal, `math = tue` or `math from mon to tue`.
    #[cfg(feature = "cli")]
    pub fn fact(&mut self, tag: Tag, vars: &Vars, fact: Fact<'_>) -> &mut Self {
        match fact {
            Fact::Lit(lit) => self.lit(tag, vars, lit),
            Fact::Within(range) => match range.values() {
                [least, greatest] if least == greatest => self.comparison(tag, range.of, Relation::Equal, &least),
                [least, greatest] => {
                    self.ordered(tag, range.of).plain(" from ").value(tag, &least).plain(" to ").value(tag, &greatest)
                }
            },
        }
    }

    /// Appends `¬x3 ∨ x4`.
    #[cfg(feature = "cli")]
    pub fn clause(&mut self, vars: &Vars, clause: Clause) -> &mut Self {
        match clause.pair() {
            None => self.put(Tag::Name, "⊥"),
            Some([a, b]) if a == b => self.lit(Tag::Name, vars, a),
            Some([a, b]) => self.lit(Tag::Name, vars, a).put(Tag::Operator, " ∨ ").lit(Tag::Name, vars, b),
        }
    }

    /// Appends the spans of a row of another page.
    pub fn copy(&mut self, row: Row<'_>) -> &mut Self {
        for (tag, text) in row.spans() {
            self.push(tag, text, Glyphs::Unicode);
        }
        self
    }

    /// The width in terminal cells of the row so far.
    pub fn column(&self) -> usize {
        self.text[self.last_end().text..].width()
    }

    /// Appends spaces up to `column`.
    pub fn pad_to(&mut self, column: usize) -> &mut Self {
        let spaces = column.saturating_sub(self.column());
        self.plain(&" ".repeat(spaces))
    }

    /// Says what the current row is about.
    pub fn link(&mut self, link: RowLink) -> &mut Self {
        self.link = link;
        self
    }

    /// If the current row must wrap, it goes on at this column.
    pub fn hang(&mut self, column: usize) -> &mut Self {
        self.hang = column;
        self
    }

    /// Finishes the current row.
    pub fn end(&mut self) -> &mut Self {
        self.text.push('\n');
        let (link, hang) = (std::mem::take(&mut self.link), std::mem::take(&mut self.hang));
        self.rows.push(RowEnd { text: self.text.len(), spans: self.spans.len(), link, hang });
        self
    }

    /// Appends text and finishes the row.
    pub fn line(&mut self, tag: Tag, text: &str) -> &mut Self {
        self.put(tag, text).end()
    }

    /// How many rows are finished.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    #[cfg(feature = "cli")]
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn row(&self, index: usize) -> Option<Row<'_>> {
        let end = *self.rows.get(index)?;
        let before = index.checked_sub(1).map_or_else(RowEnd::default, |index| self.rows[index]);
        Some(Row { page: self, before, end })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.len()).filter_map(|index| self.row(index))
    }

    /// The text without its tags.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    fn last_end(&self) -> RowEnd {
        self.rows.last().copied().unwrap_or_default()
    }

    fn push(&mut self, tag: Tag, text: &str, glyphs: Glyphs) -> &mut Self {
        if text.is_empty() {
            return self;
        }
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            self.text.push_str(text);
        } else {
            text.chars().for_each(|c| push_char(&mut self.text, c, glyphs));
        }
        let in_row = self.spans.len() > self.last_end().spans;
        match self.spans.last_mut() {
            Some((end, last)) if in_row && *last == tag => *end = self.text.len(),
            _ => self.spans.push((self.text.len(), tag)),
        }
        self
    }
}

fn push_char(out: &mut String, c: char, glyphs: Glyphs) {
    match ascii_for(c).filter(|_| glyphs == Glyphs::Ascii) {
        Some(ascii) => out.push_str(ascii),
        None if c == '\t' => out.push(' '),
        None if is_hazard(c) => out.extend(c.escape_unicode()),
        None => out.push(c),
    }
}

/// Operators become their ASCII spellings, and drawing characters keep their width of one.
fn ascii_for(c: char) -> Option<&'static str> {
    Some(match c {
        '¬' => "!",
        '∨' | '│' | '┃' | '║' | '▏' => "|",
        '∧' => "&",
        '⊕' => " xor ",
        '→' | '⇒' => "->",
        '←' => "<-",
        '↔' | '⇔' | '≡' => "<->",
        '≠' => "!=",
        '≤' => "<=",
        '≥' => ">=",
        '⊤' => "true",
        '⊥' => "false",
        '±' => "+-",
        '…' => "...",
        '✓' | '▸' => "+",
        '✗' | '×' => "x",
        '·' | '–' | '—' | '−' | '─' | '▾' => "-",
        '━' | '═' => "=",
        '●' | '•' => "*",
        '○' => "o",
        '⋮' => ":",
        '›' | '▶' => ">",
        '‹' | '◀' => "<",
        '▲' | '↑' => "^",
        '▼' | '↓' => "v",
        '“' | '”' => "\"",
        '‘' | '’' => "'",
        '\u{2500}'..='\u{257f}' => "+",
        _ => return None,
    })
}
