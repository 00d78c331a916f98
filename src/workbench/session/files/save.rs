//! Saves the session: into the text that its file had, or afresh. No other work is replaced unasked.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::baseline::{Baseline, Role};
use super::{Document, Reading, Stamp, absolute, is_named_as_sheet, quoted, real, taken, writing};
use crate::formats::saved::{self, Original, Saved};
use crate::formats::{self, Outline, StoredText};
use crate::language::{self, Diagnostic};
use crate::logic::{ConstraintId, Line};
use crate::workbench::session::journal::Entry;
use crate::workbench::session::{Outcome, Reply, Session};

/// What a save is about to write.
struct NewContent {
    saved: Saved,
    /// How the file is to be read from now on.
    reading: Reading,
    /// How its text was stored, if that is known.
    stored: Option<StoredText>,
}

impl Session {
    pub fn save(&mut self, path: Option<PathBuf>, is_forced: bool) -> Result<Outcome, Diagnostic> {
        let path = path.map_or_else(|| self.own_file(), Ok)?;
        self.spare_tables(&path)?;
        let NewContent { saved, reading, stored } = self.content_for(&path, is_forced)?;
        if self.signal.is_cancelled() {
            return Err(Diagnostic::stopped());
        }
        let encoded = stored.as_ref().and_then(|stored| stored.encode(&saved.text, reading.encoding));
        let notice = (stored.is_some() && encoded.is_none()).then(|| {
            Diagnostic::notice(format!("{} is UTF-8 now: its encoding could not hold this text", quoted(&path)))
        });
        let bytes = encoded.map_or_else(|| StoredText::utf8(&saved.text, reading.encoding), Cow::Owned);
        writing::write(&path, |out| out.write_all(&bytes))?;
        let holds_rows = saved::is_saved(&saved.text) == Ok(true);
        if let Some(stamp) = Stamp::of(&path).filter(|_| self.settings.follows_files) {
            let name = self.baseline_of(&path).map_or_else(|| path.to_string_lossy(), |old| old.name().into());
            let document = Document {
                name: Some(name.into_owned()),
                path: Some(absolute(&path)),
                stamp: Some(stamp),
                reading,
                text: language::cleaned(saved.text).into(),
                ..Document::default()
            };
            self.note_saved(Arc::new(document), &saved.places);
        }
        let apart = saved::tables(self.formula()).into_iter().filter(|_| !holds_rows);
        let apart = apart.map(|table| {
            Diagnostic::notice(format!("the rows of {} stay in their own file", language::cite(&table.name)))
                .help("give the table again when you load this one; a save under a new name holds the rows")
        });
        let misnamed = is_named_as_sheet(&path).then(|| {
            Diagnostic::warning(format!("{} holds the session's rules, and is no spreadsheet", quoted(&path)))
                .help("`:export csv FILE` writes the model as one")
        });
        let notes = misnamed.into_iter().chain(notice).chain(apart).chain(saved.notes).collect();
        Ok(Outcome { notes, ..Reply::Saved(path).into() })
    }

    /// Makes what was written the file's baseline, with no changes left.
    pub fn note_saved(&mut self, document: Arc<Document>, places: &[(ConstraintId, Line)]) {
        let Some(path) = document.path.clone() else { return };
        let (role, reads) = self.baseline_of(&path).map_or((Role::Written, 0), |old| (old.role, old.reads));
        let ids = places.iter().map(|&(id, _)| Some(id)).collect();
        let holds_rows = saved::is_saved(&document.text) == Ok(true);
        let tables = if holds_rows { Vec::new() } else { saved::tables(self.formula()) };
        let baseline = Baseline {
            document: Arc::clone(&document),
            path: real(&path),
            ids,
            tables,
            declared: Vec::new(),
            role,
            reads,
        };
        let mut lines = vec![None; self.formula().next_id().index()];
        places.iter().for_each(|&(id, line)| lines.get_mut(id.index()).into_iter().for_each(|it| *it = Some(line)));
        self.workspace.relocate(baseline.name(), |id| lines[id.index()]);
        self.files.note_seen(&path, document.stamp);
        self.files.note_saved(&path);
        let followed = self.files.followed(&self.workspace);
        followed.baselines.retain(|old| old.path != baseline.path);
        followed.baselines.push(baseline);
        followed.last_saved = Some(path);
        self.journal.record(Entry::Saved(document, places));
    }

    fn baseline_of(&self, path: &Path) -> Option<&Baseline> {
        let path = real(path);
        self.files.baselines(&self.workspace).find(|baseline| baseline.path == path)
    }

    /// Where `:save` writes if it is given no name.
    fn own_file(&self) -> Result<PathBuf, Diagnostic> {
        let loaded: Vec<&Baseline> = self.files.baselines(&self.workspace).collect();
        let path = match (self.files.saved_to(&self.workspace), &loaded[..]) {
            (Some(path), _) => path,
            (None, [first, rest @ ..]) if rest.iter().all(|other| other.path == first.path) => first.opened_path(),
            (None, []) => self.files.last_saved.as_ref().ok_or_else(|| {
                Diagnostic::error("this session has no file yet").help("name one, as in `:save rules.2sat`")
            })?,
            (None, _) => {
                let help = "name the one that is to hold it all, as in `:save all.2sat`";
                return Err(Diagnostic::error("this session has several files").help(help));
            }
        };
        let here = std::env::current_dir().ok();
        Ok(here.and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path).into())
    }

    fn content_for(&self, path: &Path, is_forced: bool) -> Result<NewContent, Diagnostic> {
        let afresh = |saved: Option<Saved>| {
            let saved = saved.map_or_else(|| saved::text(self.formula(), &self.signal), Ok)?;
            Ok(NewContent { saved, reading: Reading::default(), stored: None })
        };
        let is_taken = Stamp::of(path).is_some_and(|stamp| !stamp.is_empty());
        let refuse = |why: &str| if is_taken && !is_forced { Err(taken(path, why, "save")) } else { Ok(()) };
        let Some(baseline) = self.baseline_of(path) else {
            refuse("already exists, and this session does not hold what is in it")?;
            return afresh(self.copy_of_loaded_file());
        };
        let Document { text, reading, .. } = &*baseline.document;
        let bytes = if is_taken { fs::read(path).unwrap_or_default() } else { Vec::new() };
        let stored =
            StoredText::new(&bytes, reading.encoding).filter(|it| language::clean(&it.text).lines().eq(text.lines()));
        if stored.is_none() && !formats::is_packed(&bytes) && is_taken && !is_forced {
            return Err(Diagnostic::error(format!("{} has changed since this session read it", quoted(path)))
                .help("`:reload` takes the changes in and keeps yours; `:save!` overwrites them"));
        }
        let outline = self.outline_of(baseline).filter(|_| !formats::is_packed(&bytes));
        let text = stored.as_ref().map_or(&**text, |stored| &stored.text);
        let saved = match outline {
            Some(outline) if self.is_untouched(text, &outline) => Some(saved::text(self.formula(), &self.signal)?),
            Some(outline) => {
                let original = Original { text, format: reading.format, outline: &outline, ids: &baseline.ids };
                saved::revise(original, self.formula(), &self.signal)
            }
            None => None,
        };
        match saved {
            Some(saved) => Ok(NewContent { saved, reading: *reading, stored }),
            None if self.signal.is_cancelled() => Err(Diagnostic::stopped()),
            None => {
                refuse("already exists as your input, and a save would change its format").and_then(|()| afresh(None))
            }
        }
    }

    /// The session in the layout of the first file that was loaded, if that can hold it exactly.
    fn copy_of_loaded_file(&self) -> Option<Saved> {
        let baseline = self.files.baselines(&self.workspace).find(|baseline| baseline.role == Role::Loaded)?;
        let text = &baseline.document.text;
        let outline = self.outline_of(baseline).filter(|outline| !self.is_untouched(text, outline))?;
        saved::copy(
            Original { text, format: None, outline: &outline, ids: &baseline.ids },
            self.formula(),
            &self.signal,
        )
    }

    /// A saved session is read in full, to tell whether it [is untouched](Self::is_untouched).
    fn outline_of(&self, baseline: &Baseline) -> Option<Outline> {
        match saved::is_saved(&baseline.document.text) {
            Ok(true) => baseline.outline(&self.signal).ok(),
            _ => baseline.outline_beside(self.formula(), &self.signal).ok(),
        }
    }

    /// Whether the text is just as twosat writes it, and so has nothing of its own that writing afresh would lose.
    fn is_untouched(&self, text: &str, outline: &Outline) -> bool {
        saved::is_saved(text) == Ok(true)
            && self.formula().starts_with_remarks_of(&outline.formula)
            && saved::is_written_as(&outline.formula, text, &self.signal)
    }
}
