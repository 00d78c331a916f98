//! Tuned paths for a formula whose variables are all numbers that no header declared.

use super::{Label, Vars};
use crate::logic::numbers::NumberTable;
use crate::logic::{Clause, Name, Number, limits};

/// Numbers further apart than this are not worth a slot each.
const SLOTS_PER_CLAUSE: usize = 8;
/// With fewer clauses, the variables get their indices in the order of their mention.
const MANY_CLAUSES: usize = 100_000;

impl Vars {
    /// Interns the variables of clauses in bare numbering. None is above `highest`.
    pub fn intern_numbers(&mut self, clauses: &mut [Clause], highest: usize) {
        let is_dense =
            clauses.len() >= MANY_CLAUSES && highest <= limits::VARIABLES.min(SLOTS_PER_CLAUSE * clauses.len());
        if is_dense && self.slots() == 0 { self.intern_up_to(highest) } else { self.intern_each(clauses) }
    }

    /// Leaves the clauses as they are. A number that none of them uses is interned, but does not exist.
    fn intern_up_to(&mut self, highest: usize) {
        self.entries = (0..highest).map(|index| Label::Number(Number::at(index))).collect();
        self.by_number = NumberTable::up_to(highest);
        self.uses = vec![0; highest];
    }

    fn intern_each(&mut self, clauses: &mut [Clause]) {
        for clause in clauses {
            *clause = clause.map(|lit| self.intern(&Name::Number(Number::at(lit.var().index()))).is(lit.is_positive()));
        }
    }

    /// What [`shown`](Self::shown) gives, with the numbers, if those are all that there is and none was in a header.
    #[cfg(feature = "cli")]
    pub fn only_numbers(&self) -> Option<impl Iterator<Item = (usize, crate::logic::Var)>> {
        (self.by_number.len() == self.slots()).then(|| self.by_number.numbered().filter(|&(_, var)| self.is_shown(var)))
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
            let tuned: Vec<_> = (0..count).map(|_| Clause::new(lit(), lit())).chain([Clause::EMPTY]).collect();
            let (mut plain, mut ours, mut theirs) = (tuned.clone(), Vars::default(), Vars::default());
            ours.intern_up_to(highest);
            theirs.intern_each(&mut plain);
            let later = [(); 5].map(|()| Name::Number(Number::at(rng.usize(..100))));
            let [by_us, by_them] = [(&mut ours, &tuned), (&mut theirs, &plain)].map(|(vars, clauses)| {
                let lits = || clauses.iter().flat_map(|clause| clause.lits());
                lits().for_each(|lit| vars.retain(lit.var()));
                later.iter().for_each(|name| _ = vars.declare(name));
                let names = lits().map(Lit::var).chain(vars.shown()).map(|var| vars.name(var).to_string());
                (vars.shown_count(), Vec::from_iter(names))
            });
            assert_eq!(by_us, by_them);
            #[cfg(feature = "cli")]
            {
                let listed = ours.only_numbers().unwrap().map(|(k, var)| (Some(Name::Number(Number::at(k - 1))), var));
                assert!(listed.eq(ours.shown().map(|var| (ours.name(var).to_name(), var))));
                ours.intern(&Name::new("rain"));
                assert!(ours.only_numbers().is_none());
            }
        }
    }
}
