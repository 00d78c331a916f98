//! What a front end can ask of a session, whether by a line, an argument or a key, and what runs for each.

mod arguments;
mod changes;
pub mod complete;
mod declarations;
mod definitions;
mod names;
mod output;
mod parse;
pub mod preview;
mod rename;
mod rules;
pub mod table;
pub mod topics;

use std::path::PathBuf;

use super::examples::Example;
use super::files::writing;
use super::{Export, FixQuery, Outcome, Query, Reading, Reply, Seconds, Session, TableFile};
use crate::formats::Encoding;
use crate::language::Diagnostic;
use crate::logic::{Budget, ConstraintId, Var};
use crate::optimise::Fix;
use crate::workbench::export::PreparedExport;
pub use changes::{Change, PriorityChange};
use topics::Subject;

/// Its numbers and literals are those of the session as it is now.
#[derive(Clone, Debug)]
pub enum Command {
    Change(Change),
    /// With a time limit in place of the session's.
    Ask(Query, Option<Seconds>),
    /// The same for a query that gives models, which are to be written as CSV.
    AskForCsv(Query, Option<Seconds>),
    FindAndApplyFix(FixQuery, Option<Seconds>),
    ApplyFix(Fix),
    ApplyFlip(Var),
    /// Offers a constraint for editing.
    Draft(ConstraintId),
    /// Offers the rule at this place of the formula.
    DraftRule(usize),
    DraftDefinition(Box<str>),
    /// By its place among the definitions.
    DraftDeclaration(usize),
    List,
    ListEach(Vec<ConstraintId>),
    Load(PathBuf, Reading),
    Table(TableFile, Option<Encoding>),
    Reload,
    Examples,
    OpenExample(&'static Example),
    Save {
        path: Option<PathBuf>,
        is_forced: bool,
    },
    Export {
        kind: Export,
        path: Option<PathBuf>,
        is_forced: bool,
    },
    /// Writes the sheet of `solve --csv` to a file.
    ExportCsv {
        path: PathBuf,
        is_forced: bool,
    },
    Resume,
    StartTour,
    StopTour,
    Help(Subject),
    Quit,
}

impl Command {
    pub const fn ask(query: Query) -> Self {
        Self::Ask(query, None)
    }
}

impl Session {
    pub fn run(&mut self, command: Command) -> Outcome {
        match command {
            Command::Change(change) => self.change(&change, &change.spell(self.formula())).into(),
            Command::Ask(query, limit) => match self.settings.strictness.check(self.caveats(&query)) {
                Ok(notes) => Outcome { notes, ..self.ask_within(query, limit).into() },
                Err(errors) => errors.into(),
            },
            Command::AskForCsv(query, limit) => self.ask_for_sheet(query, limit),
            Command::FindAndApplyFix(query, limit) => match self.ask_within(Query::Fix(query), limit) {
                // Whoever stops the search has not agreed to what it has found.
                Ok(Reply::Fix { fix, .. }) if !self.signal.is_cancelled() => self.apply_fix(fix).into(),
                other => other.into(),
            },
            Command::ApplyFix(fix) => self.apply_fix(fix).into(),
            Command::ApplyFlip(var) => self.apply_flip(var),
            Command::Draft(id) => self.draft(id).into(),
            Command::DraftRule(place) => self.draft_rule(place).into(),
            Command::DraftDeclaration(place) => self.draft_declaration(place).into(),
            Command::DraftDefinition(name) => self.draft_definition(&name).into(),
            Command::ListEach(ids) => Reply::Listed(ids).into(),
            Command::List => Reply::List.into(),
            Command::Load(path, reading) => self.load_file(&path, reading).into(),
            Command::Table(file, encoding) => self.load_table(&file, encoding),
            Command::Reload => self.reload(),
            Command::Examples => Reply::Examples.into(),
            // How its first line is read is for its comments to tell.
            Command::OpenExample(example) => {
                Outcome { notes: Vec::new(), ..self.open_instead(Some(example.document())) }
            }
            Command::Save { path, is_forced } => self.save(path, is_forced).into(),
            Command::Export { kind, path, is_forced } => self.export(kind, path, is_forced).into(),
            Command::ExportCsv { path, is_forced } => self.export_sheet(path, is_forced).into(),
            Command::Resume => self.resume().into(),
            Command::StartTour => self.start_tour(),
            Command::StopTour => self.stop_tour(),
            Command::Help(subject) => Reply::Help(subject).into(),
            Command::Quit => Reply::Quit.into(),
        }
    }

    fn export(&mut self, kind: Export, path: Option<PathBuf>, is_forced: bool) -> Result<Outcome, Diagnostic> {
        let path = path.filter(|path| !writing::is_standard_output(path));
        if let Some(path) = &path {
            self.spare_tables(path)?;
            self.files.check_export(path, is_forced)?;
        }
        let export = PreparedExport::new(kind, self.formula(), &Budget::new(self.time_limit(), &self.signal))?;
        let notes =
            kind.notice_of_wishes(self.formula()).into_iter().chain(kind.notice_of_weights(self.formula())).collect();
        let Some(path) = path else { return Ok(Outcome { notes, ..Reply::Export(Box::new(export)).into() }) };
        writing::write(&path, |out| export.write(out, &self.workspace))?;
        self.files.note_exported(&path);
        Ok(Outcome { notes, ..Reply::Exported(path).into() })
    }
}
