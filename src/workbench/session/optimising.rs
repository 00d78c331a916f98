//! The questions that the optimiser answers: `fix` and `best`.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::str::FromStr;

use super::{Reply, Session};
use crate::explain::{self, Explanation};
use crate::language::Diagnostic;
use crate::logic::{Budget, ConstraintId, Instance, Premise, Priority, Stop};
use crate::optimise::{self, Aim, Best, Exclusion, MOST_FIXES};

/// So many wishes get their reason unasked.
const FEW_REASONS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FixQuery {
    /// These count as musts for this once.
    pub keep: Vec<ConstraintId>,
    /// With it the reply is [`Reply::Fixes`].
    pub limit: Option<FixLimit>,
}

impl FixQuery {
    pub const CHEAPEST: Self = Self { keep: Vec::new(), limit: None };
}

/// How many fixes are asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FixLimit(pub NonZeroUsize);

impl FromStr for FixLimit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let limit = text.parse::<NonZeroUsize>().ok().filter(|limit| limit.get() <= MOST_FIXES);
        limit.map(Self).ok_or_else(|| format!("expected a number from 1 to {MOST_FIXES}"))
    }
}

/// Which of the wishes given up get their reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reasons {
    None,
    /// The heaviest few.
    Few,
    All,
}

/// The best model, and why it gives up what it does.
pub struct BestReply {
    pub best: Best,
    pub reasons: Reasons,
    /// By number.
    pub exclusions: Vec<Exclusion>,
    /// What ended the list of exclusions, if some that were asked for are missing.
    pub cut_by: Option<Stop>,
}

impl Session {
    pub(super) fn fix(&self, query: &FixQuery, budget: &Budget) -> Result<Reply, Diagnostic> {
        let instance = self.formula().instance_keeping(&query.keep);
        let limit = query.limit.map_or(1, |limit| limit.0.get());
        let found = self.signal.leniently(|| optimise::fixes(&instance, limit, budget))?;
        let Some(mut fixes) = found else { return unfixable(&instance, budget) };
        fixes.stop = self.cause(fixes.stop);
        fixes.found.iter_mut().for_each(|fix| fix.stop = self.cause(fix.stop));
        Ok(match query.limit {
            Some(limit) => Reply::Fixes { fixes, limit },
            None => Reply::Fix { fix: fixes.found.swap_remove(0), is_applied: false },
        })
    }

    pub(super) fn best(&self, aim: Option<Aim>, reasons: Reasons, budget: &Budget) -> Result<Reply, Diagnostic> {
        if self.workspace.model().is_none() {
            return Ok(Reply::Model(None));
        }
        let instance = self.formula().instance_with_wishes();
        let (searching, listing) = match reasons {
            Reasons::All => (budget.leaving_a_quarter(), budget.clone()),
            Reasons::None | Reasons::Few => (budget.clone(), budget.untimed()),
        };
        let search = || {
            let Some(best) = optimise::best(&instance, aim, &searching)? else { return Ok(Reply::Model(None)) };
            let wishes = to_explain(&instance, &best.broken, reasons);
            let exclusions = optimise::exclusions(&instance, &best.broken, &wishes, budget, &listing)?;
            let cut_by = self.cause((exclusions.len() < wishes.len()).then_some(Stop::Time));
            let best = Best { stop: self.cause(best.stop), ..best };
            Ok(Reply::Best(Box::new(BestReply { best, reasons, exclusions, cut_by })))
        };
        self.signal.leniently(search)
    }

    /// A search takes Ctrl-C for its time limit; the reply tells them apart.
    fn cause(&self, stop: Option<Stop>) -> Option<Stop> {
        if stop == Some(Stop::Time) && self.signal.is_expired() { Some(Stop::Cancelled) } else { stop }
    }
}

fn unfixable(instance: &Instance, budget: &Budget) -> Result<Reply, Diagnostic> {
    let musts = instance.only(|premise| instance.priority(premise) == Priority::Must);
    match explain::conflict(&musts, budget)? {
        Some(conflict) if conflict.core.iter().any(|premise| premise.constraint().is_some()) => {
            Ok(Reply::Unfixable(Box::new(Explanation::plain(conflict))))
        }
        Some(conflict) if conflict.core.len() == 1 => {
            Err(Diagnostic::error("no fix helps: an assumption is outside the declared range")
                .help("`:explain` shows which, and `:unassume` takes it back"))
        }
        _ => Err(Diagnostic::error("no fix helps: the assumptions contradict each other")
            .help("take one back with `:unassume`")),
    }
}

fn to_explain(instance: &Instance, broken: &[ConstraintId], reasons: Reasons) -> Vec<ConstraintId> {
    match reasons {
        Reasons::None => Vec::new(),
        Reasons::All => broken.to_vec(),
        Reasons::Few => {
            let mut wishes = broken.to_vec();
            wishes.sort_by_key(|&id| Reverse(instance.priority(Premise::Constraint(id)).weight()));
            wishes.truncate(FEW_REASONS);
            wishes.sort_unstable();
            wishes
        }
    }
}
