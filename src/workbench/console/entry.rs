//! What a prompt does with a line besides running it: keeps it in the history, and hands it back if it is refused.

use super::history::{History, MOST_BYTES_PER_LINE};
use crate::language::spell::is_hazard;
use crate::language::{Diagnostic, Statement, clean};
use crate::workbench::session::{Command, Listener, Outcome, Session};

/// A line that was refused, to be mended.
#[derive(Clone, Debug)]
pub struct Refused {
    pub line: String,
    /// The byte at which the fault starts, or else the line's end.
    pub cursor: usize,
    /// The line that the error suggests.
    pub meant: Option<String>,
}

impl Refused {
    /// `statement` is given if the line was joined from its lines.
    fn new(line: String, error: &Diagnostic, statement: Option<&Statement>) -> Self {
        let place = error.place.as_deref().filter(|_| error.file.is_none());
        let cursor = place.and_then(|place| {
            let offset = statement.map_or(place.column - 1, |it| it.offset_when_joined(place));
            let (at, _) = line.char_indices().nth(offset)?;
            // Some commands are read as another line, in which the fault has its place.
            line[at..].starts_with(place.excerpt.get(place.fault.clone())?).then_some(at)
        });
        let meant = place.filter(|_| statement.is_none()).and_then(|place| place.meant.clone());
        Self { cursor: cursor.unwrap_or(line.len()), line, meant }
    }
}

/// Submits what was entered. A statement of several lines is remembered and handed back whole, as one line.
pub fn submit(
    session: &mut Session,
    text: &str,
    history: &mut History,
    listener: &mut dyn Listener,
) -> Option<Refused> {
    let cleaned = clean(text);
    if cleaned.trim_end().contains('\n') {
        let may_be_kept = text.len() <= MOST_BYTES_PER_LINE && session.pending().is_none();
        if let Some(statement) = may_be_kept.then(|| Statement::of_lines(cleaned.trim_end())).flatten() {
            history.add(&statement.joined());
        }
        session.submit(text, listener);
        return None;
    }
    let line = cleaned.trim_end();
    let mut scribe = Scribe { listener, history, line, statement: None, is_taken: false, refused: None };
    session.submit(text, &mut scribe);
    let Scribe { is_taken, refused, .. } = scribe;
    if session.pending().is_some() {
        return None;
    }
    if !is_taken {
        history.add(line);
    }
    refused.filter(|it| it.line.len() <= MOST_BYTES_PER_LINE && !it.line.contains(is_hazard))
}

struct Scribe<'a> {
    listener: &'a mut dyn Listener,
    history: &'a mut History,
    line: &'a str,
    /// The one that the next answer is to, if it has more than this line.
    statement: Option<Statement>,
    /// Whether the line has had an answer.
    is_taken: bool,
    refused: Option<Refused>,
}

impl Listener for Scribe<'_> {
    fn hear(&mut self, session: &Session, outcome: Outcome) {
        let statement = self.statement.take();
        let line = statement.as_ref().map_or(self.line.into(), |it| it.joined().into_owned());
        self.history.add(&line);
        self.is_taken = true;
        let error = outcome.reply.as_ref().err().and_then(|errors| errors.first());
        // Whoever stops a command has made no slip.
        let error = error.filter(|_| !session.signal().is_cancelled());
        self.refused = error.map(|error| Refused::new(line, error, statement.as_ref()));
        self.listener.hear(session, outcome);
    }

    fn statement_ends(&mut self, statement: &Statement) {
        self.statement = (statement.text() != self.line).then(|| statement.clone());
    }

    fn takes_over(&mut self, command: &Command) -> bool {
        (self.is_taken, self.refused) = (false, None);
        self.listener.takes_over(command)
    }
}
