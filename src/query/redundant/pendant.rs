//! Peels off the trees that hang from a formula, whose constraints would each cost a search of their whole tree.

use crate::graph::Arc;
use crate::logic::{Bits, ConstraintId, Formula, Lit, Var};
use crate::query::backbone::Backbone;

/// Constraints that are needed, and that help to imply no other. `owners` has the constraint of each clause, if any.
///
/// Each is about two variables that are not forced, of which one is in no other constraint that is left. So the rest
/// cannot imply it, and it allows both values of the other variable. Linear time.
///
/// The constraints that are `gone` do not count, and are in the result.
pub fn constraints(formula: &Formula, backbone: &Backbone, owners: &[Option<ConstraintId>], gone: &Bits) -> Bits {
    let Backbone { graph, forced, .. } = backbone;
    let arcs = |var: Var| graph.arcs(var.positive()).iter().chain(graph.arcs(var.negative()));
    let is_left = |arc: &&Arc| owners[arc.clause.get()].is_none_or(|id| !gone.get(id.index()));
    let degree = |index| arcs(Var::from_index(index)).filter(is_left).count();
    let mut degrees: Vec<usize> = (0..graph.vars()).map(degree).collect();
    let mut waiting: Vec<Var> = (0..graph.vars()).map(Var::from_index).collect();
    let mut peeled = gone.clone();
    while let Some(leaf) = waiting.pop() {
        // With neither variable forced, such a constraint is a clause or an equivalence.
        let degree = degrees[leaf.index()];
        if !(1..=2).contains(&degree) || forced.settles(leaf) {
            continue;
        }
        let mut links = arcs(leaf).map(|arc| (owners[arc.clause.get()], arc.to.var()));
        let Some((Some(id), other)) = links.find(|link| link.0.is_none_or(|id| !peeled.get(id.index()))) else {
            continue;
        };
        let joins_them = |lits: [Lit; 2]| [[leaf, other], [other, leaf]].contains(&lits.map(Lit::var));
        let is_link = formula.get(id).is_some_and(|constraint| {
            constraint.clauses.len() == degree && constraint.clauses.iter().all(|it| it.pair().is_some_and(joins_them))
        });
        if is_link && !forced.settles(other) {
            peeled.set(id.index(), true);
            degrees[leaf.index()] = 0;
            degrees[other.index()] -= degree;
            waiting.push(other);
        }
    }
    peeled
}
