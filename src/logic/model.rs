//! A value for every variable.

use super::{Bits, Clause, Lit, Var};

/// An assignment. A variable that was never set is false.
#[derive(Clone, Debug, Default)]
pub struct Model(Bits);

impl Model {
    /// Everything false, with room for `vars` variables.
    pub fn new(vars: usize) -> Self {
        Self(Bits::new(vars))
    }

    /// The assignment in which exactly the variables with these indices are true.
    pub fn from_true(indices: Bits) -> Self {
        Self(indices)
    }

    #[inline]
    pub fn value(&self, var: Var) -> bool {
        self.0.get(var.index())
    }

    pub fn true_vars(&self) -> impl Iterator<Item = Var> {
        self.0.iter().map(Var::from_index)
    }

    /// The literal of `var` that holds.
    #[inline]
    pub fn lit(&self, var: Var) -> Lit {
        var.is(self.value(var))
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.value(lit.var()) == lit.is_positive()
    }

    #[inline]
    pub fn satisfies(&self, clause: Clause) -> bool {
        clause.pair().is_some_and(|[a, b]| self.holds(a) | self.holds(b))
    }

    #[inline]
    pub fn make_true(&mut self, lit: Lit) {
        self.0.set(lit.var().index(), lit.is_positive());
    }
}
