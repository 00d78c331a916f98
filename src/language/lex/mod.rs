//! The first stage: text to tokens.

mod label;
pub(super) mod lexer;
mod priority;
mod signs;
mod slice;
mod token;

pub use label::{as_label, is_roman, split_label};
pub use lexer::{is_same_word, name, name_text, spells_itself, tokens};
pub use priority::{PriorityWord, is_weight_word, split_priority_word};
pub use slice::{TokenSlice, WrittenName};
pub use token::{Binary, Bound, Bracket, Token, TokenKind};
