//! Lower bounds on a count, in about linear time.

use std::cmp::Reverse;

use num_bigint::BigUint;

use super::reduced::Reduced;
use crate::graph::{Graph, Implied};
use crate::logic::{Bits, Budget, Lit, Model, Stop, Var};

/// Finds shown variables that can each flip alone in `model`, and that share no clause which needs one of them.
pub fn around_model(graph: &Graph, model: &Model, shown: &[Var], budget: &Budget) -> Result<BigUint, Stop> {
    let mut free = Bits::new(graph.vars());
    for &var in shown {
        let arcs = graph.arcs(!model.lit(var));
        budget.spend(1 + arcs.len())?;
        free.set(var.index(), arcs.iter().all(|arc| model.holds(arc.to) && !free.get(arc.to.var().index())));
    }
    Ok(BigUint::from(1u8) << free.iter().count())
}

/// A reduced formula has more models than shown variables: its models form a connected graph under single flips,
/// in which every variable flips somewhere.
pub fn by_size(reduced: &Reduced, part: &[Var]) -> BigUint {
    BigUint::from(1 + part.iter().filter(|&&var| reduced.is_shown(var)).count())
}

/// Assigns the busiest variables of `part` their milder values, and counts those that are left in no clause.
pub fn by_dive(reduced: &Reduced, part: &mut [Var], assigned: &mut Implied, budget: &Budget) -> Result<BigUint, Stop> {
    part.sort_by_cached_key(|&var| Reverse(reduced.graph.degree(var) as u32));
    let trail = assigned.trail().len();
    let mut free = 0usize;
    for &var in &*part {
        budget.spend(1 + reduced.graph.degree(var))?;
        if assigned.settles(var) {
            continue;
        }
        let open = |lit: Lit| reduced.graph.arcs(lit).iter().filter(|arc| !assigned.contains(arc.to)).count();
        match (open(var.negative()), open(var.positive())) {
            (0, 0) => free += usize::from(reduced.is_shown(var)),
            (if_false, if_true) => budget.spend(assigned.add(&reduced.graph, var.is(if_true < if_false)))?,
        }
    }
    assigned.truncate(trail);
    Ok(BigUint::from(1u8) << free)
}
