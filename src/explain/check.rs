//! Checks chains against the instance itself. It shares no code with the searches, so it does not share their faults.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::reason::{Chain, Step};
use crate::logic::{Bits, Clause, Instance, Lit, Premise};

/// Up to this many clauses, a premise is read through for a step's own clause before it is indexed.
const FEW_CLAUSES: usize = 16;

/// Linear to make; after that a step costs at most a search through its premise's helper variables.
pub struct Checker<'a> {
    instance: Cow<'a, Instance>,
    /// The first clause of each constraint, by number, and of each assumption.
    constraints: Vec<Option<u32>>,
    assumptions: HashMap<Lit, u32>,
    /// The sorted implications of the premises that needed a search, by first clause.
    implications: HashMap<usize, Vec<(Lit, Lit)>>,
    /// The first clauses of the core being checked.
    in_core: Bits,
}

impl<'a> Checker<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self::of(Cow::Borrowed(instance))
    }

    pub fn owning(instance: Instance) -> Self {
        Self::of(Cow::Owned(instance))
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    fn of(instance: Cow<'a, Instance>) -> Self {
        let last = instance.premises.iter().filter_map(|premise| premise.constraint()).max();
        let mut constraints = vec![None; last.map_or(0, |id| id.number())];
        let mut assumptions = HashMap::default();
        for (place, &premise) in instance.premises.iter().enumerate().rev() {
            match premise {
                Premise::Range => {}
                Premise::Constraint(id) => constraints[id.index()] = Some(place as u32),
                Premise::Assumption(lit) => _ = assumptions.insert(lit, place as u32),
            }
        }
        Self { instance, constraints, assumptions, implications: HashMap::default(), in_core: Bits::default() }
    }

    /// Whether the chains lead from a literal to its negation and back, by premises of the core alone.
    pub fn refutes(&mut self, core: &[Premise], [there, back]: &[Chain; 2]) -> bool {
        let Some(pivot) = there.first().map(|step| step.from) else { return false };
        self.mark(core, true);
        let is_in_core =
            |step: &Step| step.by == Premise::Range || self.start(step.by).is_some_and(|start| self.in_core.get(start));
        let stays_in_core = there.iter().chain(back).all(is_in_core);
        self.mark(core, false);
        stays_in_core && self.leads(there, pivot, !pivot) && self.leads(back, !pivot, pivot)
    }

    /// Whether the chain shows that `a` or `b` holds.
    pub fn proves(&mut self, chain: &[Step], [a, b]: [Lit; 2]) -> bool {
        [(!a, b), (!a, a), (!b, b)].into_iter().any(|(from, to)| self.leads(chain, from, to))
    }

    fn mark(&mut self, core: &[Premise], present: bool) {
        for &premise in core {
            if let Some(start) = self.start(premise) {
                self.in_core.set(start, present);
            }
        }
    }

    fn start(&self, premise: Premise) -> Option<usize> {
        let start = match premise {
            Premise::Range => None,
            Premise::Constraint(id) => *self.constraints.get(id.index())?,
            Premise::Assumption(lit) => self.assumptions.get(&lit).copied(),
        };
        start.map(|start| start as usize)
    }

    fn leads(&mut self, chain: &[Step], from: Lit, to: Lit) -> bool {
        chain.first().map_or(from, |step| step.from) == from
            && chain.last().map_or(from, |step| step.to) == to
            && chain.windows(2).all(|pair| pair[0].to == pair[1].from)
            && chain.iter().all(|&step| self.follows(step))
    }

    fn follows(&mut self, Step { from, to, by }: Step) -> bool {
        let instance = &*self.instance;
        if by == Premise::Range {
            return self.follows_by_range(from, to);
        }
        let Some(start) = self.start(by).filter(|_| instance.is_shown(from.var()) && instance.is_shown(to.var()))
        else {
            return false;
        };
        let places = (start..instance.clauses.len()).take_while(|&place| instance.premises[place] == by);
        let clauses = places.map(|place| instance.clauses[place]);
        if clauses.clone().take(FEW_CLAUSES).any(|clause| clause.sorted() == Clause::new(!from, to).sorted()) {
            return true;
        }
        let implications = self.implications.entry(start).or_insert_with(|| {
            let mut all: Vec<_> = clauses.filter_map(Clause::pair).flat_map(|[a, b]| [(!a, b), (!b, a)]).collect();
            all.sort_unstable();
            all
        });
        let (mut pending, mut seen) = (vec![from], HashSet::default());
        while let Some(lit) = pending.pop() {
            if implications.binary_search(&(lit, to)).is_ok() {
                return true;
            }
            let onward = implications[implications.partition_point(|pair| pair.0 < lit)..].iter();
            let implied = onward.take_while(|pair| pair.0 == lit).map(|pair| pair.1);
            pending.extend(implied.filter(|&next| !instance.is_shown(next.var()) && seen.insert(next)));
        }
        false
    }

    /// Whether `to` is an end of a range, or a weaker bound than `from` on the same side of the same variable.
    fn follows_by_range(&self, from: Lit, to: Lit) -> bool {
        let Some(bounds) = self.instance.bounds_of(to.var()) else { return false };
        if from == !to {
            return bounds.ends().contains(&Clause::unit(to));
        }
        bounds.indices().contains(&from.var().index())
            && from.is_positive() == to.is_positive()
            && (to.var() < from.var()) == to.is_positive()
    }
}
