//! Changes some constraints of a statement where they stand, so that the rest of it stays as it was written.

use std::ops::Range;

use super::outline::{is_same_constraint, is_written_alike};
use crate::language::{Grouping, Statement, lex, number_line, spell};
use crate::logic::{Constraint, Formula, Line, Priority, SourceId, Vars};

/// A constraint as a file says it, and as the session has it, unless it was dropped.
pub type Revision<'a> = (Constraint<'a>, Option<Constraint<'a>>);

/// The clean text of a statement with the session's changes in it, and the line of each constraint from its first.
/// `None` if that would not read back as the session has it, or would lose a comment line.
pub fn in_place(text: &str, in_file: &Vars, now: &Vars, revisions: &[Revision<'_>]) -> Option<(String, Vec<usize>)> {
    let priority = revisions.iter().find_map(|(_, new)| new.as_ref())?.priority;
    let text = &if priority == revisions[0].0.priority { text.into() } else { with_priority(text, priority)? };
    let keeps_text = |(old, new): &Revision<'_>| new.is_some_and(|new| is_same_constraint((in_file, old), (now, &new)));
    let out = if revisions.iter().all(keeps_text) { text.clone() } else { reworded(text, in_file, now, revisions)? };
    let comment_lines = |text: &str| text.lines().filter(|line| number_line::comment(line.trim()).is_ok()).count();
    let mut read = Formula::default();
    read.vars = now.only_ordered();
    statement_of(&out).add_to(&mut read, SourceId::TYPED, Grouping::Conjuncts).ok()?;
    let wanted = || revisions.iter().filter_map(|(_, new)| new.as_ref());
    let is_right = comment_lines(&out) == comment_lines(text)
        && read.len() == wanted().count()
        && read.constraints().zip(wanted()).all(|(got, new)| is_written_alike((&read.vars, &got), (now, new)));
    is_right.then(|| (out, read.constraints().map(|constraint| constraint.origin.line.0 as usize).collect()))
}

/// The text of a statement with each constraint as the session words it, and without those that were dropped.
fn reworded(text: &str, in_file: &Vars, now: &Vars, revisions: &[Revision<'_>]) -> Option<String> {
    let (_, body) = statement_of(text).extent()?;
    let mut spans: Vec<Range<usize>> = Vec::new();
    // Each constraint carries the label, which the statement has only once.
    let unlabelled = |vars: &Vars, it: &Constraint<'_>| lex::split_label(&spell::text(vars, it)).1.to_owned();
    let (label, _) = lex::split_label(text);
    for (old, _) in revisions {
        let (wording, from) = (unlabelled(in_file, old), spans.last().map_or(body.start, |last| last.end));
        let start = from + text[from..].find(&wording)?;
        spans.push(start..start + wording.len());
    }
    let last_kept = revisions.iter().rposition(|(_, new)| new.is_some())?;
    let mut out = String::from(&text[..spans[0].start]);
    if let (Some(old), Some(new)) = (label, revisions[last_kept].1.as_ref().and_then(spell::label)) {
        out = out.replacen(old, new, 1);
    }
    for (place, (_, new)) in revisions[..=last_kept].iter().enumerate() {
        let Some(new) = new else { continue };
        out.push_str(&unlabelled(now, new));
        out.push_str(match place == last_kept {
            true => &text[spans[spans.len() - 1].end..],
            false => &text[spans[place].end..spans[place + 1].start],
        });
    }
    Some(out)
}

/// The text of a statement with another priority for all of it.
fn with_priority(text: &str, priority: Priority) -> Option<String> {
    let (all, body) = statement_of(text).extent()?;
    Some([&text[..all.start], &spell::with_priority(&text[body], priority), &text[all.end..]].concat())
}

/// Its lines are numbered from 0.
fn statement_of(text: &str) -> Statement {
    let mut statement = Statement::default();
    text.split_terminator('\n').enumerate().for_each(|(offset, line)| statement.push(line, Line(0).plus(offset)));
    statement
}
