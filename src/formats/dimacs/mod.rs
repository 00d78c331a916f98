//! DIMACS CNF and its weighted form WCNF, which keep the names of variables in comments.

mod counting;
mod header;
mod names;
mod read;
mod weights;
mod write;

pub use header::{Dialect, is_comment, is_header};
pub use read::read;
pub use weights::is_wcnf;
pub use write::{Numbering, write_dimacs, write_wcnf};
