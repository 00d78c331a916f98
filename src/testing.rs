//! Small formulas and a brute-force oracle for the unit tests.

use std::time::Duration;

use fastrand::Rng;

use crate::language::spell;
use crate::logic::{
    Budget, Clause, ConstraintId, Draft, Formula, Instance, Line, Lit, Model, Origin, Premise, Signal, SourceId, Var,
    Vars, Words,
};
use crate::solve::solve;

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

pub fn id(index: usize) -> Premise {
    Premise::Constraint(ConstraintId::from_index(index))
}

/// Variables from `shown` on are helpers.
pub fn instance(shown: usize, constraints: &[Vec<Clause>], assumed: &[Lit]) -> Instance {
    let numbered = constraints.iter().enumerate().flat_map(|(index, all)| all.iter().map(move |&one| (one, id(index))));
    let assumptions = assumed.iter().map(|&lit| (Clause::unit(lit), Premise::Assumption(lit)));
    let (clauses, premises): (Vec<_>, _) = numbered.chain(assumptions).filter(|pair| !pair.0.is_tautology()).unzip();
    let vars = clauses.iter().flat_map(|clause| clause.lits()).map(|lit| lit.var().index() + 1).fold(shown, usize::max);
    Instance::new(vars, clauses, premises, (0..shown).map(Var::from_index).collect())
}

pub fn plain(clauses: &[Clause]) -> Instance {
    let vars = clauses.iter().flat_map(|clause| clause.lits()).map(|lit| lit.var().index() + 1).max();
    instance(vars.unwrap_or(0), &clauses.iter().map(|&clause| vec![clause]).collect::<Vec<_>>(), &[])
}

/// Up to eleven premises of every kind, or if not `compound` of one clause each.
fn random_instance(rng: &mut Rng, compound: bool) -> Instance {
    let shown = rng.usize(2..=if compound { 9 } else { 5 });
    let mut vars = Vars::default();
    (0..shown).for_each(|_| _ = vars.helper());
    let mut constraints = vec![Vec::new(); rng.usize(4..=9)];
    for clauses in &mut constraints {
        let lits: Vec<Lit> = (0..7).map(|_| random_lit(rng, shown)).collect();
        let mut draft = Draft::new(&mut vars, clauses);
        match rng.usize(if compound { 0..100 } else { 0..41 }) {
            0 if rng.bool() => draft.clause(Clause::EMPTY),
            0..=40 => draft.either(lits[0], lits[1]),
            41..=65 => draft.differ(lits[0], lits[1]),
            66..=80 => lits[..6].chunks(2).for_each(|pair| draft.either(pair[0], pair[1])),
            81..=90 => draft.at_most_one(&lits[..3]),
            _ => draft.at_most_one(&lits),
        }
    }
    let mut assumed: Vec<Lit> = (0..rng.usize(..5).saturating_sub(2)).map(|_| random_lit(rng, shown)).collect();
    assumed.dedup();
    instance(shown, &constraints, &assumed)
}

pub fn random_instances(seed: u64) -> impl Iterator<Item = Instance> {
    let mut rng = Rng::with_seed(seed);
    (0..800).map(move |round| random_instance(&mut rng, round % 2 == 1))
}

pub fn clauses_where(instance: &Instance, keep: impl Fn(Premise) -> bool) -> Vec<Clause> {
    instance.clauses.iter().zip(&instance.premises).filter(|pair| keep(*pair.1)).map(|pair| *pair.0).collect()
}

pub fn holds(instance: &Instance, keep: impl Fn(Premise) -> bool) -> bool {
    solve(instance.vars, &clauses_where(instance, keep)).is_some()
}

/// Whether some `size` of the premises pass the test.
pub fn any_subset(instance: &Instance, size: usize, test: impl Fn(&[Premise]) -> bool) -> bool {
    let mut all = instance.premises.clone();
    all.dedup();
    let subset = |mask: u32| (0..all.len()).filter(|place| mask >> place & 1 == 1).map(|place| all[place]).collect();
    (0..1u32 << all.len()).filter(|mask| mask.count_ones() as usize == size).map(subset).any(|set: Vec<_>| test(&set))
}

pub fn no_time() -> Budget {
    Budget::new(Duration::ZERO, &Signal::default())
}

/// Declares the variables that [`random_statement`] compares.
pub const ORDERED: &str = "a, b, c in 1..5";

/// A statement about `a`, `b`, `c` and `p0` to `p7`.
pub fn random_statement(rng: &mut Rng) -> String {
    let [x, y] = [(); 2].map(|()| ["a", "b", "c"][rng.usize(..3)]);
    let [p, q] = [(); 2].map(|()| format!("{}p{}", if rng.bool() { "!" } else { "" }, rng.usize(..8)));
    let (relation, value) = (["<", "<=", ">", ">="][rng.usize(..4)], rng.usize(1..6));
    match rng.u8(..12) {
        0..4 => format!("{p} -> {q}"),
        4..7 => format!("{p} -> {x} {relation} {value}"),
        7..10 => format!("{x} {relation} {y} + {}", value % 2),
        10 => format!("{x} <= {value} | {y} {relation} 3"),
        _ => format!("atmost(1, p1, p2, p3, p4, p5, p6, {p})"),
    }
}
