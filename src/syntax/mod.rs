//! Turns bytes into constraints: decoding, the grammar, number files, and reduction to clauses.

mod advice;
mod claim;
mod clean;
mod decode;
mod dimacs;
mod directive;
mod distribute;
mod error;
mod expr;
mod file;
mod foreign;
mod grammar;
mod lexer;
mod lists;
mod named_dimacs;
mod number_file;
mod number_line;
mod outline;
mod quick;
mod reduce;
pub mod revise;
mod rewrite;
pub mod saved;
mod sheet;
mod source;
pub mod spell;
mod statement;
#[cfg(test)]
mod tests;
mod text;
mod token;
mod truth_table;
mod unpack;

pub use claim::claim;
pub use clean::clean;
pub use decode::{Encoding, Stored, decode, has_plain_lines};
pub use dimacs::is_header as is_dimacs_header;
pub use directive::{id_ranges, known_lits, split_word};
pub use error::{Diagnostic, Fault, Place, Severity, cite, closest, span_of};
pub use file::{Format, read};
pub use lexer::{LATEX, tokens};
pub use named_dimacs::{Numbering, write_dimacs};
pub use outline::{Outline, is_same_constraint};
pub use statement::{Grouping, Statement};
pub use token::Kind;
pub use unpack::{is_packed, line_too_long, read_bytes};
