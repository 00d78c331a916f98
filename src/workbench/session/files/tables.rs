//! Brings tables into the session, and knows their files.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use super::{Document, Reading, quoted, typed_path, writing};
use crate::formats::{Encoding, saved, table};
use crate::language::{Diagnostic, cite, spell};
use crate::logic::{
    ConstraintId, Defined, Definition, DefinitionKind, Line, List, Name, Origin, Signal, SourceId, Words,
};
use crate::report::words::{counted, joint};
use crate::workbench::session::journal::Entry;
use crate::workbench::session::{Outcome, Reply, Session};

/// So many columns are named in the note on a table.
const MOST_COLUMNS_NAMED: usize = 12;

/// A name by which a loop can refer to a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableName(String);

impl TableName {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for TableName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match Name::new(text) {
            Name::Text(name) if spell::is_bare(&name) && name.chars().all(spell::continues_name) => {
                Ok(Self(name.to_string()))
            }
            _ => Err("a table's name is one word, such as `guests`"),
        }
    }
}

/// What `--table NAME=FILE` and `:table NAME FILE` ask for.
#[derive(Clone, Debug)]
pub struct TableFile {
    pub name: TableName,
    pub path: PathBuf,
}

impl FromStr for TableFile {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('=').filter(|(_, path)| !path.is_empty());
        let (name, path) = parts.ok_or("expected NAME=FILE, such as guests=guests.csv")?;
        // Most shells leave a `~` alone after `=`.
        Ok(Self { name: name.parse()?, path: if path.starts_with('~') { typed_path(path) } else { path.into() } })
    }
}

impl Document {
    pub fn from_table(
        name: &TableName,
        path: &Path,
        encoding: Option<Encoding>,
        signal: &Signal,
    ) -> Result<Self, Diagnostic> {
        let document = Self::from_file(path, Reading { encoding, ..Reading::default() }, signal).map_err(|error| {
            match error.message.strip_suffix("a formula in plain text") {
                Some(start) => {
                    Diagnostic { message: format!("{start}a table in plain text"), ..error }.help("save it as CSV")
                }
                None => error,
            }
        })?;
        Ok(Self { table: Some(name.clone()), ..document })
    }

    /// The rows of a table, and what there is to say of them.
    fn read_table(&self, name: &TableName) -> Result<(List, Vec<Diagnostic>), Diagnostic> {
        let file = self.name.as_deref().unwrap_or_default();
        let table = table::read(&self.text).map_err(|error| error.in_file(file))?;
        let notes = self.notice.clone().into_iter().chain([summary(name, &table)]).chain(table.warnings);
        Ok((table.list, notes.map(|note| note.in_file(file)).collect()))
    }

    fn definition(&self, name: &TableName, list: List, before: ConstraintId) -> Definition {
        Definition {
            renamings: Vec::new(),
            name: name.as_str().into(),
            value: Defined::List(Arc::new(list)),
            kind: DefinitionKind::Table,
            origin: Origin { source: SourceId::TYPED, line: Line::FIRST },
            words: Words::typed(self.name.as_deref().unwrap_or_default(), ""),
            before,
        }
    }
}

fn summary(name: &TableName, table: &table::Table) -> Diagnostic {
    let mut titles: Vec<String> = table.columns.iter().take(MOST_COLUMNS_NAMED).map(|title| cite(title)).collect();
    if table.columns.len() > titles.len() {
        titles.push(counted(table.columns.len() - titles.len(), "other"));
    }
    let listed: String =
        titles.iter().enumerate().map(|(place, title)| joint(place, titles.len(), "and") + title).collect();
    let (name, rows) = (cite(name.as_str()), counted(table.list.len(), "row"));
    let columns = if titles.len() == 1 { "column" } else { "columns" };
    let title = match table.title_rows {
        0 => String::new(),
        count => format!(", under a title of {}", counted(count, "row")),
    };
    let message = format!("{name} has {rows}, with the {columns} {listed}{title}");
    if table.list.len() == 0 { Diagnostic::warning(message) } else { Diagnostic::notice(message) }
}

impl Session {
    pub fn load_table(&mut self, file: &TableFile, encoding: Option<Encoding>) -> Outcome {
        Document::from_table(&file.name, &file.path, encoding, &self.signal).map(|document| self.load(document)).into()
    }

    /// Defines a table, as one step. If it takes the place of a `let` or a table, the rules follow.
    pub(super) fn add_table(&mut self, name: &TableName, document: Document) -> Result<Outcome, Vec<Diagnostic>> {
        let document = Arc::new(document);
        let notes = if self.formula().definitions().iter().any(|old| *old.name == *name.as_str()) {
            self.merge_all(std::slice::from_ref(&document))?
        } else if self.formula().vars.find(Name::new(name.as_str()).as_ref()).is_some() {
            let error = Diagnostic::error(format!("{} is a variable already", cite(name.as_str())));
            return Err(vec![error.help("give the table another name")]);
        } else {
            let (list, notes) = document.read_table(name).map_err(|error| vec![error])?;
            let notes = self.strictness().check(notes)?;
            self.workspace.grow(|formula| {
                formula.define(document.definition(name, list, formula.next_id()));
                Ok::<_, Vec<Diagnostic>>(())
            })?;
            self.follow_table(&document);
            notes
        };
        document.path.iter().for_each(|path| self.files.note_seen(path, document.stamp));
        self.workspace.name_step(format!("loading the table {}", name.as_str()));
        self.journal.record(Entry::Load(document));
        Ok(Outcome { notes, ..Reply::Table(name.clone()).into() })
    }

    /// The session's tables with those among `documents` in their place, and what there is to say of these.
    pub(super) fn tables_with(
        &self,
        documents: &[Arc<Document>],
    ) -> Result<(Vec<Definition>, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (mut tables, mut notes) = (saved::tables(self.formula()), Vec::new());
        for document in documents {
            let Some(name) = &document.table else { continue };
            let (list, more) = document.read_table(name).map_err(|error| vec![error])?;
            notes.extend(self.strictness().check(more)?);
            tables.retain(|old| *old.name != *name.as_str());
            tables.push(document.definition(name, list, ConstraintId::from_index(0)));
        }
        Ok((tables, notes))
    }

    pub(super) fn follow_table(&mut self, document: &Arc<Document>) {
        let tables = &mut self.files.followed(&self.workspace).tables;
        tables.retain(|old| old.table != document.table);
        tables.push(Arc::clone(document));
    }

    /// Refuses to write to a table's file, even by force: the session could not give its content back.
    pub(in crate::workbench::session) fn spare_tables(&self, path: &Path) -> Result<(), Diagnostic> {
        let is_hit = |document: &&Arc<Document>| writing::would_overwrite(path, document.path.as_deref());
        let Some(name) = self.table_files().find(is_hit).and_then(|it| it.table.as_ref()) else { return Ok(()) };
        let (file, name) = (quoted(path), cite(name.as_str()));
        Err(Diagnostic::error(format!("{file} holds the table {name}, and writing there would destroy its rows"))
            .help("choose another name"))
    }

    /// The files of the tables that are defined now: undo may have taken some away.
    pub(super) fn table_files(&self) -> impl Iterator<Item = &Arc<Document>> {
        let followed = self.files.by_epoch.get(&self.workspace.epoch());
        followed.into_iter().flat_map(|files| &files.tables).filter(|document| {
            let name = document.table.as_ref().map(TableName::as_str);
            let is_it = |it: &Definition| it.kind == DefinitionKind::Table && Some(&*it.name) == name;
            document.path.is_some() && self.formula().definitions().iter().any(is_it)
        })
    }
}
