//! Writes a file so that only its content changes, and a failure leaves the old content.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{folder, quoted};
use crate::language::Diagnostic;
use crate::workbench::platform::{
    can_stand_in, check_name, is_descriptor, is_regular, is_same_file, is_stream, keep_private,
};

/// No system follows more symbolic links than this.
const MOST_LINKS: usize = 64;

/// Replaces the content of a file, whole or not at all. A stream is simply written to, and `-` is standard output.
pub fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Diagnostic> {
    let fill = |file: &mut dyn Write| {
        let mut out = BufWriter::new(file);
        content(&mut out).and_then(|()| out.flush())
    };
    // Opened anew, a redirected stream would have a position of its own, and write over its other text.
    let written = if is_standard_output(path) {
        fill(&mut io::stdout())
    } else if is_stream(path, io::stderr()) {
        fill(&mut io::stderr())
    } else {
        write_file(path, fill)
    };
    written.map_err(|error| Diagnostic::io(&format!("cannot write {}", quoted(path)), &error))
}

/// Whether this is `-`, or any name of what standard output goes to.
pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-") || is_stream(path, io::stdout())
}

/// Whether writing to `output` would change the file `input`, which is standard input if it is `None`.
pub fn would_overwrite(output: &Path, input: Option<&Path>) -> bool {
    output != Path::new("-")
        && output.is_file()
        && input.map_or_else(|| is_stream(output, io::stdin()), |input| is_same_file(output, input))
}

fn write_file(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    check_name(path)?;
    let target = links(path).last().unwrap_or_else(|| path.into());
    // The shell opened such a file, and has emptied it already if that was wanted.
    let appends = links(path).any(|link| is_descriptor(&link));
    // Opening it asks the system whether this user may write it, which renaming over it would not.
    let mut file = match File::options().write(true).append(appends).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let mut draft = draft_beside(&target, None)?;
            fill(draft.as_file_mut())?;
            draft.as_file().sync_all()?;
            return rename(draft, &target).map_err(|failure| failure.error);
        }
        opened => opened?,
    };
    if appends || !is_regular(&file)? {
        return fill(&mut file);
    }
    let old = file.metadata()?;
    if old.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let bytes = match draft_beside(&target, Some(&old)) {
        Ok(mut draft) if can_stand_in(draft.as_file(), &file) => {
            fill(draft.as_file_mut())?;
            draft.as_file().sync_all()?;
            // Windows renames nothing over an open file.
            drop(file);
            match rename(draft, &target) {
                Ok(()) => return Ok(()),
                // A file that is mounted, or that another program holds, keeps its name.
                Err(failure) => {
                    file = File::options().write(true).open(path)?;
                    fs::read(failure.file.path())?
                }
            }
        }
        Err(error) if !matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => {
            return Err(error);
        }
        _ => {
            let mut bytes = Vec::new();
            fill(&mut bytes)?;
            bytes
        }
    };
    overwrite(&mut file, &bytes, fs::read(path).ok())
}

/// The path, and each that its symbolic links lead to. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(folder(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_path_buf()), next).take(MOST_LINKS)
}

/// An empty file in the same folder. Its name is short, as the target's may be as long as names can be.
fn draft_beside(target: &Path, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.write(true).create_new(true);
    if old.is_some() {
        keep_private(&mut options);
    }
    tempfile::Builder::new().prefix(".twosat").make_in(folder(target), |path| options.open(path))
}

fn rename(draft: NamedTempFile, target: &Path) -> Result<(), tempfile::PersistError> {
    draft.persist(target)?;
    // The file is in place, so a folder that cannot be flushed is no failure.
    let _ = File::open(folder(target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes in place. The file is cut last, so that after a failure there is still room for the `old` bytes.
fn overwrite(file: &mut File, new: &[u8], old: Option<Vec<u8>>) -> io::Result<()> {
    let mut put = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    let written = put(new);
    if let (Err(_), Some(old)) = (&written, old) {
        let _ = put(&old);
    }
    written
}
