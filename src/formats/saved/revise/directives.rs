//! The lines between the statements of a file that is being revised.

use super::Reviser;
use crate::formats::saved::relative;
use crate::formats::saved::write::is_line_end;
use crate::language::assumption::{self, Assumption};
use crate::language::directive::{self, Directive, WrittenLit};
use crate::language::{TokenKind, clean, lex, span_of};
use crate::logic::{ConstraintId, Definition, NamedLit, State};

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
            let Some(&Some((id, number))) = self.renumbered.get(old.index()) else {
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
        let in_file = &self.original.outline.formula;
        let written = assumption::read(line, arguments, &definitions, in_file).ok()?;
        let (mut items, mut joint) = (Vec::new(), " ");
        for each in &written {
            let (named, text): (Vec<NamedLit>, String) = match each {
                Assumption::Literal(WrittenLit { span, name, is_positive }) => {
                    let sign = if *is_positive { "" } else { "!" };
                    (vec![NamedLit::Truth(name.clone(), *is_positive)], format!("{sign}{}", &line[span.clone()]))
                }
                Assumption::Comparison(span, bounds) => {
                    joint = ", ";
                    let named = bounds.iter().filter_map(|&lit| NamedLit::new(&in_file.vars, lit));
                    (named.collect(), line[span.clone()].into())
                }
            };
            if named.iter().all(|it| self.assumed.contains_key(it)) {
                self.assumed.extend(named.into_iter().map(|it| (it, true)));
                items.push(text);
            }
        }
        let start = span_of(line, arguments).start;
        let end = match assumption::items(line, arguments, &in_file.vars).last().filter(|_| joint != " ") {
            Some(last) => last.span.end,
            None => {
                lex::tokens(line, start, false).flatten().filter(|it| it.kind != TokenKind::Comment).last()?.span().end
            }
        };
        let kept = Vec::from_iter((!items.is_empty()).then(|| items.join(joint)));
        (items.len() < written.len()).then_some(NewArguments { items: kept, start, end })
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
    if line.trim_start().starts_with(':') { directive::split(line).ok() } else { None }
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
