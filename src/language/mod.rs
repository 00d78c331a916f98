//! Text to constraints, in stages: `lex` makes tokens, `parse` a tree that keeps names and spans, and `lower` clauses.
//! `expand` lowers a tree once for each binding of its loops.
//!
//! A [`Statement`] collects lines and takes them through the stages. Nothing here reads a file.

pub mod assumption;
mod claim;
pub mod clean;
pub mod diagnostic;
pub mod directive;
mod edition;
mod expand;
mod indices;
#[cfg(feature = "cli")]
mod keywords;
pub mod lex;
mod lower;
#[cfg(feature = "cli")]
mod mentions;
pub mod number_line;
mod parse;
pub mod spell;
mod statement;
#[cfg(test)]
mod tests;
mod usual;
mod warnings;

#[cfg(feature = "cli")]
pub use self::{
    assumption::known_lits,
    diagnostic::{closest, span_of},
    directive::{id_ranges, split_word},
    indices::split_indices,
    keywords::keywords,
    lex::{TokenKind, lexer::LATEX, split_label, tokens},
    mentions::Mentions,
};
pub use claim::claim;
pub use clean::{clean, cleaned};
pub use diagnostic::{Diagnostic, ErrorKind, Fault, Place, Severity, cite};
pub use edition::Edition;
pub use lower::Grouping;
pub use statement::Statement;
pub use statement::advice::FailedDeclarations;
pub use usual::UsualLines;
pub use warnings::Context;
