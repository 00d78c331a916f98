//! The queries against brute force, and against formulas whose answers are known.

use std::time::Duration;

use fastrand::Rng;
use num_bigint::BigUint;

use super::*;
use crate::logic::{Budget, Clause, Instance, Lit, Model, Signal, Stop, Var};
use crate::solve::solve;
use crate::testing::{add, brute_models, formula, lit, random_clauses, random_lit};

fn plain(vars: usize, clauses: &[Clause]) -> Instance {
    formula(vars, clauses).instance()
}

/// Some variables are hidden, and the others are shown in any order.
fn projected(rng: &mut Rng) -> Instance {
    let vars = rng.usize(1..10);
    let count = rng.usize(..2 * vars);
    let Instance { clauses, premises, mut shown, .. } = plain(vars, &random_clauses(rng, vars, count));
    rng.shuffle(&mut shown);
    shown.retain(|_| rng.u8(..4) > 0);
    Instance::new(vars, clauses, premises, shown)
}

fn values(instance: &Instance, model: &Model) -> Vec<bool> {
    instance.shown.iter().map(|&var| model.value(var)).collect()
}

fn listed(instance: &Instance) -> Vec<Vec<bool>> {
    let (mut models, mut all) = (Models::new(instance), Vec::new());
    while let Some(model) = models.next(&Budget::default()).unwrap() {
        assert!(instance.clauses.iter().all(|&clause| model.satisfies(clause)));
        all.push(values(instance, model));
    }
    assert!(models.next(&Budget::default()).unwrap().is_none());
    all
}

fn exact_count(instance: &Instance) -> BigUint {
    let count = count(instance, &Budget::default()).unwrap();
    assert!(count.exact);
    count.models
}

fn either(a: usize, b: usize) -> Clause {
    Clause::new(Var::from_index(a).positive(), Var::from_index(b).positive())
}

fn expired() -> Budget {
    Budget::new(Duration::ZERO, &Signal::default())
}

#[test]
fn every_answer_matches_brute_force() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let instance = projected(&mut rng);
        let models: Vec<Model> = brute_models(instance.vars, &instance.clauses).collect();
        let mut expected: Vec<Vec<bool>> = models.iter().map(|model| values(&instance, model)).collect();
        expected.sort();
        expected.dedup();
        assert_eq!(listed(&instance), expected);
        assert_eq!(exact_count(&instance), expected.len().into());
        let first = first_model(&instance, &expired()).unwrap();
        assert_eq!(first.map(|model| values(&instance, &model)).as_ref(), expected.first());

        let shown_lits = || instance.shown.iter().flat_map(|var| [var.negative(), var.positive()]);
        let common = |models: &[&Model]| -> Vec<Lit> {
            shown_lits().filter(|&lit| !models.is_empty() && models.iter().all(|model| model.holds(lit))).collect()
        };
        let lits = common(&models.iter().collect::<Vec<_>>());
        assert_eq!(forced(&instance, &Budget::default()), Ok(Forced { lits: lits.clone(), complete: true }));

        let (Some(model), Some(&var)) = (rng.choice(&models), rng.choice(&instance.shown)) else { continue };
        let wanted = !model.lit(var);
        let implied = common(&models.iter().filter(|model| model.holds(wanted)).collect::<Vec<_>>());
        let Some(flips) = flip(&instance, model, var) else {
            assert!(implied.is_empty());
            continue;
        };
        assert_eq!(flips[0], wanted);
        let in_order: Vec<Lit> = shown_lits().filter(|lit| flips.contains(lit)).collect();
        assert!(in_order.iter().eq(implied.iter().filter(|&&lit| !model.holds(lit))));
        let follow: Vec<Lit> = Consequences::new(instance.clone()).of(&[wanted]).iter().copied().collect();
        let explained = shown_lits().filter(|lit| *lit == wanted || follow.contains(lit) || lits.contains(lit));
        assert!(explained.eq(implied) && !follow.contains(&wanted));
    }
}

#[test]
fn the_empty_clause_leaves_no_model_and_the_empty_formula_one() {
    let instance = plain(2, &[Clause::EMPTY]);
    assert_eq!(forced(&instance, &Budget::default()), Ok(Forced { lits: vec![], complete: true }));
    assert_eq!((exact_count(&instance), listed(&instance).len()), (BigUint::ZERO, 0));
    assert_eq!((exact_count(&Instance::default()), listed(&Instance::default()).len()), (1u8.into(), 1));
}

#[test]
fn counts_around_at_most_one_lists_match_their_lists() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..200 {
        let count = rng.usize(..4);
        let mut formula = formula(12, &random_clauses(&mut rng, 12, count));
        for _ in 0..rng.usize(1..3) {
            let mut lits: Vec<Lit> = (0..12).map(|var| Var::from_index(var).is(rng.u8(..6) > 0)).collect();
            rng.shuffle(&mut lits);
            add(&mut formula, |draft| draft.at_most_one(&lits[..rng.usize(7..=12)]));
        }
        let instance = formula.instance();
        assert_eq!(exact_count(&instance), listed(&instance).len().into());
    }
}

#[test]
fn counts_of_larger_formulas_match_their_lists() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..60 {
        let vars = rng.usize(18..26);
        let clauses: Vec<Clause> = (0..rng.usize(2 * vars..4 * vars))
            .map(|_| [0, 1].map(|_| Var::from_index(rng.usize(..vars)).is(rng.u8(..12) == 0)))
            .filter_map(|[a, b]| (a != b).then_some(Clause::new(a, b)))
            .collect();
        let mut formula = formula(vars, &clauses);
        if rng.bool() {
            add(&mut formula, |draft| draft.at_most_one(&(1..10).map(lit).collect::<Vec<Lit>>()));
        }
        let instance = formula.instance();
        assert_eq!(exact_count(&instance), listed(&instance).len().into());
    }
}

#[test]
fn a_tree_counts_as_its_recurrence_says() {
    let mut rng = Rng::with_seed(3);
    for reach in [1, 5, usize::MAX] {
        let vars = 2000;
        let mut ways = vec![[1u8, 1].map(BigUint::from); vars];
        let mut clauses = Vec::new();
        for child in (1..vars).rev() {
            let parent = rng.usize(child.saturating_sub(reach)..child);
            let (up, down) = (rng.bool(), rng.bool());
            clauses.push(Clause::new(Var::from_index(parent).is(up), Var::from_index(child).is(down)));
            let below = ways[child].clone();
            ways[parent][usize::from(up)] *= &below[0] + &below[1];
            ways[parent][usize::from(!up)] *= &below[usize::from(down)];
        }
        assert_eq!(exact_count(&plain(vars, &clauses)), &ways[0][0] + &ways[0][1]);
    }
}

#[test]
fn helpers_do_not_add_to_a_count() {
    let mut formula = formula(305, &[]);
    add(&mut formula, |draft| draft.at_most_one(&(1..=300).map(lit).collect::<Vec<Lit>>()));
    assert_eq!(exact_count(&formula.instance()), (301u32 << 5).into());
}

#[test]
fn a_count_cut_short_is_a_lower_bound() {
    let mut rng = Rng::with_seed(4);
    for (vars, clauses) in [(64, 260), (70, 140), (400, 330), (9000, 3000)] {
        let pairs = (0..clauses).map(|_| (rng.usize(..vars), rng.usize(..vars)));
        let instance = plain(vars, &pairs.map(|(a, b)| either(a, b)).collect::<Vec<Clause>>());
        let (bound, truth) = (count(&instance, &expired()).unwrap(), exact_count(&instance));
        assert!(bound.models <= truth && bound.models.bits() * 2 > truth.bits());
        assert!(!bound.exact || bound.models == truth);
    }
}

#[test]
fn forced_literals_match_one_solve_each() {
    let mut rng = Rng::with_seed(5);
    for round in 0..20 {
        let vars = 80;
        let planted = Model::from_true((0..vars).filter(|_| rng.bool()).collect());
        let mut clauses = random_clauses(&mut rng, vars, 80 + 10 * round);
        clauses.retain(|&clause| planted.satisfies(clause) && !clause.is_unit());
        let is_forced = |&lit: &Lit| solve(vars, &[&clauses[..], &[Clause::unit(!lit)]].concat()).is_none();
        let expected: Vec<Lit> = Lit::all(vars).filter(is_forced).collect();
        assert_eq!(forced(&plain(vars, &clauses), &Budget::default()).unwrap().lits, expected);
    }
}

#[test]
fn probes_that_are_put_off_still_finish() {
    // Each of the last variables implies the heads of two long chains, whose ends clash.
    let (length, vars) = (200, 600);
    let mut clauses: Vec<Clause> = (1..=2 * length - 2).map(|from| Clause::new(lit(-from), lit(from + 2))).collect();
    clauses.push(Clause::new(lit(1 - 2 * length), lit(-2 * length)));
    let tails = 2 * length + 1..=vars;
    clauses.extend(tails.clone().flat_map(|tail| [1, 2].map(|head| Clause::new(lit(-tail), lit(head)))));
    let instance = plain(vars as usize, &clauses);
    let all = forced(&instance, &Budget::default()).unwrap();
    assert_eq!(all, Forced { lits: tails.map(|tail| lit(-tail)).collect(), complete: true });
    let some = forced(&instance, &expired()).unwrap();
    assert!(!some.complete && some.lits.iter().all(|lit| all.lits.contains(lit)));
    let bound = count(&instance, &expired()).unwrap();
    assert!(!bound.exact && bound.models <= exact_count(&instance));
}

#[test]
fn cancelling_stops_each_search_and_a_list_goes_on_after_it() {
    let mut rng = Rng::with_seed(6);
    let instance = plain(4, &[Clause::unit(random_lit(&mut rng, 4))]);
    let signal = Signal::default();
    let budget = Budget::new(Duration::MAX, &signal);
    let mut models = Models::new(&instance);
    models.next(&budget).unwrap();
    signal.cancel();
    assert_eq!(forced(&instance, &budget), Err(Stop::Cancelled));
    assert_eq!(count(&instance, &budget), Err(Stop::Cancelled));
    assert_eq!(models.next(&budget).err(), Some(Stop::Cancelled));
    signal.reset();
    assert_eq!(values(&instance, models.next(&budget).unwrap().unwrap()), listed(&instance)[1]);
}
