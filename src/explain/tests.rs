//! Holds every answer against brute force.

use std::time::Duration;

use fastrand::Rng;

use super::chains::{ChainFinder, length};
use super::check::Checker;
use super::cnf::GroupCnf;
use super::*;
use crate::graph::Bfs;
use crate::logic::{Budget, Clause, Instance, Lit, Premise, Signal, Stop, Var};
use crate::solve::solve;
use crate::testing::{
    ORDERED, any_subset, brute_satisfiable, clauses_where, holds, id, instance, lit, no_time, plain, random_clauses,
    random_instances, random_lit, random_statement,
};
use crate::workbench::session::{Document, Session, Settings};

fn numbers(pairs: &[[i32; 2]]) -> Vec<Clause> {
    pairs.iter().map(|&[a, b]| Clause::new(lit(a), lit(b))).collect()
}

/// A twisted ladder whose rungs and links are paths of up to `longest` clauses, and how many variables it has.
fn ladder(rng: &mut Rng, rungs: usize, longest: usize) -> (Vec<Clause>, usize) {
    let end = |place: usize| Var::from_index(place).positive();
    let (mut clauses, mut vars) = (Vec::new(), 2 * rungs);
    for rung in 0..rungs {
        let (u, v) = (end(2 * rung), end(2 * rung + 1));
        let (next_u, next_v) = if rung + 1 < rungs { (end(2 * rung + 2), end(2 * rung + 3)) } else { (end(1), end(0)) };
        for (mut from, to) in [(!u, v), (v, !next_u), (u, !next_v)] {
            for _ in 0..rng.usize(..longest) {
                clauses.push(Clause::new(!from, end(vars)));
                (from, vars) = (end(vars), vars + 1);
            }
            clauses.push(Clause::new(!from, to));
        }
    }
    (clauses, vars)
}

/// By leaving out each clause of a conflict in turn, which reaches every other conflict.
fn least_conflict(vars: usize, clauses: &[Clause]) -> usize {
    let (mut least, mut pending) = (usize::MAX, vec![(clauses.to_vec(), Vec::new())]);
    while let Some((mut open, mut required)) = pending.pop() {
        let fails = |some: &[Clause], more: &[Clause]| solve(vars, &[some, more].concat()).is_none();
        while let Some(clause) = open.pop().filter(|_| required.len() < least) {
            if fails(&open, &required) {
                pending.push((open.clone(), required.clone()));
            }
            required.push(clause);
            if fails(&required, &[]) {
                least = least.min(required.len());
            }
        }
    }
    least
}

fn assert_chain(instance: &Instance, chain: &[Step]) {
    assert!(chain.windows(2).all(|pair| pair[0].to == pair[1].from));
    for step in chain {
        let mut denied = clauses_where(instance, |premise| premise == step.by);
        denied.extend([Clause::unit(step.from), Clause::unit(!step.to)]);
        assert!(solve(instance.vars, &denied).is_none(), "{step:?} in {instance:?}");
        assert!(instance.is_shown(step.from.var()) && instance.is_shown(step.to.var()));
    }
}

fn assert_minimal(instance: &Instance, found: &Conflict) {
    let core = &found.core;
    assert!(found.minimal);
    assert!(!holds(instance, |premise| core.contains(&premise)), "{found:?} in {instance:?}");
    for &spare in core {
        assert!(holds(instance, |premise| premise != spare && core.contains(&premise)), "{found:?} in {instance:?}");
    }
    assert!(core.is_sorted_by_key(|premise| instance.premises.iter().position(|other| other == premise)));
    assert_eq!(found.chains.is_none(), core.len() == 1);
    found.chains.iter().flatten().for_each(|chain| assert_chain(instance, chain));
}

fn assert_conflict(instance: &Instance, found: &Conflict) {
    assert_minimal(instance, found);
    let is_conflict = |set: &[Premise]| !holds(instance, |premise| set.contains(&premise));
    assert!(!found.smallest || !any_subset(instance, found.core.len() - 1, is_conflict), "{found:?} in {instance:?}");
}

#[test]
fn a_conflict_is_minimal_at_once_and_smallest_in_time() {
    for instance in random_instances(1) {
        let [quick, best] = [no_time(), Budget::default()].map(|budget| conflict(&instance, &budget).unwrap());
        assert_eq!([quick.is_none(), best.is_none()], [holds(&instance, |_| true); 2]);
        for found in quick.iter().chain(&best) {
            assert_conflict(&instance, found);
            let stays = |premise: Premise| premise.constraint().is_none() || !found.core.contains(&premise);
            assert_eq!(outlook::has_more(&instance, found), !holds(&instance, stays));
        }
        assert!(best.is_none_or(|best| best.smallest), "{instance:?}");
    }
}

#[test]
fn ladders_with_chords_and_decoys_give_the_smallest_conflict() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        let rungs = rng.usize(2..=4);
        let (mut clauses, vars) = ladder(&mut rng, rungs, 2);
        clauses.extend(random_clauses(&mut rng, vars, 3));
        rng.shuffle(&mut clauses);
        let instance = plain(&clauses);
        let found = conflict(&instance, &Budget::default()).unwrap().unwrap();
        assert_minimal(&instance, &found);
        assert_eq!((found.core.len(), found.smallest), (least_conflict(vars, &clauses), true), "{clauses:?}");
    }
}

#[test]
fn premises_whose_clauses_lie_far_apart_are_minimised() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..100 {
        let (mut clauses, vars) = ladder(&mut rng, 6, 3);
        clauses.extend(random_clauses(&mut rng, vars, 4));
        rng.shuffle(&mut clauses);
        let instance = instance(vars, &clauses.chunks(2).map(<[Clause]>::to_vec).collect::<Vec<_>>(), &[]);
        assert_minimal(&instance, &conflict(&instance, &no_time()).unwrap().unwrap());
    }
}

#[test]
fn long_rings_need_no_deep_stack_and_few_rounds() {
    let mut rng = Rng::with_seed(3);
    let (mut clauses, vars) = ladder(&mut rng, 1_000, 5);
    rng.shuffle(&mut clauses);
    assert_eq!(conflict(&plain(&clauses), &no_time()).unwrap().unwrap().core.len(), clauses.len());

    let scattered: Vec<_> = clauses.chunks(2).map(<[Clause]>::to_vec).collect();
    assert_eq!(conflict(&instance(vars, &scattered, &[]), &no_time()).unwrap().unwrap().core.len(), scattered.len());

    let size = 10_001;
    let differ = |a, b| numbers(&[[a, b], [-a, -b]]);
    let ring: Vec<_> = (1..=size).map(|a| differ(a, a % size + 1)).collect();
    let found = conflict(&instance(size as usize, &ring, &[]), &no_time()).unwrap().unwrap();
    assert_eq!((found.core.len(), found.smallest), (ring.len(), true));
}

#[test]
fn minimising_that_runs_out_of_time_gives_a_proved_core_and_claims_no_more() {
    let mut rng = Rng::with_seed(12);
    let (mut clauses, vars) = ladder(&mut rng, 150, 3);
    // Each detour makes a clause spare, and only one is found out in a round.
    let detours: Vec<Clause> = clauses.iter().copied().step_by(3).collect();
    rng.shuffle(&mut clauses);
    clauses.extend(detours);
    clauses.extend_from_within(..clauses.len() / 2);
    rng.shuffle(&mut clauses);
    let instance = instance(vars, &clauses.chunks(2).map(<[Clause]>::to_vec).collect::<Vec<_>>(), &[]);
    let mut all = conflicts(&instance, &no_time(), &Budget::default()).unwrap().found;
    assert!(holds(&instance, |premise| all.iter().all(|found| !found.core.contains(&premise))));
    all.extend(conflict(&instance, &no_time()).unwrap());
    for found in &all {
        assert!(!found.minimal && !found.smallest);
        assert!(!holds(&instance, |premise| found.core.contains(&premise)));
        assert!(Checker::new(&instance).refutes(&found.core, found.chains.as_ref().unwrap()));
        assert!(!Explanation::plain(found.clone()).derivations.is_empty());
    }
    assert_minimal(&instance, &conflict_within(&instance, &Budget::default(), &no_time()).unwrap().unwrap());
}

#[test]
fn the_chain_starts_at_a_fact() {
    let found = conflict(&plain(&numbers(&[[-3, -3], [-2, 3], [-1, 2], [1, 1]])), &no_time()).unwrap().unwrap();
    let [there, back] = found.chains.unwrap();
    assert_eq!(there.iter().map(|step| step.by).collect::<Vec<_>>(), [2, 1, 0, 1, 2].map(id));
    assert_eq!(back, [Step { from: lit(-1), to: lit(1), by: id(3) }]);
}

#[test]
fn conflicts_share_no_constraint_and_leave_none() {
    for (round, instance) in random_instances(4).enumerate() {
        let budget = if round % 3 == 0 { no_time() } else { Budget::default() };
        let mut gone = Vec::new();
        for found in conflicts(&instance, &budget, &budget).unwrap().found {
            assert_conflict(&instance, &found);
            let mut spent: Vec<_> = found.core.iter().filter(|premise| premise.constraint().is_some()).collect();
            if spent.is_empty() {
                spent.extend(found.core.last());
            }
            assert!(spent.iter().all(|&premise| !gone.contains(premise)));
            gone.extend(spent);
        }
        assert!(holds(&instance, |premise| !gone.contains(&premise)), "{instance:?}");
    }
}

#[test]
fn a_list_of_conflicts_without_time_is_cut_and_claims_no_smallest() {
    // The smallest conflict comes last.
    let mut pairs: Vec<_> = (1..10_000).flat_map(|n| [[2 * n; 2], [-2 * n, 2 * n + 1], [-2 * n - 1; 2]]).collect();
    pairs.extend([[20_000; 2], [-20_000; 2]]);
    let instance = plain(&numbers(&pairs));
    let [cut, whole] = [no_time(), Budget::default()].map(|it| conflicts(&instance, &Budget::default(), &it).unwrap());
    assert_eq!((whole.complete, whole.found.len(), whole.found[0].smallest), (true, 10_000, true));
    assert!(!cut.complete && (1..10_000).contains(&cut.found.len()));
    assert!(cut.found.iter().all(|found| found.minimal && !found.smallest));
}

/// The fewest steps between shown literals, by relaxing every arc until nothing changes.
fn distance(instance: &Instance, from: Lit, to: Lit) -> usize {
    let mut steps = vec![usize::MAX; 2 * instance.vars];
    steps[from.index()] = 0;
    for (a, b) in (0..2 * instance.vars).flat_map(|_| instance.clauses.iter().flat_map(|clause| clause.arcs())) {
        steps[b.index()] = steps[b.index()].min(steps[a.index()].saturating_add(instance.is_shown(b.var()).into()));
    }
    steps[to.index()]
}

#[test]
fn why_gives_a_shortest_chain_or_a_counter_example() {
    let mut rng = Rng::with_seed(7);
    for instance in random_instances(8) {
        let [a, b] = [(); 2].map(|()| random_lit(&mut rng, instance.shown.len()));
        let mut prover = Prover::new(instance.clone());
        for claim in [Clause::new(a, b), Clause::unit(a), Clause::EMPTY] {
            match prover.reason(&[claim], &no_time(), &no_time()).unwrap().expect("a chain that passes the checker") {
                Reason::Fails(model) => {
                    assert!(!model.satisfies(claim) && instance.clauses.iter().all(|&clause| model.satisfies(clause)));
                }
                Reason::Unsettled { .. } => panic!("one clause is always settled"),
                Reason::Vacuous(found) => assert!(!holds(&instance, |it| found.conflict.core.contains(&it))),
                Reason::Holds(chains) => {
                    let chain = chains.concat();
                    let [a, b] = claim.pair().unwrap();
                    let least = [(!a, b), (!a, a), (!b, b)].map(|(from, to)| distance(&instance, from, to));
                    assert_eq!(Some(chain.len()), least.into_iter().min());
                    assert_chain(&instance, &chain);
                }
            }
        }
    }
}

/// The length of a shortest chain for `a ∨ b`, by the plain search.
fn plain_length(instance: &Instance, lits: [Lit; 2]) -> Option<usize> {
    // The background reaches only the bounds that are mentioned.
    let whole = GroupCnf::with_extra(instance, &lits.map(|lit| Clause::new(lit, !lit)));
    let (premise, budget) = (|group| whole.premise(instance, group), Budget::default());
    let finder = ChainFinder::new(instance, &whole, &premise);
    let [a, b] = lits.map(|wanted| Lit::all(whole.vars()).find(|&lit| whole.original(lit) == wanted).unwrap());
    let mut bfs = Bfs::new(&finder.graph, &budget);
    let chains = [(!a, b), (!a, a), (!b, b)].map(|(from, to)| finder.shortest(from, to, &mut bfs).unwrap());
    chains.iter().flatten().map(length).min()
}

#[test]
fn the_search_from_both_ends_finds_chains_as_short_as_the_plain_one() {
    let (mut rng, mut proved) = (Rng::with_seed(11), 0);
    for round in 0..90 {
        let mut lines = vec![ORDERED.to_string()];
        lines.extend((0..rng.usize(3..10)).map(|_| random_statement(&mut rng)));
        // A hub on the way makes the search turn to its other end.
        for hub in (0..round % 3).map(|_| rng.usize(..8)).collect::<Vec<usize>>() {
            lines.push(format!("for i in 1..70: p{hub} -> s[i]"));
            lines.push(format!("for i in 1..70: {} {} 3 -> t[i]", ["a", "b"][hub % 2], ["<", ">"][hub / 4]));
        }
        let mut session = Session::new(Settings::SCRIPT);
        assert!(session.load(Document::pasted(&lines.join("\n"))).reply.is_ok(), "{lines:?}");
        let instance = session.formula().instance();
        let is_spoke = |lit: &Lit| session.formula().vars.name(lit.var()).to_string().contains('[');
        let lits: Vec<Lit> = instance.shown_lits().filter(|lit| !is_spoke(lit)).collect();
        let mut prover = Prover::new(instance.clone());
        for _ in (0..40).filter(|_| session.workspace().model().is_some()) {
            let [a, b] = [(); 2].map(|()| lits[rng.usize(..lits.len())]);
            let found =
                match prover.reason(&[Clause::new(a, b)], &no_time(), &no_time()).unwrap().expect("a valid chain") {
                    Reason::Holds(chains) if chains.is_empty() => continue,
                    Reason::Holds(chains) => Some(length(&chains[0])),
                    _ => None,
                };
            assert_eq!(found, plain_length(&instance, [a, b]), "{a:?} or {b:?} in {lines:?}");
            proved += usize::from(found.is_some_and(|steps| steps > 1));
        }
    }
    assert!(proved > 40, "{proved}");
}

#[test]
fn since_names_the_end_of_the_shortest_unsatisfiable_prefix() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..300 {
        let instance = plain(&random_clauses(&mut rng, 6, 24));
        let last = (0..instance.clauses.len()).find(|&last| !brute_satisfiable(6, &instance.clauses[..=last]));
        assert_eq!(since(&instance), last.map(|last| instance.premises[last]));
    }
    for instance in random_instances(10) {
        let fails = |&last: &usize| solve(instance.vars, &instance.clauses[..=last]).is_none();
        assert_eq!(since(&instance), (0..instance.clauses.len()).find(fails).map(|last| instance.premises[last]));
    }
}

#[test]
fn the_checker_refuses_what_does_not_follow() {
    let instance = plain(&numbers(&[[1, 1], [-1, 2], [-2, -2], [1, 2]]));
    let Conflict { core, chains: Some(good), .. } = conflict(&instance, &no_time()).unwrap().unwrap() else { panic!() };
    let mut checker = Checker::new(&instance);
    assert!(checker.refutes(&core, &good));
    assert!(!checker.refutes(&core[1..], &good));
    let faults: [fn(&mut [Chain; 2]); 5] = [
        |chains| chains[0][0].by = id(0),
        |chains| chains[0][0].by = id(9),
        |chains| _ = chains[0].remove(1),
        |chains| chains[1].clear(),
        |chains| chains[1] = chains[0].clone(),
    ];
    for fault in faults {
        let mut bad = good.clone();
        fault(&mut bad);
        assert!(!checker.refutes(&core, &bad), "{bad:?}");
    }
}

#[test]
fn a_rejected_chain_does_not_pass_for_a_tautology() {
    let instance = plain(&numbers(&[[-1, 2], [-2, 3]]));
    let leap = vec![Step { from: lit(1), to: lit(3), by: id(0) }];
    for chain in [Chain::new(), leap] {
        assert!(!Checker::new(&instance).proves(&chain, [lit(-1), lit(3)]));
    }
}

#[test]
fn cancelling_stops_every_search() {
    let (instance, signal) = (plain(&numbers(&[[1, 1], [-1, -1]])), Signal::default());
    signal.cancel();
    let budget = Budget::new(Duration::MAX, &signal);
    assert_eq!(conflict(&instance, &budget), Err(Stop::Cancelled));
    assert_eq!(conflicts(&instance, &budget, &budget), Err(Stop::Cancelled));
    assert!(matches!(Prover::new(instance).reason(&[Clause::EMPTY], &budget, &budget), Err(Stop::Cancelled)));
}
