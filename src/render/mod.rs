//! Turns replies and errors into text tagged by meaning, and into JSON, DOT, SVG and LaTeX. It decides nothing.

mod page;
pub mod trace;

pub use page::{Glyphs, Link, Page, Row, Tag};
