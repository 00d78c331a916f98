//! The premise with which an instance became unsatisfiable.

use crate::logic::{Instance, Premise};
use crate::solve::solve;

/// The premise that ends the shortest unsatisfiable prefix of the clauses. `None` if they are satisfiable.
pub fn since(instance: &Instance) -> Option<Premise> {
    let holds = |len: usize| solve(instance.vars, &instance.clauses[..len]).is_some();
    let (mut good, mut bad) = (0, instance.clauses.len());
    if holds(bad) {
        return None;
    }
    // The newest clause is the usual culprit, so the bisection starts there.
    let mut cut = bad - 1;
    while instance.premises[good] != instance.premises[bad - 1] {
        if holds(cut) {
            good = cut
        } else {
            bad = cut
        }
        cut = good.midpoint(bad);
    }
    Some(instance.premises[good])
}
