//! Whether some constraints imply another, and which of them do.
//!
//! Those of a satisfiable 2-CNF imply a clause just if denying it propagates to a clash. With a model at hand, only
//! the literals that are false in it need to be followed.

use crate::logic::{Bits, Budget, ConstraintId, Lit, Part, Stop};
use crate::query::backbone::Backbone;

/// The steps that each way of searching gets in its first turn. They grow fourfold with each.
const FIRST_TURN: usize = 16;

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
    /// It would take more steps than were allowed.
    TooFar,
}

/// A literal that a search has reached.
#[derive(Clone, Copy)]
struct Reached {
    lit: Lit,
    /// The literal before it and the constraint between them; `None` if it was supposed, or is cited already.
    cause: Option<(Lit, ConstraintId)>,
}

pub struct Entailer<'a> {
    /// Of all the constraints.
    backbone: &'a Backbone,
    /// The constraint of each clause.
    owners: &'a [ConstraintId],
    budget: &'a Budget,
    left_out: Bits,
    trail: Vec<Reached>,
    /// Where each literal is in the trail. Stale unless that entry is the literal's.
    places: Vec<u32>,
    cited: Vec<ConstraintId>,
}

impl<'a> Entailer<'a> {
    pub fn new(backbone: &'a Backbone, owners: &'a [ConstraintId], left_out: Bits, budget: &'a Budget) -> Self {
        let places = vec![0; 2 * backbone.graph.vars()];
        Self { backbone, owners, budget, left_out, trail: Vec::new(), places, cited: Vec::new() }
    }

    pub fn is_left_out(&self, id: ConstraintId) -> bool {
        self.left_out.get(id.index())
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
    ///
    /// If each can by itself, the implications of either one settle it. The three searches take turns, so a literal
    /// that implies many others does not cost all of them for each of its constraints.
    fn excludes(&mut self, a: Lit, b: Lit) -> Result<bool, Stop> {
        if a == !b {
            return Ok(true);
        }
        let Backbone { forced, complete, .. } = self.backbone;
        let each_can_hold = *complete && !forced.contains(!a) && !forced.contains(!b);
        let mut limit = if each_can_hold { FIRST_TURN } else { usize::MAX };
        loop {
            match self.suppose(&[a, b], Follow::FalseInModel, limit)? {
                Outcome::TooFar => {}
                outcome => return Ok(outcome == Outcome::Clash),
            }
            for (one, other) in [(a, b), (b, a)] {
                let outcome = self.suppose(&[one], Follow::All, limit)?;
                if self.place(!other).is_some() {
                    self.cite_path(!other);
                    return Ok(true);
                }
                if outcome == Outcome::Consistent {
                    return Ok(false);
                }
            }
            limit = limit.saturating_mul(4);
        }
    }

    /// One search for each literal, and not for each pair.
    fn excludes_pairs(&mut self, lits: &[Lit]) -> Result<bool, Stop> {
        let mut possible: Vec<Lit> = Vec::new();
        for &lit in lits {
            if self.suppose(&[lit], Follow::All, usize::MAX)? == Outcome::Clash {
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
    fn suppose(&mut self, lits: &[Lit], follow: Follow, limit: usize) -> Result<Outcome, Stop> {
        self.trail.clear();
        lits.iter().for_each(|&lit| self.reach(Reached { lit, cause: None }));
        let (model, mut next, mut steps) = (self.backbone.model(), 0, 0);
        while let Some(&Reached { lit: from, .. }) = self.trail.get(next) {
            next += 1;
            if follow == Follow::FalseInModel && model.holds(from) {
                continue;
            }
            let arcs = self.backbone.graph.arcs(from);
            steps += 1 + arcs.len();
            if steps > limit {
                return Ok(Outcome::TooFar);
            }
            self.budget.spend(1 + arcs.len())?;
            for arc in arcs {
                let by = self.owners[arc.clause.get()];
                if self.is_left_out(by) {
                    continue;
                }
                if self.place(!arc.to).is_some() {
                    self.cited.push(by);
                    self.cite_path(from);
                    self.cite_path(!arc.to);
                    return Ok(Outcome::Clash);
                }
                if follow == Follow::All || !model.holds(arc.to) {
                    self.reach(Reached { lit: arc.to, cause: Some((from, by)) });
                }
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
            self.cited.push(by);
            lit = before;
        }
    }
}
