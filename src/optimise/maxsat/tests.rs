//! Holds the optimiser, and each of its methods, against brute force.

use std::time::Duration;

use fastrand::Rng;

use super::anneal::Annealer;
use super::core_guided::CoreGuided;
use super::dense::Dense;
use super::packing::Packing;
use super::*;
use crate::logic::{Clause, Signal};

fn is_model(cnf: &WeightedCnf, model: &Model) -> bool {
    cnf.hard().iter().all(|&clause| model.satisfies(clause))
}

fn models(cnf: &WeightedCnf) -> impl Iterator<Item = Model> {
    let all = (0..1u32 << cnf.vars()).map(|bits| (0..32).filter(|index| bits >> index & 1 == 1).collect());
    all.map(Model::from_true).filter(|model| is_model(cnf, model))
}

fn optimum(cnf: &WeightedCnf) -> Option<Cost> {
    models(cnf).map(|model| cnf.cost(&model)).min()
}

/// Sparse or dense, like a vertex cover or not, with weights from all alike to a sum near the limit.
fn random_cnf(rng: &mut Rng, widths: &[usize]) -> WeightedCnf {
    let (vars, is_cover) = (rng.usize(1..=9), rng.bool());
    let lit = |rng: &mut Rng| Var::from_index(rng.usize(..vars)).is(is_cover && rng.u8(..16) > 0 || rng.bool());
    let mut cnf = WeightedCnf::new(vars);
    let hard = rng.usize(..=if is_cover { 3 * vars } else { vars });
    for clause in (0..hard).map(|_| Clause::new(lit(rng), lit(rng))).collect::<Vec<_>>() {
        if !clause.is_unit() || rng.u8(..8) == 0 {
            cnf.add_hard(clause);
        }
    }
    let count = rng.usize(1..=6 * vars);
    let heaviest = (Cost::MAX / 2) / count as Cost;
    let weights = [1..=1, 0..=3, 1..=100, heaviest - 2..=heaviest][rng.usize(..4)].clone();
    for _ in 0..count {
        let width = widths[rng.usize(..widths.len())];
        let clause = |_| match rng.u8(..60) {
            0 => Clause::EMPTY,
            kind if kind < if is_cover { 55 } else { 12 } => Clause::unit(!lit(rng)),
            _ => Clause::new(lit(rng), lit(rng)),
        };
        let clauses: Vec<Clause> = (0..width).map(clause).collect();
        cnf.add_soft(rng.u64(weights.clone()), clauses);
    }
    cnf
}

/// Half of them have only single clauses.
fn random_cnfs(count: u64) -> impl Iterator<Item = WeightedCnf> {
    (0..count).map(|seed| random_cnf(&mut Rng::with_seed(seed), if seed % 2 == 0 { &[1] } else { &[1, 1, 1, 2, 3, 0] }))
}

fn solvable(count: u64) -> impl Iterator<Item = (WeightedCnf, Cost)> {
    random_cnfs(count).filter_map(|cnf| optimum(&cnf).map(|least| (cnf, least)))
}

fn worst(cnf: &WeightedCnf) -> Optimum {
    let model = models(cnf).max_by_key(|model| cnf.cost(model)).unwrap();
    Optimum { cost: cnf.cost(&model), model, at_least: 0, stop: None }
}

fn assert_sound(cnf: &WeightedCnf, found: &Optimum, least: Cost) {
    assert!(is_model(cnf, &found.model) && found.cost == cnf.cost(&found.model), "{found:?} for {cnf:?}");
    assert!(found.at_least <= least, "{found:?} for {cnf:?}");
}

fn no_time() -> Budget {
    Budget::new(Duration::ZERO, &Signal::default())
}

#[test]
fn the_answer_is_sound_at_once_and_optimal_in_time() {
    for cnf in random_cnfs(3000) {
        let [quick, best] = [no_time(), Budget::default()].map(|budget| minimise(&cnf, &budget).unwrap());
        let least = optimum(&cnf);
        assert_eq!(best.as_ref().map(|best| [best.at_least, best.cost]), least.map(|least| [least; 2]), "{cnf:?}");
        for found in quick.iter().chain(&best) {
            assert_sound(&cnf, found, least.unwrap());
            assert_eq!(found.stop.is_none(), found.cost == found.at_least);
            assert!(found.model.true_vars().all(|var| var.index() < cnf.vars()));
        }
    }
}

#[test]
fn the_local_rules_keep_the_optimum_and_extend_every_model() {
    for (cnf, least) in solvable(3000) {
        let mut kernel = Kernel::new(&cnf);
        kernel.assign(&[], &Budget::default()).unwrap();
        if kernel.cnf().vars() > 10 {
            continue;
        }
        assert_eq!(optimum(kernel.cnf()).map(|least| kernel.whole_bound(least)), Some(least), "{cnf:?}");
        for model in models(kernel.cnf()) {
            let (most, whole) = (kernel.whole_bound(kernel.cnf().cost(&model)), kernel.extend(model));
            assert!(is_model(&cnf, &whole) && cnf.cost(&whole) <= most, "{cnf:?}");
        }
    }
}

#[test]
fn the_roof_is_a_bound_and_its_literals_are_in_a_cheapest_model() {
    for (cnf, least) in solvable(2000) {
        let roof = roof::roof(&cnf, &Budget::default()).unwrap();
        let agreeing = models(&cnf).filter(|model| roof.persistent.iter().all(|&lit| model.holds(lit)));
        assert_eq!(agreeing.map(|model| cnf.cost(&model)).min(), Some(least), "{cnf:?}");
        assert!(roof.at_least <= least, "{cnf:?}");
    }
}

#[test]
fn the_roof_decides_a_bipartite_vertex_cover() {
    let (mut cnf, mut rng) = (WeightedCnf::new(12), Rng::with_seed(1));
    let lit = |index| Var::from_index(index).positive();
    (0..12).for_each(|index| cnf.add_soft(rng.u64(1..20), [Clause::unit(!lit(index))]));
    (0..20).for_each(|_| cnf.add_hard(Clause::new(lit(rng.usize(..6)), lit(rng.usize(6..12)))));
    let roof = roof::roof(&cnf, &Budget::default()).unwrap();
    assert_eq!((Some(roof.at_least), roof.persistent.len()), (optimum(&cnf), 12));
}

#[test]
fn disjoint_conflicts_give_a_bound_and_a_model() {
    for (cnf, least) in solvable(2000) {
        let mut conflicts = DisjointConflicts::new(&cnf);
        let model = conflicts.run(&Budget::default()).unwrap();
        let found = Optimum { cost: cnf.cost(&model), model, at_least: conflicts.at_least, stop: None };
        assert_sound(&cnf, &found, least);
        assert_eq!([found.at_least == 0, found.cost == 0], [least == 0; 2], "{cnf:?}");
    }
}

#[test]
fn annealing_keeps_count_and_nearly_always_finds_the_optimum() {
    let mut misses = 0;
    for (cnf, least) in solvable(600) {
        let mut best = worst(&cnf);
        Annealer::new(&cnf).run(&cnf, &mut best, 10_000, &Budget::default()).unwrap();
        assert_sound(&cnf, &best, least);
        misses += usize::from(best.cost > least);
    }
    assert!(misses < 30, "{misses}");
}

/// Runs a search from the worst model, in the shortest turns.
fn assert_proves(cnf: &WeightedCnf, least: Cost, mut run: impl FnMut(&mut Optimum, &Budget) -> Result<(), Stop>) {
    let mut best = worst(cnf);
    let mut cap = 0;
    while run(&mut best, &Budget::default().capped(cap)).is_err() {
        assert_sound(cnf, &best, least);
        cap += 10;
    }
    assert_sound(cnf, &best, least);
    assert_eq!([best.at_least, best.cost], [least; 2], "{cnf:?}");
}

#[test]
fn each_branch_and_bound_proves_the_optimum() {
    for (cnf, least) in solvable(3000).filter(|(cnf, _)| cnf.is_plain()) {
        let mut packing = Packing::new(&cnf, &Budget::default()).unwrap();
        assert_proves(&cnf, least, |best, budget| packing.run(&cnf, best, budget));
        if Dense::suits(&cnf, worst(&cnf).cost) {
            let mut dense = Dense::new(&cnf, worst(&cnf).cost);
            assert_proves(&cnf, least, |best, budget| dense.run(&cnf, best, budget));
        }
    }
}

/// Too large for brute force: neighbours in a row, and a few hubs.
fn banded_cnf(rng: &mut Rng) -> WeightedCnf {
    let (vars, is_cover, heaviest) = (rng.usize(33..50), rng.bool(), [1, 9][rng.usize(..2)]);
    let mut cnf = WeightedCnf::new(vars);
    for own in (0..vars).map(Var::from_index) {
        cnf.add_soft(rng.u64(1..=heaviest), [Clause::unit(own.negative())]);
        for _ in 0..rng.usize(2..6) {
            let other = if rng.u8(..3) == 0 { rng.usize(..4) } else { (own.index() + rng.usize(1..6)) % vars };
            let clause = Clause::new(own.is(is_cover || rng.bool()), Var::from_index(other).is(is_cover || rng.bool()));
            if clause.lits().any(|lit| lit.is_positive()) && (is_cover || rng.bool()) {
                cnf.add_hard(clause);
            } else {
                cnf.add_soft(rng.u64(1..=heaviest), [clause]);
            }
        }
    }
    cnf
}

#[test]
fn the_methods_agree_on_larger_cnfs() {
    let budget = Budget::default();
    for seed in 0..60 {
        let cnf = banded_cnf(&mut Rng::with_seed(seed));
        let model = Model::from_true((0..cnf.vars()).collect());
        let start = Optimum { cost: cnf.cost(&model), model, at_least: 0, stop: None };
        let (mut by_cores, mut by_matrix) = (start.clone(), start.clone());
        CoreGuided::new(&cnf, start.cost, &budget).unwrap().run(&cnf, &mut by_cores, &budget).unwrap();
        Dense::new(&cnf, start.cost).run(&cnf, &mut by_matrix, &budget).unwrap();
        for found in [by_matrix, minimise(&cnf, &budget).unwrap().unwrap()] {
            assert_sound(&cnf, &found, by_cores.cost);
            assert_eq!([found.at_least, found.cost], [by_cores.cost; 2], "seed {seed}");
        }
    }
}

#[test]
fn a_crossover_takes_the_better_of_each_region() {
    let lit = |index| Var::from_index(index).positive();
    let mut cnf = WeightedCnf::new(4);
    [0, 2].into_iter().for_each(|first| cnf.add_hard(Clause::new(lit(first), lit(first + 1))));
    (0..4).for_each(|index| cnf.add_soft([1, 5, 7, 2][index], [Clause::unit(!lit(index))]));
    let [model, other] = [[0, 2], [1, 3]].map(|indices| Model::from_true(indices.into_iter().collect()));
    let mut best = Optimum { model, cost: 8, at_least: 0, stop: None };
    crossover::merge(&cnf, &mut best, &other);
    assert_eq!((best.cost, best.model.true_vars().map(Var::index).collect()), (3, vec![0, 3]));
}

fn random_max_2_sat(vars: usize, clauses: usize) -> WeightedCnf {
    let (mut cnf, mut rng) = (WeightedCnf::new(vars), Rng::with_seed(2));
    let mut lit = || Var::from_index(rng.usize(..vars)).is(rng.bool());
    (0..clauses).for_each(|_| cnf.add_soft(1, [Clause::new(lit(), lit())]));
    cnf
}

#[test]
fn a_hard_problem_tells_the_time_limit_from_cancelling() {
    let cnf = random_max_2_sat(300, 3000);
    let found = minimise(&cnf, &no_time()).unwrap().unwrap();
    assert_eq!(found.stop, Some(Stop::Time));
    assert!(0 < found.at_least && found.cost < 600, "a random model breaks 750: {found:?}");
    #[cfg(feature = "cli")]
    {
        let signal = Signal::default();
        signal.cancel();
        assert_eq!(minimise(&cnf, &Budget::new(Duration::MAX, &signal)).err(), Some(Stop::Cancelled));
    }
}
