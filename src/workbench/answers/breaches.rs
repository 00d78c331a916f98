//! What a model breaks.

use crate::logic::{Clause, Constraint, ConstraintId, Fact, Formula, Lit, Model, NameRef, Part, State, Vars, Within};

#[derive(Debug, Default)]
pub struct Breaches {
    pub constraints: Vec<ConstraintId>,
    pub assumptions: Vec<Lit>,
    /// These do not make a model wrong.
    pub wishes: Vec<ConstraintId>,
    /// The weight of those wishes.
    pub cost: u64,
}

impl Breaches {
    /// No answer gives the helper variables, so they get their values here.
    pub fn find(formula: &Formula, model: &mut Model) -> Self {
        let mut found = Self::default();
        for constraint in formula.constraints().filter(|constraint| constraint.state == State::On) {
            constraint.clauses.iter().for_each(|&clause| raise_helper(&formula.vars, clause, model));
            if constraint.clauses.iter().all(|&clause| model.satisfies(clause)) {
                continue;
            }
            if constraint.is_in_force() {
                found.constraints.push(constraint.id);
            } else {
                found.wishes.push(constraint.id);
                found.cost += constraint.priority.weight().map_or(0, |weight| weight.get());
            }
        }
        found.assumptions.extend(formula.assumptions().iter().filter(|&&lit| !model.holds(lit)));
        found
    }
}

/// A helper means "one of the literals so far holds", and the clauses that say so come before those that ask.
fn raise_helper(vars: &Vars, clause: Clause, model: &mut Model) {
    let helper = clause.lits().find(|lit| lit.is_positive() && vars.name(lit.var()) == NameRef::Helper);
    if let Some(helper) = helper.filter(|_| !model.satisfies(clause)) {
        model.make_true(helper);
    }
}

/// The values by which the model breaks the constraint: those of the first part that fails.
pub fn evidence<'v>(vars: &'v Vars, constraint: &Constraint<'_>, model: &Model) -> Vec<Fact<'v>> {
    let culprits = Part::all(constraint.clauses, vars).find_map(|part| match part {
        Part::Clause(clause) => (!model.satisfies(clause)).then(|| clause.lits().map(|lit| !lit).collect()),
        Part::AtMostOne(lits) => {
            Some(lits.into_iter().filter(|&lit| model.holds(lit)).collect::<Vec<_>>()).filter(|held| held.len() > 1)
        }
    });
    let fact = |lit: Lit| match vars.name(lit.var()) {
        NameRef::Helper => None,
        NameRef::Bound(of, _) => {
            let rank = of.bounds.rank_in(model);
            Some(Fact::Within(Within { of, least: rank, greatest: rank }))
        }
        _ => Some(Fact::Lit(lit)),
    };
    let mut facts: Vec<_> = culprits.into_iter().flatten().filter_map(fact).collect();
    facts.dedup();
    facts
}
