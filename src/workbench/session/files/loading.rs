//! Brings files, examples and pastes into the session.

use std::fs::File;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::baseline::{Baseline, declared_so_far};
use super::{Stamp, TableName};
use crate::formats::{self, Encoding, FileReader, Format, OnContestInput};
use crate::language::{self, Diagnostic};
use crate::logic::{Formula, SharedText, Signal, SourceId};
use crate::workbench::problems::{self, Problem};
use crate::workbench::session::journal::Entry;
use crate::workbench::session::{Change, Command, Outcome, Reply, Session, Strictness};

/// How to read an input, where its content is not left to decide.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub format: Option<Format>,
    pub encoding: Option<Encoding>,
    pub problem: Option<&'static Problem>,
    pub case: Option<NonZeroUsize>,
}

/// A decoded input.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// What its constraints cite.
    pub name: Option<String>,
    pub text: SharedText,
    pub reading: Reading,
    /// The file that it can be read from again.
    pub path: Option<PathBuf>,
    /// How that file was just before it was read.
    pub stamp: Option<Stamp>,
    /// What decoding had to guess, or that it found nothing.
    pub notice: Option<Diagnostic>,
    pub on_contest_input: OnContestInput,
    /// The name of its rows, if it is a table and no formula.
    pub table: Option<TableName>,
}

impl Document {
    /// What the constraints of a paste cite.
    pub const PASTE: &str = crate::report::constraint::PASTE;

    pub fn pasted(text: &str) -> Self {
        Self { text: language::clean(text).into_owned().into(), ..Self::default() }
    }

    pub fn from_file(path: &Path, reading: Reading, signal: &Signal) -> Result<Self, Diagnostic> {
        let (name, stamp) = (path.to_string_lossy().into_owned(), Stamp::of(path));
        let document =
            Self::from_bytes(super::read(path, signal)?, reading, signal).map_err(|error| error.in_file(&name))?;
        let path = stamp.map(|_| super::absolute(path));
        Ok(Self { name: Some(name), path, stamp, ..document })
    }

    /// From a file or a pipe that is open already, and has no name.
    pub fn from_open(file: File, reading: Reading, signal: &Signal) -> Result<Self, Diagnostic> {
        Self::from_bytes(super::read_open(file, signal)?, reading, signal)
    }

    pub fn from_bytes(bytes: Vec<u8>, reading: Reading, signal: &Signal) -> Result<Self, Diagnostic> {
        let (text, notice) = formats::decode_input(bytes, reading.encoding, signal)?;
        Ok(Self { text: text.into(), reading, notice, ..Self::default() })
    }

    /// Returns the notices and warnings, or else the errors. After those, cut the formula back to a mark.
    pub fn add_to(&self, formula: &mut Formula, signal: &Signal) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let source = self.name.as_ref().map_or(SourceId::UNNAMED, |name| formula.source(name));
        formula.note_read(source);
        let read = match self.reading.problem {
            Some(problem) => problem.load(&self.text, self.reading.case, source, formula).map_err(|error| vec![error]),
            None => self.read(FileReader::new(formula, source, signal)),
        };
        let cite = |diagnostic: Diagnostic| Diagnostic { file: self.name.as_deref().map(Into::into), ..diagnostic };
        let cite_all = |list: Vec<Diagnostic>| list.into_iter().map(cite).collect();
        formats::with_notice(read, self.notice.as_ref()).map(cite_all).map_err(cite_all)
    }

    /// Where the content is left to decide the format, it also names the problems that the text fits.
    fn read(&self, reader: FileReader<'_>) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let Self { text, on_contest_input, .. } = self;
        let sees_earlier_lets = self.path.is_none() && self.name.as_deref().is_none_or(|name| name == Self::PASTE);
        let read = FileReader { shared: Some(text), on_contest_input: *on_contest_input, sees_earlier_lets, ..reader }
            .read(text, self.reading.format);
        match (read, self.reading.format) {
            (Ok((Format::Text, notes)), None) => problems::name_in_notes(text, notes, *on_contest_input),
            (Err(errors), None) => Err(self.name_table(problems::name_in_errors(text, errors))),
            (read, _) => read.map(|(_, notes)| notes),
        }
    }

    /// A spreadsheet that is no formula fails in every row, so the first error is enough, with the way to read it.
    fn name_table(&self, mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
        const MOST_SLIPS: usize = 3;
        if !self.name.as_deref().is_some_and(|name| super::is_named_as_sheet(Path::new(name))) {
            return errors;
        }
        if errors.len() > MOST_SLIPS {
            errors.truncate(1);
        }
        if let Some(first) = errors.first_mut() {
            let hint = "to loop over a spreadsheet's rows, use `--table NAME=FILE` or `:table NAME FILE`";
            first.help = Some(first.help.as_deref().map_or(hint.into(), |help| format!("{help}; {hint}").into()));
        }
        errors
    }

    pub fn is_wcnf(&self) -> bool {
        self.reading.problem.is_none() && formats::is_wcnf(&self.text, self.reading.format)
    }

    /// The same text as one that a session holds already, and that is therefore not refused for its shape.
    pub fn held(self) -> Self {
        Self { on_contest_input: OnContestInput::Warn, ..self }
    }
}

impl Session {
    /// Adds a document, as one step.
    pub fn load(&mut self, document: Document) -> Outcome {
        match document.table.clone() {
            Some(name) => self.add_table(&name, document).into(),
            None => self.load_with(document, self.strictness()),
        }
    }

    fn load_with(&mut self, mut document: Document, strictness: Strictness) -> Outcome {
        let is_kept = self.journal.is_on() || self.settings.follows_files && document.path.is_some();
        let (signal, reads) = (&self.signal, self.formula().read_count());
        let declared = declared_so_far(self.formula());
        let grown = self.workspace.grow(|formula| {
            let added = document.add_to(formula, signal);
            if !is_kept {
                // The solver is about to need the memory.
                document.text = SharedText::default();
            }
            strictness.check(added?)
        });
        let (notes, ids) = match grown {
            Ok(grown) => grown,
            Err(errors) => return errors.into(),
        };
        self.fresh = ids.end..ids.end;
        let document = Arc::new(document);
        if self.settings.follows_files {
            let baseline = Baseline::loaded(&document, self.formula(), ids.start, declared);
            baseline.iter().for_each(|baseline| self.files.note_seen(baseline.opened_path(), document.stamp));
            let baselines = &mut self.files.followed(&self.workspace).baselines;
            // Loads that were undone cannot be redone after this one.
            baselines.retain(|baseline| baseline.reads <= reads);
            baselines.extend(baseline);
        }
        let name = document.name.clone();
        self.workspace.name_step(name.as_ref().map_or("a paste".into(), |name| format!("loading {name}")));
        self.journal.record(Entry::Load(document));
        Outcome { notes, ..Reply::Loaded { name, ids }.into() }
    }

    pub fn load_file(&mut self, path: &Path, reading: Reading) -> Result<Outcome, Diagnostic> {
        let is_mixed = reading.problem.is_some() && self.formula().len() > 0;
        let mut outcome = self.load(Document::from_file(path, reading, &self.signal)?);
        if is_mixed && outcome.reply.is_ok() {
            let notice = Diagnostic::notice("this case was added to the constraints that were there");
            outcome.notes.push(notice.help("to see it alone, `:clear` and load it again"));
        }
        Ok(outcome)
    }

    /// Starts afresh with a built-in document, as one step.
    pub fn open_instead(&mut self, document: Option<Document>) -> Outcome {
        let depth = self.workspace.depth();
        if self.formula().mark() != Formula::default().mark() {
            self.run(Command::Change(Change::Clear));
        }
        let name = document.as_ref().and_then(|it| it.name.as_deref()).unwrap_or("the tour");
        let step = format!("opening {name}");
        let outcome = document.map_or(Reply::Tour.into(), |document| self.load_with(document, Strictness::Warn));
        self.workspace.merge_from(depth);
        if self.workspace.depth() > depth {
            self.workspace.name_step(step);
        }
        self.journal.record(Entry::Merge(depth));
        outcome
    }
}

/// The problem of this name.
pub fn problem(name: &str) -> Result<&'static Problem, String> {
    problems::find(name).ok_or_else(|| {
        match language::closest(name, problems::ALL.iter().map(|problem| problem.name)) {
            Some(meant) => format!("there is no such problem; did you mean `{meant}`?"),
            None => "there is no such problem; `twosat judge` lists them".into(),
        }
    })
}
