//! The general SAT solver, in our literals and under our budgets.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use crate::logic::{Budget, Lit, Model, Stop, Var};

/// What a budget is charged while the solver runs, which does not tell its propagations until it returns.
const STEPS_PER_DECISION: usize = 8;
const STEPS_PER_CONFLICT: usize = 1024;

pub enum Answer {
    Satisfiable,
    /// Assumptions that cannot all hold. None, if the clauses conflict by themselves.
    Core(Vec<Lit>),
    /// The effort did not suffice.
    Unknown,
}

#[derive(Clone, Copy)]
pub enum Effort {
    Full,
    /// Looks for a core near the latest conflicts, and does not take the time to complete a large model.
    Glance {
        conflicts: u64,
    },
}

pub struct Oracle {
    solver: batsat::Solver<Watch>,
    buffer: Vec<batsat::Lit>,
}

impl Oracle {
    pub fn new(vars: usize) -> Self {
        let options = SolverOpts { min_learnts_lim: 2_000, ..SolverOpts::default() };
        let mut oracle = Self { solver: batsat::Solver::new(options, Watch::default()), buffer: Vec::new() };
        oracle.grow_to(vars);
        oracle
    }

    pub fn vars(&self) -> usize {
        self.solver.num_vars() as usize
    }

    /// How many clauses were added, which is what memory grows with.
    pub fn size(&self) -> u64 {
        self.solver.num_clauses()
    }

    pub fn grow_to(&mut self, vars: usize) {
        while self.vars() < vars {
            self.solver.new_var_default();
        }
    }

    pub fn fresh(&mut self) -> Lit {
        ours(batsat::Lit::new(self.solver.new_var_default(), true))
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(clause.into_iter().map(theirs));
        self.solver.add_clause_reuse(&mut self.buffer);
    }

    /// A call that is stopped keeps what it has learnt.
    pub fn solve(&mut self, assumptions: &[Lit], effort: Effort, budget: &Budget) -> Result<Answer, Stop> {
        budget.spend(1)?;
        self.buffer.clear();
        self.buffer.extend(assumptions.iter().copied().map(theirs));
        *self.solver.cb_mut() = Watch::new(budget, effort, assumptions.len());
        let before = self.solver.num_propagations();
        let verdict = self.solver.solve_limited(&self.buffer);
        // An answer is worth keeping even if it overdraws the budget. The next call then stops.
        let spent = budget.spend(4 * (self.solver.num_propagations() - before) as usize + assumptions.len() / 4);
        if verdict == lbool::TRUE {
            Ok(Answer::Satisfiable)
        } else if verdict == lbool::FALSE {
            Ok(Answer::Core(self.solver.unsat_core().iter().map(|&lit| !ours(lit)).collect()))
        } else {
            self.solver.cb().stop.get().map_or(spent, Err).map(|()| Answer::Unknown)
        }
    }

    /// The first `vars` values of the model that the last call found.
    pub fn model(&self, vars: usize) -> Model {
        let mut model = Model::new(vars);
        for (index, &value) in self.solver.get_model()[..vars].iter().enumerate() {
            model.make_true(Var::from_index(index).is(value == lbool::TRUE));
        }
        model
    }
}

fn theirs(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(lit.var().index() as u32), lit.is_positive())
}

fn ours(lit: batsat::Lit) -> Lit {
    Var::from_index(lit.var().idx() as usize).is(lit.sign())
}

/// Stops one call of the solver.
#[derive(Default)]
struct Watch {
    budget: Budget,
    stop: Cell<Option<Stop>>,
    conflicts_left: u64,
    /// How many decisions may pass without a conflict.
    patience: usize,
    decisions: Cell<usize>,
}

impl Watch {
    fn new(budget: &Budget, effort: Effort, assumptions: usize) -> Self {
        let (conflicts_left, patience) = match effort {
            Effort::Full => (u64::MAX, usize::MAX),
            Effort::Glance { conflicts } => (conflicts, assumptions + 50),
        };
        Self { budget: budget.clone(), conflicts_left, patience, ..Self::default() }
    }
}

impl Callbacks for Watch {
    fn on_new_clause(&mut self, _: &[batsat::Lit], kind: ClauseKind) {
        if kind == ClauseKind::Learnt {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
            self.decisions.set(0);
            // One conflict may follow from propagating the whole formula, so each reads the clock.
            if let Err(stop) = self.budget.spend(STEPS_PER_CONFLICT).and_then(|()| self.budget.check()) {
                self.stop.set(Some(stop));
            }
        }
    }

    /// The solver asks before each decision.
    fn stop(&self) -> bool {
        self.decisions.set(self.decisions.get() + 1);
        // A cap waits for a conflict, or else a short slice would learn nothing.
        if let Err(stop @ (Stop::Time | Stop::Cancelled)) = self.budget.spend(STEPS_PER_DECISION) {
            self.stop.set(Some(stop));
        }
        self.stop.get().is_some() || self.conflicts_left == 0 || self.decisions.get() > self.patience
    }
}
