//! A small weighted 2-CNF as a matrix of weights, with a trail that undoes changes.

use crate::logic::{Lit, Var};

pub const MOST_VARS: usize = 512;

/// A weight, or a change of one.
pub type Amount = i64;

/// A bit for each literal.
#[derive(Clone, Copy, Default)]
pub struct LitSet(pub [u64; 2 * MOST_VARS / 64]);

impl LitSet {
    pub fn extend(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }

    pub fn contains(&self, lit: Lit) -> bool {
        self.0[lit.index() / 64 % self.0.len()] >> (lit.index() % 64) & 1 == 1
    }

    pub fn set(&mut self, lit: Lit, present: bool) {
        let word = &mut self.0[lit.index() / 64 % (2 * MOST_VARS / 64)];
        *word = *word & !(1 << (lit.index() % 64)) | u64::from(present) << (lit.index() % 64);
    }
}

/// The literals that the bits of a set's word stand for.
pub fn lits_of(place: usize, mut word: u64) -> impl Iterator<Item = Lit> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(Lit::from_index(64 * place + bit))
    })
}

/// The bits of a word that stand for positive literals.
pub const POSITIVE: u64 = 0x5555_5555_5555_5555;

/// The word that stands for the negations.
pub fn negated(word: u64) -> u64 {
    (word & POSITIVE) << 1 | word >> 1 & POSITIVE
}

#[derive(Clone, Copy)]
enum Change {
    Arc(Lit, Lit, Amount),
    Price(Lit, Amount),
    Assign(Var),
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    changes: usize,
    constant: Amount,
}

pub struct Matrix {
    /// What every model costs.
    pub constant: Amount,
    lits: usize,
    weights: Vec<Amount>,
    arcs: Vec<LitSet>,
    /// What each literal costs. Of a variable's two, one costs nothing.
    prices: Vec<Amount>,
    priced: LitSet,
    /// The weight of the arcs from each literal.
    loads: Vec<Amount>,
    values: Vec<Option<bool>>,
    trail: Vec<Change>,
}

impl Matrix {
    pub fn new(vars: usize) -> Self {
        let lits = 2 * vars;
        Self {
            constant: 0,
            lits,
            weights: vec![0; lits * lits],
            arcs: vec![LitSet::default(); lits],
            prices: vec![0; lits],
            priced: LitSet::default(),
            loads: vec![0; lits],
            values: vec![None; vars],
            trail: Vec::new(),
        }
    }

    pub fn vars(&self) -> usize {
        self.values.len()
    }

    pub fn value(&self, var: Var) -> Option<bool> {
        self.values[var.index()]
    }

    pub fn price(&self, lit: Lit) -> Amount {
        self.prices[lit.index()]
    }

    /// The literals that have a price.
    pub fn priced(&self) -> &LitSet {
        &self.priced
    }

    pub fn load(&self, lit: Lit) -> Amount {
        self.loads[lit.index()]
    }

    /// The words of the set of what `from` implies.
    pub fn arcs(&self, from: Lit) -> &[u64] {
        &self.arcs[from.index()].0[..self.lits.div_ceil(64)]
    }

    /// What it costs if `from` holds and `to` does not.
    pub fn weight(&self, from: Lit, to: Lit) -> Amount {
        self.weights[self.cell(from, to)]
    }

    /// An arc and its contrapositive share a cell.
    fn cell(&self, from: Lit, to: Lit) -> usize {
        from.min(!to).index() * self.lits + from.max(!to).index()
    }

    /// Adds to the weight of an arc between two variables.
    pub fn add_arc(&mut self, from: Lit, to: Lit, amount: Amount) {
        self.trail.push(Change::Arc(from, to, amount));
        self.shift(from, to, amount);
    }

    fn shift(&mut self, from: Lit, to: Lit, amount: Amount) {
        let cell = self.cell(from, to);
        self.weights[cell] += amount;
        for (from, to) in [(from, to), (!to, !from)] {
            self.arcs[from.index()].set(to, self.weights[cell] > 0);
            self.loads[from.index()] += amount;
        }
    }

    /// Adds to the price of `lit`. What both values of its variable cost goes to the constant.
    pub fn charge(&mut self, lit: Lit, amount: Amount) {
        let certain = amount.min(self.price(!lit)).max(0);
        self.constant += certain;
        for (lit, amount) in [(!lit, -certain), (lit, amount - certain)] {
            if amount != 0 {
                self.trail.push(Change::Price(lit, amount));
                self.reprice(lit, amount);
            }
        }
    }

    fn reprice(&mut self, lit: Lit, amount: Amount) {
        self.prices[lit.index()] += amount;
        self.priced.set(lit, self.price(lit) > 0);
    }

    /// Makes `lit` true, which takes its variable out of all clauses.
    pub fn assign(&mut self, lit: Lit) {
        self.constant += self.price(lit);
        self.values[lit.var().index()] = Some(lit.is_positive());
        self.trail.push(Change::Assign(lit.var()));
        for from in [lit, !lit] {
            for place in 0..self.arcs(from).len() {
                for to in lits_of(place, self.arcs(from)[place]) {
                    let weight = self.weight(from, to);
                    self.add_arc(from, to, -weight);
                    if from == lit {
                        self.charge(!to, weight);
                    }
                }
            }
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { changes: self.trail.len(), constant: self.constant }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.constant = mark.constant;
        while self.trail.len() > mark.changes {
            match self.trail.pop() {
                Some(Change::Arc(from, to, amount)) => self.shift(from, to, -amount),
                Some(Change::Price(lit, amount)) => self.reprice(lit, -amount),
                Some(Change::Assign(var)) => self.values[var.index()] = None,
                None => {}
            }
        }
    }
}
