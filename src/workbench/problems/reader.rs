//! Reads the items of a contest input, and says what it expected where one is wrong.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::language::{Diagnostic, Place};
use crate::logic::{Line, Lit, Var, limits};

/// The greatest magnitude of a number. Sums and differences of a few fit in 64 bits, their products in 128.
pub const MAGNITUDE: i64 = 1_000_000_000_000_000_000;
/// Characters of a wrong item that a message quotes.
const QUOTED: usize = 24;
const MINUS_SIGN: char = '−';
const CTRL_Z: char = '\x1a';

/// A cursor over items that any white space separates. Each `what` names an item: "a lamp".
#[derive(Clone)]
pub struct Reader<'a> {
    text: &'a str,
    /// Where the latest item starts.
    start: usize,
    at: usize,
    line: Line,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim_end_matches(|c: char| c.is_whitespace() || c == CTRL_Z);
        Self { text, start: 0, at: 0, line: Line::FIRST }
    }

    /// The line of the latest item.
    #[inline]
    pub fn line(&self) -> Line {
        self.line
    }

    pub fn is_finished(&self) -> bool {
        self.at == self.text.len()
    }

    /// The next item, whatever it is. Empty at the end of the input.
    pub fn word(&mut self) -> &'a str {
        self.begin_item();
        let word = self.item();
        self.at += word.len();
        word
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<(), Diagnostic> {
        if self.word() == keyword { Ok(()) } else { Err(self.expected(format_args!("`{keyword}`"))) }
    }

    /// Whether the next items are these. They are consumed only if so.
    pub fn skip_words(&mut self, words: &[&str]) -> bool {
        let mut ahead = self.clone();
        let found = words.iter().all(|&word| ahead.word() == word);
        if found {
            *self = ahead;
        }
        found
    }

    /// Which of two marks comes next: `true` for the first. A digit may follow it directly.
    #[inline]
    pub fn mark(&mut self, what: &str, [yes, no]: [char; 2]) -> Result<bool, Diagnostic> {
        self.begin_item();
        let mut rest = self.text[self.at..].chars();
        let found = rest.next().map(|c| if c == MINUS_SIGN { '-' } else { c });
        if (found != Some(yes) && found != Some(no)) || rest.as_str().starts_with(char::is_alphabetic) {
            return Err(self.expected(format_args!("{what} (`{yes}` or `{no}`)")));
        }
        self.at = self.text.len() - rest.as_str().len();
        Ok(found == Some(yes))
    }

    /// A whole number of either sign.
    pub fn integer(&mut self, what: &str) -> Result<i64, Diagnostic> {
        self.whole_item().ok_or_else(|| self.expected(format_args!("{what} (a whole number within ±10^18)")))
    }

    #[inline]
    pub fn within(&mut self, what: &str, range: RangeInclusive<usize>) -> Result<usize, Diagnostic> {
        let number = self.whole_item();
        self.check(number, what, range)
    }

    /// How many variables a header declares.
    pub fn size(&mut self, what: &str) -> Result<usize, Diagnostic> {
        self.within(what, 0..=limits::VARIABLES)
    }

    /// How many rows or cases a header promises. Nothing may be allocated on its word.
    pub fn count(&mut self, what: &str) -> Result<usize, Diagnostic> {
        self.within(what, 0..=limits::CLAUSES)
    }

    /// The index of one of `count` things that the input numbers from `first`.
    #[inline]
    pub fn index(&mut self, what: &str, first: usize, count: usize) -> Result<usize, Diagnostic> {
        let number = self.whole_item();
        self.check_index(number, what, first, count)
    }

    /// The variable of such a thing.
    #[inline]
    pub fn var(&mut self, what: &str, first: usize, count: usize) -> Result<Var, Diagnostic> {
        self.index(what, first, count).map(Var::from_index)
    }

    /// Like [`var`](Self::var), where a [`mark`](Self::mark) may follow directly, as in `4h`.
    pub fn var_before_mark(&mut self, what: &str, first: usize, count: usize) -> Result<Var, Diagnostic> {
        let number = self.number();
        self.check_index(number, what, first, count).map(Var::from_index)
    }

    /// `3` or `+3` for the third of `count` variables, and `-3` for its negation.
    #[inline]
    pub fn signed(&mut self, what: &str, count: usize) -> Result<Lit, Diagnostic> {
        match self.whole_item() {
            Some(number) if (1..=count as u64).contains(&number.unsigned_abs()) => {
                Ok(Var::from_index(number.unsigned_abs() as usize - 1).is(number > 0))
            }
            _ => Err(self.expected_one_of(what, count, format_args!("1 to {count}, or -1 to -{count}"))),
        }
    }

    /// Refuses anything more.
    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        if self.word().is_empty() { Ok(()) } else { Err(self.expected("the end of the input")) }
    }

    /// The error for a latest item that is not `what`.
    #[cold]
    pub fn expected(&self, what: impl Display) -> Diagnostic {
        let item = self.item();
        let shown = item.chars().take(QUOTED).map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c });
        let found = match item.chars().count() {
            0 => "the end of the input".into(),
            length => format!("`{}{}`", shown.collect::<String>(), if length > QUOTED { "…" } else { "" }),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(self.place())
    }

    /// The place of the latest item.
    pub fn place(&self) -> Place {
        Place::new(self.text, self.start..self.start + self.item().len(), Line::FIRST)
    }

    #[cold]
    fn expected_one_of(&self, what: &str, count: usize, choices: impl Display) -> Diagnostic {
        match count {
            0 => self.expected(format_args!("{what} (but the header declares none)")),
            _ => self.expected(format_args!("{what} ({choices})")),
        }
    }

    #[inline]
    fn check(&self, number: Option<i64>, what: &str, range: RangeInclusive<usize>) -> Result<usize, Diagnostic> {
        let number = number.and_then(|number| usize::try_from(number).ok()).filter(|number| range.contains(number));
        number.ok_or_else(|| self.expected(format_args!("{what} ({} to {})", range.start(), range.end())))
    }

    #[inline]
    fn check_index(&self, number: Option<i64>, what: &str, first: usize, count: usize) -> Result<usize, Diagnostic> {
        let index = number.and_then(|number| usize::try_from(number - first as i64).ok());
        index.filter(|&index| index < count).ok_or_else(|| {
            self.expected_one_of(what, count, format_args!("{first} to {}", (first + count).saturating_sub(1)))
        })
    }

    fn item(&self) -> &'a str {
        self.text[self.start..].split(char::is_whitespace).next().unwrap_or_default()
    }

    #[inline]
    fn whole_item(&mut self) -> Option<i64> {
        self.number().filter(|_| self.is_finished() || self.space_width() > 0)
    }

    #[inline]
    fn number(&mut self) -> Option<i64> {
        self.begin_item();
        let bytes = self.text.as_bytes();
        let lead = *bytes.get(self.at)?;
        // Signs are a coin toss in most inputs, so they are read without a branch.
        let mut negative = lead == b'-';
        let mut first = self.at + usize::from(negative | (lead == b'+'));
        if !lead.is_ascii() && self.text[first..].starts_with(MINUS_SIGN) {
            negative = true;
            first += MINUS_SIGN.len_utf8();
        }
        let (mut end, mut value) = (first, 0u64);
        while let Some(digit) = bytes.get(end).filter(|byte| byte.is_ascii_digit()) {
            value = value * 10 + u64::from(digit - b'0');
            if value > MAGNITUDE as u64 {
                return None;
            }
            end += 1;
        }
        self.at = end;
        (end > first).then_some(if negative { -(value as i64) } else { value as i64 })
    }

    #[inline]
    fn begin_item(&mut self) {
        while let width @ 1.. = self.space_width() {
            self.line = self.line.plus(usize::from(self.text.as_bytes()[self.at] == b'\n'));
            self.at += width;
        }
        self.start = self.at;
    }

    /// The bytes of the white space character at the cursor, or 0.
    #[inline]
    fn space_width(&self) -> usize {
        match self.text.as_bytes().get(self.at) {
            Some(b' ' | b'\t'..=b'\r') => 1,
            Some(0x80..) => self.wide_space_width(),
            _ => 0,
        }
    }

    #[cold]
    fn wide_space_width(&self) -> usize {
        self.text[self.at..].chars().next().filter(|c| c.is_whitespace()).map_or(0, char::len_utf8)
    }
}
