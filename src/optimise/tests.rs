//! Holds every fix against brute force.

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::logic::{Premise, Signal};
use crate::testing::{any_subset, brute_models, holds, no_time, plain, random_clauses, random_instances};

fn assert_irredundant(instance: &Instance, found: &Fix) {
    let stays = |premise: Premise| premise.constraint().is_none_or(|id| !found.drop.contains(&id));
    assert!(holds(instance, stays), "{found:?} in {instance:?}");
    for &back in &found.drop {
        assert!(!holds(instance, |premise| stays(premise) || premise == Premise::Constraint(back)), "{instance:?}");
    }
}

#[test]
fn a_fix_is_irredundant_at_once_and_fewest_in_time() {
    for instance in random_instances(5) {
        let [quick, best] = [no_time(), Budget::default()].map(|budget| fix(&instance, &budget).unwrap());
        assert_eq!(best.is_some(), holds(&instance, |premise| premise.constraint().is_none()));
        let Some((quick, best)) = quick.zip(best) else { continue };
        assert_irredundant(&instance, &quick);
        assert_irredundant(&instance, &best);
        assert!(best.is_fewest() && quick.at_least <= best.at_least);
        let mends = |set: &[Premise]| holds(&instance, |each| each.constraint().is_none() || !set.contains(&each));
        assert!(best.drop.is_empty() || !any_subset(&instance, best.drop.len() - 1, mends), "{instance:?}");
    }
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
        let found = fix(&instance, &Budget::default()).unwrap().unwrap();
        assert_irredundant(&instance, &found);
        assert_eq!((Some(found.drop.len()), found.is_fewest()), (least, true), "{clauses:?}");
    }
}

#[test]
fn a_fix_tells_the_cap_from_the_time_limit_and_from_cancelling() {
    let instance = plain(&random_clauses(&mut Rng::with_seed(6), 30, 200));
    let stop = |budget: Budget, most_clauses| fix_within(&instance, &budget, most_clauses).unwrap().unwrap().stop;
    assert_eq!(stop(Budget::default(), 0), Some(Stop::Cap));
    assert_eq!(stop(no_time(), usize::MAX), Some(Stop::Time));
    assert_eq!(stop(Budget::default(), usize::MAX), None);

    let signal = Signal::default();
    signal.cancel();
    assert_eq!(fix(&instance, &Budget::new(Duration::MAX, &signal)), Err(Stop::Cancelled));
}
