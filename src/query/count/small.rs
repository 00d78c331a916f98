//! Counts a part of few variables in machine words.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::reduced::Reduced;
use crate::graph::Implied;
use crate::logic::{Budget, Stop, Var};

/// With no more variables, a set of them and their count each fit in 128 bits. It also bounds the recursion.
pub const MOST_VARS: usize = 127;
/// One megabyte. A larger cache saves less than its slower memory costs.
const MOST_CACHE_BITS: usize = 15;

/// Variables, by their places in the part.
type Set = u128;

/// Folds over the members a word at a time, which is quicker than stepping through 128 bits.
#[inline]
fn fold<T>(set: Set, mut value: T, step: impl Fn(T, usize) -> T) -> T {
    for (first, mut word) in [(0, set as u64), (64, (set >> 64) as u64)] {
        while word != 0 {
            value = step(value, first + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
    value
}

/// The shown variables of a part. Implications through helpers are followed beforehand, so those drop out.
pub struct SmallCounter<'a> {
    /// What each value of a variable settles, the variable included.
    settles: Vec<[Set; 2]>,
    /// What either value settles.
    near: [Set; Set::BITS as usize],
    /// A part and its count, at the part's hash. The newest wins.
    cache: Vec<(Set, u128)>,
    budget: &'a Budget,
    /// Why the count is only a lower bound.
    stop: Option<Stop>,
}

impl<'a> SmallCounter<'a> {
    /// `shown` is sorted, and has at most [`MOST_VARS`] variables.
    pub fn new(reduced: &Reduced, shown: &[Var], assigned: &mut Implied, budget: &'a Budget) -> Self {
        let trail = assigned.trail().len();
        let mut stop = None;
        let mut settled_by = |lit| {
            if stop.is_some() {
                return 0;
            }
            stop = budget.spend(assigned.add(&reduced.graph, lit)).err();
            let found = assigned.trail()[trail..].iter().filter_map(|lit| shown.binary_search(&lit.var()).ok());
            let set = found.fold(0, |set: Set, place| set | 1 << place);
            assigned.truncate(trail);
            set
        };
        let settles: Vec<[Set; 2]> =
            shown.iter().map(|var| [var.negative(), var.positive()].map(&mut settled_by)).collect();
        // Ties for the pivot go to the last place. Giving that to the busiest makes the same parts recur.
        let mut order: Vec<usize> = (0..shown.len()).collect();
        order.sort_by_key(|&place| (settles[place][0] | settles[place][1]).count_ones());
        let reorder = |set: Set| order.iter().rev().fold(0, |moved: Set, &place| moved << 1 | set >> place & 1);
        let settles: Vec<[Set; 2]> = order.iter().map(|&place| settles[place].map(reorder)).collect();
        let near = std::array::from_fn(|place| settles.get(place).map_or(0, |sets| sets[0] | sets[1]));
        let cache = vec![(0, 0); 1 << MOST_CACHE_BITS.min(shown.len() / 3)];
        Self { settles, near, cache, budget, stop }
    }

    /// The count, or a lower bound and why it stopped there.
    pub fn count(mut self) -> (u128, Option<Stop>) {
        let count = if self.stop.is_some() { 1 } else { self.count_set((1 << self.settles.len()) - 1) };
        (count, self.stop)
    }

    fn count_set(&mut self, mut rest: Set) -> u128 {
        let mut product = 1;
        while rest != 0 {
            let mut part = rest & rest.wrapping_neg();
            let mut fresh = part;
            while fresh != 0 && part != rest {
                fresh = fold(fresh, 0, |reached, place| reached | self.near[place]) & rest & !part;
                part |= fresh;
            }
            rest &= !part;
            product *= self.count_connected(part);
        }
        product
    }

    fn count_connected(&mut self, part: Set) -> u128 {
        let size = part.count_ones();
        // The least that so many variables can have, and just what one or two have.
        if size <= 2 || self.stop.is_some() {
            return u128::from(size) + 1;
        }
        let slot = FixedState::default().hash_one(part) as usize & (self.cache.len() - 1);
        if self.cache[slot].0 == part {
            return self.cache[slot].1;
        }
        self.stop = self.budget.spend(size as usize).err();
        // The degree and the place share a number, so that finding the highest takes no jumps.
        let score = |place: usize| (self.near[place] & part).count_ones() as usize * self.near.len() + place;
        let pivot = fold(part, 0, |best, place| score(place).max(best)) % self.near.len();
        let [if_false, if_true] = self.settles[pivot];
        let count = self.count_set(part & !if_false) + self.count_set(part & !if_true);
        self.cache[slot] = (part, count);
        count
    }
}
