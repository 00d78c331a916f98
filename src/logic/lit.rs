//! Variables and literals as dense four-byte indices.

use std::fmt;
use std::ops::Not;

/// A variable's place in its formula. Users' names and numbers live in [`Vars`](super::Vars).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that says this variable has `value`.
    #[inline]
    pub const fn is(self, value: bool) -> Lit {
        Lit(self.0 << 1 | !value as u32)
    }

    #[inline]
    pub const fn positive(self) -> Lit {
        self.is(true)
    }

    #[inline]
    pub const fn negative(self) -> Lit {
        self.is(false)
    }
}

/// A variable or its negation. Variable `v` has the literal indices `2v` and `2v + 1` (negated).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub const fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Every literal of the first `vars` variables.
    pub fn all(vars: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..2 * vars).map(Self::from_index)
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_positive() { "" } else { "-" };
        write!(f, "{sign}{}", self.var().index() + 1)
    }
}
