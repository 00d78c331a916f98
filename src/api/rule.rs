//! The builders of constraints, for programs that model a problem of their own.

use super::{Literal, Priority};
use crate::logic::{Clause, Draft, Lit, Vars};

/// A constraint, ready for [`Solver::require`](crate::Solver::require).
///
/// ```
/// use twosat::{Rule, Solver};
///
/// let mut solver = Solver::new();
/// solver.require(Rule::at_most_one(["red", "green", "blue"]).because("a lamp has one colour"))?;
/// solver.require(Rule::either("red", "green"))?;
/// assert_eq!(solver.count().to_string(), "2");
/// # Ok::<(), twosat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rule {
    build: fn(&mut Draft<'_>, &[Lit]),
    pub(super) literals: Vec<Literal>,
    pub(super) reason: String,
    pub(super) priority: Priority,
}

impl Rule {
    /// The literal holds.
    pub fn force(literal: impl Into<Literal>) -> Self {
        Self::new([literal], |draft, lits| draft.force(lits[0]))
    }

    /// At least one of the two holds.
    pub fn either(a: impl Into<Literal>, b: impl Into<Literal>) -> Self {
        Self::new([a.into(), b.into()], |draft, lits| draft.either(lits[0], lits[1]))
    }

    /// If `a` holds, so does `b`.
    pub fn implies(a: impl Into<Literal>, b: impl Into<Literal>) -> Self {
        Self::either(!a.into(), b)
    }

    /// Exactly one of the two holds. Negate one, and they are the same.
    pub fn differ(a: impl Into<Literal>, b: impl Into<Literal>) -> Self {
        Self::new([a.into(), b.into()], |draft, lits| draft.differ(lits[0], lits[1]))
    }

    /// No two of the literals hold. A repeated one counts twice. Its size is linear in theirs.
    pub fn at_most_one(literals: impl IntoIterator<Item = impl Into<Literal>>) -> Self {
        Self::new(literals, |draft, lits| draft.at_most_one(lits))
    }

    /// All the literals hold, with one exception at most. Its size is linear in theirs.
    pub fn all_but_one(literals: impl IntoIterator<Item = impl Into<Literal>>) -> Self {
        Self::new(literals, |draft, lits| draft.all_but_one(lits))
    }

    /// Gives the rule a comment, which explanations quote.
    #[must_use]
    pub fn because(self, reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), ..self }
    }

    /// Makes the rule a must or a wish, or gives it a weight.
    #[must_use]
    pub fn with_priority(self, priority: Priority) -> Self {
        Self { priority, ..self }
    }

    fn new(literals: impl IntoIterator<Item = impl Into<Literal>>, build: fn(&mut Draft<'_>, &[Lit])) -> Self {
        Self {
            build,
            literals: literals.into_iter().map(Into::into).collect(),
            reason: String::new(),
            priority: Priority::default(),
        }
    }

    pub(super) fn clauses(&self, vars: &mut Vars) -> Vec<Clause> {
        let lits: Vec<Lit> = self.literals.iter().map(|literal| literal.intern(vars)).collect();
        let mut clauses = Vec::new();
        (self.build)(&mut Draft::new(vars, &mut clauses), &lits);
        clauses
    }
}
