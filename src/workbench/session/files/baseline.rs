//! A file as the session last read or wrote it, and which of the session's constraints stand for its own.
//!
//! The link is made by number when the file is read or written, never by text. Whatever the session has in place of
//! a linked constraint, or beyond them all, is the user's change, however it came about: by a command or by undo.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Document, real};
use crate::formats::{Outline, Source, saved};
use crate::language::Diagnostic;
use crate::logic::{Bits, ConstraintId, Declared, Definition, Formula, Ordered, Signal};

#[derive(Clone, Debug)]
pub struct Baseline {
    pub document: Arc<Document>,
    /// As [`real`] gives it.
    pub path: PathBuf,
    /// For each constraint of the file, the number that it has in the session; `None` if it has gone from there.
    pub ids: Vec<Option<ConstraintId>>,
    /// The tables that it was read with.
    pub tables: Vec<Definition>,
    /// The ordered variables that were there before it.
    pub declared: Vec<Declared>,
    pub role: Role,
    /// How many inputs the formula has read while it holds this one: undoing the load takes it away.
    pub reads: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Loaded,
    /// It was only written, so it may be moved away without a word.
    Written,
}

pub fn declared_so_far(formula: &Formula) -> Vec<Declared> {
    formula.vars.all_ordered().iter().map(Ordered::declared).collect()
}

impl Baseline {
    /// For a document that has just been added to `formula` from `first` on, after `declared`, if it is a file.
    pub fn loaded(
        document: &Arc<Document>,
        formula: &Formula,
        first: ConstraintId,
        declared: Vec<Declared>,
    ) -> Option<Self> {
        Some(Self {
            path: real(document.path.as_ref()?),
            document: Arc::clone(document),
            ids: formula.constraints_from(first).map(|constraint| Some(constraint.id)).collect(),
            tables: saved::tables(formula),
            declared,
            role: Role::Loaded,
            reads: formula.read_count(),
        })
    }

    /// That of no file.
    pub fn empty() -> Self {
        let (document, path, ids, tables, declared) = Default::default();
        Self { document, path, ids, tables, declared, role: Role::Written, reads: 0 }
    }

    pub fn name(&self) -> &str {
        self.document.name.as_deref().unwrap_or_default()
    }

    /// The path by which it was opened, which may be a link that points elsewhere by now.
    pub fn opened_path(&self) -> &Path {
        self.document.path.as_deref().unwrap_or(&self.path)
    }

    /// What the file says by itself. Its constraints correspond to [`ids`](Self::ids).
    pub fn outline(&self, signal: &Signal) -> Result<Outline, Vec<Diagnostic>> {
        self.read(None, signal)
    }

    /// The same for a revision, which has no need to read the lines that the session holds as they are.
    pub fn outline_beside(&self, session: &Formula, signal: &Signal) -> Result<Outline, Vec<Diagnostic>> {
        self.read(saved::KnownLines::new(session, &|place| *self.ids.get(place)?), signal)
    }

    /// What the text is read with.
    pub fn source(&self) -> Source<'_> {
        let Self { document, declared, tables, .. } = self;
        Source { text: &document.text, format: document.reading.format, declared, tables, known: None }
    }

    fn read(&self, known: Option<saved::KnownLines<'_>>, signal: &Signal) -> Result<Outline, Vec<Diagnostic>> {
        if self.document.reading.problem.is_none() {
            return Outline::of_held(Source { known, ..self.source() }, signal);
        }
        let mut formula = Formula::default();
        self.document.add_to(&mut formula, signal)?;
        Ok(Outline::with_header(formula))
    }

    pub fn linked(&self) -> Bits {
        self.ids.iter().flatten().map(|id| id.index()).collect()
    }
}
