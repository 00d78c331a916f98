//! Shrinks an unsatisfiable system until every group is needed.

use super::dice::Dice;
use super::meter::Meter;
use super::refute::Refuter;
use super::rotate::rotate;
use super::system::{Group, System};
use crate::logic::{Bits, Stop};

/// The labels of a minimal conflict, if there is any conflict.
pub fn first_core(system: &System, meter: &Meter) -> Result<Option<Vec<Group>>, Stop> {
    meter.spend(system.clauses().len())?;
    let loose = Refuter::new(system).refute(meter)?;
    meter.poll()?;
    loose.map(|loose| minimise(system.select(loose), meter)).transpose()
}

/// The labels of a minimal conflict in a system that is unsatisfiable, in its order.
///
/// Every round is linear. A few rounds do in practice, but the only proved bound is one for each group.
pub fn minimise(mut system: System, meter: &Meter) -> Result<Vec<Group>, Stop> {
    let labels = system.relabel();
    let (mut needed, mut merges, mut dice) = (Bits::new(labels.len()), Vec::new(), Dice::default());
    while system.group_count() > 1 {
        system = system.simplified(meter, |merge| merges.push(merge))?;
        let Some(smaller) = find_smaller(&system, &mut needed, &mut dice, meter)? else { break };
        system = system.select(smaller);
    }
    let mut kept: Bits = system.groups().map(|group| system.label(group).index()).collect();
    for merge in merges.iter().rev() {
        kept.set(merge.gone.index(), kept.get(merge.into.index()));
    }
    Ok(kept.iter().map(|place| labels[place]).collect())
}

/// Leaves out one group after another until a conflict remains. Labels that prove `needed` are not tried again.
fn find_smaller(
    system: &System,
    needed: &mut Bits,
    dice: &mut Dice,
    meter: &Meter,
) -> Result<Option<Vec<Group>>, Stop> {
    let mut refuter = Refuter::new(system);
    let mut untried: Vec<Group> = system.groups().collect();
    loop {
        untried.retain(|&group| !needed.get(system.label(group).index()));
        if untried.is_empty() {
            return Ok(None);
        }
        let group = untried[dice.below(untried.len())];
        meter.spend(system.clauses().len())?;
        refuter.restart();
        refuter.drop_group(group);
        if let Some(smaller) = refuter.refute_tightly(meter)? {
            return Ok(Some(smaller));
        }
        let mark = |group| needed.set(system.label(group).index(), true);
        rotate(system, refuter.graph(), refuter.model(), group, mark, meter)?;
    }
}
