//! A statement's text to tokens, and its tokens to a tree.

pub mod advice;
pub mod expr;
pub mod grammar;
pub mod lexer;
pub mod lists;
pub mod source;
pub mod token;
