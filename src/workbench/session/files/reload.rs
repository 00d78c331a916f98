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
        let tables = self.table_files().filter_map(|table| table.path.as_deref());
        let mut paths = self.files.baselines(&self.workspace).map(Baseline::opened_path).chain(tables);
        paths.any(|path| self.files.has_changed(path))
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
        let olds: Vec<Arc<Document>> =
            baselines.iter().map(|baseline| &baseline.document).chain(self.table_files()).cloned().collect();
        if olds.is_empty() {
            return Diagnostic::error("no file is loaded").help("load one with `:load FILE`").into();
        }
        let paths = || olds.iter().filter_map(|old| Some((old, old.path.as_ref()?)));
        paths().for_each(|(_, path)| self.files.note_seen(path, Stamp::of(path)));
        let mut changed = Vec::new();
        for (old, path) in paths() {
            match Document::from_file(path, old.reading, &self.signal) {
                Ok(new) if new.text.lines().eq(old.text.lines()) => {}
                Ok(new) => {
                    changed.push(Arc::new(Document { name: old.name.clone(), table: old.table.clone(), ..new.held() }))
                }
                Err(error) => return error.into(),
            }
        }
        self.take_in(changed).into()
    }

    /// Merges the new texts of some files.
    pub fn take_in(&mut self, documents: Vec<Arc<Document>>) -> Result<Outcome, Vec<Diagnostic>> {
        let mut notes = self.merge_all(&documents)?;
        self.workspace.name_step("the reload");
        self.journal.record(Entry::Reload(documents));
        notes.extend(self.notice_of_hidden_lines());
        Ok(Outcome { notes, ..Reply::Reloaded.into() })
    }

    /// Takes in new texts of formulas and tables, as one step. Returns what there is to say of them.
    pub(super) fn merge_all(&mut self, documents: &[Arc<Document>]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let mut baselines = self.baselines();
        let (tables, mut notes) = self.tables_with(documents)?;
        let mut due: Vec<(usize, Arc<Document>)> = Vec::new();
        for document in documents.iter().filter(|document| document.table.is_none()) {
            // A file that was loaded twice has a document for each time.
            let is_changed = |old: &Document| old.path == document.path && old.text != document.text;
            let is_next = |&place: &usize| is_changed(&baselines[place].document) && due.iter().all(|it| it.0 != place);
            due.extend((0..baselines.len()).find(is_next).map(|place| (place, Arc::clone(document))));
        }
        let new_tables: Vec<&str> = documents.iter().filter_map(|it| Some(it.table.as_ref()?.as_str())).collect();
        for (place, Baseline { document, .. }) in baselines.iter().enumerate() {
            if new_tables.iter().any(|name| document.text.contains(name)) && due.iter().all(|it| it.0 != place) {
                due.push((place, Arc::clone(document)));
            }
        }
        let followed = baselines.len();
        if due.is_empty() && !new_tables.is_empty() {
            // Every merge reads the typed rules again, so that of an empty file will do.
            let empty = Baseline::empty();
            due.push((followed, Arc::clone(&empty.document)));
            baselines.push(empty);
        }
        let mut merged: Option<Formula> = None;
        for (place, document) in &due {
            let old = merged.as_ref().unwrap_or(self.formula());
            let (formula, more) = merge::merge(old, &mut baselines, *place, document, &tables, &self.signal)?;
            merged = Some(formula);
            notes.extend(self.strictness().check(more)?);
        }
        baselines.truncate(followed);
        match merged {
            Some(formula) => self.replace_keeping_files(formula, baselines),
            None => self.workspace.pass(),
        }
        documents.iter().filter(|document| document.table.is_some()).for_each(|table| self.follow_table(table));
        Ok(notes)
    }

    pub fn baselines(&self) -> Vec<Baseline> {
        self.files.baselines(&self.workspace).cloned().collect()
    }

    /// Goes on with that formula, as one step. Returns what there is to say of it.
    pub fn take_restated(&mut self, restated: merge::Restated) -> Vec<Diagnostic> {
        self.replace_keeping_files(restated.formula, restated.baselines);
        restated.notes
    }

    pub fn replace_keeping_files(&mut self, formula: Formula, baselines: Vec<Baseline>) {
        let last_saved = self.files.saved_to(&self.workspace).cloned();
        let tables = self.table_files().cloned().collect();
        let effect = self.workspace.replace(formula);
        self.changed(HistoryMove::Done, effect);
        *self.files.followed(&self.workspace) = FormulaFiles { baselines, tables, last_saved };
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
