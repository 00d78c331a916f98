//! The file system: reading inputs, writing atomically, and knowing which files are ours to overwrite.

pub(super) mod baseline;
mod loading;
mod matching;
mod merge;
mod reload;
mod save;
mod tables;
#[cfg(test)]
mod tests;
pub mod writing;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use foldhash::HashMap;

use crate::formats;
use crate::language::{self, Diagnostic, cite};
use crate::logic::Signal;
use crate::workbench::platform;
use crate::workspace::{Epoch, Workspace};
use baseline::{Baseline, Role};
pub use loading::{Document, Reading, problem};
pub use merge::{first_user, mentions, restate};
pub use reload::Watch;
pub use tables::{TableFile, TableName};

/// Enough to tell that a file has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(Option<SystemTime>, u64);

impl Stamp {
    pub fn is_empty(self) -> bool {
        self.1 == 0
    }

    /// `None` unless it is a regular file.
    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|facts| Self(facts.modified().ok(), facts.len()))
    }
}

/// What a session knows of the files that it has read and written.
#[derive(Debug, Default)]
pub struct Files {
    /// Those of formulas that were replaced wait for undo to bring them back.
    by_epoch: HashMap<Epoch, FormulaFiles>,
    /// How each file was when it was last read, well or not.
    seen: HashMap<PathBuf, Stamp>,
    exported: HashMap<PathBuf, Stamp>,
    /// The file that was saved last, whatever formula it got.
    pub last_saved: Option<PathBuf>,
}

/// The files of one formula.
#[derive(Clone, Debug, Default)]
pub struct FormulaFiles {
    pub baselines: Vec<Baseline>,
    pub tables: Vec<Arc<Document>>,
    pub last_saved: Option<PathBuf>,
}

impl Files {
    pub fn baselines(&self, workspace: &Workspace) -> impl Iterator<Item = &Baseline> {
        let reads = workspace.formula().read_count();
        let all = self.by_epoch.get(&workspace.epoch()).into_iter().flat_map(|followed| &followed.baselines);
        all.filter(move |baseline| baseline.reads <= reads)
    }

    pub fn saved_to(&self, workspace: &Workspace) -> Option<&PathBuf> {
        self.by_epoch.get(&workspace.epoch())?.last_saved.as_ref()
    }

    pub fn followed(&mut self, workspace: &Workspace) -> &mut FormulaFiles {
        self.by_epoch.entry(workspace.epoch()).or_default()
    }

    pub fn note_seen(&mut self, path: &Path, stamp: Option<Stamp>) {
        self.seen.extend(stamp.map(|stamp| (path.into(), stamp)));
    }

    /// A file that is gone or empty is likely being saved, and does not count.
    pub fn has_changed(&self, path: &Path) -> bool {
        Stamp::of(path).is_some_and(|now| !now.is_empty() && self.seen.get(path) != Some(&now))
    }

    pub fn note_saved(&mut self, path: &Path) {
        self.exported.remove(&real(path));
        self.last_saved = Some(path.into());
    }

    /// Lets an export replace only an earlier export that nothing has touched since.
    pub fn check_export(&self, path: &Path, is_forced: bool) -> Result<(), Diagnostic> {
        let (now, real) = (Stamp::of(path), real(path));
        if !is_forced && now.is_some_and(|now| !now.is_empty() && self.exported.get(&real) != Some(&now)) {
            return Err(taken(path, "already exists", "export"));
        }
        Ok(())
    }

    pub fn note_exported(&mut self, path: &Path) {
        if let Some(now) = Stamp::of(path) {
            let path = real(path);
            let is_left = |baseline: &Baseline| baseline.path != path || baseline.role == Role::Loaded;
            self.by_epoch.values_mut().for_each(|followed| followed.baselines.retain(is_left));
            self.exported.insert(path, now);
        }
    }
}

pub fn taken(path: &Path, why: &str, command: &str) -> Diagnostic {
    Diagnostic::error(format!("{} {why}", quoted(path)))
        .help(format!("choose another name, or overwrite it with `:{command}!`"))
}

fn is_named_as_sheet(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ["csv", "tsv"].iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

pub fn quoted(path: &Path) -> String {
    format!("`{}`", path.display())
}

/// The path in a form that outlasts a change of the working folder.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// One name for a file however it is reached, whether or not it exists yet.
pub fn real(path: &Path) -> PathBuf {
    let in_folder = || {
        let absolute = std::path::absolute(path).ok()?;
        Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

/// A path as typed at a prompt: perhaps in quotes or with escaped spaces, as terminals drop files, or under `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let unquoted = ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
    let text = unquoted.map_or_else(|| platform::unescape_path(text), String::from);
    let under_home = text.strip_prefix('~').and_then(|rest| {
        let rest = rest.strip_prefix(std::path::is_separator)?;
        Some(std::env::home_dir()?.join(rest))
    });
    under_home.unwrap_or_else(|| text.into())
}

pub fn read(path: &Path, signal: &Signal) -> Result<Vec<u8>, Diagnostic> {
    let file = File::open(path).map_err(|error| {
        let failure = Diagnostic::io(&format!("cannot open {}", quoted(path)), &error);
        match similar_name(path).filter(|_| error.kind() == io::ErrorKind::NotFound) {
            Some(help) => failure.help(help),
            None => failure,
        }
    })?;
    read_open(file, signal).map_err(|error| error.in_file(&path.to_string_lossy()))
}

pub fn read_open(file: File, signal: &Signal) -> Result<Vec<u8>, Diagnostic> {
    let size = file.metadata().ok().filter(fs::Metadata::is_file).map(|facts| facts.len());
    formats::read_bytes(file, size, signal)
}

fn similar_name(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_str()?;
    let names: Vec<String> = fs::read_dir(folder(path))
        .ok()?
        .take(2_000)
        .flatten()
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    let meant = language::closest(name, names.iter().map(String::as_str))?;
    Some(format!("did you mean {}?", cite(&path.with_file_name(meant).to_string_lossy())))
}
