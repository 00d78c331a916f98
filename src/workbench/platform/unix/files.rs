//! Modes, owners and inodes, and the state folder of the XDG convention.

use std::fs::{self, DirBuilder, File, Metadata, OpenOptions};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

/// Where history and journals are kept. It is made if need be, for the user's eyes only.
pub fn make_state_folder() -> io::Result<PathBuf> {
    let homeless = || io::Error::new(io::ErrorKind::NotFound, "there is no home folder");
    let strategy = etcetera::choose_base_strategy().map_err(|_| homeless())?;
    let base = strategy.state_dir().unwrap_or_else(|| strategy.data_dir());
    if !base.is_absolute() || base.starts_with(strategy.home_dir()) && !strategy.home_dir().is_dir() {
        return Err(homeless());
    }
    let folder = base.join("twosat");
    DirBuilder::new().mode(0o700).recursive(true).create(&folder).map(|()| folder)
}

/// Until a draft has the old file's permissions, nobody else may open it.
pub fn keep_private(options: &mut OpenOptions) {
    options.mode(0o600);
}

/// Gives the draft the old file's owner and permissions. False if that fails, or the old file has other names.
pub fn can_stand_in(draft: &File, old: &File) -> bool {
    old.metadata().is_ok_and(|old| {
        old.nlink() == 1
            && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
            && draft.set_permissions(old.permissions()).is_ok()
    })
}

/// Whether it is a name such as `/dev/fd/3`.
pub fn is_descriptor(path: &Path) -> bool {
    path.parent().is_some_and(|folder| is_same_file(&Path::new(".").join(folder), Path::new("/dev/fd")))
}

/// False for a device or a pipe.
pub fn is_regular(file: &File) -> io::Result<bool> {
    Ok(file.metadata()?.is_file())
}

/// No name is reserved.
pub fn check_name(_: &Path) -> io::Result<()> {
    Ok(())
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    identity(fs::metadata(a)).is_some_and(|a| identity(fs::metadata(b)) == Some(a))
}

/// Whether the path leads to what the stream reads or writes.
pub fn is_stream(path: &Path, stream: impl AsFd) -> bool {
    let facts = stream.as_fd().try_clone_to_owned().and_then(|copy| File::from(copy).metadata());
    identity(facts).is_some_and(|stream| identity(fs::metadata(path)) == Some(stream))
}

/// Terminals escape the spaces of a dropped file.
pub fn unescape_path(text: &str) -> String {
    text.replace("\\ ", " ")
}

/// Whether a file's name starts with what was typed.
pub fn name_starts_with(name: &str, typed: &str) -> bool {
    name.starts_with(typed)
}

fn identity(facts: io::Result<Metadata>) -> Option<(u64, u64)> {
    facts.ok().map(|facts| (facts.dev(), facts.ino()))
}
