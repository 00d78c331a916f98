//! All that differs between Unix and Windows. `unix/` and `windows/` offer the same items, which are listed here.

#[cfg(feature = "cli")]
pub mod allocator;
#[cfg(feature = "cli")]
mod keystrokes;
#[cfg(feature = "cli")]
pub mod terminal;
#[cfg(unix)]
mod unix;

#[cfg(unix)]
use unix as system;

pub use system::files::{can_stand_in, is_descriptor, is_same_file, is_stream, keep_private, make_state_folder};
#[cfg(feature = "cli")]
pub use system::keyboard::{Keyboard, discard_burst};
#[cfg(feature = "cli")]
pub use system::process::{END_OF_INPUT, prepare, unbuffered_stdout};

/// Has Ctrl-C raise the flag, and no longer end the program.
#[cfg(feature = "cli")]
pub fn flag_interrupts(flag: std::sync::Arc<std::sync::atomic::AtomicBool>) -> std::io::Result<()> {
    signal_hook::flag::register(signal_hook::consts::SIGINT, flag).map(drop)
}
