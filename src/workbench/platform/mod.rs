//! All that differs between Unix and Windows. `unix/` and `windows/` offer the same items, which are listed here.

pub mod allocator;
mod keystrokes;
pub mod terminal;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

pub use system::files::{
    can_stand_in, check_name, is_descriptor, is_regular, is_same_file, is_stream, keep_private, make_state_folder,
    name_starts_with, unescape_path,
};
pub use system::keyboard::{Keyboard, discard_burst};
pub use system::process::{END_OF_INPUT, as_file, exit, flag_first_interrupt, flag_interrupts, prepare};
