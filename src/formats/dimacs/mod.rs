//! DIMACS CNF, which keeps the names of variables in comments.

mod counting;
mod names;
mod read;
mod write;

pub use read::{is_comment, is_header, read};
pub use write::{Numbering, write_dimacs};
