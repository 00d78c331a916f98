use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::logic::{Clause, Model, Signal, Var};

fn models(cnf: &WeightedCnf) -> impl Iterator<Item = Model> {
    let all = (0..1u32 << cnf.vars()).map(|bits| {
        let mut model = Model::new(cnf.vars());
        (0..cnf.vars()).for_each(|index| model.make_true(Var::from_index(index).is(bits >> index & 1 == 1)));
        model
    });
    all.filter(|model| cnf.hard().iter().all(|&clause| model.satisfies(clause)))
}

fn start(cnf: &WeightedCnf, model: Model) -> (CoreGuided, Optimum) {
    let best = Optimum { cost: cnf.cost(&model), model, at_least: 0, stop: None };
    (CoreGuided::new(cnf, best.cost, &Budget::default()).unwrap(), best)
}

/// Mostly positive units against negative pairs, if `is_packing`, which makes for at-most-one groups.
fn random_cnf(rng: &mut Rng, is_packing: bool) -> WeightedCnf {
    let vars = rng.usize(1..=9);
    let heaviest = [1, 3, 20, 1 << 56][rng.usize(..4)];
    let lit = |rng: &mut Rng| Var::from_index(rng.usize(..vars)).is(rng.u8(..10) < if is_packing { 1 } else { 5 });
    let pair = |rng: &mut Rng| Clause::new(lit(rng), lit(rng));
    let mut cnf = WeightedCnf::new(vars);
    for _ in 0..rng.usize(..=if is_packing { 3 * vars } else { vars }) {
        cnf.add_hard(pair(rng));
    }
    for _ in 0..rng.usize(..40) {
        let clause = |rng: &mut Rng| match rng.u8(..40) {
            0 => Clause::EMPTY,
            1..20 => Clause::unit(!lit(rng)),
            _ => pair(rng),
        };
        let clauses: Vec<Clause> = (0..[1, 1, 1, 1, 2, 3, 0][rng.usize(..7)]).map(|_| clause(rng)).collect();
        cnf.add_soft(rng.u64(0..=heaviest), clauses);
    }
    cnf
}

#[test]
fn every_slice_is_sound_and_the_last_proves_the_optimum() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let cnf = random_cnf(&mut rng, seed % 2 == 0);
        let all: Vec<Model> = models(&cnf).collect();
        let Some(optimum) = all.iter().map(|model| cnf.cost(model)).min() else { continue };
        let (mut search, mut best) = start(&cnf, all[rng.usize(..all.len())].clone());
        if seed % 4 < 2 {
            search = CoreGuided::with_short_cores(&cnf, &best, &Budget::default()).unwrap();
        }
        while search.run(&cnf, &mut best, &Budget::default().capped(rng.u64(1..50))).is_err() {
            assert!(best.at_least <= optimum, "seed {seed}");
            // Another method finds a better model meanwhile.
            let other = &all[rng.usize(..all.len())];
            if cnf.cost(other) < best.cost {
                (best.model, best.cost) = (other.clone(), cnf.cost(other));
            }
        }
        assert_eq!([best.at_least, best.cost, cnf.cost(&best.model)], [optimum; 3], "seed {seed}");
        assert!(cnf.hard().iter().all(|&clause| best.model.satisfies(clause)), "seed {seed}");
    }
}

/// Every variable is wished for, and the hard clauses are a random graph: a maximum independent set.
fn dense_packing(vars: usize) -> WeightedCnf {
    let (mut cnf, mut rng) = (WeightedCnf::new(vars), Rng::with_seed(1));
    for a in (0..vars).map(Var::from_index) {
        cnf.add_soft(1, [Clause::unit(a.positive())]);
        for b in (0..a.index()).map(Var::from_index).filter(|_| rng.u8(..4) == 0) {
            cnf.add_hard(Clause::new(a.negative(), b.negative()));
        }
    }
    cnf
}

#[test]
fn short_slices_reach_the_same_optimum_as_one_run() {
    let cnf = dense_packing(60);
    let (mut search, mut whole) = start(&cnf, Model::new(60));
    search.run(&cnf, &mut whole, &Budget::default()).unwrap();
    let (mut search, mut sliced) = start(&cnf, Model::new(60));
    let mut slices = 0;
    while search.run(&cnf, &mut sliced, &Budget::default().capped(1)).is_err() {
        assert!(sliced.at_least <= whole.cost);
        slices += 1;
    }
    assert!(slices > 10);
    assert_eq!(sliced.cost, whole.cost);
}

#[test]
fn a_hard_problem_stops_at_the_cap_and_at_the_time_limit() {
    let cnf = dense_packing(300);
    let (mut search, mut best) = start(&cnf, Model::new(300));
    assert_eq!(search.run(&cnf, &mut best, &Budget::default().capped(100_000)), Err(Stop::Cap));
    assert_eq!(
        search.run(&cnf, &mut best, &Budget::new(Duration::from_millis(5), &Signal::default())),
        Err(Stop::Time)
    );
    assert!(0 < best.at_least && best.at_least < best.cost);
}

#[test]
fn a_group_behind_helper_variables_is_found_without_a_core() {
    let count = 50;
    let mut cnf = WeightedCnf::new(2 * count + 1);
    for place in 0..count {
        let [item, before, after] = [place, count + place, count + place + 1].map(|at| Var::from_index(at).positive());
        for [from, to] in [[item, after], [before, after], [before, !item]] {
            cnf.add_hard(Clause::new(!from, to));
        }
        cnf.add_soft(1 + place as Cost, [Clause::unit(item)]);
    }
    let (search, _) = start(&cnf, Model::new(cnf.vars()));
    assert_eq!(search.objective.constant, (1..count as Cost).sum::<Cost>());
}
