//! The batch solver by itself: numbered variables, and no names, reasons or undo.

use crate::logic::{Clause, Var};
use crate::solve::solve;

/// The most variables whose literals the solver can index.
const CAPACITY: usize = 1 << 30;

/// A plain solver for variables `0..n`, with the four calls of the AtCoder Library's `TwoSat`.
///
/// ```
/// let mut solver = twosat::TwoSat::new(2);
/// solver.add_clause(0, true, 1, true);
/// solver.extend([(0, false, 0, false)]);
/// assert!(solver.satisfiable());
/// assert_eq!(solver.answer(), [false, true]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct TwoSat {
    vars: usize,
    clauses: Vec<Clause>,
    answer: Vec<bool>,
}

impl TwoSat {
    /// A solver with `n` variables and no clauses. Constant time.
    pub fn new(n: usize) -> Self {
        Self { vars: n, ..Self::default() }
    }

    /// Adds the clause `xᵢ = f ∨ xⱼ = g`. An index past the last variable adds variables. Amortised constant time.
    #[inline]
    pub fn add_clause(&mut self, i: usize, f: bool, j: usize, g: bool) {
        self.vars = self.vars.max(i.max(j).saturating_add(1));
        self.clauses.push(Clause::new(Var::from_index(i).is(f), Var::from_index(j).is(g)));
    }

    /// Whether the clauses can all hold. Linear time, with no recursion. More clauses may be added afterwards.
    ///
    /// # Panics
    /// As a `Vec` does when it outgrows its capacity, which here is 2³⁰ variables and as many clauses.
    pub fn satisfiable(&mut self) -> bool {
        assert!(self.vars.max(self.clauses.len()) < CAPACITY, "capacity overflow");
        self.answer.clear();
        let Some(model) = solve(self.vars, &self.clauses) else { return false };
        self.answer.extend((0..self.vars).map(|index| model.value(Var::from_index(index))));
        true
    }

    /// The values that the last [`satisfiable`](Self::satisfiable) found; none if it found none. Constant time.
    pub fn answer(&self) -> &[bool] {
        &self.answer
    }
}

/// Each item is the arguments of [`add_clause`](TwoSat::add_clause).
impl Extend<(usize, bool, usize, bool)> for TwoSat {
    fn extend<I: IntoIterator<Item = (usize, bool, usize, bool)>>(&mut self, clauses: I) {
        let clauses = clauses.into_iter();
        self.clauses.reserve(clauses.size_hint().0);
        clauses.for_each(|(i, f, j, g)| self.add_clause(i, f, j, g));
    }
}
