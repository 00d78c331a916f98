//! Files of number lines, bare or under an `N M` header, and the parts of their reader that DIMACS shares.

mod buffer;
mod file;
#[cfg(test)]
mod tests;
mod tuned;

pub use buffer::{ClauseBuffer, LineParser};
pub use file::{FirstLine, declaration_read_as_comment, is_comment_among_numbers, scan};
pub use tuned::{Gap, Layout};
