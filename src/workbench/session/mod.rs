//! A user's work: its state and history, its files, and the commands. A command goes in, and a reply comes out.

mod arguments;
mod baseline;
mod changes;
mod command;
pub mod commands;
pub mod complete;
mod dialogue;
pub mod examples;
pub mod files;
mod insight;
mod journal;
mod loading;
mod matching;
mod merge;
mod parse;
pub mod preview;
mod queries;
mod recovery;
mod reload;
mod reload_format_1;
mod reply;
mod save;
mod settings;
mod streams;
#[cfg(test)]
mod tests;
pub mod tour;
pub mod writing;

pub use super::export::Export;
pub use changes::Change;
pub use command::Command;
pub use dialogue::{Listener, Session};
pub use insight::Insight;
pub use loading::{Document, Reading, problem};
pub use queries::{Picture, Query, Seconds};
pub use reload::Watch;
pub use reply::{Outcome, Reply, Turn};
pub use settings::Settings;
pub use streams::{Cut, ModelStream, Recording, StepStream};
