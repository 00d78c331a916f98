//! Whether a claim holds in every model, and why.

use super::chains::{ChainFinder, join_range_steps, length};
use super::check::Checker;
use super::cnf::GroupCnf;
use super::conflict::conflict;
use super::explanation::Explanation;
use super::reason::{Chain, ClauseReason, Reason, Step};
use crate::graph::Bfs;
use crate::logic::{Bits, Budget, Clause, Instance, Lit, Stop};
use crate::solve::solve;

/// Whether every clause of the claim holds in every model; `None` if the checker rejects a chain.
pub fn reason(instance: &Instance, claim: &[Clause], budget: &Budget) -> Result<Option<Reason>, Stop> {
    let mut chains = Vec::new();
    for &clause in claim {
        match why(instance, clause, budget)? {
            ClauseReason::Holds(chain) if chain.is_empty() => {}
            ClauseReason::Holds(chain) => chains.push(chain),
            ClauseReason::Withheld => return Ok(None),
            ClauseReason::Vacuous(conflict) => {
                return Ok(Some(Reason::Vacuous(Box::new(Explanation::plain(conflict)))));
            }
            ClauseReason::Fails(model) => return Ok(Some(Reason::Fails(model))),
        }
    }
    Ok(Some(Reason::Holds(chains)))
}

/// A shortest chain for the claim, a model in which it fails, or the conflict that leaves no model.
///
/// A tautology holds by the empty chain even then. Linear time, unless a conflict is sought. Fails only if cancelled.
pub fn why(instance: &Instance, claim: Clause, budget: &Budget) -> Result<ClauseReason, Stop> {
    let untimed = budget.untimed();
    untimed.check()?;
    if claim.is_tautology() {
        return Ok(ClauseReason::Holds(Chain::new()));
    }
    let vars = claim.lits().map(|lit| lit.var().index() + 1).fold(instance.vars, usize::max);
    let denied: Vec<Clause> =
        instance.clauses.iter().copied().chain(claim.lits().map(|lit| Clause::unit(!lit))).collect();
    if let Some(model) = solve(vars, &denied) {
        return Ok(ClauseReason::Fails(model));
    }
    drop(denied);
    if let Some(conflict) = conflict(instance, budget)? {
        return Ok(ClauseReason::Vacuous(conflict));
    }
    let Some(lits) = claim.pair() else { return Ok(ClauseReason::Withheld) };
    let why = checked(instance, lits, shortest_chain(instance, lits, &untimed)?);
    debug_assert!(matches!(why, ClauseReason::Holds(_)), "no valid chain for {claim:?}");
    Ok(why)
}

pub(super) fn checked(instance: &Instance, lits: [Lit; 2], chain: Option<Chain>) -> ClauseReason {
    chain.filter(|chain| Checker::new(instance).proves(chain, lits)).map_or(ClauseReason::Withheld, ClauseReason::Holds)
}

fn shortest_chain(instance: &Instance, lits: [Lit; 2], budget: &Budget) -> Result<Option<Chain>, Stop> {
    // The background reaches only the bounds that are mentioned.
    let whole = GroupCnf::with_extra(instance, &lits.map(|lit| Clause::new(lit, !lit)));
    let premise = |group| whole.premise(instance, group);
    budget.check()?;
    let finder = ChainFinder::new(instance, &whole, &premise);
    let [a, b] = lits.map(|wanted| Lit::all(whole.vars()).find(|&lit| whole.original(lit) == wanted));
    let mut ends = vec![a.zip(b), a.zip(a), b.zip(b)];
    ends.dedup();
    let mut bfs = Bfs::new(&finder.graph, budget);
    let mut best: Option<Chain> = None;
    for (denied, implied) in ends.into_iter().flatten() {
        best = best.into_iter().chain(finder.shortest(!denied, implied, &mut bfs)?).min_by_key(length);
    }
    Ok(best.map(retrace).map(join_range_steps))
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
