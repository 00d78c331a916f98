//! Whether a claim holds in every model, and why.

use super::chains::{join_range_steps, length};
use super::check::Checker;
use super::conflict::conflict;
use super::explanation::Explanation;
use super::paths::Paths;
use super::reason::{Chain, Reason, Step};
use crate::logic::{Bits, Budget, Clause, Instance, Lit, Model, Stop, in_time};
use crate::solve::solve;

/// Answers claims about one instance. About linear to make; after that a clause that holds costs what its search
/// reaches.
pub struct Prover {
    /// It owns the instance.
    checker: Checker<'static>,
    /// `None` if the instance is unsatisfiable.
    solved: Option<(Model, Paths)>,
}

impl Prover {
    pub fn new(instance: Instance) -> Self {
        let solved = solve(instance.vars, &instance.clauses).map(|model| (model, Paths::new(&instance)));
        Self { checker: Checker::owning(instance), solved }
    }

    /// A shortest chain for each clause of the claim, a model in which one fails, or the conflict that leaves no model.
    /// `None` if the checker rejects a chain.
    ///
    /// A tautology needs no chain, and holds even without a model. After linear work, the time limit of `listing`
    /// ends it between two clauses. It fails only if cancelled.
    pub fn reason(&mut self, claim: &[Clause], budget: &Budget, listing: &Budget) -> Result<Option<Reason>, Stop> {
        let listing = listing.for_list(self.checker.instance().clauses.len());
        budget.untimed().check()?;
        let claim: Vec<Clause> = claim.iter().copied().filter(|clause| !clause.is_tautology()).collect();
        let (mut chains, mut steps) = (Vec::new(), 0);
        for (place, &clause) in claim.iter().enumerate() {
            if in_time(listing.spend(steps))?.is_none() {
                let fails = |&&it: &&Clause| self.solved.as_ref().is_some_and(|(model, _)| !model.satisfies(it));
                return Ok(match claim[place..].iter().find(fails) {
                    Some(&failed) => self.counterexample(failed),
                    None => Some(Reason::Unsettled {
                        #[cfg(feature = "cli")]
                        chains,
                        #[cfg(feature = "cli")]
                        unchecked: claim.len() - place,
                    }),
                });
            }
            let untimed = budget.untimed();
            if self.solved.is_none() {
                let conflict = conflict(self.checker.instance(), budget)?;
                return Ok(conflict.map(|conflict| Reason::Vacuous(Box::new(Explanation::plain(conflict)))));
            }
            let Some(lits) = clause.pair() else { return Ok(self.counterexample(clause)) };
            let Some(chain) = self.shortest_chain(lits, &untimed)? else { return Ok(self.counterexample(clause)) };
            if !self.checker.proves(&chain, lits) {
                return Ok(None);
            }
            steps = untimed.spent() as usize + chain.len();
            chains.push(chain);
        }
        Ok(Some(Reason::Holds(chains)))
    }

    /// Linear time, as is telling it.
    fn counterexample(&self, claim: Clause) -> Option<Reason> {
        let instance = self.checker.instance();
        let denial = claim.lits().map(|lit| Clause::unit(!lit));
        let denied: Vec<Clause> = instance.clauses.iter().copied().chain(denial).collect();
        solve(instance.vars, &denied).map(Reason::Fails)
    }

    /// From `¬a` to `b`, or `¬a` to `a`, or `¬b` to `b`.
    fn shortest_chain(&mut self, [a, b]: [Lit; 2], budget: &Budget) -> Result<Option<Chain>, Stop> {
        let Some((model, paths)) = &mut self.solved else { return Ok(None) };
        let mut ends = vec![[!a, b], [!a, a], [!b, b]];
        ends.dedup();
        // Nothing true implies anything false.
        ends.retain(|&[from, to]| !model.holds(from) || model.holds(to));
        let mut best: Option<Chain> = None;
        for ends in ends {
            let limit = best.as_ref().map_or(usize::MAX, length);
            best = paths.shortest(self.checker.instance(), ends, limit, budget)?.or(best);
        }
        Ok(best.map(retrace).map(join_range_steps))
    }
}

/// Makes a chain from a literal to its negation end with the contrapositives of its first steps. It stays shortest.
fn retrace(mut chain: Chain) -> Chain {
    if chain.first().map(|step| !step.from) != chain.last().map(|step| step.to) {
        return chain;
    }
    let mut passed = Bits::default();
    let turn = chain.iter().position(|step| {
        passed.set(step.from.index(), true);
        passed.get((!step.to).index())
    });
    if let Some(turn) = turn {
        let before_loop = chain.iter().take_while(|step| step.from != !chain[turn].to).count();
        chain.truncate(turn + 1);
        for place in (0..before_loop).rev() {
            let Step { from, to, by } = chain[place];
            chain.push(Step { from: !to, to: !from, by });
        }
    }
    chain
}
