//! A formula with the same number of models, but no forced or equivalent literals.

use crate::graph::Graph;
use crate::logic::{Budget, Clause, Instance, Lit, Stop, Var, at_most_one};
use crate::query::backbone::Backbone;

/// No literal here implies a clash, so whatever is assigned by propagation extends to a model. What is left
/// after such an assignment depends only on which variables are left.
pub struct Reduced {
    pub graph: Graph,
    /// The shown variables come first.
    shown: usize,
    /// For each variable, the longest at-most-one list that it is in.
    lists: Vec<Option<u32>>,
}

impl Reduced {
    /// `backbone` must be complete.
    pub fn new(instance: &Instance, backbone: Backbone, budget: &Budget) -> Result<Self, Stop> {
        let Backbone { components, forced, .. } = backbone;
        let mut lits: Vec<Option<Lit>> = vec![None; components.count()];
        let (mut vars, mut shown) = (0, 0);
        let hidden = (0..instance.vars).map(Var::from_index).filter(|&var| !instance.is_shown(var));
        for var in instance.shown.iter().copied().chain(hidden).filter(|&var| !forced.settles(var)) {
            budget.spend(1)?;
            if lits[components.of(var.positive()).index()].is_none() {
                for value in [false, true] {
                    lits[components.of(var.is(value)).index()] = Some(Var::from_index(vars).is(value));
                }
                vars += 1;
                shown += usize::from(instance.is_shown(var));
            }
        }
        let mut clauses = Vec::new();
        for pair in instance.clauses.iter().filter_map(|clause| clause.pair()) {
            budget.spend(1)?;
            if let [Some(a), Some(b)] = pair.map(|lit| lits[components.of(lit).index()]) {
                clauses.push(Clause::new(a, b));
            }
        }
        let mut lists = vec![None; vars];
        let mut found = at_most_one::lists(&instance.clauses, |var| !instance.is_shown(var));
        found.sort_by_key(Vec::len);
        for (list, number) in found.iter().zip(0..) {
            let members = list.iter().filter_map(|&lit| lits[components.of(lit).index()]);
            members.for_each(|lit| lists[lit.var().index()] = Some(number));
        }
        Ok(Self { graph: Graph::new(vars, &clauses), shown, lists })
    }

    /// Whether the shown ones of these variables are all in one at-most-one list.
    pub fn is_one_list(&self, vars: &[Var]) -> bool {
        let mut lists = vars.iter().filter(|&&var| self.is_shown(var)).map(|var| self.lists[var.index()]);
        lists.next().flatten().is_some_and(|first| lists.all(|list| list == Some(first)))
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.graph.vars()).map(Var::from_index)
    }

    #[inline]
    pub fn is_shown(&self, var: Var) -> bool {
        var.index() < self.shown
    }

    /// The other variable of each clause that `var` is in.
    #[inline]
    pub fn neighbours(&self, var: Var) -> impl Iterator<Item = Var> {
        self.graph.arcs(var.positive()).iter().chain(self.graph.arcs(var.negative())).map(|arc| arc.to.var())
    }
}
