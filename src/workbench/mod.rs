//! The program: a session, its views, and the three front ends.

#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "cli")]
pub mod console;
mod export;
mod picture;
pub mod platform;
mod problems;
#[cfg(feature = "cli")]
mod repl;
pub mod session;
#[cfg(feature = "cli")]
mod tui;
pub mod view;
