//! An explanation or an error as text tagged by meaning. It searches for nothing.

pub mod clip;
pub mod constraint;
pub mod diagnostic;
#[cfg(feature = "cli")]
pub mod elide;
mod fold;
pub mod page;
pub mod proof;
mod steps;
pub mod words;

pub use page::{Glyphs, Page, Row, RowLink, Tag};
