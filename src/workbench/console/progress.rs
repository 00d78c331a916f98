//! Shows on standard error how long work is getting on, once it has taken half a second.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::logic::Progress;
use crate::logic::Signal;
use crate::report::words::{counted, grouped, grouped_cost};
use crate::workbench::platform::terminal;

/// Work that is done sooner shows no progress.
pub const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

#[derive(PartialEq)]
enum Line {
    Wanted,
    Shown,
    Over,
}

static LINE: Mutex<Line> = Mutex::new(Line::Over);

/// What the work is doing, for how long, and the key that stops it.
pub fn line_of(signal: &Signal, spent: Duration, key: &str) -> String {
    let spinner = ['|', '/', '-', '\\'][(spent.as_millis() / TICK.as_millis() % 4) as usize];
    format!("{spinner} {}, {} s ({key} stops)", describe(signal.progress()), spent.as_secs())
}

/// Does the work, with a line of progress until it is done or first prints.
pub fn watch<T>(signal: &Signal, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() || !terminal::is_capable() {
        return work();
    }
    *LINE.lock().unwrap_or_else(PoisonError::into_inner) = Line::Wanted;
    let (done, waiting) = mpsc::channel::<()>();
    let started = Instant::now();
    let show = move || {
        let waits = std::iter::once(PATIENCE).chain(std::iter::repeat(TICK));
        for _ in waits.take_while(|&wait| waiting.recv_timeout(wait) == Err(RecvTimeoutError::Timeout)) {
            let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
            if *line != Line::Over {
                *line = Line::Shown;
                let _ = write!(io::stderr(), "{ERASE_LINE}{}", line_of(signal, started.elapsed(), "Ctrl-C"));
            }
        }
    };
    std::thread::scope(|scope| {
        // Without the thread there is only no progress to see.
        let _ = std::thread::Builder::new().spawn_scoped(scope, show);
        let result = work();
        drop(done);
        hush();
        result
    })
}

/// Takes the line away, before something else is printed.
pub fn hush() {
    if std::mem::replace(&mut *LINE.lock().unwrap_or_else(PoisonError::into_inner), Line::Over) == Line::Shown {
        let _ = write!(io::stderr(), "{ERASE_LINE}");
    }
}

/// What long work is doing.
fn describe(progress: Option<Progress>) -> String {
    match progress {
        None => "working".into(),
        Some(Progress::Reading { bytes }) => format!("reading: {} MB", bytes / 1_000_000),
        Some(Progress::Parsing { done, total }) => format!("reading: {}%", done / (total / 100).max(1)),
        Some(Progress::Expanding { done, total }) => format!("expanding a loop: {}%", done * 100 / total.max(1)),
        Some(Progress::Shrinking { size }) => format!("searching for a conflict smaller than {}", grouped(size)),
        Some(Progress::Collecting { found }) => format!("searching: {} so far", counted(found, "conflict")),
        Some(Progress::Fixing { best, at_least }) => {
            format!(
                "searching: the best so far costs {}, and none less than {}",
                grouped_cost(best),
                grouped_cost(at_least)
            )
        }
        Some(Progress::Examining { done, total }) => format!("working: {} of {}", grouped(done), grouped(total)),
    }
}
