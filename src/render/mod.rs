//! Turns replies and errors into text tagged by meaning, and into JSON, DOT, SVG and LaTeX. It decides nothing.

pub mod constraint;
pub mod diagnostic;
pub mod export;
mod graph;
pub mod help;
pub mod json;
pub mod layout;
pub mod listing;
mod out;
mod page;
mod picture;
pub mod proof;
pub mod reply;
pub mod solution;
pub mod status;
pub mod tour;
pub mod trace;
pub mod typing;
pub mod words;

pub use graph::{Direction, GraphView, View};
pub use out::{Flow, Out};
pub use page::{Glyphs, Link, Page, Row, Tag};
pub use picture::{Atlas, Scene};
