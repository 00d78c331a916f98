//! Turns bytes into constraints: decoding, the grammar, number files, and reduction to clauses.

mod error;
pub mod spell;

pub use error::{Diagnostic, Place, Severity};
