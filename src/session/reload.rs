//! Reads the loaded files again, and keeps what the user did beside them.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::arguments::Arguments;
use super::files::{Opened, Stamp};
use super::journal::Entry;
use super::{Document, Outcome, Reply, Session, Turn};
use crate::logic::limits::Overflow;
use crate::logic::{Constraint, ConstraintId, Formula, Lit, State};
use crate::syntax::{Diagnostic, spell};

impl Session {
    /// Whether a loaded file has changed since it was last read. One that is gone or empty is likely being saved.
    pub fn has_stale_file(&self) -> bool {
        self.loaded()
            .any(|(_, opened)| Stamp::of(&opened.path).is_some_and(|now| !now.is_empty() && Some(now) != opened.stamp))
    }

    /// Reads the loaded files again, as one step. If one is broken, nothing changes.
    pub fn reload(&mut self) -> Outcome {
        let loaded: Vec<(String, Opened)> = self.loaded().map(|(name, opened)| (name.into(), opened.clone())).collect();
        if loaded.is_empty() {
            return Diagnostic::error("no file is loaded").help("load one with `:load FILE`").into();
        }
        self.files.opened.values_mut().for_each(|opened| opened.stamp = Stamp::of(&opened.path));
        let read = |(name, opened): (String, Opened)| {
            Document::from_file(&opened.path, opened.reading, &self.signal)
                .map(|document| Document { name: Some(name), ..document })
        };
        loaded
            .into_iter()
            .map(read)
            .collect::<Result<Vec<Document>, Diagnostic>>()
            .map(|documents| self.renew(documents))
            .into()
    }

    pub(super) fn renew(&mut self, documents: Vec<Document>) -> Outcome {
        let (mut formula, mut notes) = (Formula::default(), Vec::new());
        for document in &documents {
            match document.add_to(&mut formula, &self.signal) {
                Ok(more) => notes.extend(more),
                Err(errors) => return errors.into(),
            }
        }
        match carry_over(self.formula(), &mut formula) {
            Ok(notice) => notes.extend(notice),
            Err(overflow) => return Diagnostic::error(overflow.to_string()).into(),
        }
        let effect = self.workspace.replace(formula);
        self.changed(Turn::Done, effect);
        documents.iter().for_each(|document| self.remember(document, document.is_own_language()));
        self.journal.record(Entry::Reload(documents));
        Outcome { notes, ..Reply::Reloaded.into() }
    }
}

/// Keeps constraints from elsewhere, drops, edits, switches and assumptions. A file's constraint is known by its text.
/// Returns a notice if some of the files' constraints stay dropped.
fn carry_over(old: &Formula, new: &mut Formula) -> Result<Option<Diagnostic>, Overflow> {
    let text = |formula: &Formula, constraint: &Constraint<'_>| spell::text(&formula.vars, constraint).into_owned();
    let files: HashSet<String> = new.reads().map(String::from).collect();
    let is_reread = |constraint: &Constraint<'_>| {
        old.source_name(constraint.origin.source).is_some_and(|name| files.contains(name))
    };
    let changed = old.constraints().filter(|constraint| !is_reread(constraint) || constraint.state == State::Off);
    let kept: Vec<Constraint<'_>> = old.withdrawn().filter(is_reread).chain(changed).collect();
    // A typed constraint has a twin too, if it was since saved into the file.
    let mut twins: HashMap<String, VecDeque<ConstraintId>> =
        kept.iter().map(|constraint| (text(old, constraint), VecDeque::new())).collect();
    for constraint in new.constraints().take_while(|_| !kept.is_empty()) {
        twins.entry(text(new, &constraint)).and_modify(|ids| ids.push_back(constraint.id));
    }
    let mut dropped = 0;
    for constraint in &kept {
        match twins.get_mut(&text(old, constraint)).and_then(VecDeque::pop_front) {
            Some(twin) => {
                new.set_state(twin, constraint.state);
                dropped += usize::from(constraint.state == State::Dropped);
            }
            None if is_reread(constraint) => {}
            None => new.copy(old, constraint)?,
        }
    }
    let translate = |lit: &Lit| Some(new.vars.find(old.vars.name(lit.var()))?.is(lit.is_positive()));
    let assumptions: Vec<Lit> = old.assumptions().iter().filter_map(translate).collect();
    new.assume(&assumptions);
    let notice =
        Diagnostic::notice(format!("what you dropped or edited here stays out: {dropped} of the file's constraints"));
    Ok((dropped > 0).then(|| notice.help("`:clear` and `:load` read the file as it is")))
}

pub fn run(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    arguments.finish().map(|()| session.reload())
}
