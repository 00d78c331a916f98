//! The smallest MUS where groups have several clauses, by branch and bound: a MUS meets every MCS.

use super::Incumbent;
use crate::explain::cnf::{CoreFinder, Group, GroupCnf, MssGrower};
use crate::explain::mus::minimise;
use crate::logic::{Bits, Budget, Model, Stop, in_time};

/// Steps for trying one variable after another, which finds small conflicts where no proof is in reach.
const SAMPLING_WORK: u64 = 3_000_000;
/// What setting up a minimisation costs, in steps.
const MINIMISING_WORK: usize = 500;

/// Lowers the incumbent to the fewest groups in any conflict. Each group must be its own label.
pub fn search(cnf: &GroupCnf, incumbent: &mut Incumbent<'_>, budget: &Budget) -> Result<(), Stop> {
    budget.spend(MINIMISING_WORK)?;
    in_time(sample(cnf, incumbent, &budget.capped(SAMPLING_WORK)))?;
    let grower = MssGrower::new(cnf, &Model::default());
    let mut search = BranchAndBound { cnf, grower, chosen: Vec::new(), decided: Bits::new(cnf.group_count()), budget };
    // At each level: the groups of which one must be chosen, and how many have had their turn.
    let mut levels = vec![(search.options(incumbent)?, 0)];
    while let Some(depth) = levels.len().checked_sub(1) {
        let (options, tried) = &mut levels[depth];
        search.chosen.truncate(depth);
        if let Some(&group) = options.get(*tried).filter(|_| depth + 1 < incumbent.size) {
            *tried += 1;
            // It stays decided for the options after it, which need not find its conflicts again.
            search.decided.set(group.index(), true);
            search.chosen.push(group);
            levels.push((search.options(incumbent)?, 0));
        } else {
            options.iter().for_each(|group| search.decided.set(group.index(), false));
            levels.pop();
        }
    }
    Ok(())
}

fn sample(cnf: &GroupCnf, incumbent: &mut Incumbent<'_>, budget: &Budget) -> Result<(), Stop> {
    let mut finder = CoreFinder::new(cnf);
    for _ in 0..cnf.vars() {
        if let Some(core) = finder.next_core(budget)?.filter(|core| core.len() < 2 * incumbent.size) {
            budget.spend(MINIMISING_WORK)?;
            incumbent.offer(minimise(cnf.select(core), budget)?);
        }
    }
    Ok(())
}

struct BranchAndBound<'a> {
    cnf: &'a GroupCnf,
    grower: MssGrower<'a>,
    chosen: Vec<Group>,
    /// The groups that are chosen or ruled out.
    decided: Bits,
    budget: &'a Budget,
}

impl BranchAndBound<'_> {
    fn open(&self) -> impl Iterator<Item = Group> {
        self.cnf.groups().filter(|group| !self.decided.get(group.index()))
    }

    /// Groups to branch on: every smaller MUS that has the chosen ones has one of these. Empty if there is none.
    fn options(&mut self, incumbent: &mut Incumbent<'_>) -> Result<Vec<Group>, Stop> {
        self.budget.spend(self.cnf.clauses().len())?;
        self.grower.clear();
        if !self.grower.offer(self.chosen.iter().copied(), self.budget)?.is_empty() {
            incumbent.offer(self.chosen.clone());
            return Ok(Vec::new());
        }
        let mut fewest = self.neighbours();
        // What an MSS leaves out is an MCS, which meets every MUS. So each disjoint MCS raises the lower bound by one.
        let (mut kept, mut open): (_, Vec<Group>) = (self.chosen.clone(), self.open().collect());
        for at_least in self.chosen.len() + 1.. {
            if at_least >= incumbent.size || fewest.as_ref().is_some_and(Vec::is_empty) {
                return Ok(Vec::new());
            }
            let refused = self.grower.offer(open.iter().copied(), self.budget)?;
            open.retain(|group| refused.binary_search(group).is_err());
            kept.extend(&refused);
            fewest = fewest.into_iter().chain([refused]).min_by_key(Vec::len);
            self.grower.clear();
            if !self.grower.offer(kept.iter().copied(), self.budget)?.is_empty() {
                break;
            }
        }
        Ok(fewest.unwrap_or_default())
    }

    /// A short list of open groups of which one must join the chosen, since a MUS has no pure literal.
    /// A bound is opposed by every bound that the range does not allow with it.
    fn neighbours(&self) -> Option<Vec<Group>> {
        let lits_of = |group| self.cnf.clauses_of(group).iter().flat_map(|clause| clause.lits());
        let opposing = |lits: &Bits| -> Vec<Group> {
            self.open().filter(|&group| lits_of(group).any(|lit| lits.get((!lit).index()))).collect()
        };
        let present: Bits = self.chosen.iter().flat_map(|&group| lits_of(group)).map(|lit| lit.index()).collect();
        let present = self.cnf.with_weaker(present);
        let singles = self.chosen.iter().filter(|&&group| self.cnf.span(group).len() == 1);
        let unopposed = singles.flat_map(|&group| lits_of(group)).find(|&lit| !present.get((!lit).index()));
        let wanted = unopposed.map_or(present, |lit| self.cnf.with_weaker([lit.index()].into_iter().collect()));
        (!self.chosen.is_empty()).then(|| opposing(&wanted))
    }
}
