//! Variables whose values have an order, in the order encoding: one true/false variable for each "at least this".
//!
//! To the solver these bounds are ordinary literals. The clauses that tie them together are the variable's *range*.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{Clause, Declared, Lit, Model, Name, Value, Var};

/// The values of a declaration, from the least to the greatest. There is at least one, and none twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Domain {
    /// `len` whole numbers in a row.
    Interval {
        least: i64,
        len: u32,
    },
    Numbers(Box<[i64]>),
    Names(Box<[Arc<str>]>),
}

/// A value's place in its domain, from 0. The place after the last stands for "beyond them all".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(pub u32);

impl Rank {
    pub const LEAST: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    /// The least rank below this one that passes the test, or else this one. All after one that passes must pass.
    pub fn first_where(self, passes: impl Fn(Self) -> bool) -> Self {
        let (mut low, mut high) = (Self::LEAST, self);
        while low < high {
            let middle = Self(low.0.midpoint(high.0));
            if passes(middle) { high = middle } else { low = middle.next() }
        }
        low
    }
}

impl Domain {
    /// The rank after the last.
    pub fn end(&self) -> Rank {
        Rank(match self {
            Self::Interval { len, .. } => *len,
            Self::Numbers(numbers) => numbers.len() as u32,
            Self::Names(names) => names.len() as u32,
        })
    }

    pub fn value(&self, rank: Rank) -> Value {
        match self {
            Self::Names(names) => Value::Name(Arc::clone(&names[rank.index()])),
            _ => Value::Number(self.number(rank)),
        }
    }

    /// Its values, if they are names; and otherwise none.
    pub fn names(&self) -> &[Arc<str>] {
        match self {
            Self::Names(names) => names,
            _ => &[],
        }
    }

    pub fn rank_of_name(&self, name: &str) -> Option<Rank> {
        self.names().iter().position(|it| **it == *name).map(|place| Rank(place as u32))
    }

    /// What a value counts as in arithmetic: a name counts by its place.
    pub fn number(&self, rank: Rank) -> i64 {
        match self {
            Self::Interval { least, .. } => least + i64::from(rank.0),
            Self::Numbers(numbers) => numbers[rank.index()],
            Self::Names(_) => i64::from(rank.0),
        }
    }
}

/// An ordered variable's place among those of its formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OrderedId(pub(super) u32);

/// The bounds of one ordered variable, with no names: a run of variables, of which each implies those before it.
///
/// The first always holds and the last never does. They are kept so that a proof can start and end "by its range".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    first: Var,
    end: Rank,
}

impl Bounds {
    pub(super) fn new(first: Var, end: Rank) -> Self {
        Self { first, end }
    }

    /// The rank after that of the greatest value.
    pub fn end(self) -> Rank {
        self.end
    }

    /// The indices of the variables.
    pub fn indices(self) -> Range<usize> {
        self.first.index()..self.first.index() + self.end.index() + 1
    }

    /// The value has this rank or a higher one. Its negation says that the value is lower.
    pub fn at_least(self, rank: Rank) -> Lit {
        debug_assert!(rank <= self.end);
        Var::from_index(self.first.index() + rank.index()).positive()
    }

    pub fn at_most(self, rank: Rank) -> Lit {
        !self.at_least(rank.next())
    }

    /// The inverse of [`at_least`](Self::at_least).
    pub fn rank_of(self, var: Var) -> Rank {
        debug_assert!(self.indices().contains(&var.index()));
        Rank((var.index() - self.first.index()) as u32)
    }

    /// The rank of the value in a model of [`clauses`](Self::clauses).
    pub fn rank_in(self, model: &Model) -> Rank {
        Rank(self.end.0 - 1).first_where(|rank| model.holds(self.at_most(rank)))
    }

    /// The two facts that the range gives: at least the least value, and at most the greatest.
    pub fn ends(self) -> [Clause; 2] {
        [self.at_least(Rank::LEAST), !self.at_least(self.end)].map(Clause::unit)
    }

    /// What makes the bounds stand for exactly one value.
    pub fn clauses(self) -> impl Iterator<Item = Clause> {
        let steps = (0..self.end.0).map(Rank).map(move |rank| Clause::new(self.at_most(rank), self.at_least(rank)));
        self.ends().into_iter().chain(steps)
    }
}

/// A declared variable, such as `math` of `math in {mon, tue, wed}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ordered {
    pub name: Name,
    pub domain: Arc<Domain>,
    pub bounds: Bounds,
}

impl Ordered {
    pub fn declared(&self) -> Declared {
        Declared { name: self.name.clone(), domain: Arc::clone(&self.domain) }
    }

    /// The bounds that say how it relates to a value. `None` for a name that it cannot take, and for "unequal".
    pub fn lits(&self, relation: Relation, value: &Value) -> Option<Vec<Lit>> {
        let (domain, end) = (&self.domain, self.bounds.end);
        let number = match value {
            Value::Name(name) => domain.number(domain.rank_of_name(name)?),
            Value::Number(number) if domain.names().is_empty() => *number,
            Value::Number(_) => return None,
        };
        let at_least = self.bounds.at_least(end.first_where(|rank| domain.number(rank) >= number));
        let greater = self.bounds.at_least(end.first_where(|rank| domain.number(rank) > number));
        Some(match relation {
            Relation::Less => vec![!at_least],
            Relation::AtMost => vec![!greater],
            Relation::Equal => vec![at_least, !greater],
            Relation::Unequal => return None,
            Relation::AtLeast => vec![at_least],
            Relation::Greater => vec![greater],
        })
    }

    pub fn value_in(&self, model: &Model) -> Value {
        self.domain.value(self.bounds.rank_in(model))
    }

    /// What a literal of one of its bounds says.
    pub fn bound(&self, lit: Lit) -> Bound<'_> {
        let rank = self.bounds.rank_of(lit.var());
        let before = Rank(rank.0.saturating_sub(1));
        let (relation, rank) = match lit.is_positive() {
            true if rank == self.bounds.end => (Relation::Greater, before),
            true => (Relation::AtLeast, rank),
            false if rank == Rank::LEAST => (Relation::Less, rank),
            false => (Relation::AtMost, before),
        };
        Bound { of: self, relation, rank }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Relation {
    /// Whether it holds between two things that compare so.
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::AtMost => "≤",
            Self::Unequal => "≠",
            Self::AtLeast => "≥",
            _ => self.ascii(),
        }
    }

    pub fn ascii(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        }
    }
}

/// A literal in the user's terms. It displays bare: `art>=wed`. Only a bound outside the range is strict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound<'a> {
    pub of: &'a Ordered,
    pub relation: Relation,
    pub rank: Rank,
}

impl Bound<'_> {
    pub fn value(self) -> Value {
        self.of.domain.value(self.rank)
    }
}

impl fmt::Display for Bound<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.of.name.as_ref(), self.relation.ascii(), self.value())
    }
}
