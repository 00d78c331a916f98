//! How much a constraint matters: a must, a plain rule or a wish, and its weight.

use std::fmt;

use super::limits;

/// What it costs to drop a constraint, or to give up a wish. Those of one formula add up to at most [`Weight::MAX`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(u64);

impl Weight {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
    pub const MAX: Self = Self(limits::WEIGHT);

    /// `None` above [`MAX`](Self::MAX).
    pub const fn new(weight: u64) -> Option<Self> {
        if weight <= limits::WEIGHT { Some(Self(weight)) } else { None }
    }

    #[inline]
    pub const fn get(self) -> u64 {
        self.0
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Users write these as `must a`, `a weight 5` and `prefer a weight 5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Priority {
    /// It has to hold, and no fix drops it.
    Must,
    /// It has to hold, but a fix may drop it.
    Plain(Weight),
    /// A soft constraint: it plays no part in the verdict.
    Wish(Weight),
}

impl Default for Priority {
    fn default() -> Self {
        Self::Plain(Weight::ONE)
    }
}

impl Priority {
    /// A must has none.
    #[inline]
    pub fn weight(self) -> Option<Weight> {
        match self {
            Self::Must => None,
            Self::Plain(weight) | Self::Wish(weight) => Some(weight),
        }
    }

    #[inline]
    pub fn is_wish(self) -> bool {
        matches!(self, Self::Wish(_))
    }
}
