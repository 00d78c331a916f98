//! Copies of a formula for the searches.

use super::Formula;
use crate::logic::{Bits, Clause, Constraint, ConstraintId, Instance, Premise, Priority, State};

impl Formula {
    /// What is in force, which no wish is.
    pub fn instance(&self) -> Instance {
        self.instance_keeping(&[])
    }

    /// What would be in force if these constraints were musts.
    pub fn instance_keeping(&self, musts: &[ConstraintId]) -> Instance {
        let musts: Bits = musts.iter().map(|id| id.index()).collect();
        self.instance_by(|it| match it.priority {
            _ if musts.get(it.id.index()) => Some(Priority::Must),
            Priority::Wish(_) => None,
            priority => Some(priority),
        })
    }

    /// What is in force, and the wishes that are on.
    pub fn instance_with_wishes(&self) -> Instance {
        self.instance_by(|it| Some(it.priority))
    }

    /// The ranges, the assumptions, and the constraints that are on and are given a priority.
    fn instance_by(&self, priority_of: impl Fn(&Constraint<'_>) -> Option<Priority>) -> Instance {
        let room = self.stored_clauses() + self.assumptions.len();
        let (clauses, premises) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let mut instance = Instance::new(self.vars.slots(), clauses, premises, self.vars.shown().collect());
        instance.ordered = self.vars.all_ordered().iter().map(|it| it.bounds).collect();
        instance.clauses.extend(instance.ordered.iter().flat_map(|bounds| bounds.clauses()));
        instance.premises.resize(instance.clauses.len(), Premise::Range);
        for constraint in self.constraints().filter(|constraint| constraint.state == State::On) {
            let Some(priority) = priority_of(&constraint) else { continue };
            if priority != Priority::default() {
                instance.set_priority(constraint.id, priority);
            }
            for &clause in constraint.clauses.iter().filter(|clause| !clause.is_tautology()) {
                instance.clauses.push(clause);
                instance.premises.push(Premise::Constraint(constraint.id));
            }
        }
        instance.clauses.extend(self.assumptions.iter().copied().map(Clause::unit));
        instance.premises.extend(self.assumptions.iter().copied().map(Premise::Assumption));
        instance
    }
}
