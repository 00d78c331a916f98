//! Decides whether dropping so many groups can do, by trying both values of one variable after another.

use crate::explain::refute::Refuter;
use crate::explain::system::{Group, System};
use crate::logic::{Budget, Lit, Stop, in_time};

pub enum Outcome {
    /// The labels of the groups to drop.
    Fixed(Vec<Group>),
    Impossible,
    TooLarge,
}

/// How many conflicts that share no group are found, up to `enough` or the time limit. A fix drops one of each.
pub fn disjoint_conflicts(system: &System, enough: usize, budget: &Budget) -> Result<usize, Stop> {
    let mut refuter = Refuter::new(system);
    for found in 0..enough {
        let Some(groups) = in_time(refuter.refute(budget))?.flatten() else { return Ok(found) };
        groups.into_iter().for_each(|group| refuter.drop_group(group));
    }
    Ok(enough)
}

/// A branch that is still to be tried.
struct Branch {
    system: System,
    lit: Lit,
    /// How many groups were dropped on the way to `system`.
    dropped: usize,
}

/// Seeks a fix of at most `allowed` groups, with at most `most_clauses` in the systems on its path.
pub fn search(part: &System, allowed: usize, most_clauses: usize, budget: &Budget) -> Result<Outcome, Stop> {
    let (mut dropped, mut branches) = (Vec::new(), Vec::<Branch>::new());
    let mut next = part.clone();
    loop {
        let system = without_broken(next.simplified(budget, drop)?, &mut dropped);
        if let Some(spare) = allowed.checked_sub(dropped.len()) {
            let Some(lit) = busiest(&system) else { return Ok(Outcome::Fixed(dropped)) };
            if disjoint_conflicts(&system, spare + 1, budget)? <= spare {
                if branches.iter().map(|branch| branch.system.clauses().len()).sum::<usize>() > most_clauses {
                    return Ok(Outcome::TooLarge);
                }
                next = system.given(|other| other == lit);
                branches.push(Branch { system, lit: !lit, dropped: dropped.len() });
                continue;
            }
        }
        let Some(branch) = branches.pop() else { return Ok(Outcome::Impossible) };
        dropped.truncate(branch.dropped);
        next = branch.system.given(|other| other == branch.lit);
    }
}

/// Moves the groups of a trimmed system that have the empty clause to `dropped`.
fn without_broken(system: System, dropped: &mut Vec<Group>) -> System {
    let before = dropped.len();
    dropped.extend(
        system.groups().filter(|&group| system.clauses_of(group)[0].is_empty()).map(|group| system.label(group)),
    );
    if dropped.len() == before { system } else { system.derive(system.entries().filter(|entry| !entry.1.is_empty())) }
}

/// The more frequent literal of the variable that occurs most in both signs.
fn busiest(system: &System) -> Option<Lit> {
    let mut weights = vec![0u64; 2 * system.vars()];
    for clause in system.clauses() {
        clause.lits().for_each(|lit| weights[lit.index()] += if clause.is_unit() { 1 } else { 4 });
    }
    Lit::all(system.vars()).max_by_key(|&lit| (weights[lit.index()] * weights[(!lit).index()], weights[lit.index()]))
}
