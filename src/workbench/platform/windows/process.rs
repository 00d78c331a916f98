//! The start and end of the process, and its standard streams.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::windows::io::AsHandle;
pub use std::process::exit;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The keys that end the input from a keyboard.
pub const END_OF_INPUT: &str = "Ctrl-Z and Enter";

/// Call it before anything is written.
pub fn prepare() {
    super::tty::enable_escapes();
}

/// Has Ctrl-C and Ctrl-Break raise the flag, and no longer end the program.
pub fn flag_interrupts(flag: Arc<AtomicBool>) -> io::Result<()> {
    ctrlc::set_handler(move || flag.store(true, Ordering::SeqCst)).map_err(io::Error::other)
}

/// Has the first Ctrl-C or Ctrl-Break raise the flag. The next ends the program.
pub fn flag_first_interrupt(flag: Arc<AtomicBool>) -> io::Result<()> {
    const INTERRUPTED: i32 = 130;
    let mut has_come = false;
    let handler = move || {
        if std::mem::replace(&mut has_come, true) {
            exit(INTERRUPTED);
        }
        flag.store(true, Ordering::SeqCst);
    };
    ctrlc::set_handler(handler).map_err(io::Error::other)
}

/// A standard stream as a file. A console has none: its bytes are in a code page, where the stream's are UTF-8.
pub fn as_file(stream: impl AsHandle + IsTerminal) -> Option<File> {
    if stream.is_terminal() {
        return None;
    }
    stream.as_handle().try_clone_to_owned().ok().map(File::from)
}
