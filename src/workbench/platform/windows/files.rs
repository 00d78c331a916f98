//! File indexes, device names, and the state folder under `%LOCALAPPDATA%`.

use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal};
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Component, Path, PathBuf, Prefix};

use winapi_util::{AsHandleRef, file};

/// Where history and journals are kept. It is made if need be, and inherits the profile's privacy.
pub fn make_state_folder() -> io::Result<PathBuf> {
    let base = std::env::var_os("LOCALAPPDATA").map(PathBuf::from).filter(|base| base.is_absolute());
    let base = base.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "LOCALAPPDATA names no folder"))?;
    let folder = base.join("twosat");
    fs::create_dir_all(&folder).map(|()| folder)
}

/// A draft has the permissions that its folder hands down.
pub fn keep_private(_: &mut OpenOptions) {}

/// False if the old file has other names.
pub fn can_stand_in(_draft: &File, old: &File) -> bool {
    file::information(old).is_ok_and(|old| old.number_of_links() == 1)
}

/// No path names an open handle.
pub fn is_descriptor(_: &Path) -> bool {
    false
}

/// False for a device or a pipe.
pub fn is_regular(file: &File) -> io::Result<bool> {
    Ok(file::typ(file)?.is_disk())
}

/// Refuses a name that looks like a file's but would lose or hide what is written to it: `nul.2sat`, `rules:2`.
pub fn check_name(path: &Path) -> io::Result<()> {
    let refuse = |why| Err(io::Error::new(io::ErrorKind::InvalidFilename, why));
    if path.extension().is_some() && device(path).is_some() && device_prefix(path).is_none() {
        return refuse("that name is reserved for a device");
    }
    if path.file_name().is_some_and(|name| name.to_string_lossy().contains(':')) && device(path).is_none() {
        return refuse("a file's name cannot hold a colon");
    }
    Ok(())
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    identity_at(a).is_some_and(|a| identity_at(b) == Some(a))
}

/// Whether the path leads to what the stream reads or writes.
pub fn is_stream(path: &Path, stream: impl AsHandleRef + IsTerminal) -> bool {
    if stream.is_terminal() {
        return path.extension().is_none() && device(path).is_some_and(|name| name == "CON" || name == "CONOUT$");
    }
    identity(stream).is_some_and(|stream| identity_at(path) == Some(stream))
}

/// A backslash parts folders here, so it escapes nothing. Terminals put a dropped file in quotes.
pub fn unescape_path(text: &str) -> String {
    text.into()
}

/// Whether a file's name starts with what was typed, in either case.
pub fn name_starts_with(name: &str, typed: &str) -> bool {
    name.to_lowercase().starts_with(&typed.to_lowercase())
}

/// The device that the path leads to, in capitals. Windows is asked, as the reserved names differ by its version.
fn device(path: &Path) -> Option<String> {
    device_prefix(&std::path::absolute(path).ok()?)
}

fn device_prefix(path: &Path) -> Option<String> {
    let Component::Prefix(prefix) = path.components().next()? else { return None };
    let Prefix::DeviceNS(name) = prefix.kind() else { return None };
    Some(name.to_string_lossy().to_uppercase())
}

fn identity_at(path: &Path) -> Option<(u64, u64)> {
    // Opening a pipe would use up its one connection.
    if device(path).is_some() {
        return None;
    }
    // Asking for no access works on a file that another program holds.
    identity(File::options().access_mode(0).open(path).ok()?)
}

fn identity(handle: impl AsHandleRef) -> Option<(u64, u64)> {
    let facts = file::information(&handle).ok()?;
    file::typ(&handle).ok()?.is_disk().then(|| (facts.volume_serial_number(), facts.file_index()))
}
