//! The cost as the search rewrites it: a constant, and a weight for each soft literal that fails.

use crate::logic::Lit;
use crate::optimise::maxsat::Cost;

#[derive(Default)]
pub struct Objective {
    /// What every model that is still allowed costs at least.
    pub constant: Cost,
    /// In the order in which they are assumed. Some may have lost their weight.
    lits: Vec<Lit>,
    /// By the literal's index. `None` if it is not in `lits`.
    weights: Vec<Option<Cost>>,
}

impl Objective {
    pub fn add(&mut self, lit: Lit, weight: Cost) {
        if self.weights.len() <= lit.index() {
            self.weights.resize(lit.index() + 1, None);
        }
        if self.weights[lit.index()].is_none() {
            self.lits.push(lit);
        }
        *self.weights[lit.index()].get_or_insert(0) += weight;
    }

    pub fn weight(&self, lit: Lit) -> Cost {
        self.weights.get(lit.index()).copied().flatten().unwrap_or(0)
    }

    pub fn subtract(&mut self, lit: Lit, weight: Cost) {
        self.weights[lit.index()] = Some(self.weight(lit) - weight);
    }

    /// The soft literals of at least this weight, which must be positive.
    pub fn at_least(&self, weight: Cost) -> impl Iterator<Item = Lit> {
        self.lits.iter().copied().filter(move |&lit| self.weight(lit) >= weight)
    }

    /// Takes out the literals of at least this weight, and forgets those that have none.
    pub fn remove_from(&mut self, weight: Cost) -> Vec<Lit> {
        let mut heavy = Vec::new();
        self.lits.retain(|&lit| {
            let slot = &mut self.weights[lit.index()];
            if slot.take_if(|own| *own == 0 || *own >= weight).is_some_and(|own| own > 0) {
                heavy.push(lit);
            }
            slot.is_some()
        });
        heavy
    }

    /// Turns the order round so that it starts at the literal of `core` that was assumed last, which the solver names
    /// first. Those before it were just assumed without a conflict, so the next core is found sooner among the rest.
    pub fn resume_after(&mut self, core: &[Lit]) {
        if let Some(place) = core.first().and_then(|last| self.lits.iter().position(|lit| lit == last)) {
            self.lits.rotate_left(place);
        }
    }
}
