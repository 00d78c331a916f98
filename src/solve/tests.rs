//! The tuned solver and the repairs, held to brute force and to the plain component search.

use std::borrow::Cow;

use fastrand::Rng;

use super::occurrence::{LitSet, Residual};
use super::{Incremental, Update, solve, sweep};
use crate::graph::{Components, Graph};
use crate::logic::{Clause, Lit, Model};
use crate::testing::{brute_satisfiable, lit, random_clauses};

fn is_model(model: &Model, clauses: &[Clause]) -> bool {
    clauses.iter().all(|&clause| model.satisfies(clause))
}

fn plain_verdict(vars: usize, clauses: &[Clause]) -> bool {
    !clauses.contains(&Clause::EMPTY) && Components::new(&Graph::new(vars, clauses)).model().is_some()
}

#[test]
fn small_formulas_agree_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..5_000 {
        let (vars, count) = (rng.usize(1..9), rng.usize(..20));
        let clauses = random_clauses(&mut rng, vars, count);
        let model = solve(vars, &clauses);
        assert_eq!(model.is_some(), brute_satisfiable(vars, &clauses), "{clauses:?}");
        assert!(model.is_none_or(|model| is_model(&model, &clauses)), "{clauses:?}");
    }
}

#[test]
fn the_tuned_path_agrees_with_the_plain_one_at_every_density() {
    let mut rng = Rng::with_seed(2);
    let mut verdicts = [0, 0];
    for round in 0..400 {
        let vars = rng.usize(30..1_500);
        let count = vars * rng.usize(1..if round % 2 == 0 { 16 } else { 60 }) / 10;
        let mut clauses = random_clauses(&mut rng, vars, count);
        if round % 2 == 1 {
            let planted = Model::from_true((0..vars).filter(|_| rng.bool()).collect());
            clauses.retain(|&clause| planted.satisfies(clause));
        }
        let model = solve(vars, &clauses);
        assert_eq!(model.is_some(), plain_verdict(vars, &clauses));
        verdicts[usize::from(model.is_some())] += 1;
        assert!(model.is_none_or(|model| is_model(&model, &clauses)));
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn sweeping_keeps_the_verdict_and_satisfies_what_it_removes() {
    let mut rng = Rng::with_seed(4);
    let (mut refuted, mut shrunk) = (0, 0);
    for round in 0..2_000 {
        let vars = rng.usize(1..60);
        let count = rng.usize(..5 * vars);
        let mut clauses = random_clauses(&mut rng, vars, count);
        let planted = Model::from_true((0..vars).filter(|_| rng.bool()).collect());
        clauses.retain(|&clause| round % 2 == 0 || planted.satisfies(clause));
        let mut rest =
            Residual { vars, clauses: clauses.as_slice().into(), occurs: LitSet::of(vars, &clauses).unwrap() };
        let swept = sweep::sweep(&mut rest);
        refuted += usize::from(swept.is_none());
        shrunk += usize::from(rest.clauses.len() < clauses.len());
        let model = swept.zip(solve(vars, &rest.clauses)).map(|(mut swept, others)| {
            others.true_vars().for_each(|var| swept.make_true(var.positive()));
            swept
        });
        assert_eq!(model.is_some(), plain_verdict(vars, &clauses));
        assert!(model.is_none_or(|model| is_model(&model, &clauses)));
    }
    assert!(refuted > 100 && shrunk > 100, "{refuted} {shrunk}");
}

#[test]
fn a_large_dense_formula_passes_through_every_stage() {
    let (mut rng, vars) = (Rng::with_seed(5), 60_000);
    let planted = Model::from_true((0..vars).filter(|_| rng.bool()).collect());
    let mut clauses = random_clauses(&mut rng, vars, 4 * vars);
    assert!(solve(vars, &clauses).is_none() && !plain_verdict(vars, &clauses));
    clauses.retain(|&clause| planted.satisfies(clause));
    assert!(solve(vars, &clauses).is_some_and(|model| is_model(&model, &clauses)));
}

#[test]
fn chains_and_loops_are_spliced_without_changing_the_verdict() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..3_000 {
        let (forks, count) = (rng.usize(1..6), rng.usize(1..9));
        let mut names: Vec<i32> = (forks as i32 + 1..80).map(|k| if rng.bool() { k } else { -k }).collect();
        rng.shuffle(&mut names);
        let mut clauses = Vec::new();
        for clause in random_clauses(&mut rng, forks, count) {
            let links: Vec<Lit> = names.split_off(names.len() - rng.usize(1..8)).into_iter().map(lit).collect();
            let [a, b] = if rng.u8(..6) == 0 { [!links[0], links[0]] } else { clause.pair().unwrap() };
            let path: Vec<Lit> = [!a].into_iter().chain(links.into_iter().skip(1)).chain([b]).collect();
            clauses.extend(path.windows(2).map(|pair| Clause::new(!pair[0], pair[1])));
        }
        rng.shuffle(&mut clauses);
        let model = solve(80, &clauses);
        assert_eq!(model.is_some(), plain_verdict(80, &clauses), "{clauses:?}");
        assert!(model.is_none_or(|model| is_model(&model, &clauses)), "{clauses:?}");
    }
}

#[test]
fn a_chain_of_a_million_implications_needs_no_stack() {
    const LENGTH: i32 = 1_000_000;
    let mut clauses: Vec<Clause> = (1..LENGTH).map(|k| Clause::new(lit(-k), lit(k + 1))).collect();
    clauses.extend([Clause::unit(lit(1)), Clause::unit(lit(-LENGTH))]);
    assert!(solve(LENGTH as usize, &clauses).is_none());
    assert!(!plain_verdict(LENGTH as usize, &clauses));
    clauses.pop();
    assert!(solve(LENGTH as usize, &clauses).is_some_and(|model| is_model(&model, &clauses)));
}

/// A list of clauses with its incremental solver.
#[derive(Default)]
struct Live {
    solver: Incremental,
    clauses: Vec<Clause>,
    /// How often the solver asked for all the clauses, to solve or to link them afresh.
    restarts: std::cell::Cell<usize>,
}

impl Live {
    fn change(&mut self, vars: usize, removed: &[Clause], added: &[Clause]) {
        for clause in removed {
            let place = self.clauses.iter().rposition(|other| other == clause).unwrap();
            self.clauses.remove(place);
        }
        self.clauses.extend(added);
        let all = || {
            self.restarts.set(self.restarts.get() + 1);
            Cow::Borrowed(self.clauses.as_slice())
        };
        self.solver.update(&Update { removed, added, vars, all });
    }
}

#[test]
fn repairs_keep_the_verdict_right_as_clauses_come_and_go() {
    let mut rng = Rng::with_seed(3);
    for round in 0..600 {
        let vars = rng.usize(1..if round % 10 == 0 { 120 } else { 12 });
        let mut live = Live::default();
        for _ in 0..120 {
            let mut removed = live.clauses.clone();
            match rng.u8(..3) {
                0 => rng.shuffle(&mut removed),
                _ => removed.reverse(),
            }
            removed.truncate(if rng.u8(..5) < 2 { rng.usize(1..4) } else { 0 });
            let count = if rng.u8(..60) == 0 { 70 } else { rng.usize(..3) };
            let mut added = random_clauses(&mut rng, vars, count);
            added.extend((rng.u8(..200) == 0).then_some(Clause::EMPTY));
            live.change(vars, &removed, &added);
            assert_eq!(live.solver.model().is_some(), plain_verdict(vars, &live.clauses), "{:?}", live.clauses);
            assert!(live.solver.model().is_none_or(|model| is_model(model, &live.clauses)));
        }
    }
}

#[test]
fn removals_seldom_start_over_while_a_conflict_stands() {
    for is_loaded in [false, true] {
        let (mut rng, mut live, vars) = (Rng::with_seed(7), Live::default(), 2_000);
        let clauses = random_clauses(&mut rng, vars, 2 * vars);
        clauses.chunks(if is_loaded { clauses.len() } else { 1 }).for_each(|added| live.change(vars, &[], added));
        for &clause in &clauses[..500] {
            live.change(vars, &[clause], &[]);
            live.change(vars, &[], &[clause]);
            live.change(vars, &[clause], &random_clauses(&mut rng, vars, 1));
            assert!(live.solver.model().is_none());
        }
        assert!(!plain_verdict(vars, &live.clauses));
        assert!(live.restarts.get() < 30, "{:?}", live.restarts);
    }
}

#[test]
fn kept_cores_give_way_just_when_the_formula_turns_satisfiable() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..40 {
        let (mut live, vars, mut gone) = (Live::default(), rng.usize(70..150), Vec::new());
        let mut clauses = random_clauses(&mut rng, vars, 2 * vars);
        clauses.extend_from_within(..vars / 2);
        clauses.extend(rng.bool().then_some(Clause::EMPTY));
        live.change(vars, &[], &clauses);
        while live.clauses.len() > vars / 2 {
            let removed = live.clauses[rng.usize(..live.clauses.len())];
            gone.push(removed);
            let back = (rng.u8(..3) == 0).then(|| gone.swap_remove(rng.usize(..gone.len())));
            live.change(vars, &[removed], back.as_slice());
            assert_eq!(live.solver.model().is_some(), plain_verdict(vars, &live.clauses));
            assert!(live.solver.model().is_none_or(|model| is_model(model, &live.clauses)));
        }
    }
}

#[test]
fn single_clauses_never_start_over_and_a_failure_is_remembered() {
    const LENGTH: i32 = 5_000;
    let (mut live, vars) = (Live::default(), LENGTH as usize);
    live.change(vars, &[], &[Clause::unit(lit(1))]);
    (1..LENGTH).for_each(|k| live.change(vars, &[], &[Clause::new(lit(-k), lit(k + 1))]));
    let mut work = 0;
    for k in (1..=LENGTH).rev() {
        let denial = [Clause::unit(lit(-k))];
        live.change(vars, &[], &denial);
        assert!(live.solver.model().is_none());
        work += live.solver.work();
        live.change(vars, &denial, &[]);
        assert!(live.solver.model().is_some());
    }
    assert_eq!(live.restarts.get(), 1);
    assert!(work < 4 * vars, "{work}");
}
