//! Reads the session's files again: on request, or when a watched one has changed.

use std::sync::Arc;

use super::baseline::{Baseline, Role};
use super::{Document, FormulaFiles, Stamp, merge};
use crate::language::Diagnostic;
use crate::logic::{Formula, SourceId};
use crate::workbench::session::commands::table;
use crate::workbench::session::journal::Entry;
use crate::workbench::session::{HistoryMove, Outcome, Reply, Session};

/// What came of a look at the watched files.
pub enum Watch {
    Unchanged,
    Postponed(Diagnostic),
    Reloaded(Outcome),
}

impl Session {
    /// Reloads if that is due before `text` runs.
    pub fn watch(&mut self, text: &str) -> Watch {
        if self.is_due_for_reload(text) {
            Watch::Reloaded(self.reload())
        } else if self.has_stale_file() {
            let notice = Diagnostic::notice("a file has changed, but this command is about what was shown");
            Watch::Postponed(notice.help("the next line of another kind reloads it, even an empty one"))
        } else {
            Watch::Unchanged
        }
    }

    /// Whether a file has changed since it was last read or written.
    fn has_stale_file(&self) -> bool {
        self.files.baselines(&self.workspace).any(|baseline| self.files.has_changed(baseline.opened_path()))
    }

    /// Whether a watching front end should reload before it runs `text`. A reload may renumber, and is a step to
    /// undo, so it waits while the user speaks of what was shown.
    pub fn is_due_for_reload(&self, text: &str) -> bool {
        !text.lines().any(table::refers_to_shown) && self.has_stale_file()
    }

    /// Reads the files again, as one step. If one is broken, nothing changes.
    pub fn reload(&mut self) -> Outcome {
        let is_there = |baseline: &&Baseline| baseline.role == Role::Loaded || baseline.opened_path().exists();
        let baselines: Vec<&Baseline> = self.files.baselines(&self.workspace).filter(is_there).collect();
        let olds: Vec<Arc<Document>> = baselines.iter().map(|baseline| Arc::clone(&baseline.document)).collect();
        if olds.is_empty() {
            return Diagnostic::error("no file is loaded").help("load one with `:load FILE`").into();
        }
        let paths = || olds.iter().filter_map(|old| Some((old, old.path.as_ref()?)));
        paths().for_each(|(_, path)| self.files.note_seen(path, Stamp::of(path)));
        let mut changed = Vec::new();
        for (old, path) in paths() {
            match Document::from_file(path, old.reading, &self.signal) {
                Ok(new) if new.text.lines().eq(old.text.lines()) => {}
                Ok(new) => changed.push(Arc::new(Document { name: old.name.clone(), ..new.held() })),
                Err(error) => return error.into(),
            }
        }
        self.take_in(changed).into()
    }

    /// Merges the new texts of some files.
    pub fn take_in(&mut self, documents: Vec<Arc<Document>>) -> Result<Outcome, Vec<Diagnostic>> {
        let mut baselines: Vec<Baseline> = self.files.baselines(&self.workspace).cloned().collect();
        let (mut merged, mut notes): (Option<Formula>, _) = (None, Vec::new());
        for document in &documents {
            // A file that was loaded twice has a document for each time.
            let is_next = |old: &Baseline| old.document.path == document.path && old.document.text != document.text;
            let Some(place) = baselines.iter().position(is_next) else { continue };
            let old = merged.as_ref().unwrap_or(self.formula());
            let (formula, more) = merge::merge(old, &mut baselines, place, document, &self.signal)?;
            merged = Some(formula);
            notes.extend(self.strictness().check(more)?);
        }
        match merged {
            Some(formula) => self.replace_keeping_files(formula, baselines),
            None => self.workspace.pass(),
        }
        self.journal.record(Entry::Reload(documents));
        notes.extend(self.notice_of_hidden_lines());
        Ok(Outcome { notes, ..Reply::Reloaded.into() })
    }

    pub fn replace_keeping_files(&mut self, formula: Formula, baselines: Vec<Baseline>) {
        let last_saved = self.files.saved_to(&self.workspace).cloned();
        let effect = self.workspace.replace(formula);
        self.changed(HistoryMove::Done, effect);
        *self.files.followed(&self.workspace) = FormulaFiles { baselines, last_saved };
    }

    /// Someone who reloads may expect to see the file as it is.
    fn notice_of_hidden_lines(&self) -> Option<Diagnostic> {
        let is_hidden = |id| self.formula().get(id).is_none_or(|now| now.origin.source == SourceId::TYPED);
        let hidden = |baseline: &Baseline| baseline.ids.iter().flatten().filter(|&&id| is_hidden(id)).count();
        let count = self.files.baselines(&self.workspace).map(hidden).max().filter(|&count| count > 0)?;
        let message = format!("what you dropped or edited here stays out: {count} of the file's constraints");
        Some(Diagnostic::notice(message).help("`:clear` and `:load` read the file as it is"))
    }
}
