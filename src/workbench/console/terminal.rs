//! Leaves the terminal as it was found, on every way out: a return, a panic, a signal, or no memory.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use rustix::process::{self, Signal};
use rustix::stdio::{stdin, stdout};
use rustix::termios::{self, OptionalActions, Termios};
use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM, SIGTTIN, SIGTTOU};
use signal_hook::iterator::Signals;

/// Turns off mouse reports and the alternate screen, and shows the cursor.
const LEAVE_SCREEN: &[u8] = b"\x1b[?1006l\x1b[?1000l\x1b[0m\x1b[?1049l\x1b[?25h";
const ENTER_SCREEN: &[u8] = b"\x1b[?1049h\x1b[?1000h\x1b[?1006h\x1b[?2004h";
const END_PASTE_MODE: &[u8] = b"\x1b[?2004l";
/// The terminals on which rustyline edits no lines.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "emacs", "cons25"];
const HANG_UP_CHECK: Duration = Duration::from_millis(250);

static FOUND: OnceLock<Termios> = OnceLock::new();
static IS_ON_SCREEN: AtomicBool = AtomicBool::new(false);

pub fn is_interactive() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// Whether the terminal can do more than print lines.
pub fn is_capable() -> bool {
    std::env::var_os("TERM").is_none_or(|name| !PLAIN_TERMINALS.iter().any(|plain| name.eq_ignore_ascii_case(plain)))
}

/// The width of the terminal that standard output goes to; `usize::MAX` if it goes elsewhere.
pub fn width() -> usize {
    termios::tcgetwinsize(stdout()).ok().filter(|size| size.ws_col > 0).map_or(usize::MAX, |size| size.ws_col.into())
}

/// Whether keys have come that are not read yet.
pub fn has_input_waiting() -> bool {
    rustix::io::ioctl_fionread(stdin()).is_ok_and(|bytes| bytes > 0)
}

/// False while a shell has the terminal, which is then not ours to touch.
fn is_in_foreground() -> bool {
    termios::tcgetpgrp(stdin()).ok().is_none_or(|group| group == process::getpgrp())
}

/// Remembers the terminal's state, and restores it on a panic or a fatal signal, `also` among them.
///
/// SIGHUP keeps its default: the terminal is gone then, and the journal is already written.
pub fn guard(also: &[i32]) -> io::Result<()> {
    let found = termios::tcgetattr(stdin())?;
    FOUND.get_or_init(|| found);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
        // The panic may be on a thread that the others would outlive.
        signal_hook::low_level::exit(101);
    }));
    // A suspended job that is killed wakes in the background and reaches for the terminal. By default that
    // would stop it again before SIGTERM is acted on, so those signals take their turn here, after it.
    let signals = Signals::new([SIGTERM, SIGQUIT, SIGTTIN, SIGTTOU].iter().chain(also))?;
    thread::Builder::new().spawn(move || obey(signals))?;
    thread::Builder::new().spawn(end_with_terminal).map(drop)
}

fn obey(mut signals: Signals) {
    for signal in &mut signals {
        let is_outdated = matches!(signal, SIGTTIN | SIGTTOU) && is_in_foreground();
        if !is_outdated {
            // Holding this keeps a frame from being drawn over the restored screen.
            let _frames = io::stdout().lock();
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }
}

/// Where SIGHUP is ignored or never sent, the panes would spin on a closed terminal, and a search would run on.
fn end_with_terminal() {
    while is_interactive() {
        thread::sleep(HANG_UP_CHECK);
    }
    signal_hook::low_level::exit(128 + SIGHUP);
}

/// Gives the terminal back to the shell, and stops the job until it is continued.
pub fn suspend() -> io::Result<()> {
    // No shell stands behind a session's first job, so nothing would ever continue it.
    if process::getsid(None)? == process::getpgrp() {
        return Ok(());
    }
    // First, since the shell takes over as soon as a wrapper such as `cargo run` has stopped.
    restore();
    Ok(process::kill_current_process_group(Signal::STOP)?)
}

/// Takes over the whole screen, the keys and the mouse.
pub fn enter_screen() -> io::Result<()> {
    let mut raw = termios::tcgetattr(stdin())?;
    raw.make_raw();
    termios::tcsetattr(stdin(), OptionalActions::Now, &raw)?;
    IS_ON_SCREEN.store(true, Ordering::SeqCst);
    rustix::io::write(stdout(), ENTER_SCREEN)?;
    Ok(())
}

/// False once [`restore`] has run, as it does when the program is suspended.
pub fn is_on_screen() -> bool {
    IS_ON_SCREEN.load(Ordering::SeqCst)
}

/// Takes no lock and no memory, so it works in any state. Errors mean that the terminal is gone.
pub fn restore() {
    let Some(found) = FOUND.get().filter(|_| is_in_foreground()) else { return };
    if IS_ON_SCREEN.swap(false, Ordering::SeqCst) {
        let _ = rustix::io::write(stdout(), LEAVE_SCREEN);
    }
    if is_capable() {
        let _ = rustix::io::write(stdout(), END_PASTE_MODE);
    }
    let _ = termios::tcsetattr(stdin(), OptionalActions::Now, found);
}
