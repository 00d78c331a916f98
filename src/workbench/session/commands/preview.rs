//! How a line would be read, without adding it.

use super::table::{self, Spec};
use crate::language::{self, Diagnostic, Grouping, Statement};
use crate::logic::{Formula, Line, SourceId};

/// A longer line is not read again at every key.
const MOST_BYTES: usize = 2_000;

pub enum Preview {
    Nothing,
    Command(&'static Spec),
    /// The statement goes on after this line.
    Open,
    /// A formula of just this statement.
    Reads(Box<Formula>),
    Wrong(Diagnostic),
}

/// `pending` is the start of the statement, if the line goes on with one.
pub fn preview(pending: Option<&str>, line: &str) -> Preview {
    if line.len() + pending.map_or(0, str::len) > MOST_BYTES {
        return Preview::Nothing;
    }
    let line = language::clean(line);
    match table::find_typed(&line).filter(|_| pending.is_none()) {
        Some(Ok((command, _))) => return Preview::Command(command),
        // A name that is still being typed is not wrong yet.
        Some(Err(fault)) => {
            let begun = table::ALL.iter().find(|command| command.name.starts_with(&line[fault.span.clone()]));
            return match begun.filter(|_| fault.span.end == line.len()) {
                Some(_) if fault.span.is_empty() => Preview::Nothing,
                Some(command) => Preview::Command(command),
                None => Preview::Wrong(fault.locate(&line, Line::FIRST)),
            };
        }
        None => {}
    }
    let (mut statement, mut formula) = (Statement::default(), Formula::default());
    pending.into_iter().flat_map(str::lines).chain(line.lines()).for_each(|line| statement.push(line, Line::FIRST));
    if statement.is_blank() {
        return Preview::Nothing;
    }
    if statement.is_open() {
        return Preview::Open;
    }
    statement
        .add_to(&mut formula, SourceId::TYPED, Grouping::Conjuncts)
        .map_or_else(Preview::Wrong, |_| Preview::Reads(Box::new(formula)))
}
