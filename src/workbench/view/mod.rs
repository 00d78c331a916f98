//! Turns replies and errors into text tagged by meaning, and into JSON, DOT, SVG and LaTeX. It decides nothing.

pub mod export;
mod graph;
pub mod help;
pub mod json;
pub mod listing;
mod out;
mod picture;
pub mod reply;
pub mod solution;
pub mod status;
pub mod tour;
pub mod trace;
pub mod typing;

pub use graph::{Direction, GraphView, View};
pub use out::{Flow, Manner, Out};
pub use picture::{PictureIndex, Scene};
