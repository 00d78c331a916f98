//! The core-guided search (OLL), which proves optima from below.
//!
//! It assumes that every soft literal holds. If the SAT solver names a *core*, some that cannot all hold, then the
//! least weight among them is lost for certain. The core is *relaxed*: one of them may now fail for free, and new
//! soft literals charge for a second failure, a third, and so on. When all assumptions hold, the bound is the optimum.

mod cliques;
mod cycles;
mod encode;
mod objective;
mod oracle;
#[cfg(test)]
mod tests;
mod totalizer;

use std::cmp::Reverse;

use foldhash::HashMap;

use super::{Cost, Optimum, WeightedCnf, crossover};
use crate::logic::{Budget, Lit, Stop, Var};
use objective::Objective;
use oracle::{Answer, Effort, Oracle};
use totalizer::Totalizer;

/// The search gives up at this many clauses, which take a few hundred megabytes.
const MOST_CLAUSES: u64 = 4_000_000;

/// How hard a core is minimised and exhausted: the effort of one call, and the steps for one core.
const GLANCE: Effort = Effort::Glance { conflicts: 100 };
const STEPS_TO_MINIMISE: u64 = 2_000_000;

/// A relaxed core. Each failure after the first costs `weight`.
struct Sum {
    totalizer: Totalizer,
    weight: Cost,
    /// Up to this many failures are charged for in the objective.
    charged: usize,
}

/// A search that can be stopped and resumed.
pub struct CoreGuided {
    oracle: Oracle,
    objective: Objective,
    /// Only the literals of at least this weight are assumed, so that heavy cores come first (stratification).
    stratum: Cost,
    /// Sums whose next soft literal waits until no more cores are found without it (weight-aware core extraction).
    waiting: Vec<Sum>,
    /// The other sums, by their latest soft literal.
    sums: HashMap<Lit, Sum>,
    is_relaxing: bool,
}

impl CoreGuided {
    /// Prepares to look for models that cost less than `upper`. This cannot be resumed, so it ignores a cap.
    pub fn new(cnf: &WeightedCnf, upper: Cost, budget: &Budget) -> Result<Self, Stop> {
        let (oracle, objective, _) = encode::encode(cnf, upper, &budget.capped(u64::MAX))?;
        Ok(Self::start(oracle, objective))
    }

    /// The same with well-chosen first cores. That takes up to a tenth of a second, and pays on hard problems.
    pub fn with_short_cores(cnf: &WeightedCnf, best: &Optimum, budget: &Budget) -> Result<Self, Stop> {
        let (oracle, objective, mut clauses) = encode::encode(cnf, best.cost, &budget.capped(u64::MAX))?;
        // Every core has a clause that the model breaks.
        let broken = clauses.iter().filter(|&&(clause, _)| !best.model.satisfies(clause));
        let mut starts: Vec<Var> = broken.filter_map(|(clause, _)| clause.lits().next()).map(Lit::var).collect();
        starts.sort_unstable();
        starts.dedup();
        clauses.extend(cnf.hard().iter().map(|&clause| (clause, None)));
        let cores = cycles::pack(oracle.vars(), &clauses, &starts, &objective, budget)?;
        let mut search = Self::start(oracle, objective);
        cores.iter().for_each(|(core, weight)| search.charge(core, *weight));
        Ok(search)
    }

    fn start(oracle: Oracle, objective: Objective) -> Self {
        let (waiting, sums) = Default::default();
        let mut search = Self { oracle, objective, stratum: Cost::MAX, waiting, sums, is_relaxing: false };
        search.lower_stratum();
        search
    }

    /// Whether it has used up its memory, so that resuming it is of no use.
    pub fn is_full(&self) -> bool {
        self.oracle.size() > MOST_CLAUSES
    }

    /// Raises the bound of `best` and improves its model, until they meet. Its cost must never have risen.
    pub fn run(&mut self, cnf: &WeightedCnf, best: &mut Optimum, budget: &Budget) -> Result<(), Stop> {
        loop {
            // Models that cost as much as the best were ruled out, so the constant speaks only of the others.
            best.at_least = best.at_least.max(self.objective.constant.min(best.cost));
            if best.at_least == best.cost {
                return Ok(());
            }
            if self.is_full() {
                return Err(Stop::Cap);
            }
            self.step(cnf, best, budget)?;
        }
    }

    fn step(&mut self, cnf: &WeightedCnf, best: &mut Optimum, budget: &Budget) -> Result<(), Stop> {
        if self.is_relaxing {
            return self.relax_next(budget);
        }
        self.harden(best.cost);
        let assumptions: Vec<Lit> = self.objective.at_least(self.stratum).collect();
        match self.oracle.solve(&assumptions, Effort::Full, budget)? {
            Answer::Core(core) if core.is_empty() => self.objective.constant = best.cost,
            Answer::Core(core) => {
                self.objective.resume_after(&core);
                let allowance = budget.capped(STEPS_TO_MINIMISE);
                let core = self.minimise(core, &allowance);
                let least = core.iter().map(|&lit| self.objective.weight(lit)).min();
                self.charge(&core, least.unwrap_or(0));
                budget.spend(allowance.spent() as usize)?;
            }
            Answer::Satisfiable => {
                crossover::merge(cnf, best, &self.oracle.model(cnf.vars()));
                self.is_relaxing = !self.waiting.is_empty();
                if !self.is_relaxing {
                    self.lower_stratum();
                }
            }
            Answer::Unknown => {}
        }
        Ok(())
    }

    /// Makes hard each literal whose failure would cost as much as the best model.
    fn harden(&mut self, upper: Cost) {
        for lit in self.objective.remove_from(upper - self.objective.constant) {
            self.oracle.add([lit]);
        }
    }

    fn lower_stratum(&mut self) {
        let weights = self.objective.at_least(1).map(|lit| self.objective.weight(lit));
        let heaviest = weights.filter(|&weight| weight < self.stratum).max().unwrap_or(1);
        self.stratum = heaviest.div_ceil(2);
    }

    /// Drops the literals that a glance shows to be needless, the lightest first. It is a core whenever it stops.
    fn minimise(&mut self, mut untried: Vec<Lit>, budget: &Budget) -> Vec<Lit> {
        untried.sort_by_key(|&lit| Reverse(self.objective.weight(lit)));
        let mut needed = Vec::new();
        while needed.len() + untried.len() > 1
            && let Some(lit) = untried.pop()
        {
            match self.oracle.solve(&[&needed[..], &untried].concat(), GLANCE, budget) {
                Ok(Answer::Core(mut core)) if !core.is_empty() => {
                    core.sort_unstable();
                    needed.retain(|lit| core.binary_search(lit).is_ok());
                    untried.retain(|lit| core.binary_search(lit).is_ok());
                }
                Ok(_) => needed.push(lit),
                Err(_) => {
                    needed.push(lit);
                    break;
                }
            }
        }
        needed.extend(untried);
        needed
    }

    /// Moves a weight from each literal of a core, once, to the constant.
    fn charge(&mut self, core: &[Lit], weight: Cost) {
        self.objective.constant += weight;
        for &lit in core {
            self.objective.subtract(lit, weight);
            self.waiting.extend(self.sums.remove(&lit));
        }
        self.oracle.add(core.iter().map(|&lit| !lit));
        if core.len() > 1 {
            self.waiting.push(Sum { totalizer: Totalizer::of_failures(core), weight, charged: 1 });
        }
    }

    /// Charges for one more failure of a waiting sum: at once if a glance shows it to be certain (core exhaustion),
    /// or else by a soft literal.
    fn relax_next(&mut self, budget: &Budget) -> Result<(), Stop> {
        let Some(sum) = self.waiting.last_mut() else {
            self.is_relaxing = false;
            return Ok(());
        };
        let Some(lit) = sum.totalizer.at_most(sum.charged, &mut self.oracle)? else {
            self.waiting.pop();
            return Ok(());
        };
        let answer = self.oracle.solve(&[lit], GLANCE, budget)?;
        sum.charged += 1;
        if let Answer::Core(_) = answer {
            self.objective.constant += sum.weight;
            self.oracle.add([!lit]);
        } else {
            self.objective.add(lit, sum.weight);
            self.sums.extend(self.waiting.pop().map(|sum| (lit, sum)));
        }
        Ok(())
    }
}
