//! Words a reply, as text tagged by meaning or as JSON. It never searches, and never writes a file.

pub mod best;
pub mod check;
pub mod clause_form;
pub mod csv;
pub mod fix;
mod graph;
pub mod help;
pub mod json;
pub mod layout;
pub mod listing;
mod models;
mod out;
mod redundancy;
pub mod reply;
pub mod rules;
pub mod solution;
pub mod status;
pub mod tour;
pub mod trace;
pub mod typing;
mod why;

pub use graph::{Direction, GraphKind, GraphView};
pub use out::{Flow, Manner, Out};
