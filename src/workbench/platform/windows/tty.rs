//! The console's modes, and Ctrl-Break. There is no job control.

use std::io::{self, Write};

use crossterm_winapi::{Console, Handle};
use winapi_util::{HandleRef, console};

use crate::workbench::platform::terminal::{Extent, restore};

const ENABLE_WINDOW_INPUT: u32 = 0x8;
/// Without `ENABLE_QUICK_EDIT_MODE` beside it, clicks go to the program.
const ENABLE_EXTENDED_FLAGS: u32 = 0x80;
const ENABLE_VIRTUAL_TERMINAL_INPUT: u32 = 0x200;
const ENABLE_PROCESSED_OUTPUT: u32 = 0x1;
const ENABLE_VIRTUAL_TERMINAL_PROCESSING: u32 = 0x4;

/// One keystroke can leave this many records behind: the release of its key, of Shift, and of both halves of AltGr.
const MOST_RELEASES: u32 = 4;
/// `STATUS_CONTROL_C_EXIT`, with which Ctrl-Break ends any program.
const BROKEN_OFF: i32 = 0xC000_013A_u32.cast_signed();

/// How the console treats keys.
pub struct Modes(u32);

impl Modes {
    pub fn current() -> io::Result<Self> {
        console::mode(HandleRef::stdin()).map(Self)
    }

    /// Each key is passed on at once, unseen, and spelled as a Unix terminal would.
    pub fn raw(&self) -> Self {
        Self(ENABLE_WINDOW_INPUT | ENABLE_EXTENDED_FLAGS | ENABLE_VIRTUAL_TERMINAL_INPUT)
    }

    pub fn apply(&self) -> io::Result<()> {
        console::set_mode(HandleRef::stdin(), self.0)
    }
}

/// The standard streams that write to a console, and their modes.
fn outputs() -> impl Iterator<Item = (HandleRef, u32)> {
    let streams = [HandleRef::stdout(), HandleRef::stderr()].into_iter();
    streams.filter_map(|stream| console::mode(&stream).ok().map(|mode| (stream, mode)))
}

pub(super) fn enable_escapes() {
    for (stream, mode) in outputs() {
        // A console that refuses gets plain lines.
        let _ = console::set_mode(stream, mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
}

pub fn takes_escapes() -> bool {
    outputs().all(|(_, mode)| mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0)
}

/// `IsTerminal` also accepts the pipes of MSYS and Cygwin, which have no modes to set.
pub fn is_interactive() -> bool {
    Modes::current().is_ok() && console::mode(HandleRef::stdout()).is_ok()
}

/// Writes to the console with no lock and no buffer.
pub fn send(escapes: &[u8]) -> io::Result<()> {
    HandleRef::stdout().as_file().write_all(escapes)
}

/// The width of the console that standard output goes to.
pub fn columns() -> Option<u16> {
    let window = console::screen_buffer_info(HandleRef::stdout()).ok()?.window_rect();
    u16::try_from(i32::from(window.right) - i32::from(window.left) + 1).ok()
}

/// Whether keys have come that are not read yet.
pub fn has_input_waiting() -> bool {
    let records = Handle::input_handle().and_then(|input| Console::from(input).number_of_console_input_events());
    records.is_ok_and(|records| records > MOST_RELEASES)
}

pub fn is_in_foreground() -> bool {
    true
}

/// Restores the screen before Ctrl-Break ends the program. At a prompt, it interrupts as Ctrl-C does.
pub fn restore_on_signals(extent: Extent) -> io::Result<()> {
    let end = || {
        // Holding this keeps a frame from being drawn over the restored screen.
        let _frames = io::stdout().lock();
        restore();
        std::process::exit(BROKEN_OFF);
    };
    match extent {
        Extent::Line => Ok(()),
        Extent::Screen => ctrlc::set_handler(end).map_err(io::Error::other),
    }
}

pub fn suspend() -> io::Result<()> {
    Ok(())
}

pub fn was_continued() -> bool {
    false
}
