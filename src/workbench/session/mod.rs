//! A user's work: its state and history, its files, and the commands. A command goes in, and a reply comes out.

pub mod commands;
mod dialogue;
pub mod examples;
pub mod files;
mod insight;
mod journal;
mod kept;
mod optimising;
mod queries;
mod reply;
mod settings;
mod sheets;
mod slips;
mod streams;
pub mod tour;

pub use super::export::Export;
pub use commands::{Change, Command, PriorityChange};
pub use dialogue::{Listener, Session};
pub use files::{Document, Reading, TableFile, TableName, Watch, problem};
pub use insight::Insight;
pub use optimising::{BestReply, FixLimit, FixQuery, Reasons};
pub use queries::{Claim, Picture, Query, Seconds};
pub use reply::{HistoryMove, Outcome, Reply, Stated};
pub use settings::{Settings, Strictness};
pub use sheets::Sheet;
pub use streams::{Cut, ModelStream, Recording, StepStream};
