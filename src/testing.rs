//! Small formulas and a brute-force oracle for the unit tests.

use fastrand::Rng;

use crate::language::spell;
use crate::logic::{Clause, Draft, Formula, Line, Lit, Model, Origin, SourceId, Var, Words};

/// The literal with this DIMACS number.
pub fn lit(number: i32) -> Lit {
    Var::from_index(number.unsigned_abs() as usize - 1).is(number > 0)
}

pub fn random_lit(rng: &mut Rng, vars: usize) -> Lit {
    Var::from_index(rng.usize(..vars)).is(rng.bool())
}

/// Units, tautologies and repeats all occur.
pub fn random_clauses(rng: &mut Rng, vars: usize, count: usize) -> Vec<Clause> {
    (0..count).map(|_| Clause::new(random_lit(rng, vars), random_lit(rng, vars))).collect()
}

/// A constraint for each clause, over the declared variables `x1` to `x{vars}`.
pub fn formula(vars: usize, clauses: &[Clause]) -> Formula {
    let mut formula = Formula::default();
    formula.vars.declare_numbers(vars as u64).unwrap();
    formula.extend_plain(Origin { source: SourceId::TYPED, line: Line::FIRST }, 1, clauses).unwrap();
    formula
}

/// Adds one constraint of any number of clauses, worded as those clauses.
pub fn add(formula: &mut Formula, build: impl FnOnce(&mut Draft)) {
    let mut clauses = Vec::new();
    build(&mut Draft::new(&mut formula.vars, &mut clauses));
    let origin = Origin { source: SourceId::TYPED, line: Line(formula.next_id().number() as u32) };
    let words = Words::typed(&spell::clauses(&formula.vars, &clauses), "");
    formula.add(origin, words, |draft| clauses.iter().for_each(|&clause| draft.clause(clause))).unwrap();
}

/// Every model, by trying every assignment, in counting order.
pub fn brute_models(vars: usize, clauses: &[Clause]) -> impl Iterator<Item = Model> {
    let assignment =
        move |bits: u32| Model::from_true((0..vars).filter(|var| bits >> (vars - 1 - var) & 1 == 1).collect());
    (0..1u32 << vars).map(assignment).filter(|model| clauses.iter().all(|&clause| model.satisfies(clause)))
}

pub fn brute_satisfiable(vars: usize, clauses: &[Clause]) -> bool {
    brute_models(vars, clauses).next().is_some()
}
