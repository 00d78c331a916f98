//! Keeps a model as clauses come and go, by changing only the values that a new clause needs changed.
//!
//! This is the tuned twin of `graph::Prober`. Its graph is linked lists, as compressed rows cannot take a new arc.

use crate::logic::{Clause, Lit, Model, Var};

const END: u32 = u32::MAX;
/// A variable's flags: each of the two attempts flips it; or it has its value in every model.
const FLIPPED: [u8; 2] = [1, 2];
const PINNED: u8 = 4;

#[derive(Clone, Copy, Debug)]
struct LinkedArc {
    to: Lit,
    next: u32,
}

/// The implication graph as linked lists, newest arc first, and what failed repairs have proved.
#[derive(Clone, Debug, Default)]
pub struct Repairer {
    heads: Vec<u32>,
    links: Vec<LinkedArc>,
    flags: Vec<u8>,
    /// Each pinned variable, and how many links there were then: only those can be needed for its proof.
    pins: Vec<(Var, u32)>,
    attempts: [Attempt; 2],
    /// Arcs looked at so far.
    pub work: usize,
}

/// Making one false literal true, with all that follows from it.
#[derive(Clone, Debug, Default)]
struct Attempt {
    /// Each literal, and the place of the one that implied it.
    trail: Vec<(Lit, u32)>,
    /// The literal being followed, and its next arc.
    place: usize,
    link: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum AttemptState {
    Running,
    Done,
    Failed,
}

impl Repairer {
    pub fn new(vars: usize, clauses: &[Clause]) -> Self {
        let mut repairer = Self { links: Vec::with_capacity(2 * clauses.len()), ..Self::default() };
        repairer.grow(vars);
        clauses.iter().for_each(|&clause| repairer.link(clause));
        repairer
    }

    /// Makes room for `vars` variables.
    #[inline]
    pub fn grow(&mut self, vars: usize) {
        if self.flags.len() < vars {
            self.flags.resize(vars.next_multiple_of(64), 0);
            self.heads.resize(2 * self.flags.len(), END);
        }
    }

    /// Adds the clause and mends the model, unless no model has room for it.
    #[inline]
    pub fn add(&mut self, clause: Clause, model: &mut Model) -> bool {
        let fits = model.satisfies(clause) || clause.pair().is_some_and(|pair| self.repair(pair, model));
        if fits {
            self.link(clause);
        }
        fits
    }

    /// Removes one copy of the clause. Every model stays one.
    pub fn remove(&mut self, clause: Clause) {
        for (from, to) in clause.arcs().rev() {
            let (mut before, mut at) = (END, self.heads[from.index()]);
            while self.links.get(at as usize).is_some_and(|link| link.to != to) {
                (before, at) = (at, self.links[at as usize].next);
                self.work += 1;
            }
            let Some(&LinkedArc { next, .. }) = self.links.get(at as usize) else { continue };
            *self.links.get_mut(before as usize).map_or(&mut self.heads[from.index()], |link| &mut link.next) = next;
            if at as usize + 1 == self.links.len() {
                self.links.pop();
            }
            while let Some((var, _)) = self.pins.pop_if(|(_, links)| *links > at) {
                self.flags[var.index()] &= !PINNED;
            }
        }
    }

    #[inline]
    fn link(&mut self, clause: Clause) {
        for (from, to) in clause.arcs() {
            let next = std::mem::replace(&mut self.heads[from.index()], self.links.len() as u32);
            self.links.push(LinkedArc { to, next });
        }
    }

    /// Tries both literals in lock step, an arc at a time, so that the cheaper one sets the cost.
    fn repair(&mut self, pair: [Lit; 2], model: &mut Model) -> bool {
        let mut outcomes =
            [self.start(0, pair[0]), if pair[0] == pair[1] { AttemptState::Failed } else { self.start(1, pair[1]) }];
        let winner = loop {
            if let Some(side) = outcomes.iter().position(|&outcome| outcome == AttemptState::Done) {
                break Some(side);
            }
            if outcomes == [AttemptState::Failed; 2] {
                break None;
            }
            for (side, outcome) in
                outcomes.iter_mut().enumerate().filter(|(_, outcome)| **outcome == AttemptState::Running)
            {
                *outcome = self.step(side, model);
            }
            self.work += 1;
        };
        for (side, attempt) in self.attempts.iter_mut().enumerate() {
            for (lit, _) in attempt.trail.drain(..) {
                self.flags[lit.var().index()] &= PINNED;
                if winner == Some(side) {
                    model.make_true(lit);
                }
            }
        }
        winner.is_some()
    }

    fn start(&mut self, side: usize, lit: Lit) -> AttemptState {
        let flags = &mut self.flags[lit.var().index()];
        if *flags & PINNED != 0 {
            return AttemptState::Failed;
        }
        *flags |= FLIPPED[side];
        let attempt = &mut self.attempts[side];
        attempt.trail.push((lit, END));
        (attempt.place, attempt.link) = (0, self.heads[lit.index()]);
        if attempt.link == END { AttemptState::Done } else { AttemptState::Running }
    }

    #[inline]
    fn step(&mut self, side: usize, model: &Model) -> AttemptState {
        let attempt = &mut self.attempts[side];
        let Some(&LinkedArc { to, next }) = self.links.get(attempt.link as usize) else {
            attempt.place += 1;
            let Some(&(lit, _)) = attempt.trail.get(attempt.place) else { return AttemptState::Done };
            attempt.link = self.heads[lit.index()];
            return AttemptState::Running;
        };
        attempt.link = next;
        let flags = &mut self.flags[to.var().index()];
        match (model.holds(to), *flags & FLIPPED[side] != 0) {
            (true, false) | (false, true) => AttemptState::Running,
            (true, true) => self.fail(side, Some(!to)),
            (false, false) if *flags & PINNED != 0 => self.fail(side, None),
            (false, false) => {
                *flags |= FLIPPED[side];
                attempt.trail.push((to, attempt.place as u32));
                AttemptState::Running
            }
        }
    }

    /// The current literal clashes with `other`, or with a pinned value. All that implies both is false for good.
    #[cold]
    fn fail(&mut self, side: usize, other: Option<Lit>) -> AttemptState {
        let Attempt { trail, place, .. } = &self.attempts[side];
        let mut ours = *place;
        let mut theirs = trail.iter().rposition(|&(lit, _)| Some(lit) == other).unwrap_or(ours);
        while ours != theirs {
            (ours, theirs) = (trail[ours.max(theirs)].1 as usize, ours.min(theirs));
        }
        while let Some(&(lit, parent)) = trail.get(ours) {
            self.flags[lit.var().index()] |= PINNED;
            self.pins.push((lit.var(), self.links.len() as u32));
            ours = parent as usize;
        }
        AttemptState::Failed
    }
}
