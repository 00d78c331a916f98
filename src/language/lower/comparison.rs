//! A linear comparison of at most two ordered variables, and its clauses over their bounds.

use crate::logic::{Clause, Lit, Ordered, OrderedId, Rank, Relation, Vars};

/// A whole-number multiple of an ordered variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub factor: i64,
    pub of: OrderedId,
}

/// The sum of the terms stands in this relation to the constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// At most two, of different variables, and no factor is zero.
    pub terms: Vec<Term>,
    pub relation: Relation,
    pub constant: i64,
}

impl Comparison {
    /// Whether it holds, given each variable's rank.
    pub fn holds(&self, vars: &Vars, rank: impl Fn(OrderedId) -> Rank) -> bool {
        let sum = self.terms.iter().map(|term| term.at(vars, rank(term.of))).fold(0, i128::saturating_add);
        self.relation.admits(sum.cmp(&self.constant.into()))
    }

    /// The ranks of one variable at which the sum reaches and passes the constant, given the other's rank.
    pub fn crossings(&self, vars: &Vars, of: OrderedId, other: impl Fn(OrderedId) -> Rank) -> Option<[Rank; 2]> {
        let term = self.terms.iter().find(|term| term.of == of)?;
        let rest = self.terms.iter().filter(|term| term.of != of).map(|term| term.at(vars, other(term.of)));
        let wanted = i128::from(self.constant) - rest.sum::<i128>();
        let (end, sign) = (vars.ordered(of).bounds.end(), i128::from(term.factor.signum()));
        Some([0, 1].map(|past| end.first_where(|rank| sign * term.at(vars, rank) >= sign * wanted + past)))
    }

    /// The clauses that say that it stands in `relation`, at most one for each value and direction.
    /// `None` for `!=`, which is a choice between two comparisons.
    pub fn clauses(&self, vars: &Vars, relation: Relation) -> Option<Vec<Clause>> {
        let constant = i128::from(self.constant);
        Some(match relation {
            Relation::Less => self.at_most(vars, 1, constant - 1),
            Relation::AtMost => self.at_most(vars, 1, constant),
            Relation::AtLeast => self.at_most(vars, -1, -constant),
            Relation::Greater => self.at_most(vars, -1, -constant - 1),
            Relation::Equal => {
                let mut both = [self.at_most(vars, -1, -constant), self.at_most(vars, 1, constant)].concat();
                let is_given =
                    |clause: &Clause| self.terms.iter().any(|it| vars.ordered(it.of).bounds.ends().contains(clause));
                both.retain(|clause| !is_given(clause));
                both
            }
            Relation::Unequal => return None,
        })
    }

    /// The clauses for "the sum, times `sign`, is at most `most`".
    fn at_most(&self, vars: &Vars, sign: i128, most: i128) -> Vec<Clause> {
        let rising = |term: &Term| Rising { of: vars.ordered(term.of), factor: sign * i128::from(term.factor) };
        match &self.terms[..] {
            [] if most >= 0 => Vec::new(),
            [] => vec![Clause::EMPTY],
            [only] => {
                let only = rising(only);
                vec![Clause::unit(!only.reaches(only.end().first_where(|level| only.at(level) > most)))]
            }
            [a, b, ..] => staircase(&rising(a), &rising(b), most),
        }
    }
}

impl Term {
    fn at(self, vars: &Vars, rank: Rank) -> i128 {
        i128::from(self.factor) * i128::from(vars.ordered(self.of).domain.number(rank))
    }
}

/// A term whose values are ranked by what they add to the sum.
struct Rising<'a> {
    of: &'a Ordered,
    factor: i128,
}

impl Rising<'_> {
    fn end(&self) -> Rank {
        self.of.bounds.end()
    }

    fn at(&self, level: Rank) -> i128 {
        let rank = if self.factor > 0 { level } else { Rank(self.end().0 - 1 - level.0) };
        self.factor * i128::from(self.of.domain.number(rank))
    }

    /// It adds at least what it does at this level.
    fn reaches(&self, level: Rank) -> Lit {
        let bounds = self.of.bounds;
        if self.factor > 0 { bounds.at_least(level) } else { !bounds.at_least(Rank(self.end().0 - level.0)) }
    }
}

/// A clause for each least pair of levels whose sum is too much.
fn staircase(a: &Rising<'_>, b: &Rising<'_>, most: i128) -> Vec<Clause> {
    let (mut clauses, mut too_high) = (Vec::new(), b.end());
    for level in (0..a.end().0).map(Rank) {
        let before = too_high;
        while too_high > Rank::LEAST && a.at(level).saturating_add(b.at(Rank(too_high.0 - 1))) > most {
            too_high.0 -= 1;
        }
        if too_high < before {
            clauses.push(Clause::new(!a.reaches(level), !b.reaches(too_high)));
        }
    }
    clauses
}
