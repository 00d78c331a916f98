//! What only a session needs of a formula: its files, and replacing and copying constraints.

use foldhash::HashMap;

use super::{Counting, Formula, Remark};
use crate::logic::limits::Overflow;
use crate::logic::{
    Clause, Constraint, ConstraintId, Declared, Defined, Definition, Lit, Name, NameRef, Ordered, Origin, Record,
    Relation, Renaming, Rule, RunPart, SourceId, State, Value, Var, Vars, Words,
};

/// A literal in terms that any formula understands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NamedLit {
    Truth(Name, bool),
    Bound(Name, Relation, Value),
}

impl NamedLit {
    /// `None` for a helper.
    pub fn new(vars: &Vars, lit: Lit) -> Option<Self> {
        match vars.bound(lit) {
            Some(bound) => Some(Self::Bound(bound.of.name.clone(), bound.relation, bound.value())),
            None => Some(Self::Truth(vars.name(lit.var()).to_name()?, lit.is_positive())),
        }
    }

    /// `None` if its variable is of another kind there, or lacks its named value.
    pub fn intern(&self, vars: &mut Vars) -> Option<Lit> {
        match self {
            Self::Truth(name, value) => vars.find_ordered(name).is_none().then(|| vars.intern(name).is(*value)),
            Self::Bound(name, relation, value) => vars.ordered(vars.find_ordered(name)?).lits(*relation, value)?.pop(),
        }
    }
}

impl Formula {
    /// The numbers of [`constraints`](Self::constraints).
    pub fn ids(&self) -> impl Iterator<Item = ConstraintId> {
        self.states
            .iter()
            .enumerate()
            .filter(|(_, state)| **state != State::Dropped)
            .map(|(index, _)| ConstraintId::from_index(index))
    }

    /// The constraints from `first` on that a tuned reader read together, and that were not edited since.
    pub fn run_from(&self, first: ConstraintId) -> Option<RunPart<'_>> {
        self.blocks.run_from(first.index())
    }

    /// The numbers that a rule gave, less those that were dropped.
    pub fn instances_left(&self, rule: &Rule) -> impl Iterator<Item = ConstraintId> {
        rule.ids().filter(|&id| self.state(id) != State::Dropped)
    }

    /// Whether the rule made no instance, or has one left.
    pub fn is_standing(&self, rule: &Rule) -> bool {
        rule.len() == 0 || self.instances_left(rule).next().is_some()
    }

    pub fn standing_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| self.is_standing(rule))
    }

    /// The rules that made no instance, with their places. Commands count them from 1.
    pub fn empty_rules(&self) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules.iter().enumerate().filter(|(_, rule)| rule.len() == 0)
    }

    /// Which of the [empty rules](Self::empty_rules) the one at this place is, from 1.
    pub fn empty_rule_number(&self, place: usize) -> usize {
        self.empty_rules().take_while(|&(other, _)| other <= place).count()
    }

    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    pub fn starts_with_remarks_of(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&Remark, &Remark)| a.before == b.before && a.text == b.text;
        other.remarks.len() <= self.remarks.len() && self.remarks.iter().zip(&other.remarks).all(is_alike)
    }

    /// The identity of the file with this name.
    pub fn source(&mut self, name: &str) -> SourceId {
        let place = self.sources.iter().position(|known| **known == *name).unwrap_or_else(|| {
            self.sources.push(name.into());
            self.sources.len() - 1
        });
        SourceId(place as u32)
    }

    /// Notes the same files as `other` has, in its order.
    pub fn set_reads(&mut self, other: &Self) {
        self.reads = other.countings().filter_map(|(name, counting)| Some((self.source(name?), counting))).collect();
    }

    /// The name of each input that was loaded, and what it asks of a count.
    pub fn countings(&self) -> impl Iterator<Item = (Option<&str>, Counting)> {
        self.reads.iter().map(|&(source, counting)| (self.source_name(source), counting))
    }

    /// How many inputs were loaded, with a name or without.
    pub fn read_count(&self) -> usize {
        self.reads.len()
    }

    /// The content of another formula's constraint, in this one's variables.
    ///
    /// An ordered variable is declared if need be. If it has other values here, the text must be read again.
    pub fn import(&mut self, other: &Self, constraint: &Constraint<'_>) -> Record {
        let mut helpers: HashMap<Var, Var> = HashMap::default();
        let mut translate = |lit: Lit| {
            let known = match other.vars.name(lit.var()) {
                NameRef::Bound(of, var) => self.import_bound(of, var),
                name => name.to_name().map(|name| self.vars.intern(&name)),
            };
            let var = known.unwrap_or_else(|| *helpers.entry(lit.var()).or_insert_with(|| self.vars.helper()));
            var.is(lit.is_positive())
        };
        let clauses: Vec<Clause> = constraint.clauses.iter().map(|clause| clause.map(&mut translate)).collect();
        Record {
            origin: self.import_origin(other, constraint.origin),
            words: constraint.words.map(|words| words.to_words()),
            clauses,
        }
    }

    /// `None` if there is no room for its variable.
    fn import_bound(&mut self, of: &Ordered, var: Var) -> Option<Var> {
        let known = self.vars.find_ordered(&of.name);
        let id = known.or_else(|| self.vars.declare_ordered(of.name.clone(), of.domain.clone()).ok())?;
        let bounds = self.vars.ordered(id).bounds;
        Some(bounds.at_least(of.bounds.rank_of(var).min(bounds.end())).var())
    }

    /// Adds a constraint of another formula, with its words, origin, state and priority.
    pub fn copy(&mut self, other: &Self, constraint: &Constraint<'_>) -> Result<ConstraintId, Overflow> {
        let (id, Record { origin, words, clauses }) = (self.next_id(), self.import(other, constraint));
        self.blocks.add(origin, words, &clauses);
        self.admit_one(constraint.priority)?;
        self.set_state(id, constraint.state);
        Ok(id)
    }

    /// Renames variables, in declarations too. All texts are left for the caller to rewrite.
    pub fn rename(&mut self, renaming: &Renaming) {
        self.vars = self.vars.renamed(renaming);
        let changes = |it: &Declared| renaming.apply(it.name.as_ref());
        for definition in self.definitions.iter_mut().filter(|it| it.declared().iter().any(|it| changes(it).is_some()))
        {
            let renamed = |it: &Declared| Declared { name: changes(it).unwrap_or(it.name.clone()), ..it.clone() };
            definition.value = Defined::Variables(definition.declared().iter().map(renamed).collect());
            definition.renamings.push(renaming.clone());
        }
    }

    /// Lets the declaration that was read from the words of another have that one's past.
    pub fn take_renamings_of(&mut self, other: &Definition) {
        let twins = self.definitions.iter_mut().filter(|it| it.words == other.words);
        twins.for_each(|it| it.renamings.clone_from(&other.renamings));
    }

    pub fn reword_definition(&mut self, place: usize, words: Words) {
        self.definitions[place].words = words;
    }

    /// Gives the rule at this place the text of another that makes the same instances. It then counts as typed.
    pub fn reword_rule(&mut self, place: usize, other: &Rule) {
        let old = &self.rules[place];
        let origin = Origin { source: SourceId::TYPED, ..old.origin };
        let mut new = Rule::new(other.template.clone(), origin, old.range().start, old.definitions);
        other.ids().for_each(|id| new.push(&other.instance(id).row().collect::<Vec<Value>>()));
        new.finish();
        self.rules[place] = new;
    }

    /// Gives each constraint the origin that `place` tells, given its present one.
    pub fn relocate(&mut self, mut place: impl FnMut(ConstraintId, Origin) -> Origin) {
        self.blocks.relocate(|index, origin| place(ConstraintId::from_index(index), origin));
    }

    /// The assumptions in terms that any formula understands.
    pub fn named_assumptions(&self) -> impl Iterator<Item = NamedLit> {
        self.assumptions.iter().filter_map(|&lit| NamedLit::new(&self.vars, lit))
    }
}

impl Vars {
    /// The ordered variables that the clauses have bounds of.
    pub fn ordered_in(&self, clauses: &[Clause]) -> Vec<&Ordered> {
        if self.all_ordered().is_empty() {
            return Vec::new();
        }
        let mut found: Vec<&Ordered> =
            clauses.iter().flat_map(|clause| clause.lits()).filter_map(|lit| Some(self.bound(lit)?.of)).collect();
        found.sort_unstable_by_key(|it| it.bounds.indices().start);
        found.dedup_by_key(|it| it.bounds);
        found
    }

    /// Whether it has another formula's ordered variable, with the same values.
    pub fn has_alike(&self, other: &Ordered) -> bool {
        self.find_ordered(&other.name).is_some_and(|id| self.ordered(id).domain == other.domain)
    }
}
