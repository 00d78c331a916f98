//! Turns replies and errors into text tagged by meaning, and into JSON, DOT, SVG and LaTeX. It decides nothing.

pub mod export;
mod graph;
mod page;
pub mod trace;
mod picture;

pub use graph::{Direction, GraphView, View};
pub use page::{Glyphs, Link, Page, Row, Tag};
pub use picture::{Atlas, Scene};
