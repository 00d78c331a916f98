//! The local reductions. Each keeps the least cost, and records how a model of what is left extends.

use std::collections::VecDeque;

use super::network::{Amount, Edge, HARD, Network, Table, is_hard};
use crate::logic::{Bits, Budget, Lit, Model, Stop, Var};

/// A variable with a larger bias is left alone, so that no amount can grow to [`HARD`].
const LARGEST_BIAS: Amount = 1 << 64;

/// Gives a variable its value, as a function of two literals.
pub struct Definition {
    var: Var,
    inputs: [Lit; 2],
    values: Table<bool>,
}

impl Definition {
    pub fn apply(&self, model: &mut Model) {
        let [row, column] = self.inputs.map(|lit| usize::from(model.holds(lit)));
        model.make_true(self.var.is(self.values[row][column]));
    }
}

/// A queue that holds no variable twice.
#[derive(Default)]
struct Agenda {
    queue: VecDeque<Var>,
    queued: Bits,
}

impl Agenda {
    fn push(&mut self, var: Var) {
        if !self.queued.get(var.index()) {
            self.queued.set(var.index(), true);
            self.queue.push_back(var);
        }
    }

    fn pop(&mut self) -> Option<Var> {
        let var = self.queue.pop_front()?;
        self.queued.set(var.index(), false);
        Some(var)
    }
}

pub struct Reducer {
    pub network: Network,
    /// To be applied last to first.
    pub definitions: Vec<Definition>,
    /// Variables that also bear costs outside the network, so that only hard clauses can decide them.
    pub frozen: Bits,
    /// What replaced each variable, or its own positive literal.
    images: Vec<Lit>,
    steps: usize,
}

impl Reducer {
    pub fn new(vars: usize) -> Self {
        let images = (0..=vars).map(|index| Var::from_index(index).positive()).collect();
        Self { network: Network::new(vars), definitions: Vec::new(), frozen: Bits::new(vars), images, steps: 0 }
    }

    /// What stands for `lit` now, which may be a constant.
    pub fn image(&mut self, mut lit: Lit) -> Lit {
        let step = |images: &[Lit], lit: Lit| {
            let image = images[lit.var().index()];
            if lit.is_positive() { image } else { !image }
        };
        while step(&self.images, lit) != lit {
            self.images[lit.var().index()] = step(&self.images, self.images[lit.var().index()]);
            lit = step(&self.images, lit);
        }
        lit
    }

    /// Replaces one of two equal literals by the other.
    pub fn equate(&mut self, a: Lit, b: Lit) {
        let (mut gone, mut kept) = (self.image(a), self.image(b));
        if gone.var() == kept.var() {
            debug_assert_eq!(gone, kept, "the hard clauses have a model");
            return;
        }
        let constant = self.network.truth().var();
        let size = |lit: Lit| if lit.var() == constant { usize::MAX } else { self.network.degree(lit.var()) };
        if size(gone) > size(kept) {
            (gone, kept) = (kept, gone);
        }
        let (var, image) = (gone.var(), if gone.is_positive() { kept } else { !kept });
        self.images[var.index()] = image;
        self.definitions.push(Definition { var, inputs: [image; 2], values: [[false; 2], [true; 2]] });
        if self.frozen.get(var.index()) {
            self.frozen.set(image.var().index(), true);
        }
        let bias = self.network.take_bias(var);
        self.network.charge(image, bias);
        while let Some(edge) = self.network.pop(var) {
            self.network.add_clause(if edge.own.is_positive() { image } else { !image }, edge.other, edge.weight);
        }
    }

    /// Applies the rules until none applies. Those that read a variable's clauses get about `allowance` steps.
    pub fn run(&mut self, allowance: usize, budget: &Budget) -> Result<(), Stop> {
        let (mut quick, mut slow) = (Agenda::default(), Agenda::default());
        loop {
            while let Some([a, b]) = self.network.equal.pop() {
                budget.spend(4)?;
                self.equate(a, b);
            }
            budget.spend(1 + 4 * self.network.touched.len())?;
            self.network.touched.drain(..).for_each(|var| quick.push(var));
            if let Some(var) = quick.pop() {
                if self.is_open(var) && !self.fix_dominant(var) && !self.eliminate(var) {
                    slow.push(var);
                }
            } else if let Some(var) = slow.pop().filter(|_| self.steps < allowance) {
                let before = self.steps;
                for lit in [var.positive(), var.negative()] {
                    if self.is_open(var) && (self.harden(lit) || self.tie(lit) || self.transfer(lit)) {
                        break;
                    }
                }
                budget.spend(self.steps - before)?;
            } else {
                return Ok(());
            }
        }
    }

    fn is_open(&self, var: Var) -> bool {
        let bias = self.network.bias(var.positive()).abs();
        !self.frozen.get(var.index()) && bias <= LARGEST_BIAS && (bias > 0 || self.network.degree(var) > 0)
    }

    /// The most that making `lit` true can add to the cost.
    fn risk(&self, lit: Lit) -> Amount {
        self.network.bias(lit) + self.network.load(!lit)
    }

    /// A literal that risks nothing may as well hold.
    fn fix_dominant(&mut self, var: Var) -> bool {
        let Some(lit) = [var.negative(), var.positive()].into_iter().find(|&lit| self.risk(lit) <= 0) else {
            return false;
        };
        self.equate(lit, self.network.truth());
        true
    }

    /// A variable in one or two clauses takes its cheaper value, whose cost depends on its neighbours alone.
    fn eliminate(&mut self, var: Var) -> bool {
        if self.network.degree(var) > 2 {
            return false;
        }
        let Some(first) = self.network.pop(var) else { return false };
        let second = self.network.pop(var).unwrap_or(Edge { weight: 0, ..first });
        let bias = self.network.take_bias(var);
        let (mut costs, mut values) = (Table::default(), Table::default());
        for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let cost = |lit: Lit| {
                let broken = |edge: Edge, other: usize| if other == 0 && edge.own != lit { edge.weight } else { 0 };
                broken(first, row) + broken(second, column) + if lit.is_positive() { bias } else { 0 }
            };
            values[row][column] = cost(var.positive()) < cost(var.negative());
            costs[row][column] = cost(var.is(values[row][column]));
        }
        let inputs = [first.other, second.other];
        self.definitions.push(Definition { var, inputs, values });
        if second.weight == 0 {
            self.network.charge(!first.other, costs[0][0]);
            self.network.charge(first.other, costs[1][1]);
        } else {
            self.network.add_table(inputs, costs);
        }
        true
    }

    /// A clause that outweighs the risk of one of its literals need never be broken.
    fn harden(&mut self, lit: Lit) -> bool {
        let risk = self.risk(lit);
        if is_hard(risk) {
            return false;
        }
        self.steps += self.network.degree(lit.var());
        let heavy: Vec<Edge> = self.network.edges(lit).filter(|edge| (risk..HARD).contains(&edge.weight)).collect();
        for edge in &heavy {
            self.network.add_clause(lit, edge.other, HARD);
        }
        !heavy.is_empty()
    }

    /// A literal that is wanted only for one hard clause holds just when the clause's other literal does not.
    fn tie(&mut self, lit: Lit) -> bool {
        if self.risk(!lit) > HARD {
            return false;
        }
        self.steps += self.network.degree(lit.var());
        let Some(edge) = self.network.edges(lit).find(|edge| edge.weight == HARD) else { return false };
        self.equate(lit, !edge.other);
        true
    }

    /// Domination, with weights. Let `lit` be pure, `lit ∨ other` hard, and let `¬other` satisfy all other clauses of
    /// `lit`. Then that clause is all that `lit` is needed for when `other` is false, so its price can replace it.
    fn transfer(&mut self, lit: Lit) -> bool {
        let (network, price) = (&self.network, self.network.bias(lit));
        if network.load(!lit) > 0 || price <= 0 {
            return false;
        }
        let mut steps = network.degree(lit.var());
        let dominant = network.edges(lit).find(|edge| {
            edge.weight == HARD
                && network.degree(edge.other.var()) >= network.degree(lit.var())
                && network.edges(lit).all(|rest| {
                    steps += 1;
                    rest.other == edge.other || network.has_hard(edge.other, rest.other)
                })
        });
        self.steps += steps;
        let Some(Edge { other, .. }) = dominant else { return false };
        let values = [[true, false], [true, true]].map(|row| row.map(|holds| holds == lit.is_positive()));
        self.definitions.push(Definition { var: lit.var(), inputs: [lit, other], values });
        self.network.remove(lit.var(), other.var());
        self.network.charge(!other, price);
        true
    }
}
