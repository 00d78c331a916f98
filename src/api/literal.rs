//! A literal by name, which means the same in every solver.

use std::fmt;
use std::ops::Not;

use crate::language::spell;
use crate::logic::{Lit, Name, NameRef, Vars};

/// A variable or its negation. Wherever one is wanted, a number or a name will do.
///
/// ```
/// use twosat::Literal;
///
/// assert_eq!(Literal::from(-3), !Literal::from("x3"));
/// assert_eq!((!Literal::from("rain")).to_string(), "¬rain");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Literal {
    name: Name,
    is_positive: bool,
}

impl Literal {
    /// The variable's name: `x3` for the number 3.
    pub fn variable(&self) -> String {
        self.name.as_ref().to_string()
    }

    /// False for a negation.
    pub fn is_positive(&self) -> bool {
        self.is_positive
    }

    pub(super) fn of(vars: &Vars, lit: Lit) -> Self {
        let name = vars.name(lit.var());
        Self { name: name.to_name().unwrap_or_else(|| Name::new(&name.to_string())), is_positive: lit.is_positive() }
    }

    #[inline]
    pub(super) fn intern(&self, vars: &mut Vars) -> Lit {
        vars.intern(&self.name).is(self.is_positive)
    }

    #[inline]
    pub(super) fn find(&self, vars: &Vars) -> Option<Lit> {
        vars.find(self.name.as_ref()).map(|var| var.is(self.is_positive))
    }

    pub(super) fn is_numbered(&self) -> bool {
        matches!(self.name.as_ref(), NameRef::Number(_))
    }
}

/// As in DIMACS, `3` is `x3` and `-3` its negation. `0` is the variable `x0`, which only `!` can negate.
impl From<i32> for Literal {
    #[inline]
    fn from(number: i32) -> Self {
        Self { name: Name::indexed(number.unsigned_abs().into()), is_positive: number >= 0 }
    }
}

/// The variable of this name. The text is not parsed: negate it with `!`.
impl From<&str> for Literal {
    fn from(name: &str) -> Self {
        Self { name: Name::new(name), is_positive: true }
    }
}

impl From<String> for Literal {
    fn from(name: String) -> Self {
        name.as_str().into()
    }
}

impl From<&Self> for Literal {
    fn from(literal: &Self) -> Self {
        literal.clone()
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_positive: !self.is_positive, ..self }
    }
}

impl Not for &Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        !self.clone()
    }
}

/// As the input language writes it: `x3`, `¬rain`, `"Ann comes"`.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::from(if self.is_positive { "" } else { "¬" });
        spell::push_name(&mut text, self.name.as_ref());
        f.pad(&text)
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
