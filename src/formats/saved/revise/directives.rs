//! The lines between the statements of a file that is being revised.

use super::Reviser;
use crate::formats::saved::relative;
use crate::formats::saved::write::is_line_end;
use crate::language::directive::{self, Directive};
use crate::language::{TokenKind, clean, lex, span_of};
use crate::logic::{ConstraintId, Definition, State};

impl Reviser<'_> {
    /// A line outside the statements: only a switch or an assumption may have to change.
    pub(super) fn other_line(&mut self, written: &str) {
        let line = clean(written.trim_end_matches(is_line_end));
        let items = match directive_of(&line) {
            Some((Directive::Switch(_), arguments)) if relative::after_above(arguments).is_some() => {
                (!self.keeps_switches_above).then(NewArguments::default)
            }
            Some((Directive::Switch(state), arguments)) => self.switched(&line, arguments, state),
            Some((Directive::Instances, _)) if !self.keeps_instance_lines => return,
            Some((Directive::Assume, arguments)) => self.assumed(&line, arguments),
            Some((Directive::Next, arguments)) => {
                self.next += relative::gap(&line, arguments, self.next).unwrap_or(0);
                None
            }
            _ => None,
        };
        match items {
            None => self.out.verbatim(written),
            Some(NewArguments { items, .. }) if items.is_empty() => {}
            Some(NewArguments { items, start, end }) => {
                self.out.line(&[&line[..start], &items.join(" "), &line[end..]].concat())
            }
        }
    }

    /// What `:off` or `:on` is to list; `None` if it is right as it stands.
    fn switched(&mut self, line: &str, arguments: &str, state: State) -> Option<NewArguments> {
        let ranges = directive::id_ranges(line, arguments).ok()?;
        let in_file = &self.original.outline.formula;
        let (mut numbers, mut is_right) = (Vec::new(), true);
        for old in ranges.iter().flat_map(|(_, range)| range.start().index()..=range.end().index()) {
            let old = ConstraintId::from_index(old);
            let Some(&(id, number)) = self.renumbered.get(&old) else {
                // A number that the file itself passes over does no harm, as long as it stays unused.
                is_right &= in_file.get(old).is_none() && self.keeps_numbers && old.index() < self.next;
                continue;
            };
            // A line that a later one overrules is the user's all the same.
            let stays = [state, in_file.state(old)].contains(&self.formula.state(id));
            if stays && state == State::Off {
                self.unswitched.remove(&id);
            }
            is_right &= stays && number == old;
            numbers.extend(stays.then_some(number));
        }
        let (start, end) = (ranges.first()?.0.start, ranges.last()?.0.end);
        (!is_right).then(|| NewArguments { items: runs(&numbers), start, end })
    }

    /// What `:assume` is to list; `None` if it is right as it stands.
    fn assumed(&mut self, line: &str, arguments: &str) -> Option<NewArguments> {
        let definitions: Vec<Definition> = self.out.scope.mentioned(arguments).into_iter().cloned().collect();
        let literals = directive::literals_after(&definitions, line, arguments).ok()?;
        let is_assumed = |literal: &&directive::WrittenLit| {
            let is_written = self.assumed.get_mut(&(literal.name.clone(), literal.is_positive));
            is_written.map(|is_written| *is_written = true).is_some()
        };
        let spelled = |literal: &directive::WrittenLit| {
            format!("{}{}", if literal.is_positive { "" } else { "!" }, &line[literal.span.clone()])
        };
        let items: Vec<String> = literals.iter().filter(is_assumed).map(spelled).collect();
        let start = span_of(line, arguments).start;
        let end = lex::tokens(line, start, false).flatten().filter(|token| token.kind != TokenKind::Comment).last()?;
        (items.len() < literals.len()).then(|| NewArguments { items, start, end: end.span().end })
    }
}

/// The new arguments of a directive, for the bytes of its line from `start` to `end`.
#[derive(Default)]
struct NewArguments {
    items: Vec<String>,
    start: usize,
    end: usize,
}

fn directive_of(line: &str) -> Option<(Directive, &str)> {
    line.trim_start().starts_with(':').then(|| directive::split(line).ok())?
}

/// Whether the line tells how to read the next statement.
pub fn is_about_next(line: &str) -> bool {
    matches!(directive_of(line), Some((Directive::Whole | Directive::Told | Directive::Without, _)))
}

/// `3`, `5-9`
pub fn runs(numbers: &[ConstraintId]) -> Vec<String> {
    let spell = |run: &[ConstraintId]| match run {
        [first, _, .., last] => format!("{}-{}", first.number(), last.number()),
        _ => run.iter().map(|id| id.number().to_string()).collect::<Vec<String>>().join(" "),
    };
    numbers.chunk_by(|a, b| a.number() == b.index()).map(spell).collect()
}
