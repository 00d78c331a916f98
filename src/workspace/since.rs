//! The premise with which a formula turns unsatisfiable, kept while changes to constraints leave it so.

use std::borrow::Cow;

use crate::logic::{Clause, ConstraintId, Formula, Instance, Premise};
use crate::solve::{Incremental, Update};

/// Clauses of a constraint that left the formula, and those that joined it.
pub struct Exchange {
    pub id: ConstraintId,
    pub removed: Vec<Clause>,
    pub added: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub struct Since {
    pub premise: Premise,
    prefixes: Option<Box<Prefixes>>,
}

/// The verdicts that make a premise the one: its predecessors have a model, and with it they have none.
#[derive(Clone, Debug)]
struct Prefixes {
    without: Incremental,
    with: Incremental,
    /// How many ordered variables there were. Their ranges precede every premise.
    ranges: usize,
}

impl Since {
    /// Known for now, and not past a change to a constraint before it.
    pub fn new(premise: Premise) -> Self {
        Self { premise, prefixes: None }
    }

    /// `None` if the formula is satisfiable. It takes a few solves.
    #[cfg(feature = "cli")]
    pub fn find(formula: &Formula) -> Option<Self> {
        let instance = formula.instance();
        let premise = crate::explain::since(&instance)?;
        let [without, with] = [false, true].map(|is_included| {
            let mut solver = Incremental::default();
            solver.reset(instance.vars, prefix(&instance, premise, is_included));
            solver
        });
        let prefixes = Prefixes { without, with, ranges: instance.ordered.len() };
        Some(Self { premise, prefixes: Some(Box::new(prefixes)) })
    }

    /// What is still known of a formula that was cut back.
    pub fn after_cut(mut self, formula: &Formula) -> Option<Self> {
        self.prefixes.take_if(|prefixes| prefixes.ranges != formula.vars.all_ordered().len());
        (self.premise < Premise::Constraint(formula.next_id())).then_some(self)
    }

    /// What is still known of a formula in which these exchanges were made.
    pub fn after(mut self, exchanges: &[Exchange], formula: &Formula) -> Option<Self> {
        let premise = self.premise;
        let earlier = || exchanges.iter().filter(|it| Premise::Constraint(it.id) <= premise);
        if earlier().next().is_none() {
            return Some(self);
        }
        if earlier().any(|it| Premise::Constraint(it.id) == premise) {
            return None;
        }
        let prefixes = self.prefixes.as_mut().filter(|it| it.ranges == formula.vars.all_ordered().len())?;
        let gather = |side: fn(&Exchange) -> &Vec<Clause>| -> Vec<Clause> {
            earlier().flat_map(side).copied().filter(|clause| !clause.is_tautology()).collect()
        };
        let (removed, added) = (gather(|it| &it.removed), gather(|it| &it.added));
        for (solver, is_included) in [(&mut prefixes.without, false), (&mut prefixes.with, true)] {
            let all = || Cow::Owned(prefix(&formula.instance(), premise, is_included).to_vec());
            solver.update(&Update { removed: &removed, added: &added, vars: formula.vars.slots(), all });
        }
        (prefixes.without.model().is_some() && prefixes.with.model().is_none()).then_some(self)
    }
}

/// The clauses before those of the premise, and perhaps its own.
fn prefix(instance: &Instance, premise: Premise, is_included: bool) -> &[Clause] {
    let before = instance.premises.iter().take_while(|&&other| other != premise).count();
    let own = instance.premises[before..].iter().take_while(|&&other| is_included && other == premise).count();
    &instance.clauses[..before + own]
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::explain;
    use crate::logic::State;
    use crate::solve::solve;
    use crate::testing::{add, formula, random_clauses, random_lit};
    use crate::workspace::Workspace;

    #[test]
    fn the_verdict_and_since_agree_with_a_fresh_solve_after_every_change() {
        let (mut rng, mut kept) = (Rng::with_seed(1), 0);
        for _ in 0..60 {
            let (vars, mut workspace) = (rng.usize(5..120), Workspace::default());
            let count = vars * rng.usize(10..25) / 10;
            workspace.replace(formula(vars, &random_clauses(&mut rng, vars, count)));
            for _ in 0..150 {
                let ids: Vec<ConstraintId> = workspace.formula().ids().collect();
                let (Some(&id), Some(&other)) = (rng.choice(&ids), rng.choice(&ids)) else { break };
                let width = rng.usize(1..3);
                let clauses = random_clauses(&mut rng, vars, width);
                let new = |formula: &mut Formula| {
                    add(formula, |draft| clauses.iter().for_each(|&clause| draft.clause(clause)));
                    Ok::<(), ()>(())
                };
                match rng.u8(..20) {
                    0..3 => _ = workspace.switch(&[id], State::Dropped),
                    3..6 => _ = workspace.switch(&[id, other], State::Off),
                    6..8 => _ = workspace.switch(&[id, other], State::On),
                    8..12 => workspace.edit(id, None, None, new).unwrap(),
                    12 => _ = workspace.grow(new).unwrap(),
                    13 => workspace.assume(&[random_lit(&mut rng, vars)]),
                    14..18 if workspace.depth() > 1 => _ = workspace.undo(),
                    _ => _ = workspace.redo(),
                }
                let instance = workspace.formula().instance();
                assert_eq!(workspace.model().is_some(), solve(instance.vars, &instance.clauses).is_some());
                assert!(workspace.model().is_none_or(|model| instance.clauses.iter().all(|&it| model.satisfies(it))));
                kept += usize::from(workspace.since().is_some());
                workspace.find_since();
                assert_eq!(workspace.since(), explain::since(&instance));
            }
        }
        assert!(kept > 2_000, "{kept}");
    }
}
