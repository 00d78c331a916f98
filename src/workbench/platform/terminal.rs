//! Leaves the terminal as it was found, on every way out: a return, a panic, a signal, or no memory.

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use super::system::tty::{self, Modes};
pub use super::system::tty::{has_input_waiting, is_interactive, suspend, was_continued};

/// Turns off mouse reports and the alternate screen, and shows the cursor.
const LEAVE_SCREEN: &[u8] = b"\x1b[?1006l\x1b[?1000l\x1b[0m\x1b[?1049l\x1b[?25h";
const ENTER_SCREEN: &[u8] = b"\x1b[?1049h\x1b[?1000h\x1b[?1006h\x1b[?2004h";
const END_PASTE_MODE: &[u8] = b"\x1b[?2004l";
/// The terminals on which rustyline edits no lines.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "emacs", "cons25"];

static FOUND: OnceLock<Modes> = OnceLock::new();
static IS_ON_SCREEN: AtomicBool = AtomicBool::new(false);

/// How much of the terminal a front end takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// The line editor sees to Ctrl-C and Ctrl-Z.
    Line,
    Screen,
}

/// Whether the terminal can do more than print lines.
pub fn is_capable() -> bool {
    let name = std::env::var_os("TERM").unwrap_or_default();
    tty::takes_escapes() && !PLAIN_TERMINALS.iter().any(|plain| name.eq_ignore_ascii_case(plain))
}

/// The width of the terminal that standard output goes to; `usize::MAX` if it goes elsewhere.
pub fn width() -> usize {
    tty::columns().filter(|&columns| columns > 0).map_or(usize::MAX, usize::from)
}

/// Remembers the terminal's state, and restores it on a panic or a fatal signal.
pub fn guard(extent: Extent) -> io::Result<()> {
    let found = Modes::current()?;
    FOUND.get_or_init(|| found);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
        // The panic may be on a thread that the others would outlive.
        super::exit(101);
    }));
    tty::restore_on_signals(extent)
}

/// Takes over the whole screen, the keys and the mouse.
pub fn enter_screen() -> io::Result<()> {
    Modes::current()?.raw().apply()?;
    IS_ON_SCREEN.store(true, Ordering::SeqCst);
    tty::send(ENTER_SCREEN)
}

/// False once [`restore`] has run, as it does when the program is suspended.
pub fn is_on_screen() -> bool {
    IS_ON_SCREEN.load(Ordering::SeqCst)
}

/// Takes no lock and no memory, so it works in any state. Errors mean that the terminal is gone.
pub fn restore() {
    let Some(found) = FOUND.get().filter(|_| tty::is_in_foreground()) else { return };
    if IS_ON_SCREEN.swap(false, Ordering::SeqCst) {
        let _ = tty::send(LEAVE_SCREEN);
    }
    if is_capable() {
        let _ = tty::send(END_PASTE_MODE);
    }
    let _ = found.apply();
}
