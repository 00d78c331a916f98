//! The start of the process, and its standard streams.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::sync::Arc;

/// The keys that end the input from a keyboard.
pub const END_OF_INPUT: &str = "Ctrl-D";

/// Call it before anything is written.
pub fn prepare() {
    // Past a limit on file size, a write should fail like any other, and not end the program.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// Standard output without its line buffer, if it can be had.
pub fn unbuffered_stdout() -> Option<File> {
    io::stdout().as_fd().try_clone_to_owned().ok().map(File::from)
}
