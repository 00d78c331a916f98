//! Runs the program in a real pseudo-terminal, with a home of its own.
// Each test file is a crate of its own, and uses only a part of this.
#![allow(dead_code, unused_imports)]

mod home;
mod terminal;

use std::time::{Duration, Instant};

pub use home::{Face, Home, PROGRAM};
pub use terminal::Terminal;

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const CTRL_Z: &str = "\x1a";
pub const ESC: &str = "\x1b";
pub const UP: &str = "\x1b[A";

/// Only a failing test waits this long.
const DEADLINE: Duration = Duration::from_secs(120);

/// Returns whether the condition came to hold before the deadline.
#[must_use]
pub fn eventually(mut holds: impl FnMut() -> bool) -> bool {
    let started = Instant::now();
    while !holds() {
        if started.elapsed() > DEADLINE {
            return false;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    true
}

/// The text as a terminal sends it when it is pasted.
pub fn pasted(text: &str) -> String {
    format!("\x1b[200~{}\x1b[201~", text.replace('\n', "\r"))
}

/// 3,120 constraints whose models take far longer to count than any test runs.
pub fn grid() -> String {
    let pairs = (0..40).flat_map(|line| (1..40).map(move |place| (line, place - 1, place)));
    pairs.map(|(line, a, b)| format!("g{line}_{a} | g{line}_{b}\ng{a}_{line} | g{b}_{line}\n")).collect()
}
