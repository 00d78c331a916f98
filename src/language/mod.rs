//! Text to constraints, in stages: tokens, a tree, and lowering to clauses. It reads no file.

mod claim;
pub mod clean;
pub mod diagnostic;
pub mod directive;
mod lower;
pub mod number_line;
pub mod parse;
pub mod spell;
pub mod statement;

pub use claim::claim;
pub use clean::clean;
pub use diagnostic::{Diagnostic, Fault, Place, Severity, cite, closest, span_of};
pub use directive::{id_ranges, known_lits, split_word};
pub use parse::lexer::{LATEX, tokens};
pub use parse::token::TokenKind;
pub use statement::{Grouping, Statement};
