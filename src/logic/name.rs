//! What users call a variable.

use std::fmt;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::{Ordered, Var};

/// The `k` of the numbered variable `xk`: 1 to 2,147,483,647.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(u32);

impl Number {
    pub const MAX: u32 = i32::MAX as u32;

    #[inline]
    pub fn new(k: u64) -> Option<Self> {
        (1..=u64::from(Self::MAX)).contains(&k).then_some(Self(k as u32))
    }

    /// The number of the variable at `index` in a formula that declares `x1`, `x2`, … first.
    #[inline]
    pub fn at(index: usize) -> Self {
        Self(index as u32 + 1)
    }

    #[inline]
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

/// A variable's name, in the one form that all its spellings share.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Number(Number),
    Text(Arc<str>),
}

impl Name {
    /// `x1`, `x_1`, `x_{1}` and `x₁` are number 1; any other text is itself, in NFC.
    pub fn new(text: &str) -> Self {
        match subscript_of_x(text) {
            Some(k) => Self::indexed(k),
            None if text.is_ascii() => Self::Text(text.into()),
            None => Self::Text(text.nfc().collect::<String>().into()),
        }
    }

    /// The variable `xk`, which is a numbered one if `k` is in range.
    #[inline]
    pub fn indexed(k: u64) -> Self {
        Number::new(k).map_or_else(|| Self::Text(format!("x{k}").into()), Self::Number)
    }

    #[inline]
    pub fn as_ref(&self) -> NameRef<'_> {
        match self {
            Self::Number(number) => NameRef::Number(*number),
            Self::Text(text) => NameRef::Text(text),
        }
    }
}

fn subscript_of_x(text: &str) -> Option<u64> {
    let rest = text.strip_prefix('x')?;
    let braced = rest.strip_prefix("_{").and_then(|rest| rest.strip_suffix('}'));
    let digits = braced.or_else(|| rest.strip_prefix('_')).unwrap_or(rest);
    // `x01` stays apart from `x1`: it may well mean row 0, column 1.
    if digits.is_empty() || digits.starts_with(['0', '₀']) && digits.chars().count() > 1 {
        return None;
    }
    digits.chars().try_fold(0u64, |k, c| {
        let digit = c.to_digit(10).or_else(|| ('₀'..='₉').contains(&c).then(|| c as u32 - '₀' as u32))?;
        k.checked_mul(10)?.checked_add(digit.into())
    })
}

/// A borrowed name, or the lack of one. It displays bare, without quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameRef<'a> {
    Number(Number),
    Text(&'a str),
    /// One of the bounds of an ordered variable. It displays as its positive literal.
    Bound(&'a Ordered, Var),
    /// A variable that an encoding made up, which users never see.
    Helper,
}

#[cfg(feature = "cli")]
impl<'a> NameRef<'a> {
    /// The `[ann]` of `seat[ann]`, if that is its stem.
    pub fn indices_after(self, stem: &Name) -> Option<&'a str> {
        let Self::Text(text) = self else { return None };
        let (own, indices) = text.split_at(text.find('[')?);
        (Name::new(own) == *stem).then_some(indices)
    }
}

impl NameRef<'_> {
    pub fn to_name(self) -> Option<Name> {
        match self {
            Self::Number(number) => Some(Name::Number(number)),
            Self::Text(text) => Some(Name::Text(text.into())),
            Self::Bound(..) | Self::Helper => None,
        }
    }
}

impl fmt::Display for NameRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "x{}", number.get()),
            Self::Text(text) => f.write_str(text),
            Self::Bound(of, var) => of.bound(var.positive()).fmt(f),
            Self::Helper => f.write_str("(helper)"),
        }
    }
}
