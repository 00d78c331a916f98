//! Holds every answer against brute force.

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::logic::{Budget, Clause, ConstraintId, Instance, Model, Premise, Priority, Signal, Stop, Weight};
use crate::testing::{brute_models, holds, no_time, plain, random_clauses, random_instances};

const SMALL_WEIGHTS: [u64; 6] = [0, 1, 1, 1, 2, 5];
/// Nine of these still fit in a formula, but leave no room for a tiebreak.
const HUGE_WEIGHTS: [u64; 6] = [0, 1, 1 << 59, 1 << 59, 1 << 59, (1 << 59) + 1];

fn ids(instance: &Instance) -> Vec<ConstraintId> {
    let mut ids: Vec<ConstraintId> = instance.premises.iter().filter_map(|premise| premise.constraint()).collect();
    ids.dedup();
    ids
}

/// One constraint in four is a must, and `soft` makes the others.
fn prioritised(seed: u64, weights: [u64; 6], soft: fn(Weight) -> Priority) -> impl Iterator<Item = Instance> {
    let mut rng = Rng::with_seed(seed);
    random_instances(seed).map(move |mut instance| {
        for id in ids(&instance) {
            let weight = Weight::new(weights[rng.usize(..weights.len())]).unwrap();
            instance.set_priority(id, if rng.usize(..4) == 0 { Priority::Must } else { soft(weight) });
        }
        instance
    })
}

fn cost(instance: &Instance, ids: &[ConstraintId]) -> u64 {
    ids.iter().map(|&id| instance.priority(Premise::Constraint(id)).weight().unwrap().get()).sum()
}

fn holds_without(instance: &Instance, gone: &[ConstraintId]) -> bool {
    holds(instance, |premise| premise.constraint().is_none_or(|id| !gone.contains(&id)))
}

/// Every minimal correction set that spares the musts, cheapest first.
fn brute_corrections(instance: &Instance) -> Vec<Vec<ConstraintId>> {
    let mut soft = ids(instance);
    soft.retain(|&id| instance.priority(Premise::Constraint(id)) != Priority::Must);
    let subset =
        |mask: usize| (0..soft.len()).filter(|place| mask >> place & 1 == 1).map(|place| soft[place]).collect();
    let subsets: Vec<Vec<ConstraintId>> = (0..1 << soft.len()).map(subset).collect();
    let mends: Vec<bool> = subsets.iter().map(|gone| holds_without(instance, gone)).collect();
    let is_minimal = |mask: usize| (0..soft.len()).all(|place| mask >> place & 1 == 0 || !mends[mask ^ 1 << place]);
    let mut all: Vec<_> =
        (0..subsets.len()).filter(|&mask| mends[mask] && is_minimal(mask)).map(|mask| subsets[mask].clone()).collect();
    all.sort_by_key(|gone| cost(instance, gone));
    all
}

#[test]
fn fixes_are_irredundant_at_once_and_the_cheapest_in_time() {
    let weighted = prioritised(5, SMALL_WEIGHTS, Priority::Plain);
    for (round, instance) in random_instances(5).take(200).chain(weighted).enumerate() {
        let (all, limit) = (brute_corrections(&instance), [1, 2, 4, 200][round / 2 % 4]);
        let [quick, full] = [no_time(), Budget::default()].map(|budget| fixes(&instance, limit, &budget).unwrap());
        assert_eq!([quick.is_none(), full.is_none()], [all.is_empty(); 2]);
        let Some((quick, full)) = quick.zip(full) else { continue };
        assert_eq!(full.stop, None);
        let least: Vec<u64> = all.iter().take(limit).map(|gone| cost(&instance, gone)).collect();
        for Fixes { found, stop } in [quick, full] {
            let costs: Vec<u64> = found.iter().map(|fix| fix.cost).collect();
            assert!(costs.is_sorted() && costs.len() <= limit);
            assert!(stop.is_some() || costs == least && found[0].is_cheapest(), "{found:?} in {instance:?}");
            for (place, fix) in found.iter().enumerate() {
                assert!(all.contains(&fix.drop), "{fix:?} in {instance:?}");
                assert!(found[..place].iter().all(|earlier| earlier.drop != fix.drop));
                assert!(fix.cost == cost(&instance, &fix.drop) && fix.at_least <= least[0]);
            }
        }
    }
}

#[test]
fn independent_conflicts_combine_into_the_cheapest_fixes() {
    let lits = (1..=40).flat_map(|var| [var, -var]).map(crate::testing::lit);
    let mut instance = plain(&lits.map(Clause::unit).collect::<Vec<Clause>>());
    for (id, weight) in ids(&instance).into_iter().step_by(2).zip(2..) {
        instance.set_priority(id, Priority::Plain(Weight::new(weight).unwrap()));
    }
    let found = fixes(&instance, 7, &Budget::default()).unwrap().unwrap().found;
    assert_eq!(found.iter().map(|fix| fix.cost).collect::<Vec<u64>>(), [40, 41, 42, 43, 43, 44, 44]);
}

#[test]
fn a_dense_fix_drops_what_the_best_assignment_breaks() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..60 {
        let (vars, count) = (rng.usize(4..=9), rng.usize(20..80));
        let clauses = random_clauses(&mut rng, vars, count);
        let models = brute_models(vars, &[]);
        let least = models.map(|model| clauses.iter().filter(|&&clause| !model.satisfies(clause)).count()).min();
        let instance = plain(&clauses);
        let found = &fixes(&instance, 1, &Budget::default()).unwrap().unwrap().found[0];
        assert!(holds_without(&instance, &found.drop));
        assert_eq!((Some(found.drop.len()), found.is_cheapest()), (least, true), "{clauses:?}");
    }
}

/// Whether the premise can hold with the model's values of the shown variables, whatever its helpers must be.
fn allows(instance: &Instance, model: &Model, premise: Premise) -> bool {
    let mut clauses = crate::testing::clauses_where(instance, |other| other == premise);
    clauses.extend(instance.shown.iter().map(|&var| Clause::unit(model.lit(var))));
    crate::solve::solve(instance.vars, &clauses).is_some()
}

/// The wishes that the model breaks, or `None` if it breaks anything else.
fn broken_by(instance: &Instance, model: &Model) -> Option<Vec<ConstraintId>> {
    let mut premises = instance.premises.clone();
    premises.dedup();
    let broken = premises.into_iter().filter(|&premise| !allows(instance, model, premise));
    broken.map(|premise| premise.constraint().filter(|_| instance.priority(premise).is_wish())).collect()
}

#[test]
fn the_best_model_is_true_at_once_and_optimal_in_time() {
    let instances = [SMALL_WEIGHTS, HUGE_WEIGHTS].map(|weights| prioritised(7, weights, Priority::Wish).take(300));
    for instance in instances.into_iter().flatten().filter(|instance| instance.shown.len() <= 6) {
        let count = |model: &Model| instance.shown.iter().filter(|&&var| model.value(var)).count();
        let score = |model: Model| Some((cost(&instance, &broken_by(&instance, &model)?), count(&model)));
        let scores: Vec<(u64, usize)> = brute_models(instance.shown.len(), &[]).filter_map(score).collect();
        let least = scores.iter().map(|score| score.0).min();
        let counts = || scores.iter().filter(|score| Some(score.0) == least).map(|score| score.1);
        for aim in [None, Some(Aim::MostTrue), Some(Aim::FewestTrue)] {
            let [quick, full] = [no_time(), Budget::default()].map(|budget| best(&instance, aim, &budget).unwrap());
            assert_eq!([quick.is_none(), full.is_none()], [least.is_none(); 2]);
            let Some(((quick, full), least)) = quick.zip(full).zip(least) else { continue };
            assert!(full.is_optimal(), "{full:?} in {instance:?}");
            for found in [quick, full] {
                assert_eq!(broken_by(&instance, &found.model).as_ref(), Some(&found.broken), "{instance:?}");
                assert!(found.cost == cost(&instance, &found.broken) && found.at_least <= least);
                assert_eq!(found.is_optimal(), found.stop.is_none(), "{found:?} in {instance:?}");
                if let Some(tally) = found.tally {
                    assert_eq!(tally.count, count(&found.model));
                    let is_within =
                        |count| if aim == Some(Aim::MostTrue) { count <= tally.bound } else { count >= tally.bound };
                    assert!(counts().all(is_within), "{found:?} in {instance:?}");
                }
                assert_excluded(&instance, &found);
            }
        }
    }
}

/// Each wish given up conflicts with a minimal set of what is kept. So none could simply be added.
fn assert_excluded(instance: &Instance, found: &Best) {
    for exclusion in exclusions(instance, &found.broken, &found.broken, &Budget::default(), &no_time()).unwrap() {
        let Some(explanation) = &exclusion.explanation else {
            assert!(found.tally.is_some() && cost(instance, &[exclusion.wish]) == 0, "{found:?} in {instance:?}");
            continue;
        };
        let core = &explanation.conflict.core;
        assert!(core.contains(&Premise::Constraint(exclusion.wish)) && !explanation.conflict.is_withheld());
        assert!(exclusion.core().filter_map(Premise::constraint).all(|id| !found.broken.contains(&id)));
        assert!(!holds(instance, |premise| core.contains(&premise)));
        assert!(core.iter().all(|&out| holds(instance, |premise| premise != out && core.contains(&premise))));
    }
}

#[test]
fn cancelling_a_lenient_search_gives_the_best_so_far() {
    let instance = plain(&random_clauses(&mut Rng::with_seed(6), 200, 4_000));
    let signal = Signal::default();
    let search = || fixes(&instance, 3, &Budget::new(Duration::MAX, &signal));
    let stopped = signal.leniently(|| {
        signal.cancel();
        search()
    });
    let Fixes { found, stop } = stopped.unwrap().unwrap();
    assert_eq!((stop, found.len() > 1), (Some(Stop::Time), true));
    assert!(found.iter().all(|fix| holds_without(&instance, &fix.drop) && (1..fix.cost).contains(&fix.at_least)));
    assert_eq!(search(), Err(Stop::Cancelled));
}
