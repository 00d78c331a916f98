//! Simulated annealing among the models of the hard clauses. A move makes one literal true, with all that it implies.

use super::{Cost, Optimum, WeightedCnf, crossover};
use crate::graph::Rows;
use crate::logic::{Budget, Lit, Model, Random, Stop, Var};

/// The temperature falls between these shares of a heavy weight and of a light one. Runs start by turns hot enough to
/// forget the best model, and cool enough to refine it.
const HOT: [f64; 2] = [0.5, 0.25];
const COLD: f64 = 0.1;

/// The sweeps that end a run, in which no move goes uphill.
const DESCENTS: usize = 2;
const SWEEPS_PER_MERGE: usize = 16;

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
        Self {
            implied: Rows::new(lits, arcs.map(|(from, to)| (from.index(), to))),
            units,
            pairs: Rows::new(lits, pairs.iter().copied()),
            grouped: Rows::new(lits, grouped.iter().copied()),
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
        self.holds = Lit::all(cnf.vars()).map(|lit| best.model.holds(lit)).collect();
        let broken = cnf.soft().map(|(_, clauses)| clauses.iter().filter(|&&clause| !best.model.satisfies(clause)));
        self.broken = broken.map(|clauses| clauses.count() as u32).collect();
        self.hot.reverse();
        let (hot, cold, reach) = (self.hot[1], self.cold, REACH + steps / 100 / cnf.vars().max(1));
        let (mut cost, mut spent, mut descents, mut sweeps) = (best.cost, 0, 0, 0);
        while descents < DESCENTS && best.cost > best.at_least {
            let temperature = if spent < steps { hot * (cold / hot).powf(spent as f64 / steps as f64) } else { 0.0 };
            for var in (0..cnf.vars()).map(Var::from_index) {
                let lit = var.is(!self.holds[var.positive().index()]);
                let (change, taken) = self.attempt(cnf, lit, temperature, reach);
                cost = cost.wrapping_add_signed(change);
                spent += taken;
                budget.spend(taken)?;
            }
            sweeps += 1;
            descents += usize::from(temperature == 0.0);
            let is_due = 2 * spent > steps && sweeps % SWEEPS_PER_MERGE == 0;
            if is_due || descents == DESCENTS || cost < best.cost {
                let values = self.holds.iter().step_by(2).enumerate().filter(|(_, holds)| **holds);
                let model = Model::from_true(values.map(|(index, _)| index).collect());
                debug_assert_eq!(cost, cnf.cost(&model));
                crossover::merge(cnf, best, &model);
                budget.spend(cnf.size())?;
            }
        }
        Ok(())
    }

    /// Makes a move or leaves it. Returns the change of cost and the steps taken.
    fn attempt(&mut self, cnf: &WeightedCnf, lit: Lit, temperature: f64, reach: usize) -> (Change, usize) {
        let (is_possible, steps) = self.plan(lit, reach);
        let mut change = 0;
        if is_possible {
            for place in 0..self.flips.len() {
                change += self.flip(cnf, self.flips[place]);
            }
        }
        let is_taken = is_possible && (change <= 0 || self.accepts(change as f64 / temperature));
        while let Some(lit) = self.flips.pop() {
            self.is_flipped[lit.var().index()] = false;
            if is_possible && !is_taken {
                self.flip_groups(cnf, !lit);
            }
        }
        (if is_taken { change } else { 0 }, steps)
    }

    /// Whether to go uphill by this many times the temperature.
    fn accepts(&mut self, rise: f64) -> bool {
        const RANGE: usize = 1 << 30;
        rise < 16.0 && (self.random.below(RANGE) as f64) < (-rise).exp() * RANGE as f64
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

    fn flip(&mut self, cnf: &WeightedCnf, lit: Lit) -> Change {
        let sole = |lit: Lit| {
            let pairs = self.pairs.row(lit.index()).iter();
            let pairs = pairs.map(|&(other, weight)| weight * Change::from(!self.holds[other.index()]));
            self.units[lit.index()] + pairs.sum::<Change>()
        };
        sole(!lit) - sole(lit) + self.flip_groups(cnf, lit)
    }

    /// Makes `lit` true. Returns the change in the cost of the larger groups.
    fn flip_groups(&mut self, cnf: &WeightedCnf, lit: Lit) -> Change {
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
