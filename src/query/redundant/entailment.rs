//! Whether some constraints imply another, and which of them do.
//!
//! Those of a satisfiable 2-CNF imply a clause just if denying it propagates to a clash. With a model at hand, only
//! the literals that are false in it need to be followed.

use std::collections::VecDeque;

use super::pendant;
use crate::logic::{Bits, Budget, ConstraintId, Formula, Lit, Part, Stop};
use crate::query::backbone::Backbone;

/// Which implied literals a search follows.
#[derive(Clone, Copy, PartialEq)]
enum Follow {
    All,
    FalseInModel,
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Consistent,
    Clash,
}

/// A literal that a search has reached.
#[derive(Clone, Copy)]
struct Reached {
    lit: Lit,
    /// The literal before it and the constraint between them; `None` if it was supposed, or is cited already.
    cause: Option<(Lit, Option<ConstraintId>)>,
}

pub struct Entailer<'a> {
    /// Of all the constraints.
    backbone: &'a Backbone,
    /// The constraint of each clause; `None` for those of the ranges.
    owners: &'a [Option<ConstraintId>],
    budget: &'a Budget,
    left_out: Bits,
    trail: Vec<Reached>,
    /// Where each literal is in the trail. Stale unless that entry is the literal's.
    places: Vec<u32>,
    cited: Vec<ConstraintId>,
}

impl<'a> Entailer<'a> {
    pub fn new(backbone: &'a Backbone, owners: &'a [Option<ConstraintId>], left_out: Bits, budget: &'a Budget) -> Self {
        let places = vec![0; 2 * backbone.graph.vars()];
        Self { backbone, owners, budget, left_out, trail: Vec::new(), places, cited: Vec::new() }
    }

    pub fn is_left_out(&self, id: ConstraintId) -> bool {
        self.left_out.get(id.index())
    }

    /// The constraints that are left out, and those that hang from the rest as trees and so are needed.
    pub fn pendant(&self, formula: &Formula) -> Bits {
        pendant::constraints(formula, self.backbone, self.owners, &self.left_out)
    }

    pub fn leave_out(&mut self, id: ConstraintId) {
        self.left_out.set(id.index(), true);
    }

    pub fn put_back(&mut self, id: ConstraintId) {
        self.left_out.set(id.index(), false);
    }

    /// Constraints that together imply all the parts, by number; `None` if those that are not left out do not.
    pub fn implicants(&mut self, parts: impl Iterator<Item = Part>) -> Result<Option<Vec<ConstraintId>>, Stop> {
        self.cited.clear();
        for part in parts {
            let follows = match part {
                Part::Clause(clause) => match clause.pair() {
                    Some([a, b]) => self.excludes(!a, !b)?,
                    None => false,
                },
                Part::AtMostOne(lits) => self.excludes_pairs(&lits)?,
            };
            if !follows {
                return Ok(None);
            }
        }
        self.tidy_citations();
        Ok(Some(self.cited.clone()))
    }

    fn tidy_citations(&mut self) {
        self.cited.sort_unstable();
        self.cited.dedup();
    }

    /// Whether the two cannot both hold.
    fn excludes(&mut self, a: Lit, b: Lit) -> Result<bool, Stop> {
        let Backbone { forced, complete, .. } = self.backbone;
        let outcome = if a == !b {
            Outcome::Clash
        } else if *complete && !forced.contains(!a) && !forced.contains(!b) {
            self.meet([a, b])?
        } else {
            self.suppose(&[a, b], Follow::FalseInModel)?
        };
        Ok(outcome == Outcome::Clash)
    }

    /// As [`suppose`](Self::suppose), for two literals of which each can hold by itself.
    ///
    /// They clash only by a path from one to the negation of the other. It is sought from both ends, the cheaper first,
    /// and only between them in topological order. So a hub does not cost all its arcs for each of its constraints.
    fn meet(&mut self, ends: [Lit; 2]) -> Result<Outcome, Stop> {
        let Backbone { graph, components, .. } = self.backbone;
        self.start(&ends);
        let (mut queues, mut spent) = (ends.map(|end| VecDeque::from([end])), [0; 2]);
        while let [Some(&one), Some(&other)] = queues.each_ref().map(VecDeque::front) {
            let costs = [spent[0] + 1 + graph.arcs(one).len(), spent[1] + 1 + graph.arcs(other).len()];
            let side = usize::from(costs[1] < costs[0]);
            let (known, last) = (self.trail.len(), components.of(!ends[1 - side]));
            if self.expand([one, other][side], |lit| components.of(lit) <= last)? == Outcome::Clash {
                return Ok(Outcome::Clash);
            }
            spent[side] = costs[side];
            queues[side].pop_front();
            queues[side].extend(self.trail[known..].iter().map(|reached| reached.lit));
        }
        Ok(Outcome::Consistent)
    }

    /// One search for each literal, and not for each pair.
    fn excludes_pairs(&mut self, lits: &[Lit]) -> Result<bool, Stop> {
        let mut possible: Vec<Lit> = Vec::new();
        for &lit in lits {
            if self.suppose(&[lit], Follow::All)? == Outcome::Clash {
                continue;
            }
            self.budget.spend(possible.len())?;
            for &earlier in &possible {
                if self.place(!earlier).is_none() {
                    return Ok(false);
                }
                self.cite_path(!earlier);
            }
            possible.push(lit);
            if self.cited.len() > 2 * self.owners.len() {
                self.tidy_citations();
            }
        }
        Ok(true)
    }

    /// Propagates the literals, breadth first so that reasons are short. It cites the constraints of a clash.
    fn suppose(&mut self, lits: &[Lit], follow: Follow) -> Result<Outcome, Stop> {
        let model = self.backbone.model();
        let is_followed = |lit: Lit| follow == Follow::All || !model.holds(lit);
        self.start(lits);
        let mut next = 0;
        while let Some(&Reached { lit, .. }) = self.trail.get(next) {
            if is_followed(lit) && self.expand(lit, is_followed)? == Outcome::Clash {
                return Ok(Outcome::Clash);
            }
            next += 1;
        }
        Ok(Outcome::Consistent)
    }

    fn start(&mut self, lits: &[Lit]) {
        self.trail.clear();
        lits.iter().for_each(|&lit| self.reach(Reached { lit, cause: None }));
    }

    #[inline]
    fn expand(&mut self, from: Lit, is_followed: impl Fn(Lit) -> bool) -> Result<Outcome, Stop> {
        let arcs = self.backbone.graph.arcs(from);
        self.budget.spend(1 + arcs.len())?;
        for arc in arcs {
            let by = self.owners[arc.clause.get()];
            if by.is_some_and(|id| self.is_left_out(id)) {
                continue;
            }
            if self.place(!arc.to).is_some() {
                self.cited.extend(by);
                self.cite_path(from);
                self.cite_path(!arc.to);
                return Ok(Outcome::Clash);
            }
            if is_followed(arc.to) {
                self.reach(Reached { lit: arc.to, cause: Some((from, by)) });
            }
        }
        Ok(Outcome::Consistent)
    }

    #[inline]
    fn place(&self, lit: Lit) -> Option<usize> {
        let place = self.places[lit.index()] as usize;
        self.trail.get(place).is_some_and(|reached| reached.lit == lit).then_some(place)
    }

    #[inline]
    fn reach(&mut self, reached: Reached) {
        if self.place(reached.lit).is_none() {
            self.places[reached.lit.index()] = self.trail.len() as u32;
            self.trail.push(reached);
        }
    }

    fn cite_path(&mut self, mut lit: Lit) {
        while let Some((before, by)) = self.place(lit).and_then(|place| self.trail[place].cause.take()) {
            self.cited.extend(by);
            lit = before;
        }
    }
}
