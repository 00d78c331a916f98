//! Simulated annealing among the models of the hard clauses. A move makes one literal true, with all that it implies.

use std::f64::consts::LN_2;

use super::{Cost, Optimum, WeightedCnf, crossover};
use crate::graph::Rows;
use crate::logic::{Budget, Lit, Model, Random, Stop, Var};

/// The temperature falls between these shares of a heavy weight and of a light one. Runs start by turns hot enough to
/// forget the best model, and cool enough to refine it.
const HOT: [f64; 2] = [0.45, 0.25];
const COLD: f64 = 0.13;

/// The sweeps that end a run, in which no move goes uphill.
const DESCENTS: usize = 2;
/// In the second half of a run, the best model is merged after this many steps for each clause.
const MERGE_STEPS: usize = 32;

/// A move is given up after this many steps for what it implies. Longer runs allow more.
const REACH: usize = 64;

/// A change of cost. The weights sum to less than 2⁶³.
type Change = i64;

pub struct Annealer {
    /// For each literal: what the hard clauses make it imply,
    implied: Rows<Lit>,
    /// the weight of its unit clauses,
    units: Vec<Change>,
    /// the other literal and the weight of each lone clause that it is in,
    pairs: Rows<(Lit, Change)>,
    /// and the other literal and the group of each clause in a larger group.
    grouped: Rows<(Lit, u32)>,
    /// How many clauses of each larger group are broken.
    broken: Vec<u32>,
    holds: Vec<bool>,
    /// The change that each literal's move would bring, if only unit clauses bear on what it implies.
    forecasts: Vec<Change>,
    /// Whether that is so. Most moves can then be refused without a look at their clauses.
    is_foreseen: Vec<bool>,
    is_flipped: Vec<bool>,
    flips: Vec<Lit>,
    hot: [f64; 2],
    cold: f64,
    random: Random,
}

impl Annealer {
    pub fn new(cnf: &WeightedCnf) -> Self {
        let lits = 2 * cnf.vars();
        let arcs = cnf.hard().iter().flat_map(|clause| clause.arcs());
        let (mut units, mut pairs, mut grouped) = (vec![0; lits], Vec::new(), Vec::new());
        for (group, (weight, clauses)) in (0..).zip(cnf.soft()) {
            for (from, to) in clauses.iter().flat_map(|clause| clause.arcs()) {
                match clauses {
                    [_] if to == !from => units[to.index()] += weight as Change,
                    [_] => pairs.push(((!from).index(), (to, weight as Change))),
                    _ => grouped.push(((!from).index(), (to, group))),
                }
            }
        }
        let mut weights: Vec<Cost> = cnf.soft().map(|(weight, _)| weight).chain([1]).collect();
        let mut decile = |tenths: usize| {
            let place = weights.len() * tenths / 10;
            *weights.select_nth_unstable(place).1 as f64
        };
        let implied = Rows::new(lits, arcs.map(|(from, to)| (from.index(), to)));
        let (pairs, grouped) = (Rows::new(lits, pairs.iter().copied()), Rows::new(lits, grouped.iter().copied()));
        let is_ungrouped = |lit: Lit| [lit, !lit].iter().all(|lit| grouped.row(lit.index()).is_empty());
        let is_unpaired = |lit: Lit| [lit, !lit].iter().all(|lit| pairs.row(lit.index()).is_empty());
        let is_leaf = |&lit: &Lit| implied.row(lit.index()).is_empty() && is_unpaired(lit) && is_ungrouped(lit);
        let is_foreseen = |lit: Lit| is_ungrouped(lit) && implied.row(lit.index()).iter().all(is_leaf);
        Self {
            is_foreseen: Lit::all(cnf.vars()).map(is_foreseen).collect(),
            forecasts: Vec::new(),
            implied,
            units,
            pairs,
            grouped,
            broken: Vec::new(),
            holds: Vec::new(),
            is_flipped: vec![false; cnf.vars()],
            flips: Vec::new(),
            hot: HOT.map(|share| share * decile(9).max(1.0)),
            cold: COLD * decile(1).max(1.0),
            random: Random::default(),
        }
    }

    /// Heats the best model and cools it for about `steps`, then descends. The best takes what is better on the way.
    pub fn run(&mut self, cnf: &WeightedCnf, best: &mut Optimum, steps: usize, budget: &Budget) -> Result<(), Stop> {
        self.start_from(cnf, &best.model);
        self.hot.reverse();
        let (hot, cold, reach) = (self.hot[1], self.cold, REACH + steps / 100 / cnf.vars().max(1));
        let (mut cost, mut spent, mut descents, mut next_merge) = (best.cost, 0, 0, steps / 2);
        while descents < DESCENTS && best.cost > best.at_least {
            let temperature = if spent < steps { hot * (cold / hot).powf(spent as f64 / steps as f64) } else { 0.0 };
            for var in (0..cnf.vars()).map(Var::from_index) {
                let lit = var.is(!self.holds[var.positive().index()]);
                let (change, taken) = self.attempt(cnf, lit, temperature, reach);
                cost = cost.wrapping_add_signed(change);
                spent += taken;
                budget.spend(taken)?;
            }
            descents += usize::from(temperature == 0.0);
            if spent > next_merge || descents == DESCENTS || cost < best.cost {
                let values = self.holds.iter().step_by(2).enumerate().filter(|(_, holds)| **holds);
                let model = Model::from_true(values.map(|(index, _)| index).collect());
                debug_assert_eq!(cost, cnf.cost(&model));
                crossover::merge(cnf, best, &model);
                debug_assert!(Lit::all(cnf.vars()).all(|lit| self.forecasts[lit.index()] == self.forecast(lit)));
                next_merge = next_merge.max(spent + MERGE_STEPS * cnf.size());
                budget.spend(cnf.size())?;
            }
        }
        Ok(())
    }

    fn start_from(&mut self, cnf: &WeightedCnf, model: &Model) {
        self.holds = Lit::all(cnf.vars()).map(|lit| model.holds(lit)).collect();
        let broken = cnf.soft().map(|(_, clauses)| clauses.iter().filter(|&&clause| !model.satisfies(clause)));
        self.broken = broken.map(|clauses| clauses.count() as u32).collect();
        self.forecasts = Lit::all(cnf.vars()).map(|lit| self.forecast(lit)).collect();
    }

    fn forecast(&self, lit: Lit) -> Change {
        let unmet = self.implied.row(lit.index()).iter().filter(|to| !self.holds[to.index()]);
        unmet.fold(self.own_change(lit), |sum, &to| sum.wrapping_add(self.unit_change(to)))
    }

    /// Makes a move or leaves it. Returns the change of cost and the steps taken.
    fn attempt(&mut self, cnf: &WeightedCnf, lit: Lit, temperature: f64, reach: usize) -> (Change, usize) {
        let is_foreseen = self.is_foreseen[lit.index()];
        if is_foreseen && !self.accepts(self.forecasts[lit.index()], temperature) {
            return (0, 2);
        }
        let (is_possible, steps) = self.plan(lit, reach);
        let mut change = 0;
        if is_possible {
            for place in 0..self.flips.len() {
                change += self.own_change(self.flips[place]) + self.flip(cnf, self.flips[place]);
            }
        }
        let is_taken = is_possible && (is_foreseen || self.accepts(change, temperature));
        while let Some(lit) = self.flips.pop() {
            self.is_flipped[lit.var().index()] = false;
            if is_taken {
                self.update_forecasts(lit);
            } else if is_possible {
                self.flip(cnf, !lit);
            }
        }
        if is_taken { (change, 3 * steps) } else { (0, steps) }
    }

    fn accepts(&mut self, change: Change, temperature: f64) -> bool {
        const BITS: u32 = 30;
        if change <= 0 {
            return true;
        }
        let (rise, draw) = (change as f64 / temperature, self.random.below(1 << BITS) + 1);
        // The first test follows from the second, and spares most calls of `exp`.
        rise <= f64::from(BITS - draw.ilog2()) * LN_2 && draw as f64 <= (-rise).exp() * f64::from(1 << BITS)
    }

    /// Follows up that `lit` has become true.
    fn update_forecasts(&mut self, lit: Lit) {
        for (side, sign) in [(lit, 1), (!lit, -1)] {
            let unit_change = sign * self.unit_change(!side);
            let mut add =
                |lit: Lit, change| self.forecasts[lit.index()] = self.forecasts[lit.index()].wrapping_add(change);
            self.implied.row(side.index()).iter().for_each(|&to| add(!to, unit_change));
            for &(other, weight) in self.pairs.row(side.index()) {
                add(other, sign * weight);
                add(!other, -sign * weight);
            }
        }
    }

    /// Lists in `flips` what must change for `lit` to hold. Returns whether that can be done, and the steps taken.
    fn plan(&mut self, lit: Lit, reach: usize) -> (bool, usize) {
        let size = |lit: Lit| {
            let soft = |lit: Lit| self.pairs.row(lit.index()).len() + 2 * self.grouped.row(lit.index()).len();
            4 + self.implied.row(lit.index()).len() + soft(lit) + soft(!lit)
        };
        let (mut steps, mut next, limit) = (0, 0, 4 * size(lit) + reach);
        self.is_flipped[lit.var().index()] = true;
        self.flips.push(lit);
        while let Some(&from) = self.flips.get(next) {
            next += 1;
            if steps + size(from) > limit {
                return (false, steps);
            }
            steps += size(from);
            for &to in self.implied.row(from.index()) {
                match (self.holds[to.index()], self.is_flipped[to.var().index()]) {
                    (true, true) => return (false, steps),
                    (false, false) => {
                        self.is_flipped[to.var().index()] = true;
                        self.flips.push(to);
                    }
                    _ => {}
                }
            }
        }
        (true, steps)
    }

    /// What making `lit` true does to the cost of the unit clauses.
    fn unit_change(&self, lit: Lit) -> Change {
        self.units[(!lit).index()] - self.units[lit.index()]
    }

    /// What making `lit` true, and nothing else, does to the cost of the lone clauses.
    fn own_change(&self, lit: Lit) -> Change {
        let at_stake = |lit: Lit| {
            let pairs = self.pairs.row(lit.index()).iter();
            pairs.map(|&(other, weight)| weight * Change::from(!self.holds[other.index()])).sum::<Change>()
        };
        self.unit_change(lit) + at_stake(!lit) - at_stake(lit)
    }

    /// Makes `lit` true. Returns the change in the cost of the larger groups.
    fn flip(&mut self, cnf: &WeightedCnf, lit: Lit) -> Change {
        let mut change = 0;
        for &(other, group) in self.grouped.row((!lit).index()) {
            if other == !lit || !self.holds[other.index()] {
                self.broken[group as usize] += 1;
                change += if self.broken[group as usize] == 1 { cnf.group(group as usize).0 as Change } else { 0 };
            }
        }
        for &(other, group) in self.grouped.row(lit.index()) {
            if !self.holds[other.index()] {
                self.broken[group as usize] -= 1;
                change -= if self.broken[group as usize] == 0 { cnf.group(group as usize).0 as Change } else { 0 };
            }
        }
        (self.holds[lit.index()], self.holds[(!lit).index()]) = (true, false);
        change
    }
}
