//! Tuned paths for a formula whose variables are all numbers that no header declared.

use super::{Label, Vars};
use crate::logic::numbers::NumberTable;
use crate::logic::{Clause, Name, Number, Var};

/// Numbers further apart than this are not worth a slot each.
const SLOTS_PER_CLAUSE: usize = 8;

impl Vars {
    /// Interns the variables of clauses in bare numbering, in the order of their mention. None is above `highest`.
    pub fn intern_numbers(&mut self, clauses: &mut [Clause], highest: usize) {
        if self.slots() > 0 || !self.ordered.is_empty() || highest > SLOTS_PER_CLAUSE * clauses.len() {
            return self.intern_each(clauses);
        }
        let (mut direct, mut count) = (vec![0u32; highest + 1], 0);
        let mut entries = vec![Label::Helper; highest.min(2 * clauses.len()) + 1];
        // Writing every label and advancing only past the new ones leaves no branch to mispredict.
        for clause in clauses {
            *clause = clause.map(|lit| {
                let number = Number::at(lit.var().index());
                let slot = &mut direct[number.get()];
                let is_new = u32::from(*slot == 0);
                entries[count as usize] = Label::Number(number);
                count += is_new;
                *slot |= count & is_new.wrapping_neg();
                Var::from_index(*slot as usize - 1).is(lit.is_positive())
            });
        }
        entries.truncate(count as usize);
        self.by_number = NumberTable::from_direct(direct, entries.len());
        (self.uses, self.entries) = (vec![0; entries.len()], entries);
    }

    fn intern_each(&mut self, clauses: &mut [Clause]) {
        for clause in clauses {
            *clause = clause.map(|lit| self.intern(&Name::Number(Number::at(lit.var().index()))).is(lit.is_positive()));
        }
    }

    /// What [`shown`](Self::shown) gives, with the numbers, if those are all that there is and none was in a header.
    #[cfg(feature = "cli")]
    pub fn only_numbers(&self) -> Option<impl Iterator<Item = (usize, Var)>> {
        let count = self.by_number.len();
        (count == self.slots() && count == self.shown_entries).then(|| self.by_number.numbered())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::logic::Lit;

    #[test]
    fn interning_at_once_is_interning_one_by_one() {
        for seed in 0..500 {
            let rng = &mut Rng::with_seed(seed);
            let (highest, count) = (rng.usize(1..60), rng.usize(..30));
            let mut lit = || Lit::from_index(rng.usize(..2 * highest));
            let mut tuned: Vec<_> = (0..count).map(|_| Clause::new(lit(), lit())).chain([Clause::EMPTY]).collect();
            let (mut plain, mut ours, mut theirs) = (tuned.clone(), Vars::default(), Vars::default());
            ours.intern_numbers(&mut tuned, highest);
            theirs.intern_each(&mut plain);
            assert_eq!(tuned, plain);
            let later = [(); 5].map(|()| Name::Number(Number::at(rng.usize(..100))));
            for vars in [&mut ours, &mut theirs] {
                plain.iter().flat_map(|clause| clause.lits()).for_each(|lit| vars.retain(lit.var()));
                later.iter().for_each(|name| _ = vars.declare(name));
            }
            assert!(ours.entries == theirs.entries && ours.uses == theirs.uses && ours.shown().eq(theirs.shown()));
            #[cfg(feature = "cli")]
            {
                let listed = ours.only_numbers().unwrap().map(|(k, var)| (Some(Name::Number(Number::at(k - 1))), var));
                assert!(listed.eq(theirs.shown().map(|var| (theirs.name(var).to_name(), var))));
                ours.intern(&Name::Number(Number::at(100)));
                assert!(ours.only_numbers().is_none());
            }
        }
    }
}
