//! A formula whose verdict is always current, and whose every change can be undone.

#[cfg(feature = "cli")]
mod editing;
mod since;

use std::io::{self, Write};
use std::ops::Range;

use crate::explain;
use crate::formats::Numbering;
#[cfg(feature = "cli")]
use crate::logic::Record;
use crate::logic::limits::Overflow;
use crate::logic::{Clause, ConstraintId, Formula, Lit, Mark, Model, Premise, Priority, State, Tail};
use crate::solve::{Incremental, Update};
use since::{Exchange, Since};

/// A change that is ready to be made. Making it gives the change that reverts it.
#[derive(Clone, Debug)]
enum Delta {
    Cut(Mark),
    Append(Box<Tail>),
    States(Vec<(ConstraintId, State)>),
    Priorities(Vec<(ConstraintId, Priority)>),
    #[cfg(feature = "cli")]
    Edit(ConstraintId, Box<Record>, Priority),
    /// So many of the assumptions stay, and these come after them.
    Assumptions(usize, Vec<Lit>),
    #[cfg(feature = "cli")]
    Replace(Box<Formula>, Epoch),
    /// To be made from the last to the first.
    #[cfg(feature = "cli")]
    Several(Vec<Delta>),
}

/// What a change did, in outline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Added(Range<ConstraintId>),
    Removed(Range<ConstraintId>),
    /// This name was defined, and no constraint added.
    Defined(Box<str>),
    Undefined(Box<str>),
    /// This name has another value, and what uses it has followed.
    #[cfg(feature = "cli")]
    Redefined(Box<str>),
    #[cfg(feature = "cli")]
    DroppedEmptyRule,
    /// These constraints are now in this state.
    Switched(Vec<ConstraintId>, State),
    /// These constraints have another priority.
    Prioritised(Vec<ConstraintId>),
    #[cfg(feature = "cli")]
    Edited(ConstraintId),
    /// A rule took the place of another.
    #[cfg(feature = "cli")]
    Rewritten {
        old: Range<ConstraintId>,
        new: Range<ConstraintId>,
    },
    #[cfg(feature = "cli")]
    Renamed(crate::logic::Renaming),
    Assumptions,
    #[cfg(feature = "cli")]
    Replaced,
    #[cfg(feature = "cli")]
    Several,
}

/// Tells apart the formulas that replaced one another. A constraint's number means something only within one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg(feature = "cli")]
pub struct Epoch(u64);

#[derive(Clone, Debug, Default)]
pub struct Workspace {
    formula: Formula,
    #[cfg(feature = "cli")]
    epoch: Epoch,
    solver: Incremental,
    undo: Vec<Delta>,
    redo: Vec<Delta>,
    /// What users call some of the steps that can be undone or redone, each with the depth that it leads to.
    #[cfg(feature = "cli")]
    step_names: Vec<(usize, Box<str>)>,
    is_undo_disabled: bool,
    since: Option<Since>,
    revision: u64,
}

impl Workspace {
    #[inline]
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// `None` if the formula is unsatisfiable.
    #[inline]
    pub fn model(&self) -> Option<&Model> {
        self.solver.model()
    }

    /// Writes a DRAT refutation in the numbering of the DIMACS export; nothing if the formula is satisfiable.
    pub fn write_proof(&self, out: &mut dyn Write) -> io::Result<()> {
        let (vars, clauses) = (&self.formula.vars, self.formula.active_clauses());
        let numbering = Numbering::new(vars, &clauses);
        explain::refutation(vars.slots(), &clauses).into_iter().try_for_each(|lemma| numbering.write(lemma, out))
    }

    /// Lets `add` add to the formula, as one step. If it fails, the formula is as it was.
    #[inline]
    pub fn grow<T, E>(
        &mut self,
        add: impl FnOnce(&mut Formula) -> Result<T, E>,
    ) -> Result<(T, Range<ConstraintId>), E> {
        let mark = self.formula.mark();
        let value = add(&mut self.formula).inspect_err(|_| _ = self.formula.split_off(mark))?;
        self.admit(mark);
        self.record(Delta::Cut(mark));
        Ok((value, mark.next_id()..self.formula.next_id()))
    }

    /// Drops constraints, or switches them. All must exist.
    pub fn switch(&mut self, ids: &[ConstraintId], state: State) -> Effect {
        self.make(Delta::States(ids.iter().map(|&id| (id, state)).collect()))
    }

    /// Gives constraints other priorities, as one step. All must exist, and be named once.
    pub fn set_priorities(&mut self, changes: Vec<(ConstraintId, Priority)>) -> Result<Effect, Overflow> {
        self.formula.check_priorities(&changes)?;
        Ok(self.make(Delta::Priorities(changes)))
    }

    pub fn assume(&mut self, lits: &[Lit]) {
        let mark = self.formula.mark();
        self.formula.assume(lits);
        self.admit(mark);
        self.record(Delta::Assumptions(mark.assumptions(), Vec::new()));
    }

    /// Keeps only the assumptions that `keep` approves of.
    pub fn retain_assumptions(&mut self, keep: impl Fn(&Lit) -> bool) -> Effect {
        let made = self.formula.assumptions();
        let kept = made.iter().take_while(|lit| keep(lit)).count();
        self.make(Delta::Assumptions(kept, made[kept..].iter().copied().filter(keep).collect()))
    }

    pub fn disable_undo(&mut self) {
        (self.undo, self.redo, self.is_undo_disabled) = (Vec::new(), Vec::new(), true);
    }

    pub fn undo(&mut self) -> Option<Effect> {
        let change = self.undo.pop()?;
        let (inverse, effect) = self.apply(change);
        self.redo.push(inverse);
        Some(effect)
    }

    pub fn redo(&mut self) -> Option<Effect> {
        let change = self.redo.pop()?;
        let (inverse, effect) = self.apply(change);
        self.undo.push(inverse);
        Some(effect)
    }

    #[inline]
    fn record(&mut self, inverse: Delta) {
        #[cfg(feature = "cli")]
        self.forget_names_past(self.undo.len());
        if !self.is_undo_disabled {
            self.undo.push(inverse);
        }
        self.redo.clear();
    }

    fn make(&mut self, change: Delta) -> Effect {
        let (inverse, effect) = self.apply(change);
        self.record(inverse);
        effect
    }

    fn apply(&mut self, change: Delta) -> (Delta, Effect) {
        match change {
            Delta::Cut(mark) => {
                let ids = mark.next_id()..self.formula.next_id();
                let since = self.since.take();
                let removed = self.formula.active_clauses_since(mark).into_owned();
                let effect = self.lone_definition(mark).map_or(Effect::Removed(ids), Effect::Undefined);
                let tail = self.formula.split_off(mark);
                self.update(&removed, &[]);
                self.since = since.and_then(|since| since.after_cut(&self.formula));
                (Delta::Append(Box::new(tail)), effect)
            }
            Delta::Append(tail) => {
                let mark = self.formula.mark();
                self.formula.append(*tail);
                self.admit(mark);
                let added = Effect::Added(mark.next_id()..self.formula.next_id());
                (Delta::Cut(mark), self.lone_definition(mark).map_or(added, Effect::Defined))
            }
            Delta::States(states) => {
                let state = states.first().map_or(State::On, |first| first.1);
                let (ids, before) = self.set_each(states, Formula::set_state);
                (Delta::States(before), Effect::Switched(ids, state))
            }
            Delta::Priorities(priorities) => {
                let (ids, before) = self.set_each(priorities, Formula::replace_priority);
                (Delta::Priorities(before), Effect::Prioritised(ids))
            }
            #[cfg(feature = "cli")]
            Delta::Edit(id, record, priority) => {
                let removed = in_force(&self.formula, id).unwrap_or_default();
                let before = Box::new(self.formula.replace(id, *record));
                let inverse = Delta::Edit(id, before, self.formula.replace_priority(id, priority));
                self.exchange(&[Exchange { id, removed, added: in_force(&self.formula, id).unwrap_or_default() }]);
                (inverse, Effect::Edited(id))
            }
            Delta::Assumptions(kept, lits) => {
                let units = |lits: &[Lit]| lits.iter().copied().map(Clause::unit).collect::<Vec<Clause>>();
                let before = self.formula.split_assumptions(kept);
                self.formula.assume(&lits);
                self.update(&units(&before), &units(&lits));
                (Delta::Assumptions(kept, before), Effect::Assumptions)
            }
            #[cfg(feature = "cli")]
            Delta::Replace(mut formula, epoch) => {
                std::mem::swap(&mut self.formula, &mut formula);
                self.solver.reset(self.formula.vars.slots(), &self.formula.active_clauses());
                (self.since, self.revision) = (None, self.revision + 1);
                (Delta::Replace(formula, std::mem::replace(&mut self.epoch, epoch)), Effect::Replaced)
            }
            #[cfg(feature = "cli")]
            Delta::Several(mut changes) => {
                let mut inverses = Vec::with_capacity(changes.len());
                while let Some(change) = changes.pop() {
                    match change {
                        Delta::Several(inner) => changes.extend(inner),
                        change => inverses.push(self.apply(change).0),
                    }
                }
                // A step that changes nothing counts too, or the journal would miss its undo.
                self.revision += 1;
                (Delta::Several(inverses), Effect::Several)
            }
        }
    }

    /// The name, if one definition and no constraint came after `mark`.
    fn lone_definition(&self, mark: Mark) -> Option<Box<str>> {
        match &self.formula.definitions()[mark.definitions()..] {
            [only] if mark.next_id() == self.formula.next_id() => Some(only.title()),
            _ => None,
        }
    }

    /// Sets what decides whether constraints are in force. Returns their numbers, and the values before.
    fn set_each<T>(
        &mut self,
        values: Vec<(ConstraintId, T)>,
        set: fn(&mut Formula, ConstraintId, T) -> T,
    ) -> (Vec<ConstraintId>, Vec<(ConstraintId, T)>) {
        let (mut exchanges, mut before) = (Vec::new(), Vec::new());
        for (id, value) in values {
            let old = in_force(&self.formula, id);
            before.push((id, set(&mut self.formula, id, value)));
            match (old, in_force(&self.formula, id)) {
                (Some(removed), None) => exchanges.push(Exchange { id, removed, added: Vec::new() }),
                (None, Some(added)) => exchanges.push(Exchange { id, removed: Vec::new(), added }),
                _ => {}
            }
        }
        self.exchange(&exchanges);
        (before.iter().map(|(id, _)| *id).collect(), before)
    }

    /// Tells the solver of all that came after `mark`.
    #[inline]
    fn admit(&mut self, mark: Mark) {
        let Self { formula, solver, .. } = self;
        let was_satisfiable = solver.model().is_some();
        let added = formula.active_clauses_since(mark);
        solver.update(&Update {
            removed: &[],
            added: &added,
            vars: formula.vars.slots(),
            all: || formula.active_clauses(),
        });
        if was_satisfiable && solver.model().is_none() {
            let is_alone = formula.assumptions().is_empty() && formula.next_id().index() == mark.next_id().index() + 1;
            self.since = is_alone.then(|| Since::new(Premise::Constraint(mark.next_id())));
        } else if let Some(Since { premise: Premise::Assumption(_), .. }) = self.since {
            self.since = None;
        }
        self.revision += 1;
    }

    /// Tells the solver of changes to constraints that exist.
    fn exchange(&mut self, exchanges: &[Exchange]) {
        let removed: Vec<Clause> = exchanges.iter().flat_map(|it| &it.removed).copied().collect();
        let added: Vec<Clause> = exchanges.iter().flat_map(|it| &it.added).copied().collect();
        let since = self.since.take();
        self.update(&removed, &added);
        self.since = since.and_then(|since| since.after(exchanges, &self.formula));
    }

    fn update(&mut self, removed: &[Clause], added: &[Clause]) {
        let Self { formula, solver, .. } = self;
        solver.update(&Update { removed, added, vars: formula.vars.slots(), all: || formula.active_clauses() });
        (self.since, self.revision) = (None, self.revision + 1);
    }
}

/// The clauses of a constraint, if it has to hold.
fn in_force(formula: &Formula, id: ConstraintId) -> Option<Vec<Clause>> {
    formula.get(id).filter(|it| it.is_in_force()).map(|it| it.clauses.to_vec())
}
