//! An explanation or an error as text tagged by meaning. It searches for nothing.

pub mod clip;
pub mod constraint;
pub mod diagnostic;
pub mod page;
pub mod proof;
pub mod words;

pub use page::{Glyphs, Page, Row, RowLink, Tag};
