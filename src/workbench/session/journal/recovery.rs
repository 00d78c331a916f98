//! Finds the journals that earlier sessions left, and makes their changes again.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::{CLOSED, FORMAT, Journal, JournalLine, OPEN};
use crate::language::Diagnostic;
use crate::workbench::platform;
use crate::workbench::session::commands::table;
use crate::workbench::session::{Command, Outcome, Reply, Session, Settings};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// How long a session that was cut off is offered.
const OFFERED: Duration = DAY.saturating_mul(7);
/// The other journals are removed, except for this many of the newest.
const KEPT: usize = 5;
/// The ending of the copy of a journal that could not be read to its end.
const DAMAGED: &str = "damaged";

/// A journal that no running session holds.
struct OldJournal {
    path: PathBuf,
    is_offered: bool,
}

/// The one that ended last comes first.
fn old_journals() -> Vec<OldJournal> {
    let entries = platform::make_state_folder().and_then(fs::read_dir).into_iter().flatten().flatten();
    let mut found: Vec<(SystemTime, OldJournal)> = entries
        .filter_map(|entry| {
            let (path, facts) = (entry.path(), entry.metadata().ok()?);
            let (ending, written) = (path.extension()?.to_str()?, facts.modified().ok()?);
            let is_free = || File::open(&path).is_ok_and(|file| file.try_lock_shared().is_ok());
            let is_offered = ending == OPEN && written.elapsed().unwrap_or_default() < OFFERED;
            ([OPEN, CLOSED].contains(&ending) && facts.len() > 0 && is_free())
                .then_some((written, OldJournal { path, is_offered }))
        })
        .collect();
    found.sort_by_key(|(written, _)| Reverse(*written));
    found.into_iter().map(|(_, old_journal)| old_journal).collect()
}

/// On Windows a lock keeps out every other handle, this program's too.
fn copy_locked(mut journal: &File, copy: &Path) -> io::Result<()> {
    journal.rewind()?;
    io::copy(&mut journal, &mut File::create(copy)?).map(drop)
}

fn damage(journal: &Path) -> Diagnostic {
    Diagnostic::warning("the journal is damaged; the work before the damage is restored")
        .help(format!("the rest is in `{}`", journal.display()))
}

impl Session {
    /// Starts a journal. What is loaded before [`begin_work`](Self::begin_work) is not yet worth recovering.
    pub fn keep_journal(&mut self) {
        self.journal = Journal::starting();
    }

    /// Returns a notice if an earlier session was cut off.
    pub fn begin_work(&mut self) -> Option<Diagnostic> {
        self.journal.begin();
        if !self.journal.is_on() || self.journal.has_work() {
            return None;
        }
        let (place, old_journal) =
            old_journals().into_iter().enumerate().find(|(_, old_journal)| old_journal.is_offered)?;
        self.offered = Some(old_journal.path);
        let how = if place == 0 { "`:resume` or `twosat --resume`" } else { "`:resume`" };
        Some(Diagnostic::notice(format!("an earlier session ended without quitting; {how} restores its work")))
    }

    /// Ends the journal in good order. Returns whether unsaved work was kept for `--resume`.
    pub fn end_work(&mut self) -> bool {
        let formula = self.formula();
        let is_kept = formula.len() > 0 || formula.vars.shown_count() > 0 || !formula.definitions().is_empty();
        if !is_kept {
            self.journal.note_saved();
        }
        let is_kept = self.journal.close();
        if is_kept {
            for old in old_journals().iter().filter(|old_journal| !old_journal.is_offered).skip(KEPT) {
                // One that cannot be removed does no harm.
                let _ = fs::remove_file(&old.path);
            }
        }
        is_kept
    }

    /// Becomes the session that was offered, or else the one that ended last, history included.
    pub fn resume(&mut self) -> Result<Outcome, Diagnostic> {
        if self.journal.has_work() || !self.journal.is_on() && self.workspace.depth() > 0 {
            let error = Diagnostic::error("this session has work of its own");
            return Err(error.help("run `twosat --resume` beside it, or after it"));
        }
        let lock = |OldJournal { path, .. }| {
            let file = File::options().read(true).write(true).open(&path).or_else(|_| File::open(&path)).ok()?;
            file.try_lock().ok().map(|()| (path, file))
        };
        let mut candidates = old_journals();
        candidates.sort_by_key(|old_journal| Some(&old_journal.path) != self.offered.as_ref());
        let (path, file) = candidates
            .into_iter()
            .find_map(lock)
            .ok_or_else(|| Diagnostic::error("there is no earlier work to resume"))?;
        self.resume_from(path, file)
    }

    pub fn resume_from(&mut self, path: PathBuf, file: File) -> Result<Outcome, Diagnostic> {
        let unreadable = |error: io::Error| Diagnostic::io("cannot read the journal of the earlier session", &error);
        let mut resumed = Self::new(Settings { insights: 0, compared_names: 0, ..Settings::SCRIPT });
        let (mut reader, mut line, mut whole_bytes) = (BufReader::new(&file), Vec::new(), 0);
        let (mut notes, mut goes_on, mut format) = (Vec::new(), self.journal.is_on(), 1);
        // A last line without its end was being written when the session died, and was never answered.
        while reader.read_until(b'\n', &mut line).map_err(unreadable)? > 0 && line.ends_with(b"\n") {
            let record = JournalLine::parse(&line);
            if let Some(JournalLine::Format(named)) = record {
                format = named;
            }
            if format > FORMAT {
                return Err(Diagnostic::error(format!(
                    "the journal was written by a newer twosat, in format {format}"
                )));
            }
            if record.and_then(|record| resumed.replay(record, format)).is_none() {
                // The journal is cut at the damage only once a copy has what lies beyond.
                let copy = path.with_extension(DAMAGED);
                goes_on = goes_on && copy_locked(&file, &copy).is_ok();
                notes.push(damage(if goes_on { &copy } else { &path }));
                break;
            }
            whole_bytes += std::mem::take(&mut line).len() as u64;
        }
        let replayed = std::mem::take(&mut resumed.journal);
        self.adopt(resumed);
        self.journal = Journal::default();
        if goes_on {
            let open = path.with_extension(OPEN);
            // Windows cannot cut a file that is open for appending, so the place to write is set here.
            let _ = file.set_len(whole_bytes);
            (&file).seek(SeekFrom::End(0)).map_err(unreadable)?;
            let path = if fs::rename(&path, &open).is_ok() { open } else { path };
            self.journal = Journal::continuing(path, file, format, &replayed);
        }
        Ok(Outcome { notes, ..Reply::Resumed.into() })
    }

    fn adopt(&mut self, resumed: Self) {
        self.workspace.succeed(resumed.workspace);
        (self.files, self.fresh) = (resumed.files, resumed.fresh);
    }

    /// `None` if it fails.
    fn replay(&mut self, record: JournalLine<'_>, format: u64) -> Option<()> {
        let mut is_done = true;
        let mut listener = |_: &Self, outcome: Outcome| is_done &= outcome.reply.is_ok();
        match record {
            JournalLine::Format(_) => {}
            JournalLine::Statement(text) => self.enter_statement(&text, &mut listener),
            JournalLine::Command(line) => {
                self.line = self.line.plus(1);
                let Ok(Command::Change(change)) = self.parse_found(&line, table::find_typed(&line)?) else {
                    return None;
                };
                self.change(&change, &line).ok()?;
            }
            JournalLine::Load(stored) => is_done = self.load(stored.into_document()).reply.is_ok(),
            JournalLine::Reload(stored) => {
                let documents: Vec<_> = stored.into_iter().map(|it| Arc::new(it.into_document())).collect();
                if format == 1 { self.reload_as_format_1(&documents)? } else { _ = self.take_in(documents).ok()? }
            }
            JournalLine::Saved(stored) => {
                let places = stored.places()?;
                self.note_saved(Arc::new(stored.into_document()), &places);
            }
            JournalLine::Merge(depth) => self.workspace.merge_from(depth),
        }
        is_done.then_some(())
    }
}
