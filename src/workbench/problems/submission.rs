//! Reads somebody's output for a problem. Line breaks count; the amount of space in a line, and at the end, does not.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use crate::language::{Diagnostic, cite};
use crate::logic::{Lit, Model, Var};
use crate::workbench::answers::place_of;

pub type Read<T = ()> = Result<T, Diagnostic>;

pub struct Submission<'t> {
    text: &'t str,
    rest: &'t str,
    /// The choices of the current case.
    pub model: Model,
}

/// The first word, which is empty at the end of a line, and what follows it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
    text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()))
}

impl<'t> Submission<'t> {
    pub fn new(text: &'t str) -> Self {
        let text = text.trim_end_matches(|c: char| c.is_whitespace() || c == '\x1a');
        Self { text, rest: text, model: Model::default() }
    }

    /// Whether these words and line ends come next. They are consumed only if so.
    pub fn takes(&mut self, wanted: &str) -> bool {
        let mut rest = self.rest;
        for line in wanted.split_inclusive('\n') {
            for word in line.split_whitespace().chain(line.ends_with('\n').then_some("")) {
                let (found, after) = first_word(rest);
                if found != word {
                    return false;
                }
                rest = if word.is_empty() { after.strip_prefix('\n').unwrap_or(after) } else { after };
            }
        }
        self.rest = rest;
        true
    }

    /// Reads these words and line ends.
    pub fn text(&mut self, wanted: &str) -> Read<&mut Self> {
        for line in wanted.split_inclusive('\n') {
            if !self.takes(line.trim_end()) {
                return Err(self.expected_line(cite(line.trim())));
            }
            if line.ends_with('\n') && !self.takes("\n") {
                return Err(self.expected(if line == "\n" && self.is_at_line_start() {
                    "an empty line"
                } else {
                    "the end of the line"
                }));
            }
        }
        Ok(self)
    }

    /// Which of two outputs comes next: `true` for the first.
    pub fn either(&mut self, yes: &str, no: &str) -> Read<bool> {
        for (yes, no) in yes.split('\n').zip(no.split('\n')) {
            if yes == no {
                self.text(&format!("{yes}\n"))?;
            } else if let Some(said) = [yes, no].iter().position(|line| self.takes(line)) {
                return self.text("\n").map(|_| said == 0);
            } else {
                return Err(self.expected_line(format_args!("{} or {}", cite(yes), cite(no))));
            }
        }
        Ok(true)
    }

    /// Reads the item of one of each variable's literals, and then `after`.
    pub fn choices<T: Display>(&mut self, vars: Range<usize>, item: impl Fn(Lit) -> T, after: &str) -> Read<&mut Self> {
        for var in vars.map(Var::from_index) {
            let items = [var.positive(), var.negative()].map(|lit| (lit, item(lit).to_string()));
            let Some((lit, _)) = items.iter().find(|(_, item)| self.takes(item)) else {
                let what = format!("`{}` or `{}`", items[0].1, items[1].1);
                return Err(if after.is_empty() { self.expected(what) } else { self.expected_line(what) });
            };
            self.model.make_true(*lit);
            self.text(after)?;
        }
        Ok(self)
    }

    /// Reads one line of such items.
    pub fn row<T: Display>(&mut self, vars: Range<usize>, item: impl Fn(Lit) -> T) -> Read {
        self.choices(vars, item, "")?.text("\n").map(drop)
    }

    /// Reads one of the letters, which no space parts from the letter before, and returns its place among them.
    pub fn letter(&mut self, letters: &str) -> Read<usize> {
        if self.is_at_line_start() {
            self.rest = self.rest.trim_start_matches([' ', '\t']);
        }
        let (found, after) = self.rest.split_at(self.rest.chars().next().map_or(0, char::len_utf8));
        let Some(place) = letters.find(found).filter(|_| !found.is_empty()) else {
            let what = letters.chars().map(|letter| format!("`{letter}`")).collect::<Vec<_>>().join(" or ");
            return Err(self.mismatch(what, found.trim_end_matches(['\r', '\n'])));
        };
        self.rest = after;
        Ok(place)
    }

    /// Reads a number that is `allowed`.
    pub fn number(&mut self, what: impl Display, allowed: RangeInclusive<usize>) -> Read<usize> {
        let (word, after) = first_word(self.rest);
        let number = word.parse().ok().filter(|it| allowed.contains(it)).ok_or_else(|| self.expected(what))?;
        self.rest = after;
        Ok(number)
    }

    /// Refuses anything more.
    pub fn finish(&mut self) -> Read {
        self.rest = self.rest.trim_start();
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected_line("the end of the answer")) }
    }

    fn is_at_line_start(&self) -> bool {
        let before = &self.text[..self.text.len() - self.rest.len()];
        before.is_empty() || before.ends_with('\n')
    }

    fn expected(&self, what: impl Display) -> Diagnostic {
        self.mismatch(what, first_word(self.rest).0)
    }

    fn expected_line(&self, what: impl Display) -> Diagnostic {
        self.mismatch(what, self.rest.split('\n').next().unwrap_or(self.rest).trim())
    }

    fn mismatch(&self, what: impl Display, part: &str) -> Diagnostic {
        let found = match part {
            "" if self.rest.is_empty() => "the end of the answer".into(),
            "" => "the end of the line".into(),
            " " => "a space".into(),
            _ => cite(part),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(place_of(self.text, part))
    }
}
