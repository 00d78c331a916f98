//! Writes each change of an interactive session as it happens, so that it can be made again.
//!
//! A journal is JSON lines: the format, then an entry a line. A running session holds a lock on its own.
//! It starts in format 1, and names format 2 before its first save, reload or text that needs it.

mod recovery;
mod reload_format_1;

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::{Document, Reading};
use crate::formats::saved;
use crate::language::{Diagnostic, Edition, Statement};
use crate::logic::{ConstraintId, Line};
use crate::workbench::platform;
use crate::workbench::problems;

/// The newest format. Format 2 adds saves, reloads by a diff, the second edition of the language, and inputs
/// that the first release does not read.
pub const FORMAT: u64 = 2;
/// The ending of a journal whose session runs or was cut off, and of one that was quit with unsaved work.
pub const OPEN: &str = "journal";
pub const CLOSED: &str = "closed";
/// The format of fewer bytes than these is found when it is needed.
const LARGE_TEXT: usize = 100_000;

pub enum Entry<'a> {
    Statement(&'a Statement),
    NumberLine(&'a str),
    Command(&'a str, Edition),
    /// With its whole text, since the file may have changed by the time that it is needed.
    Load(Arc<Document>),
    /// The files that had changed.
    Reload(Vec<Arc<Document>>),
    /// What was written, and where each constraint stands in it.
    Saved(Arc<Document>, &'a [(ConstraintId, Line)]),
    /// The undo steps past this depth became one.
    Merge(usize),
}

impl Entry<'_> {
    /// Whether all the work is saved after it, given whether it was before.
    fn leaves_saved(&self, was_saved: bool) -> bool {
        match self {
            Self::Saved(..) => true,
            Self::Merge(_) | Self::Reload(_) => was_saved,
            Self::Statement(_) | Self::NumberLine(_) | Self::Command(..) | Self::Load(_) => false,
        }
    }

    fn format(&self) -> u64 {
        let edition = match self {
            Self::Reload(_) | Self::Saved(..) => return 2,
            Self::Load(file) if file.table.is_some() => return 2,
            Self::Statement(statement) => statement.edition(),
            Self::Command(_, edition) => *edition,
            Self::Load(file) => match file.reading.problem {
                Some(problem) => problem.edition(),
                None => saved::edition(&file.text, file.reading.format),
            },
            Self::NumberLine(_) | Self::Merge(_) => Edition::First,
        };
        edition.format().into()
    }
}

#[derive(Default)]
pub struct Journal {
    state: JournalState,
    warning: Option<Diagnostic>,
    is_saved: bool,
    /// The format that was named last.
    format: u64,
    /// Finds the format of each file that waits. That reads it again, which the first change should not wait for.
    waiting_formats: Option<JoinHandle<Vec<u64>>>,
}

#[derive(Default)]
enum JournalState {
    #[default]
    Off,
    /// Files named at the start are no work of the user's, so they wait for the first change.
    Starting(Vec<Arc<Document>>),
    Waiting(Vec<Arc<Document>>),
    Writing(PathBuf, BufWriter<File>),
    /// A write failed. The lock is kept, or others would take the journal for that of a session that was cut off.
    Failed(PathBuf, File),
}

impl Journal {
    /// A journal that holds back what is loaded, until [`begin`](Self::begin).
    pub fn starting() -> Self {
        Self { state: JournalState::Starting(Vec::new()), ..Self::default() }
    }

    /// Goes on with a journal that is open and locked.
    pub fn continuing(path: PathBuf, file: File, format: u64, replayed: &Self) -> Self {
        Self {
            state: JournalState::Writing(path, BufWriter::new(file)),
            warning: None,
            is_saved: replayed.is_saved,
            format,
            waiting_formats: None,
        }
    }

    pub fn begin(&mut self) {
        if let JournalState::Starting(documents) = &mut self.state {
            if documents.iter().map(|document| document.text.len()).sum::<usize>() >= LARGE_TEXT {
                let formats = documents.clone().into_iter().map(|document| Entry::Load(document).format());
                self.waiting_formats = thread::Builder::new().spawn(|| formats.collect()).ok();
            }
            (self.state, self.is_saved) = (JournalState::Waiting(std::mem::take(documents)), true);
        }
    }

    pub fn is_on(&self) -> bool {
        !matches!(self.state, JournalState::Off | JournalState::Failed(..))
    }

    pub fn has_work(&self) -> bool {
        matches!(self.state, JournalState::Writing(..))
    }

    pub fn note_saved(&mut self) {
        self.is_saved = true;
    }

    #[inline]
    pub fn take_warning(&mut self) -> Option<Diagnostic> {
        self.warning.take()
    }

    /// A failure warns once, and ends the journal.
    #[inline]
    pub fn record(&mut self, entry: Entry<'_>) {
        self.is_saved = entry.leaves_saved(self.is_saved);
        match (&mut self.state, entry) {
            (JournalState::Off | JournalState::Failed(..), _) | (JournalState::Waiting(_), Entry::Merge(_)) => {}
            (JournalState::Starting(documents), Entry::Load(document)) => documents.push(document),
            (_, entry) => {
                if let Err(error) = self.write(entry) {
                    if let JournalState::Writing(path, out) = std::mem::take(&mut self.state) {
                        self.state = JournalState::Failed(path, out.into_parts().0);
                    }
                    let failure = Diagnostic::io("cannot keep a journal of this session", &error);
                    self.warning =
                        Some(Diagnostic::warning(failure.message).help("your work goes on, but only `:save` keeps it"));
                }
            }
        }
    }

    /// Ends the journal in good order. Returns whether it holds unsaved work, and all of it.
    pub fn close(&mut self) -> bool {
        let (path, file, is_whole) = match std::mem::take(&mut self.state) {
            JournalState::Writing(path, out) => (path, out.into_parts().0, true),
            JournalState::Failed(path, file) => (path, file, false),
            _ => return false,
        };
        let is_kept = !self.is_saved && file.metadata().is_ok_and(|facts| facts.len() > 0);
        // `--resume` goes by this time, and the user is about to be promised this very session.
        let _ = file.set_modified(SystemTime::now());
        let ended = if is_kept { fs::rename(&path, path.with_extension(CLOSED)) } else { fs::remove_file(path) };
        ended.is_ok() && is_kept && is_whole
    }

    fn write(&mut self, entry: Entry<'_>) -> io::Result<()> {
        if let JournalState::Starting(documents) | JournalState::Waiting(documents) = &mut self.state {
            let documents = std::mem::take(documents);
            let millis = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis());
            let path = platform::make_state_folder()?.join(format!("{millis}-{}.{OPEN}", std::process::id()));
            let file = File::create_new(&path)?;
            file.lock()?;
            self.state = JournalState::Writing(path, BufWriter::new(file));
            let formats = self.waiting_formats.take().and_then(|finder| finder.join().ok()).unwrap_or_default();
            for (place, document) in documents.into_iter().enumerate() {
                self.write_in(formats.get(place).copied(), Entry::Load(document))?;
            }
        }
        self.write_in(None, entry)
    }

    /// `format` is the entry's, if that is known.
    fn write_in(&mut self, format: Option<u64>, entry: Entry<'_>) -> io::Result<()> {
        let format = if self.format < FORMAT { format.unwrap_or_else(|| entry.format()) } else { FORMAT };
        if self.format < format {
            self.format = format;
            self.append(&JournalLine::Format(self.format))?;
        }
        self.append(&match &entry {
            Entry::Statement(statement) => JournalLine::Statement(statement.text().into()),
            Entry::NumberLine(text) => JournalLine::Statement(Cow::Borrowed(text)),
            Entry::Command(line, _) => JournalLine::Command(Cow::Borrowed(line)),
            Entry::Load(document) => JournalLine::Load(StoredDocument::new(document)),
            Entry::Reload(documents) => {
                JournalLine::Reload(documents.iter().map(|it| StoredDocument::new(it)).collect())
            }
            Entry::Saved(document, places) => JournalLine::Saved(StoredDocument {
                places: Some(places.iter().map(|(id, line)| (id.number(), line.0)).collect()),
                ..StoredDocument::new(document)
            }),
            Entry::Merge(depth) => JournalLine::Merge(*depth),
        })
    }

    fn append(&mut self, record: &JournalLine<'_>) -> io::Result<()> {
        let JournalState::Writing(_, out) = &mut self.state else { return Ok(()) };
        serde_json::to_writer(&mut *out, record)?;
        out.write_all(b"\n").and_then(|()| out.flush())
    }
}

/// A line of the journal.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum JournalLine<'a> {
    #[serde(rename = "twosat journal")]
    Format(u64),
    Statement(Cow<'a, str>),
    Command(Cow<'a, str>),
    Load(StoredDocument<'a>),
    Reload(Vec<StoredDocument<'a>>),
    Saved(StoredDocument<'a>),
    Merge(usize),
}

impl JournalLine<'_> {
    pub fn parse(line: &[u8]) -> Option<Self> {
        // A newer release may say more beside its format.
        let format = || serde_json::from_slice::<serde_json::Value>(line).ok()?["twosat journal"].as_u64();
        serde_json::from_slice(line).ok().or_else(|| format().map(Self::Format))
    }
}

#[derive(Serialize, Deserialize)]
pub struct StoredDocument<'a> {
    case: Option<NonZeroUsize>,
    encoding: Option<Cow<'a, str>>,
    format: Option<Cow<'a, str>>,
    name: Option<Cow<'a, str>>,
    path: Option<Cow<'a, str>>,
    /// In a save, each constraint's number and line.
    #[serde(skip_serializing_if = "Option::is_none")]
    places: Option<Vec<(usize, u32)>>,
    problem: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    table: Option<Cow<'a, str>>,
    text: Cow<'a, str>,
}

impl<'a> StoredDocument<'a> {
    fn new(Document { name, text, reading, path, table, .. }: &'a Document) -> Self {
        Self {
            case: reading.case,
            encoding: reading.encoding.map(|encoding| encoding.name().into()),
            format: reading.format.map(|format| format.name().into()),
            name: name.as_deref().map(Cow::from),
            path: path.as_ref().map(|path| path.to_string_lossy()),
            places: None,
            problem: reading.problem.map(|problem| problem.name.into()),
            table: table.as_ref().map(|name| name.as_str().into()),
            text: text.as_str().into(),
        }
    }

    pub fn places(&self) -> Option<Vec<(ConstraintId, Line)>> {
        self.places.as_ref()?.iter().map(|&(number, line)| Some((ConstraintId::new(number)?, Line(line)))).collect()
    }

    pub fn into_document(self) -> Document {
        let reading = Reading {
            format: self.format.and_then(|name| name.parse().ok()),
            encoding: self.encoding.and_then(|name| name.parse().ok()),
            problem: self.problem.and_then(|name| problems::find(&name)),
            case: self.case,
        };
        let (name, path) = (self.name.map(String::from), self.path.map(|path| PathBuf::from(&*path)));
        let table = self.table.and_then(|name| name.parse().ok());
        Document { name, text: self.text.into_owned().into(), reading, path, table, ..Document::default() }.held()
    }
}
