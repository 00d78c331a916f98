//! The words after a command: its options, numbers, literals and paths.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use super::table::Spec;
use crate::language::{self, Diagnostic, ErrorKind, Fault, cite, span_of, spell};
use crate::logic::{ConstraintId, Lit, Rule, State};
use crate::workbench::session::{Session, files};

pub struct Arguments<'a> {
    pub line: &'a str,
    /// All that follows the command's name.
    pub text: &'a str,
    pub session: &'a Session,
    command: &'static Spec,
    /// The words that nothing has claimed yet.
    words: Vec<&'a str>,
}

impl<'a> Arguments<'a> {
    pub fn new(line: &'a str, text: &'a str, session: &'a Session, command: &'static Spec) -> Self {
        Self { line, text, session, command, words: words(text) }
    }

    pub fn locate(&self, fault: Fault) -> Diagnostic {
        fault.locate(self.line, self.session.line())
    }

    /// An error at `part` of the line, with the command's usage.
    pub fn refuse(&self, part: &str, message: impl Into<String>) -> Diagnostic {
        self.locate(Fault::new(span_of(self.line, part), message).help(format!("usage: {}", self.command.synopsis())))
    }

    pub fn is_empty(&self) -> bool {
        self.words.first().is_none_or(|word| is_comment(word))
    }

    /// Whether the command is written with a `!`, or has `--force`.
    pub fn is_forced(&mut self) -> bool {
        self.switch("--force") | self.line[..span_of(self.line, self.text).start].trim_end().ends_with('!')
    }

    /// Whether this very word is there.
    pub fn switch(&mut self, option: &str) -> bool {
        self.take(|word| word == option).is_some()
    }

    /// Whether `--name` is there. The dashes are optional.
    pub fn flag(&mut self, name: &str) -> bool {
        self.take(|word| word.trim_start_matches("--") == name).is_some()
    }

    /// The value of `--name VALUE` or `--name=VALUE`.
    pub fn option<T: FromStr<Err: Display>>(&mut self, name: &str) -> Result<Option<T>, Diagnostic> {
        let Some(place) = self.place_of(name) else { return Ok(None) };
        let option = self.words.remove(place);
        let value = match option.split_once('=') {
            Some((_, value)) => value,
            None if place < self.words.len() => self.words.remove(place),
            None => return Err(self.refuse(option, format!("`--{name}` needs a value"))),
        };
        self.parse(value).map(Some)
    }

    /// Like [`option`](Self::option), or else the first word that is left.
    pub fn value<T: FromStr<Err: Display>>(&mut self, name: &str) -> Result<Option<T>, Diagnostic> {
        match self.option(name)? {
            None if !self.is_empty() => {
                let word = self.words.remove(0);
                self.parse(word).map(Some)
            }
            found => Ok(found),
        }
    }

    /// The first word, if it reads as a `T`.
    pub fn leading<T: FromStr>(&mut self) -> Option<T> {
        let value = self.words.first()?.parse().ok()?;
        self.words.remove(0);
        Some(value)
    }

    /// The last word before any comment.
    pub fn last(&mut self) -> Option<&'a str> {
        self.words.truncate(self.words.iter().position(|word| is_comment(word)).unwrap_or(usize::MAX));
        self.words.pop()
    }

    /// The text from the first to the last word that is left.
    pub fn rest(&self) -> &'a str {
        match (self.words.first(), self.words.last()) {
            (Some(first), Some(last)) => &self.line[span_of(self.line, first).start..span_of(self.line, last).end],
            _ => &self.line[self.line.len()..],
        }
    }

    /// The words that are left before any lone `#`, as one path. Spaces in it need no quotes.
    pub fn path(&mut self) -> Result<Option<PathBuf>, Diagnostic> {
        self.words.truncate(self.words.iter().position(|word| *word == "#").unwrap_or(usize::MAX));
        match self.words.iter().find(|word| word.starts_with("--")) {
            Some(option) => Err(self.refuse(option, format!("there is no option {}", cite(option)))),
            None => Ok((!self.words.is_empty()).then(|| files::typed_path(self.rest()))),
        }
    }

    /// Refuses any word that is left.
    pub fn finish(&self) -> Result<(), Diagnostic> {
        match self.words.first().filter(|_| !self.is_empty()) {
            Some(word) => Err(self.refuse(word, format!("`:{}` does not take {}", self.command.name, cite(word)))),
            None => Ok(()),
        }
    }

    /// The constraints that `part` names, in order and each once. A range may pass over dropped ones.
    pub fn ids(&self, part: &str) -> Result<Vec<ConstraintId>, Diagnostic> {
        self.session.ids_in(self.line, part).map_err(|fault| self.locate(fault))
    }

    /// The constraints after each `--name`, up to the next option. They may be quoted, as at a shell.
    pub fn ids_after(&mut self, name: &str) -> Result<Vec<ConstraintId>, Diagnostic> {
        let mut ids = Vec::new();
        while let Some(place) = self.place_of(name) {
            let start = span_of(self.line, self.words[place]).start + "--".len() + name.len();
            let mut end = span_of(self.line, self.words.remove(place)).end;
            // A gap of more than spaces is where another option was.
            while let Some(next) = self.words.get(place).map(|word| span_of(self.line, word)) {
                let word = &self.line[next.clone()];
                if word.starts_with("--") || is_comment(word) || !self.line[end..next.start].trim().is_empty() {
                    break;
                }
                end = next.end;
                self.words.remove(place);
            }
            ids.extend(self.ids(self.line[start..end].trim_start_matches('=').trim().trim_matches(['\'', '"']))?);
        }
        Ok(ids)
    }

    /// The words that are left, as literals whose variables exist.
    pub fn lits(&self) -> Result<Vec<Lit>, Diagnostic> {
        language::known_lits(self.line, self.rest(), self.session.formula()).map_err(|fault| self.locate(fault))
    }

    pub fn one_lit(&self) -> Result<Lit, Diagnostic> {
        match self.lits()?[..] {
            [lit] => Ok(lit),
            _ => Err(self.refuse(self.text, format!("`:{}` takes one literal", self.command.name))),
        }
    }

    /// Where `--name` or `--name=…` stands among the words that are left.
    fn place_of(&self, name: &str) -> Option<usize> {
        self.words.iter().position(|word| word.strip_prefix("--").and_then(|word| word.split('=').next()) == Some(name))
    }

    fn take(&mut self, is_it: impl Fn(&str) -> bool) -> Option<&'a str> {
        Some(self.words.remove(self.words.iter().position(|word| is_it(word))?))
    }

    fn parse<T: FromStr<Err: Display>>(&self, word: &str) -> Result<T, Diagnostic> {
        word.parse().map_err(|reason| self.refuse(word, format!("{} will not do: {reason}", cite(word))))
    }
}

impl Session {
    /// The constraints that `part` of `line` names, in order and each once. After `rule`, all that their rules made.
    pub fn ids_in(&self, line: &str, part: &str) -> Result<Vec<ConstraintId>, Fault> {
        let Some(numbers) = after_rule(part) else { return self.numbered(line, part) };
        Ok(self.rules_in(line, numbers)?.into_iter().flat_map(|rule| self.formula().instances_left(rule)).collect())
    }

    /// The rules that gave the numbers in `part` of `line`, in order and each once. Any of its numbers names a rule.
    pub(super) fn rules_in(&self, line: &str, part: &str) -> Result<Vec<&Rule>, Fault> {
        let (formula, mut rules) = (self.formula(), Vec::new());
        for (span, range) in language::id_ranges(line, part)? {
            let (mut id, last) = range.into_inner();
            if last >= formula.next_id() {
                return Err(Fault::new(span, format!("there is no constraint {last}")));
            }
            while id <= last {
                let Some(rule) = formula.rule_of(id) else {
                    let fault = Fault::new(span, format!("{id} comes from no rule"));
                    return Err(fault.help("`rule` takes the number of any instance of a `for` statement"));
                };
                if formula.instances_left(rule).next().is_none() {
                    return Err(Fault::new(span, format!("the rule of {id} was dropped")));
                }
                rules.push(rule);
                id = rule.range().end;
            }
        }
        rules.sort_by_key(|rule| rule.range().start);
        rules.dedup_by_key(|rule| rule.range().start);
        Ok(rules)
    }

    /// A range may pass over dropped constraints.
    fn numbered(&self, line: &str, part: &str) -> Result<Vec<ConstraintId>, Fault> {
        let formula = self.formula();
        let mut ranges = language::id_ranges(line, part).map_err(|fault| self.with_numbers_of_label(line, fault))?;
        let exists = |id: &ConstraintId| formula.state(*id) != State::Dropped;
        ranges.sort_by_key(|(_, range)| *range.start());
        let mut ids: Vec<ConstraintId> = Vec::new();
        for (span, range) in ranges {
            let (first, last) = range.into_inner();
            let within = |from: usize| (from..=last.index()).map(ConstraintId::from_index).filter(exists);
            if last >= formula.next_id() {
                return Err(Fault::new(span, format!("there is no constraint {last}")));
            } else if within(first.index()).next().is_none() {
                let what = if first == last { format!("{first} was") } else { "all of these were".into() };
                return Err(Fault::new(span, format!("{what} dropped")));
            }
            ids.extend(within(ids.last().map_or(0, |taken| taken.index() + 1).max(first.index())));
        }
        Ok(ids)
    }

    /// Where a label stands in place of a number, the fault gives the numbers that have it.
    fn with_numbers_of_label(&self, line: &str, fault: Fault) -> Fault {
        const MOST_SHOWN: usize = 8;
        let word = line.get(fault.span.clone()).map_or("", spell::bare_label);
        let labelled = self.formula().constraints().filter(|it| spell::label(it).map(spell::bare_label) == Some(word));
        let ids: Vec<String> = labelled.take(MOST_SHOWN + 1).map(|it| it.id.to_string()).collect();
        if ids.is_empty() {
            return fault;
        }
        let (shown, more) = if ids.len() > MOST_SHOWN { (&ids[..MOST_SHOWN], " and more") } else { (&ids[..], "") };
        fault.of_kind(ErrorKind::UnknownConstraint).help(format!(
            "{} is the label of {}{more}",
            cite(word),
            shown.join(", ")
        ))
    }
}

/// What follows the word `rule`, if the text starts with it.
pub(super) fn after_rule(text: &str) -> Option<&str> {
    after("rule", text)
}

/// What follows `keyword`, if the text starts with it.
pub(super) fn after<'a>(keyword: &str, text: &'a str) -> Option<&'a str> {
    let (word, rest) = language::split_word(text.trim_start());
    (word == keyword).then_some(rest)
}

pub(super) fn is_comment(word: &str) -> bool {
    word.starts_with("//") || word.strip_prefix('#').is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// Splits at white space, except inside double quotes.
fn words(text: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let splits = |c: char| {
        is_quoted ^= c == '"';
        c.is_whitespace() && !is_quoted
    };
    text.split(splits).filter(|word| !word.is_empty()).collect()
}
