//! The program: a session, its views, and the three front ends.

mod answers;
pub mod cli;
pub mod console;
mod export;
mod picture;
pub mod platform;
mod problems;
mod repl;
pub mod session;
mod tui;
pub mod view;
