//! The file system: reading inputs, writing atomically, and knowing which files are ours to overwrite.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use etcetera::BaseStrategy;
use foldhash::{HashMap, HashSet};

use super::Reading;
use crate::logic::Signal;
use crate::syntax::{self, Diagnostic, cite};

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

/// A file that was loaded.
#[derive(Clone, Debug)]
pub struct Opened {
    pub path: PathBuf,
    pub reading: Reading,
    /// How it was when it was last read, well or not.
    pub stamp: Option<Stamp>,
}

#[derive(Debug, Default)]
pub struct Files {
    /// By the name that constraints cite.
    pub opened: HashMap<String, Opened>,
    /// Files that a save may replace, as long as they are unchanged.
    ours: HashMap<PathBuf, Stamp>,
    exported: HashSet<PathBuf>,
    pub last_saved: Option<PathBuf>,
}

impl Files {
    /// Notes that the session holds all that this file does.
    pub fn adopt(&mut self, path: &Path, stamp: Option<Stamp>) {
        self.ours.extend(stamp.map(|stamp| (real(path), stamp)));
        for opened in self.opened.values_mut().filter(|opened| real(&opened.path) == real(path)) {
            opened.stamp = stamp;
        }
    }

    /// Refuses to let a save replace some other file. `holds` tells whether a loaded file is still in the formula.
    pub fn check_save(&self, path: &Path, holds: impl Fn(&str) -> bool) -> Result<(), Diagnostic> {
        let is_left = |(name, opened): (&String, &Opened)| real(&opened.path) == real(path) && !holds(name);
        let was_saved = self.last_saved.as_ref().is_some_and(|saved| real(saved) == real(path));
        let known = self.ours.get(&real(path)).filter(|_| was_saved || !self.opened.iter().any(is_left));
        match (Stamp::of(path), known) {
            (Some(now), Some(&then)) if now != then => Err(taken(path, "has changed since twosat last saw it", "save")),
            (Some(Stamp(_, 1..)), None) if self.opened.values().any(|opened| real(&opened.path) == real(path)) => {
                Err(taken(path, "already exists as your input, and a save would change its format or content", "save"))
            }
            (Some(Stamp(_, 1..)), None) => Err(taken(path, "already exists", "save")),
            _ => Ok(()),
        }
    }

    pub fn claim_for_export(&mut self, path: &Path, is_forced: bool) -> Result<(), Diagnostic> {
        if !is_forced && !self.exported.contains(&real(path)) && matches!(Stamp::of(path), Some(Stamp(_, 1..))) {
            return Err(taken(path, "already exists", "export"));
        }
        self.exported.insert(real(path));
        Ok(())
    }
}

fn taken(path: &Path, why: &str, command: &str) -> Diagnostic {
    Diagnostic::error(format!("{} {why}", quoted(path)))
        .help(format!("choose another name, or overwrite it with `:{command}!`"))
}

fn quoted(path: &Path) -> String {
    format!("`{}`", path.display())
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
    let text = unquoted.map_or_else(|| text.replace("\\ ", " "), String::from);
    let under_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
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
    syntax::read_bytes(file, size, signal)
}

fn similar_name(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_str()?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names: Vec<String> = fs::read_dir(folder)
        .ok()?
        .take(2_000)
        .flatten()
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    let meant = syntax::closest(name, names.iter().map(String::as_str))?;
    Some(format!("did you mean {}?", cite(&path.with_file_name(meant).to_string_lossy())))
}

/// Where history and journals are kept. It is made if need be, for the user's eyes only.
pub fn state_folder() -> io::Result<PathBuf> {
    let homeless = || io::Error::new(io::ErrorKind::NotFound, "there is no home folder");
    let strategy = etcetera::choose_base_strategy().map_err(|_| homeless())?;
    let base = strategy.state_dir().unwrap_or_else(|| strategy.data_dir());
    if !base.is_absolute() || base.starts_with(strategy.home_dir()) && !strategy.home_dir().is_dir() {
        return Err(homeless());
    }
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    let folder = base.join("twosat");
    builder.recursive(true).create(&folder).map(|()| folder)
}
