//! Writes each change of an interactive session as it happens, so that it can be made again.
//!
//! A journal is JSON lines: the format, then an entry a line. A running session holds a lock on its own.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

use serde_json::{Value, json};

use super::files::{self, Opened};
use super::{Document, Reading};
use crate::problems;
use crate::syntax::{Diagnostic, Encoding, Format};

pub const FORMAT: u64 = 1;
/// The ending of a journal whose session runs or was cut off, and of one that was quit with unsaved work.
pub const OPEN: &str = "journal";
pub const CLOSED: &str = "closed";

pub enum Entry<'a> {
    Statement(&'a str),
    Command(&'a str),
    /// With its whole text, since the file may have changed by the time that it is needed.
    Load(Box<Document>),
    Reload(Vec<Document>),
    /// The undo steps past this depth became one.
    Merge(usize),
}

impl Entry<'_> {
    /// Whether a file that was saved before it is out of date.
    fn is_change(&self) -> bool {
        !matches!(self, Self::Merge(_))
    }
}

#[derive(Default)]
pub struct Journal {
    stage: Stage,
    warning: Option<Diagnostic>,
    is_saved: bool,
}

#[derive(Default)]
enum Stage {
    #[default]
    Off,
    /// Files named at the start are no work of the user's, so they wait for the first change.
    Starting(Vec<Document>),
    Waiting(Vec<Document>),
    Writing(PathBuf, BufWriter<File>),
    /// A write failed. The lock is kept, or others would take the journal for that of a session that was cut off.
    Failed(PathBuf, File),
}

impl Journal {
    /// A journal that holds back what is loaded, until [`begin`](Self::begin).
    pub fn starting() -> Self {
        Self { stage: Stage::Starting(Vec::new()), ..Self::default() }
    }

    /// Goes on with a journal that is open and locked.
    pub fn continuing(path: PathBuf, file: File) -> Self {
        Self { stage: Stage::Writing(path, BufWriter::new(file)), ..Self::default() }
    }

    pub fn begin(&mut self) {
        if let Stage::Starting(documents) = &mut self.stage {
            self.stage = Stage::Waiting(std::mem::take(documents));
        }
    }

    pub fn is_on(&self) -> bool {
        !matches!(self.stage, Stage::Off | Stage::Failed(..))
    }

    pub fn has_work(&self) -> bool {
        matches!(self.stage, Stage::Writing(..))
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
        match (&mut self.stage, entry) {
            (Stage::Off, _) => {}
            (Stage::Failed(..), entry) => self.is_saved &= !entry.is_change(),
            (Stage::Starting(documents), Entry::Load(document)) => documents.push(*document),
            (Stage::Waiting(_), Entry::Merge(_)) => {}
            (_, entry) => {
                self.is_saved &= !entry.is_change();
                if let Err(error) = self.write(entry) {
                    if let Stage::Writing(path, out) = std::mem::take(&mut self.stage) {
                        self.stage = Stage::Failed(path, out.into_parts().0);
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
        let (path, file, is_whole) = match std::mem::take(&mut self.stage) {
            Stage::Writing(path, out) => (path, out.into_parts().0, true),
            Stage::Failed(path, file) => (path, file, false),
            _ => return false,
        };
        let is_kept = !self.is_saved && file.metadata().is_ok_and(|facts| facts.len() > 0);
        let ended = if is_kept { fs::rename(&path, path.with_extension(CLOSED)) } else { fs::remove_file(path) };
        ended.is_ok() && is_kept && is_whole
    }

    fn write(&mut self, entry: Entry<'_>) -> io::Result<()> {
        if let Stage::Starting(documents) | Stage::Waiting(documents) = &mut self.stage {
            let documents = std::mem::take(documents);
            let millis = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis());
            let path = files::state_folder()?.join(format!("{millis}-{}.{OPEN}", std::process::id()));
            let file = File::create_new(&path)?;
            file.lock()?;
            self.stage = Stage::Writing(path, BufWriter::new(file));
            self.append(&json!({ "twosat journal": FORMAT }))?;
            documents.into_iter().try_for_each(|document| self.write(Entry::Load(Box::new(document))))?;
        }
        self.append(&match entry {
            Entry::Statement(text) => json!({ "statement": text }),
            Entry::Command(line) => json!({ "command": line }),
            Entry::Load(document) => Value::from_iter([("load", encode(*document))]),
            Entry::Reload(documents) => {
                Value::from_iter([("reload", Value::from_iter(documents.into_iter().map(encode)))])
            }
            Entry::Merge(depth) => json!({ "merge": depth }),
        })
    }

    fn append(&mut self, value: &Value) -> io::Result<()> {
        let Stage::Writing(_, out) = &mut self.stage else { return Ok(()) };
        serde_json::to_writer(&mut *out, value)?;
        out.write_all(b"\n").and_then(|()| out.flush())
    }
}

fn encode(Document { name, text, reading, opened, .. }: Document) -> Value {
    let mut value = json!({
        "name": name,
        "path": opened.map(|opened| opened.path.to_string_lossy().into_owned()),
        "format": reading.format.map(Format::name),
        "encoding": reading.encoding.map(Encoding::name),
        "problem": reading.problem.map(|problem| problem.name),
        "case": reading.case,
    });
    value["text"] = text.into();
    value
}

pub fn decode(value: &Value) -> Option<Document> {
    let word = |field: &str| value[field].as_str();
    let reading = Reading {
        format: word("format").and_then(|name| name.parse().ok()),
        encoding: word("encoding").and_then(|name| name.parse().ok()),
        problem: word("problem").and_then(problems::find),
        case: value["case"].as_u64().and_then(|case| usize::try_from(case).ok()?.try_into().ok()),
    };
    let opened = word("path").map(|path| Opened { path: path.into(), reading, stamp: None });
    Some(Document {
        name: word("name").map(String::from),
        text: word("text")?.into(),
        reading,
        opened,
        ..Document::default()
    })
}
