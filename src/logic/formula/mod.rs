//! A formula: numbered constraints over named variables, and assumptions.

#[cfg(feature = "cli")]
mod editing;
#[cfg(feature = "cli")]
mod entries;
mod instances;
mod priorities;
mod rules;

use std::borrow::Cow;
use std::ops::Range;

use self::priorities::Priorities;
#[cfg(feature = "cli")]
pub use self::{editing::NamedLit, entries::Entry};
use super::blocks::{Blocks, Content};
use super::limits::{self, Overflow};
use super::vars::{VarsMark, VarsTail};
use super::{
    Bits, Clause, Constraint, ConstraintId, Definition, Draft, Lit, Origin, Priority, Rule, SourceId, State, Vars,
    Words, WrittenRun,
};

/// Everything that a user has stated. It grows at the end, and can be cut back to a [`Mark`].
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub vars: Vars,
    blocks: Blocks,
    states: Vec<State>,
    priorities: Priorities,
    off: usize,
    dropped: usize,
    assumptions: Vec<Lit>,
    /// The same, by index.
    assumed: Bits,
    remarks: Vec<Remark>,
    rules: Vec<Rule>,
    definitions: Vec<Definition>,
    /// The files that were loaded, and the names of all that ever were.
    reads: Vec<(SourceId, Counting)>,
    sources: Vec<Box<str>>,
}

/// The kind of count that a file's comments ask for. Only the plain one is ever given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    Plain,
    Projected,
    Weighted,
    ProjectedAndWeighted,
}

/// A line that is all comment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// The constraint that it stands before.
    pub before: ConstraintId,
    /// How many of the formula's definitions came before it.
    pub definitions: usize,
    pub text: Box<str>,
}

/// How far a formula had grown at some moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    constraints: u32,
    assumptions: u32,
    remarks: u32,
    rules: u32,
    definitions: u32,
    reads: u32,
    vars: VarsMark,
}

/// What a formula gained after a mark.
#[derive(Clone, Debug)]
pub struct Tail {
    blocks: Blocks,
    states: Vec<State>,
    priorities: Vec<Priority>,
    assumptions: Vec<Lit>,
    remarks: Vec<Remark>,
    rules: Vec<Rule>,
    definitions: Vec<Definition>,
    reads: Vec<(SourceId, Counting)>,
    vars: VarsTail,
}

impl Mark {
    /// The number that the next constraint got.
    #[inline]
    pub fn next_id(self) -> ConstraintId {
        ConstraintId::from_index(self.constraints as usize)
    }

    /// How many assumptions there were.
    #[inline]
    pub fn assumptions(self) -> usize {
        self.assumptions as usize
    }

    /// How many rules there were.
    #[cfg(feature = "cli")]
    pub fn rules(self) -> usize {
        self.rules as usize
    }

    /// How many definitions there were.
    pub fn definitions(self) -> usize {
        self.definitions as usize
    }
}

impl Formula {
    /// How many constraints there are, those switched off included.
    pub fn len(&self) -> usize {
        self.states.len() - self.dropped
    }

    pub fn off_count(&self) -> usize {
        self.off
    }

    #[inline]
    pub fn next_id(&self) -> ConstraintId {
        ConstraintId::from_index(self.states.len())
    }

    /// `Dropped` also for a number that was never given.
    #[inline]
    pub fn state(&self, id: ConstraintId) -> State {
        self.states.get(id.index()).copied().unwrap_or(State::Dropped)
    }

    /// The constraint of this number, unless it was dropped.
    #[inline]
    pub fn get(&self, id: ConstraintId) -> Option<Constraint<'_>> {
        (self.state(id) != State::Dropped).then(|| self.view(id.index(), self.blocks.get(id.index())))
    }

    /// The constraints that were not dropped, by number.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint<'_>> {
        self.constraints_from(ConstraintId::from_index(0))
    }

    pub fn constraints_from(&self, first: ConstraintId) -> impl Iterator<Item = Constraint<'_>> {
        let range = first.index()..self.states.len();
        let all = self.blocks.iter(range.clone()).zip(range).map(|(content, index)| self.view(index, content));
        all.filter(|constraint| constraint.state != State::Dropped)
    }

    pub fn assumptions(&self) -> &[Lit] {
        &self.assumptions
    }

    pub fn is_assumed(&self, lit: Lit) -> bool {
        self.assumed.get(lit.index())
    }

    /// How many clauses are stored, whether in force or not.
    #[inline]
    pub fn stored_clauses(&self) -> usize {
        self.blocks.clauses().len()
    }

    /// The clauses in force: those of constraints that are on and no wishes, the assumptions, and the ranges.
    pub fn active_clauses(&self) -> Cow<'_, [Clause]> {
        self.active_clauses_since(Self::default().mark())
    }

    /// The clauses in force that came after `mark`.
    #[inline]
    pub fn active_clauses_since(&self, mark: Mark) -> Cow<'_, [Clause]> {
        let mut clauses = self.stated_clauses_since(mark);
        for ordered in self.vars.ordered_since(mark.vars) {
            clauses.to_mut().extend(ordered.bounds.clauses());
        }
        clauses
    }

    #[inline]
    fn stated_clauses_since(&self, mark: Mark) -> Cow<'_, [Clause]> {
        let mut start = mark.constraints as usize;
        if self.has_wishes() {
            let in_force = self.constraints_from(mark.next_id()).filter(Constraint::is_in_force);
            let units = self.assumptions[mark.assumptions()..].iter().copied().map(Clause::unit);
            return in_force.flat_map(|constraint| constraint.clauses).copied().chain(units).collect();
        }
        let (states, assumptions) = (&self.states[start..], &self.assumptions[mark.assumptions()..]);
        let stored = self.clauses_of(start..self.states.len());
        if assumptions.is_empty() && (self.off + self.dropped == 0 || states.iter().all(|&state| state == State::On)) {
            return Cow::Borrowed(stored);
        }
        let mut clauses = Vec::with_capacity(stored.len() + assumptions.len());
        for run in states.chunk_by(|a, b| a == b) {
            if run[0] == State::On {
                clauses.extend_from_slice(self.clauses_of(start..start + run.len()));
            }
            start += run.len();
        }
        clauses.extend(assumptions.iter().copied().map(Clause::unit));
        Cow::Owned(clauses)
    }

    /// Notes that a file is a part of the formula, even if it has no constraint.
    pub fn note_read(&mut self, source: SourceId) {
        self.reads.push((source, Counting::Plain));
    }

    /// Notes what the file that is being read asks of a count.
    pub fn note_counting(&mut self, counting: Counting) {
        if let Some((_, noted)) = self.reads.last_mut() {
            *noted = counting;
        }
    }

    /// The names of the files that were loaded.
    pub fn reads(&self) -> impl Iterator<Item = &str> {
        self.reads.iter().filter_map(|&(source, _)| self.source_name(source))
    }

    pub fn source_name(&self, source: SourceId) -> Option<&str> {
        self.sources.get(source.0 as usize).map(|name| &**name)
    }

    /// Adds the constraint that `build` drafts. After an error, cut back to a mark.
    pub fn add(
        &mut self,
        origin: Origin,
        words: Words,
        build: impl FnOnce(&mut Draft<'_>),
    ) -> Result<ConstraintId, Overflow> {
        self.add_with_priority(origin, words, Priority::default(), build)
    }

    pub fn add_with_priority(
        &mut self,
        origin: Origin,
        words: Words,
        priority: Priority,
        build: impl FnOnce(&mut Draft<'_>),
    ) -> Result<ConstraintId, Overflow> {
        let id = self.next_id();
        self.blocks.push(origin, Some(words), |clauses| build(&mut Draft::new(&mut self.vars, clauses)));
        self.admit_one(priority).map(|()| id)
    }

    /// Adds number lines: a constraint for each clause, `stride` lines apart, with no text kept.
    #[inline]
    pub fn extend_plain(&mut self, origin: Origin, stride: u32, clauses: &[Clause]) -> Result<(), Overflow> {
        self.blocks.extend_plain(origin, stride, clauses);
        self.admit()
    }

    /// Adds the constraints of a run, which starts at `origin` and has these clauses.
    pub fn extend_written(&mut self, origin: Origin, run: WrittenRun, clauses: &[Clause]) -> Result<(), Overflow> {
        self.blocks.extend_written(origin, run, clauses);
        self.admit()
    }

    /// Adds one number line.
    #[inline]
    pub fn add_plain(&mut self, origin: Origin, priority: Priority, clause: Clause) -> Result<(), Overflow> {
        self.blocks.extend_plain(origin, 1, &[clause]);
        self.admit_one(priority)
    }

    /// Adds number lines that follow one another, and takes over their memory if it can.
    pub fn adopt_plain(&mut self, origin: Origin, clauses: Vec<Clause>) -> Result<(), Overflow> {
        self.blocks.adopt_plain(origin, clauses);
        self.admit()
    }

    pub fn reserve(&mut self, clauses: usize) {
        self.blocks.reserve(clauses);
    }

    /// Passes over `count` numbers, as if their constraints had been dropped.
    pub fn skip(&mut self, count: usize) -> Result<(), Overflow> {
        if count.saturating_add(self.states.len()) > limits::CLAUSES {
            return Err(Overflow::Clauses);
        }
        self.blocks.skip(count);
        self.states.resize(self.blocks.len(), State::Dropped);
        self.dropped += count;
        Ok(())
    }

    pub fn remark(&mut self, text: &str) {
        self.remarks.push(Remark { before: self.next_id(), definitions: self.definitions.len(), text: text.into() });
    }

    /// Changes the state of a number that was given, and returns the state before.
    pub fn set_state(&mut self, id: ConstraintId, state: State) -> State {
        let range = id.index()..id.index() + 1;
        self.tally(range.clone(), Tally::Out);
        let before = std::mem::replace(&mut self.states[id.index()], state);
        self.tally(range, Tally::In);
        before
    }

    /// Adds those of the literals that are not assumed yet.
    pub fn assume(&mut self, lits: &[Lit]) {
        for &lit in lits {
            if !self.is_assumed(lit) {
                self.assumed.set(lit.index(), true);
                self.vars.retain(lit.var());
                self.assumptions.push(lit);
            }
        }
    }

    /// Takes back all but the first `kept` assumptions, and returns them.
    pub fn split_assumptions(&mut self, kept: usize) -> Vec<Lit> {
        for lit in &self.assumptions[kept..] {
            self.assumed.set(lit.index(), false);
            self.vars.release(lit.var());
        }
        self.assumptions.split_off(kept)
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            constraints: self.states.len() as u32,
            assumptions: self.assumptions.len() as u32,
            remarks: self.remarks.len() as u32,
            rules: self.rules.len() as u32,
            definitions: self.definitions.len() as u32,
            reads: self.reads.len() as u32,
            vars: self.vars.mark(),
        }
    }

    /// Cuts the formula back to `mark`. Any other change since then must have been reverted.
    pub fn split_off(&mut self, mark: Mark) -> Tail {
        let (blocks, states, priorities) = self.split_constraints(mark.constraints as usize);
        let assumptions = self.split_assumptions(mark.assumptions());
        let remarks = self.remarks.split_off(mark.remarks as usize);
        let reads = self.reads.split_off(mark.reads as usize);
        let rules = self.rules.split_off(mark.rules as usize);
        let definitions = self.definitions.split_off(mark.definitions as usize);
        let vars = self.vars.split_off(mark.vars);
        Tail { blocks, states, priorities, assumptions, remarks, rules, definitions, reads, vars }
    }

    /// Reverts [`split_off`](Self::split_off).
    pub fn append(&mut self, tail: Tail) {
        let first = self.states.len();
        self.vars.append(tail.vars);
        self.blocks.append(tail.blocks);
        self.states.extend(tail.states);
        self.priorities.append(first, tail.priorities);
        self.tally(first..self.states.len(), Tally::In);
        self.assume(&tail.assumptions);
        self.remarks.extend(tail.remarks);
        self.rules.extend(tail.rules);
        self.definitions.extend(tail.definitions);
        self.reads.extend(tail.reads);
    }

    fn split_constraints(&mut self, first: usize) -> (Blocks, Vec<State>, Vec<Priority>) {
        self.tally(first..self.states.len(), Tally::Out);
        (self.blocks.split_off(first), self.states.split_off(first), self.priorities.split_off(first))
    }

    /// Like [`admit`](Self::admit) for one constraint, which is weighed as it is meant to be.
    #[inline]
    fn admit_one(&mut self, priority: Priority) -> Result<(), Overflow> {
        if priority != Priority::default() {
            let index = self.states.len();
            self.priorities.append(index, vec![priority]);
            self.priorities.tally(index..index + 1, State::On, Tally::In);
        }
        self.admit()
    }

    /// Switches on the constraints just stored, and checks the limits.
    #[inline]
    fn admit(&mut self) -> Result<(), Overflow> {
        let first = self.states.len();
        self.states.resize(self.blocks.len(), State::On);
        self.count_uses(first..self.states.len(), Tally::In);
        if self.stored_clauses().max(self.states.len()) > limits::CLAUSES {
            return Err(Overflow::Clauses);
        }
        self.check_weights(0)?;
        self.vars.check()
    }

    /// Counts these constraints in or out of the totals, and of their variables' uses.
    fn tally(&mut self, range: Range<usize>, way: Tally) {
        let mut start = range.start;
        while start < range.end {
            let state = self.states[start];
            let count = self.states[start..range.end].iter().take_while(|&&other| other == state).count();
            let change = if way == Tally::In { count } else { count.wrapping_neg() };
            match state {
                State::On => {}
                State::Off => self.off = self.off.wrapping_add(change),
                State::Dropped => self.dropped = self.dropped.wrapping_add(change),
            }
            if state != State::Dropped {
                self.count_uses(start..start + count, way);
                self.priorities.tally(start..start + count, state, way);
            }
            start += count;
        }
    }

    #[inline]
    fn count_uses(&mut self, range: Range<usize>, way: Tally) {
        if self.vars.slots() == self.vars.prefix() {
            return;
        }
        let clauses =
            &self.blocks.clauses()[self.blocks.first_clause(range.start)..self.blocks.first_clause(range.end)];
        let lits = clauses.iter().filter_map(|clause| clause.pair()).flatten();
        match way {
            Tally::In => lits.for_each(|lit| self.vars.retain(lit.var())),
            Tally::Out => lits.for_each(|lit| self.vars.release(lit.var())),
        }
    }

    fn clauses_of(&self, range: Range<usize>) -> &[Clause] {
        &self.blocks.clauses()[self.blocks.first_clause(range.start)..self.blocks.first_clause(range.end)]
    }

    #[inline]
    fn view<'a>(&'a self, index: usize, (origin, words, clauses): Content<'a>) -> Constraint<'a> {
        let (state, priority) = (self.states[index], self.priorities.get(index));
        let id = ConstraintId::from_index(index);
        let instance = if words.is_none() { self.rule_of(id).map(|rule| rule.instance(id)) } else { None };
        Constraint { id, state, priority, origin, words, instance, clauses }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Tally {
    In,
    Out,
}
