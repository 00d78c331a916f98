//! A literal by name, which means the same in every solver.

use std::fmt;
use std::ops::Not;
use std::sync::Arc;

use crate::language::spell;
use crate::logic::{Lit, Name, NameRef, Rank, Relation, Value, Vars};

/// A variable or its negation. Wherever one is wanted, a number or a name will do.
///
/// In an answer it may also be a [bound](Self::is_bound) on an ordered variable, such as `art ≥ wed`.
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
    /// What a bound says when it is negative, and when it is positive.
    bound: Option<Arc<[(Relation, Value); 2]>>,
}

impl Literal {
    /// The variable's name: `x3` for the number 3.
    pub fn variable(&self) -> String {
        self.name.as_ref().to_string()
    }

    /// False for a negation, and for an upper bound.
    pub fn is_positive(&self) -> bool {
        self.is_positive
    }

    /// Whether it bounds an ordered variable. The negation of `art ≥ wed` is `art ≤ tue`.
    ///
    /// A solver takes it back wherever it takes a literal, if its variable has those values next to each other.
    pub fn is_bound(&self) -> bool {
        self.bound.is_some()
    }

    pub(super) fn of(vars: &Vars, lit: Lit) -> Self {
        let (name, bound) = match vars.name(lit.var()) {
            NameRef::Bound(of, var) => {
                let sides = [var.negative(), var.positive()].map(|side| of.bound(side));
                (of.name.clone(), Some(Arc::new(sides.map(|side| (side.relation, side.value())))))
            }
            name => (name.to_name().unwrap_or_else(|| Name::new(&name.to_string())), None),
        };
        Self { name, is_positive: lit.is_positive(), bound }
    }

    /// Whether a constraint can mention it: a bound must exist, and a true/false variable needs a name of its own.
    #[inline]
    pub(super) fn fits(&self, vars: &Vars) -> bool {
        if self.is_bound() { self.find(vars).is_some() } else { !self.names_ordered(vars) }
    }

    #[inline]
    pub(super) fn names_ordered(&self, vars: &Vars) -> bool {
        !vars.all_ordered().is_empty() && vars.find_ordered(&self.name).is_some()
    }

    /// The literal must [fit](Self::fits).
    #[inline]
    pub(super) fn intern(&self, vars: &mut Vars) -> Lit {
        self.find_bound(vars).unwrap_or_else(|| vars.intern(&self.name).is(self.is_positive))
    }

    #[inline]
    pub(super) fn find(&self, vars: &Vars) -> Option<Lit> {
        match self.bound {
            None => vars.find(self.name.as_ref()).map(|var| var.is(self.is_positive)),
            Some(_) => self.find_bound(vars),
        }
    }

    #[inline]
    fn find_bound(&self, vars: &Vars) -> Option<Lit> {
        let (relation, value) = &self.bound.as_ref()?[1];
        let of = vars.ordered(vars.find_ordered(&self.name)?);
        let rank: Rank = match value {
            _ if *relation == Relation::Greater => of.bounds.end(),
            Value::Name(name) => of.domain.rank_of_name(name)?,
            Value::Number(number) => of.bounds.end().first_where(|rank| of.domain.number(rank) >= *number),
        };
        let lit = of.bounds.at_least(rank).var().is(self.is_positive);
        (Self::of(vars, lit) == *self).then_some(lit)
    }

    pub(super) fn is_numbered(&self) -> bool {
        matches!(self.name.as_ref(), NameRef::Number(_))
    }
}

/// As in DIMACS, `3` is `x3` and `-3` its negation. `0` is the variable `x0`, which only `!` can negate.
impl From<i32> for Literal {
    #[inline]
    fn from(number: i32) -> Self {
        Self { name: Name::indexed(number.unsigned_abs().into()), is_positive: number >= 0, bound: None }
    }
}

/// The variable of this name. The text is not parsed: negate it with `!`.
impl From<&str> for Literal {
    fn from(name: &str) -> Self {
        Self { name: Name::new(name), is_positive: true, bound: None }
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

/// As the input language writes it: `x3`, `¬rain`, `"Ann comes"`, `art ≥ wed`.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::from(if self.is_positive || self.is_bound() { "" } else { "¬" });
        spell::push_name(&mut text, self.name.as_ref());
        if let Some(bound) = &self.bound {
            let (relation, value) = &bound[usize::from(self.is_positive)];
            text.extend([" ", relation.sign(), " "]);
            spell::push_value(&mut text, value);
        }
        f.pad(&text)
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
