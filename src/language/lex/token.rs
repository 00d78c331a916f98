//! The words and symbols of the language.

use std::ops::Range;

use crate::language::Edition;
use crate::language::spell::starts_name;

/// An operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    And,
    Nand,
    Xor,
    Or,
    Nor,
    Implies,
    Same,
    Differ,
}

impl Binary {
    /// Higher binds tighter.
    pub fn strength(self) -> u8 {
        match self {
            Self::And | Self::Nand => 5,
            Self::Xor => 4,
            Self::Or | Self::Nor => 3,
            Self::Implies => 2,
            Self::Same | Self::Differ => 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub fn closer(self) -> &'static str {
        match self {
            Self::Round => ")",
            Self::Square => "]",
            Self::Curly => "}",
        }
    }
}

/// How many of a list of literals may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    AtMost,
    AtLeast,
    Exactly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A variable's name in any spelling; `lex::name` reads it.
    Name,
    /// Digits. The value saturates.
    Number(u64),
    /// A loop or a range among literals, which only the expansion stage makes.
    Spread,
    /// A chain of comparisons, which only the expansion stage makes: the links from `first` up to `end`.
    Comparison {
        first: u32,
        end: u32,
    },
    Constant(bool),
    Not,
    /// A trailing `'`.
    Prime,
    /// `+` where an operand belongs.
    Plus,
    Binary(Binary),
    /// `=`, `==` (true) or `!=` (false), after which `0` and `1` are values.
    Equals(bool),
    /// `^`, whose meaning depends on the rest of the statement.
    Caret,
    /// `:=`
    Define,
    Count(Bound),
    Open(Bracket),
    Close(Bracket),
    Separator,
    Comment,
}

impl TokenKind {
    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Name | Self::Number(_) | Self::Spread | Self::Constant(_) | Self::Prime | Self::Close(_))
            || matches!(self, Self::Comparison { .. })
    }

    pub fn starts_operand(self) -> bool {
        matches!(self, Self::Name | Self::Number(_) | Self::Constant(_) | Self::Not | Self::Count(_) | Self::Open(_))
            || matches!(self, Self::Comparison { .. })
    }

    pub fn is_infix(self) -> bool {
        matches!(self, Self::Binary(_) | Self::Equals(_) | Self::Caret | Self::Define)
    }
}

/// A token, and the bytes of the statement that it takes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The lowest edition that reads this token of `text`.
    pub fn edition(self, text: &str) -> Edition {
        let spelling = &text[self.span()];
        let is_unquoted = self.kind == TokenKind::Name && spelling.starts_with(|c| starts_name(c) || c == '{');
        if is_unquoted && spelling.contains('.') { Edition::Second } else { Edition::First }
    }
}
