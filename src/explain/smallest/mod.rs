//! Looks for a conflict of fewer premises, and proves that there is none.

mod compound;
mod ladder;
mod loops;
mod rungs;

use foldhash::HashSet;

use super::minimal::{first_core, minimise};
use super::system::{Group, System};
use crate::logic::{Budget, Progress, Stop, in_time};

/// Steps for all the searches among groups of several clauses, which may take exponential time.
const COMPOUND_WORK: u64 = 20_000_000;

/// The size to beat in one part, and the unsatisfiable groups of that part that last beat it.
pub struct Record<'a> {
    size: usize,
    groups: Option<Vec<Group>>,
    budget: &'a Budget,
}

impl Record<'_> {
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

/// The allowances of one command, however many conflicts it shrinks.
pub struct Shrinker<'a> {
    timed: &'a Budget,
    compound: Budget,
}

impl<'a> Shrinker<'a> {
    pub fn new(timed: &'a Budget) -> Self {
        Self { timed, compound: timed.capped(COMPOUND_WORK) }
    }

    /// Replaces `core`, the labels of a minimal conflict, by the smallest found. True if none is smaller.
    pub fn shrink(&self, system: &System, core: &mut Vec<Group>) -> Result<bool, Stop> {
        if core.len() == 1 || core.len() == system.group_count() || core.len() == 2 && is_free_of_singles(system) {
            return Ok(true);
        }
        Ok(in_time(self.search(system, core))? == Some(true))
    }

    fn search(&self, system: &System, core: &mut Vec<Group>) -> Result<bool, Stop> {
        self.timed.check()?;
        self.timed.report(Progress::Shrinking { size: core.len() });
        let relevant = system.trimmed(self.timed)?;
        if relevant.group_count() == core.len() {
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
            let mut record = Record { size: core.len(), groups: None, budget: self.timed };
            is_proved &= in_time(self.search_part(&part, &mut record))?.is_some();
            if let Some(groups) = record.groups {
                let minimal = minimise(part.select(groups), &self.timed.untimed())?;
                *core = minimal.into_iter().map(|group| labels[group.index()]).collect();
            }
        }
        Ok(is_proved || core.len() == 1)
    }

    /// Ends without a stop only if the record is then no larger than any conflict of the part.
    fn search_part(&self, part: &System, record: &mut Record<'_>) -> Result<(), Stop> {
        let Some(first) = first_core(part, self.timed)? else { return Ok(()) };
        let is_only = first.len() == part.group_count();
        record.offer(first);
        if is_only || record.size == 1 {
            Ok(())
        } else if part.is_plain() {
            ladder::search(&part.graph(), record, self.timed)
        } else {
            compound::search(part, record, &self.compound)
        }
    }
}

/// Whether it is evident that no group is false by itself.
fn is_free_of_singles(system: &System) -> bool {
    system.is_plain() && !system.clauses().iter().any(|clause| clause.is_empty())
}
