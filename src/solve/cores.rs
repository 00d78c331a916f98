//! Unsatisfiable cores that share no clause. While one is whole, no change can make the formula satisfiable.

use std::collections::VecDeque;

use foldhash::HashMap;

use crate::graph::{FailedLiteral, Probe, Prober};
use crate::logic::{Budget, Clause, Var};

/// The steps for each clause after which no further core is sought.
const STEPS_PER_CLAUSE: u64 = 16;

#[derive(Clone, Debug)]
struct Member {
    core: usize,
    /// The formula has the clause at least this often.
    copies: isize,
}

#[derive(Clone, Debug, Default)]
pub struct Cores {
    members: HashMap<Clause, Member>,
    /// How many of its clauses each core lacks.
    missing: Vec<usize>,
    whole: usize,
}

impl Cores {
    /// As many as linear time gives, and at least one if the clauses are unsatisfiable.
    pub fn find(vars: usize, clauses: &[Clause]) -> Self {
        let (mut cores, budget) = (Self::default(), Budget::default());
        if clauses.contains(&Clause::EMPTY) {
            cores.keep(&[Clause::EMPTY]);
        }
        let mut prober = Prober::new(vars, clauses);
        let mut agenda: VecDeque<Var> = (0..vars).map(Var::from_index).collect();
        while let Some(var) = agenda.pop_front() {
            if cores.whole > 0 && budget.spent() > STEPS_PER_CLAUSE * clauses.len() as u64 {
                break;
            }
            if prober.settle(var, &budget) == Ok(false) {
                let failures = prober.probes.iter().filter_map(Probe::failure);
                let places: Vec<_> = failures.flat_map(FailedLiteral::into_clauses).collect();
                places.iter().for_each(|place| prober.partial.off.set(place.get(), true));
                cores.keep(&places.iter().map(|place| clauses[place.get()].sorted()).collect::<Vec<_>>());
                agenda.push_back(var);
            }
        }
        cores
    }

    /// Passes over a core that has a copy of an earlier one's clause.
    fn keep(&mut self, clauses: &[Clause]) {
        if !clauses.iter().any(|clause| self.members.contains_key(clause)) {
            let core = self.missing.len();
            self.members.extend(clauses.iter().map(|&clause| (clause, Member { core, copies: 1 })));
            self.missing.push(0);
            self.whole += 1;
        }
    }

    /// Notes a change, and returns whether a core is whole after it.
    pub fn survive(&mut self, removed: &[Clause], added: &[Clause]) -> bool {
        for (clause, change) in removed.iter().map(|it| (it, -1)).chain(added.iter().map(|it| (it, 1))) {
            let Some(member) = self.members.get_mut(&clause.sorted()) else { continue };
            let missing = &mut self.missing[member.core];
            self.whole -= usize::from(*missing == 0);
            *missing -= usize::from(member.copies <= 0);
            member.copies += change;
            *missing += usize::from(member.copies <= 0);
            self.whole += usize::from(*missing == 0);
        }
        self.whole > 0
    }
}
