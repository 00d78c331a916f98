//! The verdict on a changing set of clauses: repaired after a small change, solved afresh after a large one.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::cores::Cores;
use super::repair::Repairer;
use crate::logic::{Clause, Model};

/// A change to more than one clause in this many, and to more than a few, is cheaper solved afresh.
const LARGE_SHARE: usize = 8;
const FEW: usize = 64;
/// Finding cores costs several solves, so it waits until the work of this many has left the formula unsatisfiable.
const SOLVES_IN_VAIN: usize = 4;

/// Clauses that join or leave, and the formula as it is afterwards.
pub struct Update<'a, All> {
    pub removed: &'a [Clause],
    pub added: &'a [Clause],
    pub vars: usize,
    /// Gives all the clauses, if they are needed.
    pub all: All,
}

#[derive(Clone, Debug, Default)]
pub struct Incremental {
    /// Satisfies every clause that is not waiting, unless those are refuted.
    model: Model,
    /// Holds the clauses that are not waiting. It is built when a repair first needs it.
    repairer: Option<Repairer>,
    /// Clauses that came after the formula turned unsatisfiable, beginning with the one that made it so.
    waiting: VecDeque<Clause>,
    /// A batch solve found no model, even without the waiting clauses.
    is_refuted: bool,
    /// Only of refuted clauses.
    cores: Option<Box<Cores>>,
    /// The steps that removals have taken without giving a model, since there last was one or cores were found.
    wasted: usize,
    len: usize,
}

impl Incremental {
    #[inline]
    pub fn model(&self) -> Option<&Model> {
        (self.waiting.is_empty() && !self.is_refuted).then_some(&self.model)
    }

    /// Goes on from another model of the same clauses.
    #[cfg(feature = "cli")]
    pub fn adopt(&mut self, model: &Model) {
        self.model.clone_from(model);
    }

    /// Forgets everything, and solves these clauses in one batch.
    pub fn reset(&mut self, vars: usize, clauses: &[Clause]) {
        *self = Self { len: clauses.len(), ..Self::default() };
        match super::solve(vars, clauses) {
            Some(model) => self.model = model,
            None => self.is_refuted = true,
        }
    }

    /// Whether a change to this many clauses calls for [`reset`](Self::reset).
    #[inline]
    pub fn is_large(&self, clauses: usize) -> bool {
        clauses > FEW && clauses > self.len / LARGE_SHARE
    }

    #[inline]
    pub fn update<'a>(&mut self, update: &Update<'_, impl Fn() -> Cow<'a, [Clause]>>) {
        if self.cores.as_mut().is_some_and(|cores| cores.survive(update.removed, update.added)) {
            self.len = self.len + update.added.len() - update.removed.len();
            return;
        }
        let is_large = self.is_large(update.removed.len() + update.added.len());
        let wasted = self.wasted;
        let steps = if is_large { None } else { self.repair(update) };
        if steps.is_none() {
            self.reset(update.vars, &(update.all)());
        }
        if self.model().is_some() {
            self.wasted = 0;
        } else if !update.removed.is_empty() {
            self.wasted = wasted + steps.unwrap_or(self.len);
            if self.len > FEW && self.wasted > SOLVES_IN_VAIN * self.len {
                let cores = Some(Box::new(Cores::find(update.vars, &(update.all)())));
                *self = Self { cores, is_refuted: true, len: self.len, ..Self::default() };
            }
        }
    }

    /// The steps that it took. `None` if a batch solve is needed, or has become the cheaper way.
    #[inline]
    fn repair<'a>(&mut self, update: &Update<'_, impl Fn() -> Cow<'a, [Clause]>>) -> Option<usize> {
        self.len = self.len + update.added.len() - update.removed.len();
        let most_work = 4 * self.len + FEW * FEW;
        let mut may_fit = self.waiting.is_empty();
        if let Some(repairer) = &mut self.repairer {
            repairer.work = 0;
            repairer.grow(update.vars);
        }
        let mut scanned = 0;
        for &clause in update.removed.iter().rev() {
            let place = self.waiting.iter().rposition(|&waiting| waiting == clause);
            scanned += self.waiting.len() - place.unwrap_or(0);
            may_fit |= place.is_none_or(|place| place == 0);
            match (place, &mut self.repairer) {
                (Some(place), _) => _ = self.waiting.remove(place),
                (None, _) if self.is_refuted => return None,
                (None, Some(repairer)) => repairer.remove(clause),
                (None, None) => {}
            }
            if scanned + self.work() > most_work {
                return None;
            }
        }
        self.waiting.extend(update.added);
        while let Some(&clause) = self.waiting.front().filter(|_| may_fit && !self.is_refuted) {
            if self.work() > most_work || self.is_large(self.waiting.len()) {
                return None;
            }
            if self.repairer.is_none() && !self.model.satisfies(clause) {
                let mut repairer = Repairer::new(update.vars, &(update.all)());
                self.waiting.iter().rev().for_each(|&clause| repairer.remove(clause));
                self.repairer = Some(repairer);
            }
            may_fit = self.repairer.as_mut().is_none_or(|repairer| repairer.add(clause, &mut self.model));
            if may_fit {
                self.waiting.pop_front();
            }
        }
        Some(scanned + self.work())
    }

    /// Arcs that the last update looked at.
    pub(super) fn work(&self) -> usize {
        self.repairer.as_ref().map_or(0, |repairer| repairer.work)
    }
}
