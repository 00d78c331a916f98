//! A weighted 2-CNF in a normal form that is cheap to change: a bias for each variable, and at most one clause on
//! each pair of variables. Any cost that depends on two variables can be written so.

use foldhash::HashMap;

use crate::logic::{Lit, Var};

/// A cost or a difference of costs. Rewriting can take these below zero, and above the sum of the weights.
pub type Amount = i128;

/// The weight of a hard clause: far above any sum of soft weights, and small enough to be summed itself.
pub const HARD: Amount = 1 << 96;

pub fn is_hard(amount: Amount) -> bool {
    amount >= HARD / 2
}

/// Something for each pair of truth values.
pub type Table<T> = [[T; 2]; 2];

/// A clause, seen from one of its literals.
#[derive(Clone, Copy)]
pub struct Edge {
    pub own: Lit,
    pub other: Lit,
    pub weight: Amount,
}

/// Twice a clause's place, plus the side of one of its literals.
type Link = u32;
const END: Link = Link::MAX;

/// Up to this many clauses, reading a variable's lists is quicker than hashing.
const FEW_CLAUSES: u32 = 8;

/// A clause, as a member of the doubly linked lists of both its literals.
struct Entry {
    lits: [Lit; 2],
    next: [Link; 2],
    previous: [Link; 2],
    weight: Amount,
}

#[derive(Clone)]
struct Node {
    bias: Amount,
    /// By sign, as is `first`.
    load: [Amount; 2],
    first: [Link; 2],
    degree: u32,
    /// Whether it ever had more than [`FEW_CLAUSES`].
    is_hub: bool,
}

pub struct Network {
    /// What every model costs besides.
    pub offset: Amount,
    /// Pairs of literals that the hard clauses make equal. The clauses themselves are gone, so these must be heeded.
    pub equal: Vec<[Lit; 2]>,
    /// Variables whose bias or clauses changed.
    pub touched: Vec<Var>,
    nodes: Vec<Node>,
    entries: Vec<Entry>,
    free: Vec<u32>,
    /// The places of the clauses between two hubs.
    places: HashMap<[Var; 2], u32>,
}

fn pair(a: Var, b: Var) -> [Var; 2] {
    [a.min(b), a.max(b)]
}

fn sign(lit: Lit) -> usize {
    lit.index() & 1
}

fn split(link: Link) -> (usize, usize) {
    (link as usize / 2, link as usize % 2)
}

impl Network {
    pub fn new(vars: usize) -> Self {
        let nodes = vec![Node { bias: 0, load: [0; 2], first: [END; 2], degree: 0, is_hub: false }; vars];
        let (equal, touched, entries, free, places) = Default::default();
        Self { offset: 0, equal, touched, nodes, entries, free, places }
    }

    pub fn vars(&self) -> usize {
        self.nodes.len()
    }

    /// The literal that always holds, of a variable after all others.
    pub fn truth(&self) -> Lit {
        Var::from_index(self.vars()).positive()
    }

    /// How much more `lit` costs than its negation, clauses aside.
    pub fn bias(&self, lit: Lit) -> Amount {
        let bias = self.nodes[lit.var().index()].bias;
        if lit.is_positive() { bias } else { -bias }
    }

    /// The weight of the clauses with `lit`.
    pub fn load(&self, lit: Lit) -> Amount {
        self.nodes[lit.var().index()].load[sign(lit)]
    }

    pub fn degree(&self, var: Var) -> usize {
        self.nodes[var.index()].degree as usize
    }

    /// The clauses with `lit`.
    pub fn edges(&self, lit: Lit) -> impl Iterator<Item = Edge> {
        self.links(lit).map(move |(place, other)| Edge { own: lit, other, weight: self.entries[place as usize].weight })
    }

    /// The place and the other literal of each clause with `lit`.
    fn links(&self, lit: Lit) -> impl Iterator<Item = (u32, Lit)> {
        let mut link = self.nodes[lit.var().index()].first[sign(lit)];
        std::iter::from_fn(move || {
            let (place, side) = split(link);
            let entry = self.entries.get(place)?;
            link = entry.next[side];
            Some((place as u32, entry.lits[1 - side]))
        })
    }

    fn is_hub(&self, var: Var) -> bool {
        self.nodes[var.index()].is_hub
    }

    /// The place of the clause on two variables.
    fn find(&self, a: Var, b: Var) -> Option<u32> {
        let (own, other) = if self.is_hub(a) { (b, a) } else { (a, b) };
        if self.is_hub(own) {
            return self.places.get(&pair(a, b)).copied();
        }
        let mut links = self.links(own.positive()).chain(self.links(own.negative()));
        links.find(|(_, lit)| lit.var() == other).map(|(place, _)| place)
    }

    pub fn has_hard(&self, a: Lit, b: Lit) -> bool {
        let entry = self.find(a.var(), b.var()).map(|place| &self.entries[place as usize]);
        entry.is_some_and(|entry| entry.weight == HARD && (entry.lits == [a, b] || entry.lits == [b, a]))
    }

    /// Makes `lit` cost `amount` more. If that is hard, it must be false.
    pub fn charge(&mut self, lit: Lit, amount: Amount) {
        if amount == 0 || lit == !self.truth() {
            return;
        }
        if is_hard(amount) {
            self.equal.push([!lit, self.truth()]);
        } else if lit == self.truth() {
            self.offset += amount;
        } else {
            self.nodes[lit.var().index()].bias += if lit.is_positive() { amount } else { -amount };
            self.offset += if lit.is_positive() { 0 } else { amount };
            self.touched.push(lit.var());
        }
    }

    /// Adds `a ∨ b`. Either may be constant, and they may share their variable.
    pub fn add_clause(&mut self, a: Lit, b: Lit, weight: Amount) {
        let truth = self.truth();
        if a == truth || b == truth || a == !b || weight == 0 {
            return;
        }
        if a == !truth || a == b {
            self.charge(!b, weight);
        } else if b == !truth {
            self.charge(!a, weight);
        } else if self.find(a.var(), b.var()).is_some() {
            self.add_table([a, b], [[weight, 0], [0, 0]]);
        } else {
            self.insert([a, b], weight);
        }
    }

    /// Adds a cost for each pair of values of two literals, which are of different variables.
    pub fn add_table(&mut self, [a, b]: [Lit; 2], mut costs: Table<Amount>) {
        if let Some(edge) = self.remove(a.var(), b.var()) {
            costs[usize::from(edge.own != a)][usize::from(edge.other != b)] += edge.weight;
        }
        let lits = |(row, column): (usize, usize)| [if row == 1 { a } else { !a }, if column == 1 { b } else { !b }];
        let cost = |(row, column): (usize, usize)| costs[row][column];
        let mut cells = [(0, 0), (0, 1), (1, 0), (1, 1)];
        cells.sort_by_key(|&cell| cost(cell));
        if is_hard(cost(cells[2])) {
            let second = if is_hard(cost(cells[1])) { cells[0] } else { cells[1] };
            self.restrict([lits(cells[0]), lits(second)], [cost(cells[0]), cost(second)]);
            return;
        }
        // One cell of the dearer diagonal becomes the clause. Biases and the offset give the other three.
        let excess = |(row, column): (usize, usize)| {
            costs[row][column] + costs[1 - row][1 - column] - costs[row][1 - column] - costs[1 - row][column]
        };
        let (row, column) = cells.into_iter().rfind(|&cell| excess(cell) >= 0).unwrap_or(cells[3]);
        let ([a, b], base) = (lits((row, column)), costs[1 - row][1 - column]);
        self.offset += base;
        self.charge(a, costs[row][1 - column] - base);
        self.charge(b, costs[1 - row][column] - base);
        match excess((row, column)) {
            0 => {}
            weight => self.insert([!a, !b], if is_hard(costs[row][column]) { HARD } else { weight }),
        }
    }

    /// Leaves two variables only these two pairs of values, which may be the same, at these costs.
    fn restrict(&mut self, [first, second]: [[Lit; 2]; 2], costs: [Amount; 2]) {
        self.offset += costs[0];
        for side in (0..2).filter(|&side| first[side] == second[side]) {
            self.equal.push([first[side], self.truth()]);
        }
        if let Some(side) = (0..2).find(|&side| first[side] != second[side]) {
            self.charge(second[side], costs[1] - costs[0]);
        }
        if first[0] != second[0] && first[1] != second[1] {
            self.equal.push(first);
        }
    }

    fn insert(&mut self, lits: [Lit; 2], weight: Amount) {
        let place = self.free.pop().unwrap_or(self.entries.len() as u32);
        let mut entry = Entry { lits, next: [END; 2], previous: [END; 2], weight };
        for (side, lit) in lits.into_iter().enumerate() {
            let (node, link) = (&mut self.nodes[lit.var().index()], 2 * place + side as Link);
            node.load[sign(lit)] += weight;
            node.degree += 1;
            entry.next[side] = std::mem::replace(&mut node.first[sign(lit)], link);
            let (next, next_side) = split(entry.next[side]);
            if let Some(next) = self.entries.get_mut(next) {
                next.previous[next_side] = link;
            }
            self.touched.push(lit.var());
        }
        match self.entries.get_mut(place as usize) {
            Some(slot) => *slot = entry,
            None => self.entries.push(entry),
        }
        let [a, b] = lits.map(Lit::var);
        if self.is_hub(a) && self.is_hub(b) {
            self.places.insert(pair(a, b), place);
        }
        for var in [a, b] {
            if !self.is_hub(var) && self.nodes[var.index()].degree > FEW_CLAUSES {
                self.make_hub(var);
            }
        }
    }

    fn make_hub(&mut self, var: Var) {
        self.nodes[var.index()].is_hub = true;
        let links = self.links(var.positive()).chain(self.links(var.negative()));
        let to_hubs = links.filter(|(_, other)| self.is_hub(other.var()));
        let places: Vec<_> = to_hubs.map(|(place, other)| (pair(var, other.var()), place)).collect();
        self.places.extend(places);
    }

    /// Takes out the clause on two variables, seen from the first.
    pub fn remove(&mut self, own: Var, other: Var) -> Option<Edge> {
        let is_hashed = self.is_hub(own) && self.is_hub(other);
        let place = if is_hashed { self.places.remove(&pair(own, other)) } else { self.find(own, other) }?;
        let Entry { lits, next, previous, weight } = self.entries[place as usize];
        for (side, lit) in lits.into_iter().enumerate() {
            let node = &mut self.nodes[lit.var().index()];
            node.load[sign(lit)] -= weight;
            node.degree -= 1;
            let ((before, before_side), (after, after_side)) = (split(previous[side]), split(next[side]));
            match self.entries.get_mut(before) {
                Some(before) => before.next[before_side] = next[side],
                None => node.first[sign(lit)] = next[side],
            }
            if let Some(after) = self.entries.get_mut(after) {
                after.previous[after_side] = previous[side];
            }
            self.touched.push(lit.var());
        }
        self.free.push(place);
        let side = usize::from(lits[0].var() != own);
        Some(Edge { own: lits[side], other: lits[1 - side], weight })
    }

    /// Takes out any one clause on `var`.
    pub fn pop(&mut self, var: Var) -> Option<Edge> {
        let edge = self.edges(var.positive()).chain(self.edges(var.negative())).next()?;
        self.remove(var, edge.other.var())
    }

    /// Takes away what `var` costs when true, which may be negative.
    pub fn take_bias(&mut self, var: Var) -> Amount {
        std::mem::take(&mut self.nodes[var.index()].bias)
    }
}
