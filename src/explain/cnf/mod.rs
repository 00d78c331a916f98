//! A group CNF: clauses in groups, one for each premise, numbered densely so that work on a few of them is cheap.
//!
//! The files beside this one hold what the searches for a MUS and for an MCS both do to it.

mod background;
mod contract;
mod cores;
mod mss;
mod trim;

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use crate::graph::{ClauseIndex, Graph};
use crate::logic::{Bounds, Clause, Instance, Lit, Premise, Var};
pub use contract::Merge;
pub use cores::CoreFinder;
pub use mss::MssGrower;

/// A group's place in one [`GroupCnf`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group(u32);

impl Group {
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Groups of clauses that are kept or dropped whole. No group is without clauses, and no variable unused.
///
/// A CNF derived from another numbers its groups and variables afresh. Each group keeps its *label*: its
/// place in the first CNF that they all derive from.
///
/// After the groups' clauses comes the [`background`](Self::background), which always holds.
#[derive(Clone, Default)]
pub struct GroupCnf {
    clauses: Vec<Clause>,
    owners: Vec<Group>,
    /// Where each group's clauses start, and where the last group's end.
    starts: Vec<u32>,
    labels: Vec<Group>,
    /// Each variable as the instance knows it.
    originals: Vec<Var>,
    /// The instance's ordered variables.
    ordered: Arc<[Bounds]>,
}

impl GroupCnf {
    /// A group for each of the instance's constraints and assumptions.
    pub fn of(instance: &Instance) -> Self {
        Self::with_extra(instance, &[])
    }

    /// The instance's groups, and after them each of these clauses as a group.
    pub fn with_extra(instance: &Instance, extra: &[Clause]) -> Self {
        let stated = instance.ranges().len();
        let sizes =
            instance.premises[stated..].chunk_by(|a, b| a == b).map(<[Premise]>::len).chain(extra.iter().map(|_| 1));
        let owners = sizes.enumerate().flat_map(|(place, size)| std::iter::repeat_n(Group::new(place), size));
        let clauses = instance.clauses[stated..].iter().chain(extra).copied();
        Self { ordered: instance.ordered[..].into(), ..Self::build(instance.vars, owners.zip(clauses)) }
            .with_background()
    }

    /// A CNF of these clauses over this one's variables. Those of one group must be adjacent.
    pub fn derive(&self, clauses: impl Iterator<Item = (Group, Clause)>) -> Self {
        let mut derived = Self::build(self.vars(), clauses);
        derived.labels.iter_mut().for_each(|label| *label = self.label(*label));
        derived.originals.iter_mut().for_each(|var| *var = self.originals[var.index()]);
        Self { ordered: Arc::clone(&self.ordered), ..derived }.with_background()
    }

    fn build(vars: usize, clauses: impl Iterator<Item = (Group, Clause)>) -> Self {
        let mut cnf = Self::default();
        let room = clauses.size_hint().1.unwrap_or(0);
        cnf.clauses.reserve(room);
        cnf.owners.reserve(room);
        for (label, clause) in clauses {
            if cnf.labels.last() != Some(&label) {
                cnf.labels.push(label);
                cnf.starts.push(cnf.clauses.len() as u32);
            }
            cnf.owners.push(Group::new(cnf.labels.len() - 1));
            cnf.clauses.push(clause);
        }
        cnf.starts.push(cnf.clauses.len() as u32);
        cnf.originals = renumber(vars, &mut cnf.clauses);
        cnf
    }

    /// These groups alone, in this order. The cost follows their size, not the CNF's.
    pub fn select(&self, groups: impl IntoIterator<Item = Group>) -> Self {
        let places = groups.into_iter().flat_map(|group| self.span(group).map(move |place| (group, place as u32)));
        // A loop that does nothing but fetch the clauses has many of its cache misses in flight at once.
        let places: Vec<(Group, u32)> = places.collect();
        let clauses: Vec<Clause> = places.iter().map(|&(_, place)| self.clauses[place as usize]).collect();
        self.derive(places.into_iter().map(|(group, _)| group).zip(clauses))
    }

    /// Makes each group its own label, so that derived CNFs refer to this one. Returns the labels that they had.
    pub fn relabel(&mut self) -> Vec<Group> {
        let own = self.groups().collect();
        std::mem::replace(&mut self.labels, own)
    }

    /// Each clause of a group as a group of its own, labelled by its place here.
    pub fn split(&self) -> Self {
        let count = self.background_span().start;
        Self {
            clauses: self.clauses.clone(),
            labels: (0..count).map(Group::new).collect(),
            owners: (0..self.clauses.len()).map(|place| Group::new(place.min(count))).collect(),
            starts: (0..=count as u32).collect(),
            ordered: Arc::clone(&self.ordered),
            originals: self.originals.clone(),
        }
    }

    pub fn graph(&self) -> Graph {
        Graph::new(self.vars(), &self.clauses)
    }

    #[inline]
    pub fn vars(&self) -> usize {
        self.originals.len()
    }

    #[inline]
    pub fn clauses(&self) -> &[Clause] {
        &self.clauses
    }

    /// Every clause of a group, after its group.
    pub fn entries(&self) -> impl Iterator<Item = (Group, Clause)> {
        self.owners.iter().copied().zip(self.clauses[..self.background_span().start].iter().copied())
    }

    pub fn group_count(&self) -> usize {
        self.labels.len()
    }

    pub fn groups(&self) -> impl Iterator<Item = Group> + use<> {
        (0..self.group_count()).map(Group::new)
    }

    /// Whether every group is a single clause, and there is no background.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.group_count() == self.clauses.len()
    }

    /// The places of a group's clauses.
    #[inline]
    pub fn span(&self, group: Group) -> Range<usize> {
        // The test is cheaper than a look-up that misses the cache.
        let start = |place: usize| if self.is_plain() { place } else { self.starts[place] as usize };
        start(group.index())..start(group.index() + 1)
    }

    #[inline]
    pub fn clauses_of(&self, group: Group) -> &[Clause] {
        &self.clauses[self.span(group)]
    }

    /// For the background, this is the place after the last group.
    #[inline]
    pub fn owner(&self, clause: ClauseIndex) -> Group {
        if self.is_plain() { Group::new(clause.get()) } else { self.owners[clause.get()] }
    }

    #[inline]
    pub fn label(&self, group: Group) -> Group {
        self.labels[group.index()]
    }

    /// The literal as the instance knows it.
    #[inline]
    pub fn original(&self, lit: Lit) -> Lit {
        self.originals[lit.var().index()].is(lit.is_positive())
    }

    /// What a group stands for, in a CNF made by [`of`](Self::of) from this instance.
    pub fn premise(&self, instance: &Instance, group: Group) -> Premise {
        instance.premises[instance.ranges().len() + self.span(group).start]
    }
}

/// Numbers the variables by first use, and returns what each was before.
fn renumber(vars: usize, clauses: &mut [Clause]) -> Vec<Var> {
    const UNNUMBERED: u32 = 0;
    let is_dense = vars <= 32 * clauses.len();
    let mut table = vec![UNNUMBERED; if is_dense { vars } else { 0 }];
    let mut map: HashMap<Var, u32> = HashMap::default();
    let mut before = Vec::with_capacity(vars.min(2 * clauses.len()));
    for clause in clauses {
        *clause = clause.map(|lit| {
            let number = if is_dense { &mut table[lit.var().index()] } else { map.entry(lit.var()).or_default() };
            if *number == UNNUMBERED {
                before.push(lit.var());
                *number = before.len() as u32;
            }
            Var::from_index(*number as usize - 1).is(lit.is_positive())
        });
    }
    before
}
