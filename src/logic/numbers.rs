//! Finds the variable with a given number, in memory that follows the count and not the numbers.

use foldhash::HashMap;

use super::{Number, Var};

/// Slots that the direct table may spend on each variable, and to begin with.
const SLOTS_PER_VARIABLE: usize = 256;
const FREE_SLOTS: usize = 1 << 12;

/// A direct table for small numbers, and a hash map for the numbers past its end.
#[derive(Clone, Debug, Default)]
pub struct NumberTable {
    /// The variable's index plus one, or zero.
    direct: Vec<u32>,
    far: HashMap<Number, Var>,
    len: usize,
}

impl NumberTable {
    /// The table in which the numbers from 1 to `highest` are the first variables.
    pub fn up_to(highest: usize) -> Self {
        Self { direct: (0..=highest as u32).collect(), far: HashMap::default(), len: highest }
    }

    #[cfg(feature = "cli")]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, number: Number) -> Option<Var> {
        match self.direct.get(number.get()) {
            Some(&slot) => slot.checked_sub(1).map(|index| Var::from_index(index as usize)),
            None => self.far.get(&number).copied(),
        }
    }

    #[inline]
    pub fn insert(&mut self, number: Number, var: Var) {
        self.len += 1;
        let k = number.get();
        if k >= self.direct.len() && k < FREE_SLOTS + SLOTS_PER_VARIABLE * self.len.min(1 << 14) + 4 * self.len {
            self.grow((k + 1).next_power_of_two());
        }
        match self.direct.get_mut(k) {
            Some(slot) => *slot = var.index() as u32 + 1,
            None => _ = self.far.insert(number, var),
        }
    }

    pub fn remove(&mut self, number: Number) {
        self.len -= 1;
        match self.direct.get_mut(number.get()) {
            Some(slot) => *slot = 0,
            None => _ = self.far.remove(&number),
        }
    }

    /// The variables by ascending number.
    pub fn ascending(&self) -> impl Iterator<Item = Var> {
        self.numbered().map(|(_, var)| var)
    }

    /// The same with their numbers.
    pub fn numbered(&self) -> impl Iterator<Item = (usize, Var)> {
        let mut far: Vec<(usize, Var)> = self.far.iter().map(|(number, &var)| (number.get(), var)).collect();
        far.sort_unstable();
        let near = self.direct.iter().enumerate();
        near.filter_map(|(k, slot)| Some((k, Var::from_index(slot.checked_sub(1)? as usize)))).chain(far)
    }

    #[cold]
    fn grow(&mut self, slots: usize) {
        self.direct.resize(slots, 0);
        for (number, var) in self.far.extract_if(|number, _| number.get() < slots) {
            self.direct[number.get()] = var.index() as u32 + 1;
        }
    }
}
