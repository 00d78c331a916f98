//! The first stage: text to tokens.

pub(super) mod lexer;
mod slice;
mod token;

pub use lexer::{name, tokens};
pub use slice::{TokenSlice, WrittenName};
pub use token::{Binary, Bound, Bracket, Token, TokenKind};
