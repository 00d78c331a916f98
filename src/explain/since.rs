//! The premise with which an instance became unsatisfiable.

use super::meter::Meter;
use super::system::{Group, System};
use crate::logic::{Budget, Instance, Premise};
use crate::solve::solve;

/// The premise that ends the shortest unsatisfiable prefix of the clauses. `None` if they are satisfiable.
///
/// Bisects, among ever fewer clauses: only those that are contradictory in the shortest such prefix known.
pub fn since(instance: &Instance) -> Option<Premise> {
    let whole = System::of(instance);
    let unlimited = Meter::new(&Budget::default());
    let mut suspects = whole.trimmed(&unlimited).ok()?;
    // The groups with labels below this one are satisfiable together.
    let mut innocent = Group::new(0);
    // The newest premise is the usual culprit, and in a lone ring the certain one.
    let mut is_first_try = true;
    loop {
        let last = suspects.group_count().checked_sub(1)?;
        let low = suspects.groups().take_while(|&group| suspects.label(group) < innocent).count();
        if low >= last {
            return Some(whole.premise(instance, suspects.label(Group::new(last))));
        }
        let cut = Group::new(if std::mem::take(&mut is_first_try) { last } else { (low + last).div_ceil(2) });
        if solve(suspects.vars(), &suspects.clauses()[..suspects.span(cut).start]).is_some() {
            innocent = suspects.label(cut);
        } else {
            suspects = suspects.select(suspects.groups().take(cut.index())).trimmed(&unlimited).ok()?;
        }
    }
}
