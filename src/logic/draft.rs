//! The builders that turn everyday rules into clauses.

use super::{Clause, Lit, Var, Vars, at_most_one};

/// The clauses of a constraint in the making.
pub struct Draft<'a> {
    vars: &'a mut Vars,
    clauses: &'a mut Vec<Clause>,
}

impl<'a> Draft<'a> {
    /// A draft that appends to `clauses`, and takes its helper variables from `vars`.
    #[inline]
    pub fn new(vars: &'a mut Vars, clauses: &'a mut Vec<Clause>) -> Self {
        Self { vars, clauses }
    }

    #[inline]
    pub fn clause(&mut self, clause: Clause) {
        self.clauses.push(clause);
    }

    /// At least one of the two holds.
    #[inline]
    pub fn either(&mut self, a: Lit, b: Lit) {
        self.clause(Clause::new(a, b));
    }

    #[inline]
    pub fn force(&mut self, lit: Lit) {
        self.clause(Clause::unit(lit));
    }

    #[inline]
    pub fn not_both(&mut self, a: Lit, b: Lit) {
        self.either(!a, !b);
    }

    /// Exactly one of the two holds.
    #[inline]
    pub fn differ(&mut self, a: Lit, b: Lit) {
        self.either(a, b);
        self.not_both(a, b);
    }

    /// Asks nothing of the variable, but makes it exist.
    pub fn mention(&mut self, var: Var) {
        self.clause(Clause::mention(var));
    }

    /// No two of the literals hold; a repeated one counts twice. Linear in size.
    pub fn at_most_one(&mut self, lits: &[Lit]) {
        if let [only] = lits {
            self.mention(only.var());
        } else if lits.len() < at_most_one::WORTHWHILE {
            for (place, &a) in lits.iter().enumerate() {
                lits[place + 1..].iter().for_each(|&b| self.not_both(a, b));
            }
        } else {
            at_most_one::encode(lits, self.vars, self.clauses);
        }
    }

    /// No two of the literals fail.
    pub fn all_but_one(&mut self, lits: &[Lit]) {
        self.at_most_one(&lits.iter().map(|&lit| !lit).collect::<Vec<Lit>>());
    }
}
