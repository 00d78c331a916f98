//! Looks for a MUS of fewer premises, and proves that there is none. Users read "no smaller set".

mod compound;
mod ladder;
mod loops;
mod rungs;

use foldhash::HashSet;

use super::{Core, find_core, minimise, minimise_in_time};
use crate::explain::cnf::{Group, GroupCnf};
use crate::logic::{Budget, Progress, Stop, in_time};

/// Steps for all the searches among groups of several clauses, which may take exponential time.
const COMPOUND_WORK: u64 = 20_000_000;

/// The size to beat in one part, and the unsatisfiable groups of that part that last beat it.
pub struct Incumbent<'a> {
    size: usize,
    groups: Option<Vec<Group>>,
    budget: &'a Budget,
}

impl Incumbent<'_> {
    fn offer(&mut self, mut groups: Vec<Group>) {
        groups.sort_unstable();
        groups.dedup();
        if groups.len() < self.size {
            self.size = groups.len();
            self.groups = Some(groups);
            self.budget.report(Progress::Shrinking { size: self.size });
        }
    }

    /// The size, as a length of paths.
    fn cost(&self) -> u32 {
        self.size as u32
    }
}

/// The search for a smallest MUS, with the budgets that all the conflicts of one command share.
pub struct SmallestMus<'a> {
    timed: &'a Budget,
    compound: Budget,
}

impl<'a> SmallestMus<'a> {
    pub fn new(timed: &'a Budget) -> Self {
        Self { timed, compound: timed.capped(COMPOUND_WORK) }
    }

    /// Replaces a core that is minimal by the smallest MUS found. True if none is smaller.
    pub fn shrink(&self, cnf: &GroupCnf, core: &mut Core) -> Result<bool, Stop> {
        let Core { groups: mus, is_minimal: true } = core else { return Ok(false) };
        if mus.len() == 1 || mus.len() == cnf.group_count() || mus.len() == 2 && is_free_of_singles(cnf) {
            return Ok(true);
        }
        Ok(in_time(self.search(cnf, mus))? == Some(true))
    }

    fn search(&self, cnf: &GroupCnf, mus: &mut Vec<Group>) -> Result<bool, Stop> {
        self.timed.check()?;
        self.timed.report(Progress::Shrinking { size: mus.len() });
        let relevant = cnf.trimmed(self.timed)?;
        if relevant.group_count() == mus.len() {
            return Ok(true);
        }
        self.timed.spend(relevant.clauses().len())?;
        let mut is_proved = true;
        for groups in relevant.parts() {
            self.timed.spend(groups.len())?;
            // Of equal single clauses, one is as good as another.
            let mut seen = HashSet::default();
            let mut part = relevant.select(groups.into_iter().filter(|&group| match relevant.clauses_of(group) {
                [clause] => seen.insert(clause.sorted()),
                _ => true,
            }));
            drop(seen);
            let labels = part.relabel();
            let mut incumbent = Incumbent { size: mus.len(), groups: None, budget: self.timed };
            is_proved &= in_time(self.search_part(&part, &mut incumbent))?.is_some();
            if let Some(groups) = incumbent.groups {
                let Core { groups, is_minimal: true } = minimise_in_time(part.select(groups), self.timed)? else {
                    return Ok(false);
                };
                *mus = groups.into_iter().map(|group| labels[group.index()]).collect();
            }
        }
        Ok(is_proved || mus.len() == 1)
    }

    /// Ends without a stop only if the incumbent is then no larger than any conflict of the part.
    fn search_part(&self, part: &GroupCnf, incumbent: &mut Incumbent<'_>) -> Result<(), Stop> {
        let Some(core) = find_core(part, self.timed)? else { return Ok(()) };
        let first = minimise(core, self.timed)?;
        let is_only = first.len() == part.group_count();
        incumbent.offer(first);
        if is_only || incumbent.size == 1 {
            Ok(())
        } else if part.is_plain() {
            ladder::search(&part.graph(), incumbent, self.timed)
        } else {
            compound::search(part, incumbent, &self.compound)
        }
    }
}

/// Whether it is evident that no group is false by itself.
fn is_free_of_singles(cnf: &GroupCnf) -> bool {
    cnf.is_plain() && !cnf.clauses().iter().any(|clause| clause.is_empty())
}
