//! Shrinks an unsatisfiable system until every group is needed.

use super::contract::Merge;
use super::dice::Dice;
use super::refute::Refuter;
use super::rotate::rotate;
use super::system::{Group, System};
use crate::graph::ClauseIndex;
use crate::logic::{Bits, Budget, Stop};

/// Rotations among groups of several clauses before their clauses are tried singly.
const PATIENCE: usize = 3;
/// Single clauses that may prove spare, beyond as many as prove needed, before that is given up.
const SPARE_CLAUSES: usize = 4;

/// The labels of a minimal conflict, if there is any conflict.
pub fn first_core(system: &System, budget: &Budget) -> Result<Option<Vec<Group>>, Stop> {
    budget.spend(system.clauses().len())?;
    let loose = Refuter::new(system).refute(budget)?;
    budget.check()?;
    loose.map(|loose| minimise(system.select(loose), budget)).transpose()
}

/// The labels of a minimal conflict in a system that is unsatisfiable, in its order.
///
/// Every round is linear. A few rounds do in practice, but the only proved bound is one for each group.
pub fn minimise(mut system: System, budget: &Budget) -> Result<Vec<Group>, Stop> {
    let labels = system.relabel();
    let (mut needed, mut merges, mut dice) = (Bits::new(labels.len()), Vec::new(), Dice::default());
    while system.group_count() > 1 {
        system = system.simplified(budget, |merge| merges.push(merge))?;
        let Some(smaller) = find_smaller(&system, &mut needed, &mut dice, budget)? else { break };
        system = system.select(smaller);
    }
    let mut kept: Bits = system.groups().map(|group| system.label(group).index()).collect();
    unmerge(&mut kept, &merges);
    Ok(kept.iter().map(|place| labels[place]).collect())
}

/// Adds the labels that merged into those of the set.
fn unmerge(labels: &mut Bits, merges: &[Merge]) {
    for merge in merges.iter().rev() {
        labels.set(merge.gone.index(), labels.get(merge.into.index()));
    }
}

/// Leaves out one group after another until a conflict remains. Labels that prove `needed` are not tried again.
fn find_smaller(
    system: &System,
    needed: &mut Bits,
    dice: &mut Dice,
    budget: &Budget,
) -> Result<Option<Vec<Group>>, Stop> {
    let mut trials = Trials::new(system, system.groups().collect());
    for count in 0.. {
        if count == PATIENCE && !system.is_plain() {
            mark_by_clauses(system, needed, dice, budget)?;
        }
        match trials.next(needed, dice, budget)? {
            Some(Trial::Needed) => {}
            Some(Trial::Spare(smaller)) => return Ok(Some(smaller)),
            None => break,
        }
    }
    Ok(None)
}

/// Marks groups that have a clause which is needed by itself. Rotation among whole groups stalls where
/// their clauses lie far apart, since leaving one out then cuts the conflict in several places.
fn mark_by_clauses(system: &System, needed: &mut Bits, dice: &mut Dice, budget: &Budget) -> Result<(), Stop> {
    let label_of = |clause: usize| system.label(system.owner(ClauseIndex::new(clause))).index();
    let mut merges = Vec::new();
    let singles = system.split().simplified(budget, |merge| merges.push(merge))?;
    let mut in_doubt: Bits = (0..system.clauses().len()).filter(|&clause| !needed.get(label_of(clause))).collect();
    for merge in &merges {
        in_doubt.set(merge.into.index(), in_doubt.get(merge.into.index()) || in_doubt.get(merge.gone.index()));
    }
    let doubtful = singles.groups().filter(|&group| in_doubt.get(singles.label(group).index()));
    let mut trials = Trials::new(&singles, doubtful.collect());
    let (mut needed_clauses, mut credit) = (Bits::default(), SPARE_CLAUSES);
    while credit > 0 {
        match trials.next(&mut needed_clauses, dice, budget)? {
            Some(Trial::Needed) => credit += 1,
            Some(Trial::Spare(_)) => credit -= 1,
            None => break,
        }
    }
    unmerge(&mut needed_clauses, &merges);
    needed_clauses.iter().for_each(|clause| needed.set(label_of(clause), true));
    Ok(())
}

/// What came of leaving a group out.
enum Trial {
    Needed,
    /// These groups conflict without it.
    Spare(Vec<Group>),
}

/// Groups to leave out, one at a time.
struct Trials<'a> {
    system: &'a System,
    refuter: Refuter<'a>,
    untried: Vec<Group>,
}

impl<'a> Trials<'a> {
    fn new(system: &'a System, untried: Vec<Group>) -> Self {
        Self { system, refuter: Refuter::new(system), untried }
    }

    /// Tries a group whose label is not yet `needed`, if one is left, and marks all that this proves needed.
    fn next(&mut self, needed: &mut Bits, dice: &mut Dice, budget: &Budget) -> Result<Option<Trial>, Stop> {
        let Self { system, refuter, untried } = self;
        untried.retain(|&group| !needed.get(system.label(group).index()));
        if untried.is_empty() {
            return Ok(None);
        }
        let group = untried.swap_remove(dice.below(untried.len()));
        budget.spend(system.clauses().len())?;
        refuter.restart();
        refuter.drop_group(group);
        if let Some(smaller) = refuter.refute_tightly(budget)? {
            return Ok(Some(Trial::Spare(smaller)));
        }
        let mark = |group| needed.set(system.label(group).index(), true);
        rotate(system, refuter.graph(), refuter.model(), group, mark, budget)?;
        Ok(Some(Trial::Needed))
    }
}
