//! The start and end of the process, and its standard streams.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGXFSZ};
pub use signal_hook::low_level::exit;

/// The keys that end the input from a keyboard.
pub const END_OF_INPUT: &str = "Ctrl-D";

/// Call it before anything is written.
pub fn prepare() {
    // Past a limit on file size, a write should fail like any other, and not end the program.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

/// Has Ctrl-C raise the flag, and no longer end the program.
pub fn flag_interrupts(flag: Arc<AtomicBool>) -> io::Result<()> {
    signal_hook::flag::register(SIGINT, flag).map(drop)
}

/// Has the first Ctrl-C raise the flag. The next ends the program.
pub fn flag_first_interrupt(flag: Arc<AtomicBool>) -> io::Result<()> {
    let has_come = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&has_come))?;
    flag_interrupts(has_come)?;
    flag_interrupts(flag)
}

/// A standard stream as a file, which has a size and no buffer.
pub fn as_file(stream: impl AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}
