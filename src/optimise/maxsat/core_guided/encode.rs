//! Gives a weighted 2-CNF to the SAT solver, with one literal for each soft group.

use super::cliques::{self, Clique};
use super::cycles::Guarded;
use super::objective::Objective;
use super::oracle::Oracle;
use crate::logic::{Budget, Clause, Lit, Stop};
use crate::optimise::maxsat::{Cost, WeightedCnf};

/// The clauses and the objective for the models that cost less than `upper`, and the soft clauses with their literals.
pub fn encode(cnf: &WeightedCnf, upper: Cost, budget: &Budget) -> Result<(Oracle, Objective, Vec<Guarded>), Stop> {
    let (mut oracle, mut objective) = (Oracle::new(cnf.vars()), Objective::default());
    let mut guarded = Vec::new();
    let mut binary = cnf.hard().to_vec();
    for (weight, clauses) in cnf.soft().filter(|&(weight, _)| weight > 0) {
        budget.spend(1 + clauses.len())?;
        match clauses {
            _ if weight >= upper => binary.extend(clauses),
            [clause] if clause.is_unit() => {
                clause.lits().for_each(|lit| objective.add(lit, weight));
                guarded.push((*clause, clause.lits().next()));
            }
            _ => {
                let selector = oracle.fresh();
                objective.add(selector, weight);
                for clause in clauses {
                    guarded.push((*clause, Some(selector)));
                    match clause.pair() {
                        Some([a, b]) if a == b => binary.push(Clause::new(!selector, a)),
                        _ => oracle.add(clause.lits().chain([!selector])),
                    }
                }
            }
        }
    }
    for clause in &binary {
        budget.spend(1)?;
        oracle.add(clause.lits());
    }
    let softs: Vec<(Lit, Cost)> = objective.at_least(1).map(|lit| (lit, objective.weight(lit))).collect();
    for group in cliques::cover(oracle.vars(), &binary, &softs, budget)? {
        budget.spend(group.len())?;
        relax_group(&group, &mut oracle, &mut objective);
    }
    Ok((oracle, objective, guarded))
}

/// All but the heaviest literal's weight is lost for certain. More is lost by each step down in weight to the one
/// that holds, so each step gets a soft literal which says that one of those above it holds.
fn relax_group(group: &Clique, oracle: &mut Oracle, objective: &mut Objective) {
    let mut above = Vec::new();
    for (place, &(lit, weight)) in group.iter().enumerate() {
        objective.subtract(lit, weight);
        if place > 0 {
            objective.constant += weight;
        }
        above.push(lit);
        let step = weight - group.get(place + 1).map_or(0, |&(_, next)| next);
        if step > 0 {
            let any = oracle.fresh();
            oracle.add(above.drain(..).chain([!any]));
            objective.add(any, step);
            above.push(any);
        }
    }
}
