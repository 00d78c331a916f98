//! A clause of at most two literals, in eight bytes.

use std::fmt;

use super::{Lit, Var};

/// At most two literals, of which one must hold. A unit clause holds its literal twice.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Clause([Lit; 2]);

/// Far above the limit on variables, so no real literal.
const ABSENT: Lit = Lit::from_index(u32::MAX as usize);

impl Clause {
    /// The clause that nothing satisfies.
    pub const EMPTY: Self = Self([ABSENT; 2]);

    #[inline]
    pub const fn new(a: Lit, b: Lit) -> Self {
        Self([a, b])
    }

    #[inline]
    pub const fn unit(lit: Lit) -> Self {
        Self([lit; 2])
    }

    /// The tautology by which a constraint mentions a variable that it leaves free.
    pub const fn mention(var: Var) -> Self {
        Self([var.positive(), var.negative()])
    }

    /// Both literals (equal in a unit clause), or `None` for the empty clause.
    #[inline]
    pub fn pair(self) -> Option<[Lit; 2]> {
        (!self.is_empty()).then_some(self.0)
    }

    /// The distinct literals.
    pub fn lits(self) -> impl Iterator<Item = Lit> + Clone {
        let width = if self.is_empty() { 0 } else { 1 + usize::from(self.0[0] != self.0[1]) };
        self.0.into_iter().take(width)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0[0] == ABSENT
    }

    #[inline]
    pub fn is_unit(self) -> bool {
        self.0[0] == self.0[1] && !self.is_empty()
    }

    #[inline]
    pub fn is_tautology(self) -> bool {
        self.0[0] == !self.0[1]
    }

    /// The same clause with its literals in order, so that equal clauses compare equal.
    #[inline]
    pub fn sorted(self) -> Self {
        let [a, b] = self.0;
        Self([a.min(b), a.max(b)])
    }

    /// The implications `(from, to)` that say the same: two, one for a unit, none for a tautology.
    #[inline]
    pub fn arcs(self) -> impl DoubleEndedIterator<Item = (Lit, Lit)> + Clone {
        let [a, b] = self.0;
        let count = if self.is_empty() || self.is_tautology() { 0 } else { 1 + usize::from(a != b) };
        [(!a, b), (!b, a)].into_iter().take(count)
    }

    /// The clause with each literal replaced.
    #[inline]
    pub fn map(self, mut replace: impl FnMut(Lit) -> Lit) -> Self {
        // `array::map` is not inlined here.
        self.pair().map_or(self, |[a, b]| Self([replace(a), replace(b)]))
    }
}

impl fmt::Debug for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.lits()).finish()
    }
}
