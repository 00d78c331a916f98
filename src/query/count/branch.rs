//! Splits a formula into independent parts, and counts each by trying both values of a variable.

use std::ops::Range;

use foldhash::HashMap;
use num_bigint::BigUint;

use super::product::Product;
use super::ranks::{BranchRank, ranks};
use super::reduced::Reduced;
use super::small::{self, SmallCounter};
use super::{Count, bound};
use crate::graph::Implied;
use crate::logic::{Bits, Budget, Lit, Stop, Var};

/// The cache is emptied when it holds about this much.
const CACHE_BYTES: usize = 64 << 20;
/// What a cached count takes beside its variables and its digits.
const ENTRY_BYTES: usize = 96;
/// A part this small is counted in machine words, whatever its shape.
const TINY: usize = 16;

/// Unassigned variables that clauses connect, as a range of [`Counter::vars`].
type VarRange = Range<usize>;

/// Independent parts whose counts are being multiplied.
#[derive(Default)]
struct Split {
    counted: Product,
    /// The smallest is last.
    waiting: Vec<VarRange>,
}

/// A part whose two cases are being added.
struct Branch {
    part: VarRange,
    /// The length of the trail before the pivot had a value.
    trail: usize,
    other_case: Option<Lit>,
    sum: BigUint,
    split: Split,
}

pub struct Counter<'a> {
    reduced: &'a Reduced,
    /// Splitting a part reorders its range, so the parts inside it take no memory of their own.
    vars: Vec<Var>,
    assigned: Implied,
    /// Empty until a part needs them.
    ranks: Vec<BranchRank>,
    cache: HashMap<Box<[Var]>, BigUint>,
    cached_bytes: usize,
    /// Empty between splits.
    reached: Bits,
    timed: &'a Budget,
    untimed: Budget,
    /// Once set, every count is a lower bound.
    out_of_time: bool,
}

impl<'a> Counter<'a> {
    pub fn new(reduced: &'a Reduced, budget: &'a Budget) -> Self {
        Self {
            reduced,
            vars: reduced.vars().collect(),
            assigned: Implied::new(reduced.graph.vars()),
            ranks: Vec::new(),
            cache: HashMap::default(),
            cached_bytes: 0,
            reached: Bits::new(reduced.graph.vars()),
            timed: budget,
            untimed: budget.untimed(),
            out_of_time: false,
        }
    }

    pub fn count(mut self) -> Result<Count, Stop> {
        let Split { mut counted, waiting } = self.split(0..self.vars.len())?;
        let total = waiting.len();
        for (done, part) in waiting.into_iter().rev().enumerate() {
            self.timed.examining(done, total);
            let mut count = self.count_part(part.clone())?;
            if self.out_of_time {
                let vars = &mut self.vars[part];
                let dive = bound::by_dive(self.reduced, vars, &mut self.assigned, &self.untimed)?;
                count = count.max(dive).max(bound::by_size(self.reduced, vars));
            }
            counted.times(count);
        }
        Ok(Count { models: counted.value(), exact: !self.out_of_time })
    }

    fn count_part(&mut self, part: VarRange) -> Result<BigUint, Stop> {
        let mut branches: Vec<Branch> = Vec::new();
        let mut finished = self.open(part, &mut branches)?;
        while let Some(branch) = branches.last_mut() {
            if let Some(count) = finished.take() {
                branch.split.counted.times(count);
            }
            if let Some(part) = branch.split.waiting.pop() {
                finished = self.open(part, &mut branches)?;
                continue;
            }
            branch.sum += std::mem::take(&mut branch.split.counted).value();
            self.assigned.truncate(branch.trail);
            if let Some(lit) = branch.other_case.take().filter(|_| !self.out_of_time) {
                branch.split = self.assume(lit, branch.part.clone())?;
            } else {
                finished = branches.pop().map(|branch| self.close(branch.part, branch.sum, branches.is_empty()));
            }
        }
        Ok(finished.unwrap_or_default())
    }

    /// Counts a part outright, or pushes a branch for it.
    fn open(&mut self, part: VarRange, branches: &mut Vec<Branch>) -> Result<Option<BigUint>, Stop> {
        let stop = self.timed.spend(part.len()).err();
        self.note_stop(stop)?;
        let vars = &mut self.vars[part.clone()];
        // With two variables the bound is the count, and so it is where at most one can hold.
        if self.out_of_time || vars.len() == 2 || self.reduced.is_one_list(vars) {
            return Ok(Some(bound::by_size(self.reduced, vars)));
        }
        vars.sort_unstable();
        if let Some(count) = self.cache.get(vars) {
            return Ok(Some(count.clone()));
        }
        let shown = part.start..part.start + vars.partition_point(|&var| self.reduced.is_shown(var));
        if let Some(pivot) = self.pivot(shown.clone())? {
            let trail = self.assigned.trail().len();
            let split = self.assume(pivot, part.clone())?;
            branches.push(Branch { part, trail, other_case: Some(!pivot), sum: BigUint::ZERO, split });
            return Ok(None);
        }
        let (count, stop) = SmallCounter::new(self.reduced, &self.vars[shown], &mut self.assigned, self.timed).count();
        self.note_stop(stop)?;
        Ok(Some(self.close(part, count.into(), branches.is_empty())))
    }

    /// Caches a part's count, unless it is outermost and so cannot come again.
    fn close(&mut self, part: VarRange, count: BigUint, is_outermost: bool) -> BigUint {
        let vars = &mut self.vars[part];
        if !is_outermost && !self.out_of_time {
            let bytes = ENTRY_BYTES + size_of_val(vars) + count.bits() as usize / 8;
            self.cached_bytes += bytes;
            if self.cached_bytes > CACHE_BYTES {
                self.cache.clear();
                self.cached_bytes = bytes;
            }
            vars.sort_unstable();
            self.cache.insert((&*vars).into(), count.clone());
        }
        count
    }

    /// The literal to try first, or `None` if these variables are better counted in machine words.
    fn pivot(&mut self, shown: Range<usize>) -> Result<Option<Lit>, Stop> {
        if shown.len() <= TINY {
            return Ok(None);
        }
        if self.ranks.is_empty() {
            let found = ranks(self.reduced, self.timed);
            self.note_stop(found.as_ref().err().copied())?;
            self.ranks = found.unwrap_or_else(|_| vec![BranchRank::UNREMOVED; self.vars.len()]);
        }
        let vars = &self.vars[shown];
        let top = vars.iter().map(|var| self.ranks[var.index()]).max();
        if top == Some(BranchRank::UNREMOVED) && vars.len() <= small::MOST_VARS {
            return Ok(None);
        }
        let open = |lit: Lit| self.reduced.graph.arcs(lit).iter().filter(|arc| !self.assigned.contains(arc.to)).count();
        let candidates = vars.iter().filter(|var| Some(self.ranks[var.index()]) == top);
        let busiest = candidates.max_by_key(|var| open(var.positive()) + open(var.negative()));
        // The milder value tends to have more models, which makes for a better bound if time runs out.
        Ok(busiest.map(|var| var.is(open(var.positive()) < open(var.negative()))))
    }

    fn assume(&mut self, lit: Lit, part: VarRange) -> Result<Split, Stop> {
        self.untimed.spend(self.assigned.add(&self.reduced.graph, lit))?;
        self.split(part)
    }

    /// Reorders `range` so that each part of what is unassigned lies together.
    fn split(&mut self, range: Range<usize>) -> Result<Split, Stop> {
        let mut split = Split::default();
        let mut order: Vec<Var> = Vec::with_capacity(range.len());
        for &seed in &self.vars[range.clone()] {
            if self.reached.get(seed.index()) {
                continue;
            }
            let start = order.len();
            self.reached.set(seed.index(), true);
            order.push(seed);
            if self.assigned.settles(seed) {
                continue;
            }
            let mut next = start;
            while let Some(&var) = order.get(next) {
                self.untimed.spend(1 + self.reduced.graph.degree(var))?;
                self.reduced.neighbours(var).for_each(|other| {
                    if !self.reached.get(other.index()) && !self.assigned.settles(other) {
                        self.reached.set(other.index(), true);
                        order.push(other);
                    }
                });
                next += 1;
            }
            match order[start..].iter().filter(|&&var| self.reduced.is_shown(var)).count() {
                0 => {}
                1 => split.counted.double(),
                _ => split.waiting.push(range.start + start..range.start + next),
            }
        }
        order.iter().for_each(|var| self.reached.set(var.index(), false));
        self.vars[range].copy_from_slice(&order);
        split.waiting.sort_unstable_by_key(|part| std::cmp::Reverse(part.len()));
        Ok(split)
    }

    /// Notes that time ran out, and passes on a cancellation.
    fn note_stop(&mut self, stop: Option<Stop>) -> Result<(), Stop> {
        self.out_of_time |= stop.is_some();
        if stop == Some(Stop::Cancelled) { Err(Stop::Cancelled) } else { Ok(()) }
    }
}
