//! The algorithms against brute force and each other.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::logic::{Budget, Clause, Instance, Lit, Model, Signal};
use crate::testing::{add, brute_models, formula, lit, random_clauses, random_lit};

/// The shown literals of each algorithm's model, which is checked.
fn answers(instance: &Instance) -> [Option<Vec<Lit>>; 3] {
    Algorithm::ALL.map(|algorithm| {
        let model = algorithm.solve(instance, &Budget::default()).unwrap()?;
        assert!(instance.clauses.iter().all(|&clause| model.satisfies(clause)), "{algorithm:?}");
        Some(shown(instance, &model))
    })
}

fn shown(instance: &Instance, model: &Model) -> Vec<Lit> {
    instance.shown.iter().map(|&var| model.lit(var)).collect()
}

#[test]
fn each_matches_brute_force() {
    let mut rng = Rng::with_seed(1);
    for round in 0..1500 {
        let vars = rng.usize(1..8);
        let mut instance = formula(vars, &random_clauses(&mut rng, vars, round % (3 * vars))).instance();
        rng.shuffle(&mut instance.shown);
        let first = brute_models(vars, &instance.clauses)
            .map(|model| shown(&instance, &model))
            .min_by_key(|lits| lits.iter().map(|lit| lit.is_positive()).collect::<Vec<bool>>());
        let [tarjan, marking, closure] = answers(&instance);
        assert_eq!((tarjan.is_some(), &marking, &closure), (first.is_some(), &first, &first));
    }
}

#[test]
fn they_agree_on_larger_formulas_with_helpers() {
    let mut rng = Rng::with_seed(2);
    for round in 0..60 {
        let mut formula = formula(70, &random_clauses(&mut rng, 70, 30 + round));
        let lits: Vec<Lit> = (0..9).map(|_| random_lit(&mut rng, 70)).collect();
        add(&mut formula, |draft| draft.at_most_one(&lits));
        let [tarjan, marking, closure] = answers(&formula.instance());
        assert_eq!((tarjan.is_some(), &marking), (closure.is_some(), &closure));
    }
}

#[test]
fn the_empty_clause_is_false_and_the_empty_formula_true() {
    assert_eq!(answers(&formula(1, &[Clause::EMPTY]).instance()), [None, None, None]);
    assert!(answers(&Instance::default()).iter().all(Option::is_some));
}

#[test]
fn a_long_chain_needs_no_stack_but_is_too_much_for_the_closure() {
    let clauses: Vec<Clause> = (1..100_000).map(|from| Clause::new(lit(from), lit(-from - 1))).collect();
    let instance = formula(100_000, &clauses).instance();
    let solved = Algorithm::ALL.map(|algorithm| algorithm.solve(&instance, &Budget::default()).map(|it| it.is_some()));
    assert_eq!(solved, [Ok(true), Ok(true), Err(Halt::TooLarge { vars: 100_000, limit: 3000 })]);
}

#[test]
fn the_observer_or_the_user_can_stop_a_run() {
    let instance = formula(3, &[Clause::new(lit(1), lit(2))]).instance();
    let signal = Signal::default();
    signal.cancel();
    for algorithm in Algorithm::ALL {
        let mut seen = 0;
        let mut observer = |_| {
            seen += 1;
            if seen == 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(algorithm.observe(&instance, &Budget::default(), &mut observer).err(), Some(Halt::Cancelled));
        assert_eq!(seen, 3);
        assert_eq!(algorithm.solve(&instance, &Budget::new(Duration::MAX, &signal)).err(), Some(Halt::Cancelled));
    }
}

#[test]
fn names_parse_back() {
    Algorithm::ALL.into_iter().for_each(|algorithm| assert_eq!(algorithm.name().parse(), Ok(algorithm)));
    assert!("dpll".parse::<Algorithm>().is_err());
}
