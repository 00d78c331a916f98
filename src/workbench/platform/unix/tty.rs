//! The terminal's modes, signals and job control.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use rustix::process::{self, Signal};
use rustix::stdio::{stdin, stdout};
use rustix::termios::{self, OptionalActions, Termios};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU};
use signal_hook::iterator::Signals;

use crate::workbench::platform::terminal::{Extent, restore};

const HANG_UP_CHECK: Duration = Duration::from_millis(250);

static IS_CONTINUED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// How the terminal treats keys and output.
pub struct Modes(Termios);

impl Modes {
    pub fn current() -> io::Result<Self> {
        Ok(Self(termios::tcgetattr(stdin())?))
    }

    /// The same, but with each key passed on at once, unseen and unchanged.
    pub fn raw(&self) -> Self {
        let mut raw = self.0.clone();
        raw.make_raw();
        Self(raw)
    }

    pub fn apply(&self) -> io::Result<()> {
        Ok(termios::tcsetattr(stdin(), OptionalActions::Now, &self.0)?)
    }
}

/// Every Unix terminal does, unless `TERM` says otherwise.
pub fn takes_escapes() -> bool {
    true
}

pub fn is_interactive() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// Writes to the terminal with no lock and no buffer.
pub fn send(escapes: &[u8]) -> io::Result<()> {
    rustix::io::write(stdout(), escapes)?;
    Ok(())
}

/// The width of the terminal that standard output goes to.
pub fn columns() -> Option<u16> {
    termios::tcgetwinsize(stdout()).ok().map(|size| size.ws_col)
}

/// Whether keys have come that are not read yet.
pub fn has_input_waiting() -> bool {
    rustix::io::ioctl_fionread(stdin()).is_ok_and(|bytes| bytes > 0)
}

/// False while a shell has the terminal, which is then not ours to touch.
pub fn is_in_foreground() -> bool {
    termios::tcgetpgrp(stdin()).ok().is_none_or(|group| group == process::getpgrp())
}

/// Restores the terminal before a signal ends or stops the program.
///
/// SIGHUP keeps its default: the terminal is gone then, and the journal is already written.
pub fn restore_on_signals(extent: Extent) -> io::Result<()> {
    // A suspended job that is killed wakes in the background and reaches for the terminal. By default that
    // would stop it again before SIGTERM is acted on, so those signals take their turn here, after it.
    let signals = Signals::new([SIGTERM, SIGQUIT, SIGTTIN, SIGTTOU])?;
    if extent == Extent::Screen {
        signals.add_signal(SIGINT)?;
        signals.add_signal(SIGTSTP)?;
        signal_hook::flag::register(SIGCONT, Arc::clone(&IS_CONTINUED))?;
    }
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

/// Whether the job was continued since this was last asked.
pub fn was_continued() -> bool {
    IS_CONTINUED.swap(false, Ordering::SeqCst)
}
