//! Decides whether dropping so many groups can do, by trying both values of one variable after another.

use crate::explain::cnf::{CoreFinder, Group, GroupCnf};
use crate::logic::{Budget, Lit, Stop, in_time};

pub enum Decision {
    /// The labels of the groups to drop.
    Fixed(Vec<Group>),
    Impossible,
    TooLarge,
}

/// How many conflicts that share no group are found, up to `enough` or the time limit. A fix drops one of each.
pub fn disjoint_conflicts(cnf: &GroupCnf, enough: usize, budget: &Budget) -> Result<usize, Stop> {
    let mut finder = CoreFinder::new(cnf);
    for found in 0..enough {
        let Some(groups) = in_time(finder.next_core(budget))?.flatten() else { return Ok(found) };
        groups.into_iter().for_each(|group| finder.drop_group(group));
    }
    Ok(enough)
}

/// A branch that is still to be tried.
struct OpenBranch {
    cnf: GroupCnf,
    lit: Lit,
    /// How many groups were dropped on the way to `cnf`.
    dropped: usize,
}

/// Seeks a fix of at most `allowed` groups, with at most `most_clauses` in the CNFs on its path.
pub fn search(part: &GroupCnf, allowed: usize, most_clauses: usize, budget: &Budget) -> Result<Decision, Stop> {
    let (mut dropped, mut branches) = (Vec::new(), Vec::<OpenBranch>::new());
    let mut next = part.clone();
    loop {
        let cnf = without_broken(next.simplified(budget, drop)?, &mut dropped);
        if let Some(spare) = allowed.checked_sub(dropped.len()) {
            let Some(lit) = busiest(&cnf) else { return Ok(Decision::Fixed(dropped)) };
            if disjoint_conflicts(&cnf, spare + 1, budget)? <= spare {
                if branches.iter().map(|branch| branch.cnf.clauses().len()).sum::<usize>() > most_clauses {
                    return Ok(Decision::TooLarge);
                }
                next = cnf.given(|other| other == lit);
                branches.push(OpenBranch { cnf, lit: !lit, dropped: dropped.len() });
                continue;
            }
        }
        let Some(branch) = branches.pop() else { return Ok(Decision::Impossible) };
        dropped.truncate(branch.dropped);
        next = branch.cnf.given(|other| other == branch.lit);
    }
}

/// Moves the groups of a trimmed CNF that have the empty clause to `dropped`.
fn without_broken(cnf: GroupCnf, dropped: &mut Vec<Group>) -> GroupCnf {
    let before = dropped.len();
    dropped.extend(cnf.groups().filter(|&group| cnf.clauses_of(group)[0].is_empty()).map(|group| cnf.label(group)));
    if dropped.len() == before { cnf } else { cnf.derive(cnf.entries().filter(|entry| !entry.1.is_empty())) }
}

/// The more frequent literal of the variable that occurs most in both signs.
fn busiest(cnf: &GroupCnf) -> Option<Lit> {
    let mut weights = vec![0u64; 2 * cnf.vars()];
    for clause in cnf.clauses() {
        clause.lits().for_each(|lit| weights[lit.index()] += if clause.is_unit() { 1 } else { 4 });
    }
    Lit::all(cnf.vars()).max_by_key(|&lit| (weights[lit.index()] * weights[(!lit).index()], weights[lit.index()]))
}
