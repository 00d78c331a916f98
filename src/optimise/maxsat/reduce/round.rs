//! One round of reductions: from a CNF into the network, through the rules, and back into a smaller CNF.

use super::network::{Amount, HARD, Table};
use super::rules::{Definition, Reducer};
use crate::graph::{Components, Graph};
use crate::logic::{Budget, Clause, Lit, Model, Stop, Var};
use crate::optimise::maxsat::{Cost, WeightedCnf};

/// The steps that the slower rules may take for each clause, and besides.
const STEPS_PER_CLAUSE: usize = 16;
const SPARE_STEPS: usize = 2_000_000;

/// Turns a model of a round's result into one of its input.
pub struct Extension {
    truth: Lit,
    /// Each variable of the result, as the input knows it.
    kept: Vec<Var>,
    definitions: Vec<Definition>,
}

impl Extension {
    /// The result may also hold variables past those of the input.
    pub fn extend(&self, reduced: &Model) -> Model {
        let mut model = Model::new(self.truth.var().index() + 1);
        model.make_true(self.truth);
        for (index, var) in self.kept.iter().enumerate() {
            model.make_true(var.is(reduced.value(Var::from_index(index))));
        }
        self.definitions.iter().rev().for_each(|definition| definition.apply(&mut model));
        model
    }
}

pub struct Round {
    pub cnf: WeightedCnf,
    /// The least cost of the input is this much above that of `cnf`.
    pub offset: Amount,
    pub extension: Extension,
}

/// A soft group that the network cannot hold.
struct WideGroup {
    weight: Cost,
    clauses: Vec<[Lit; 2]>,
}

/// Reduces `cnf` with the `given` literals true, which its hard clauses must allow. Near-linear time.
/// `None` if the weights of the result would sum to 2⁶³ or more.
pub fn round(cnf: &WeightedCnf, given: &[Lit], budget: &Budget) -> Result<Option<Round>, Stop> {
    let selectors = cnf.soft().filter(|(_, clauses)| clauses.len() > 1).count();
    let mut reducer = Reducer::new(cnf.vars() + selectors);
    given.iter().for_each(|&lit| reducer.equate(lit, reducer.network.truth()));
    budget.spend(cnf.size())?;
    equate_cycles(&mut reducer, cnf);
    for &clause in cnf.hard() {
        budget.spend(4)?;
        let [a, b] = image(&mut reducer, clause);
        reducer.network.add_clause(a, b, HARD);
    }
    let mut selectors = (cnf.vars()..).map(|index| Var::from_index(index).positive());
    let mut wide = Vec::new();
    for (weight, clauses) in cnf.soft().filter(|&(weight, _)| weight > 0) {
        budget.spend(4 * clauses.len())?;
        if let [clause] = *clauses {
            let [a, b] = image(&mut reducer, clause);
            reducer.network.add_clause(a, b, weight.into());
            continue;
        }
        let clauses = open_clauses(&mut reducer, clauses.iter().copied());
        if !add_narrow(&mut reducer, weight.into(), &clauses)
            && !add_star(&mut reducer, weight, &clauses, &mut selectors)
        {
            clauses.as_flattened().iter().for_each(|lit| reducer.frozen.set(lit.var().index(), true));
            wide.push(WideGroup { weight, clauses });
        }
    }
    reducer.run(STEPS_PER_CLAUSE * cnf.size() + SPARE_STEPS, budget)?;
    Ok(export(reducer, wide))
}

/// Literals on a cycle of hard implications are equal.
fn equate_cycles(reducer: &mut Reducer, cnf: &WeightedCnf) {
    if cnf.hard().is_empty() {
        return;
    }
    let components = Components::new(&Graph::new(cnf.vars(), cnf.hard()));
    let mut leaders = vec![None; components.count()];
    for lit in Lit::all(cnf.vars()) {
        reducer.equate(lit, *leaders[components.of(lit).index()].get_or_insert(lit));
    }
}

/// The clause's literals as they are now. The empty clause has the false literal twice.
fn image(reducer: &mut Reducer, clause: Clause) -> [Lit; 2] {
    let falsity = !reducer.network.truth();
    match clause.pair().map_or([falsity; 2], |pair| pair.map(|lit| reducer.image(lit))) {
        [a, b] if a == falsity => [b, b],
        [a, b] if b == falsity => [a, a],
        both => both,
    }
}

/// The clauses of a group that are not satisfied yet. If one is broken, only that.
fn open_clauses(reducer: &mut Reducer, clauses: impl Iterator<Item = Clause>) -> Vec<[Lit; 2]> {
    let truth = reducer.network.truth();
    let images = clauses.map(|clause| image(reducer, clause));
    let open: Vec<_> = images.filter(|&[a, b]| a != truth && b != truth && a != !b).collect();
    if open.contains(&[!truth; 2]) { vec![[!truth; 2]] } else { open }
}

/// Adds a group if it has at most two variables.
fn add_narrow(reducer: &mut Reducer, weight: Amount, clauses: &[[Lit; 2]]) -> bool {
    let lits = clauses.as_flattened();
    let Some(&a) = lits.first() else { return true };
    let Some(&b) = lits.iter().find(|lit| lit.var() != a.var()) else {
        reducer.network.charge(if lits.contains(&!a) { reducer.network.truth() } else { !a }, weight);
        return true;
    };
    if lits.iter().any(|lit| lit.var() != a.var() && lit.var() != b.var()) {
        return false;
    }
    let costs: Table<Amount> = [!a, a].map(|a| {
        [!b, b].map(|b| if clauses.iter().all(|lits| lits.contains(&a) || lits.contains(&b)) { 0 } else { weight })
    });
    reducer.network.add_table([a, b], costs);
    true
}

/// Adds a group if it says `centre ∨ (a ∧ b ∧ …)`, with or without the centre. A new variable implies the conjunction.
fn add_star(
    reducer: &mut Reducer,
    weight: Cost,
    clauses: &[[Lit; 2]],
    selectors: &mut impl Iterator<Item = Lit>,
) -> bool {
    let falsity = !reducer.network.truth();
    let rest = |[a, b]: [Lit; 2], centre: Lit| match (a == centre, b == centre) {
        (true, true) => Some(falsity),
        (true, false) => Some(b),
        (false, true) => Some(a),
        (false, false) => (a == b && centre == falsity).then_some(a),
    };
    let mut centres = clauses[0].into_iter().chain([falsity]);
    let centre = centres.find(|&centre| clauses.iter().all(|&clause| rest(clause, centre).is_some()));
    let Some(centre) = centre else { return false };
    let Some(selector) = selectors.next() else { return false };
    for lit in clauses.iter().filter_map(|&clause| rest(clause, centre)) {
        reducer.network.add_clause(!selector, lit, HARD);
    }
    reducer.network.add_clause(centre, selector, weight.into());
    true
}

fn export(mut reducer: Reducer, mut wide: Vec<WideGroup>) -> Option<Round> {
    let truth = reducer.network.truth();
    let mut is_used = vec![false; reducer.network.vars() + 1];
    for group in &mut wide {
        group.clauses = open_clauses(&mut reducer, group.clauses.iter().map(|&[a, b]| Clause::new(a, b)));
        group.clauses.as_flattened().iter().for_each(|lit| is_used[lit.var().index()] = true);
    }
    let Reducer { network, definitions, .. } = reducer;
    let stays = |var: &Var| is_used[var.index()] || network.degree(*var) > 0 || network.bias(var.positive()) != 0;
    let kept: Vec<Var> = (0..network.vars()).map(Var::from_index).filter(stays).collect();
    let mut numbers = vec![Var::from_index(0); network.vars()];
    kept.iter().enumerate().for_each(|(index, var)| numbers[var.index()] = Var::from_index(index));
    let clause = |[a, b]: [Lit; 2]| Clause::new(a, b).map(|lit| numbers[lit.var().index()].is(lit.is_positive()));

    let (mut cnf, mut offset) = (WeightedCnf::new(kept.len()), network.offset);
    let mut total: Amount = 0;
    let mut counted = |weight: Amount| {
        total += weight;
        i64::try_from(total).ok().map(|_| weight as Cost)
    };
    for lit in kept.iter().flat_map(|var| [var.positive(), var.negative()]) {
        if network.bias(lit) < 0 {
            offset += if lit.is_positive() { network.bias(lit) } else { 0 };
            cnf.add_soft(counted(-network.bias(lit))?, [clause([lit; 2])]);
        }
        for edge in network.edges(lit).filter(|edge| edge.other > lit) {
            match edge.weight {
                HARD => cnf.add_hard(clause([lit, edge.other])),
                weight => cnf.add_soft(counted(weight)?, [clause([lit, edge.other])]),
            }
        }
    }
    for WideGroup { weight, clauses } in wide.into_iter().filter(|group| !group.clauses.is_empty()) {
        if clauses == [[!truth; 2]] {
            offset += Amount::from(weight);
        } else {
            cnf.add_soft(counted(weight.into())?, clauses.into_iter().map(clause));
        }
    }
    Some(Round { cnf, offset, extension: Extension { truth, kept, definitions } })
}
