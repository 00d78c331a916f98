//! Kernelisation: a smaller CNF whose cheapest models extend to cheapest models of the whole.

mod network;
mod round;
mod rules;

use std::borrow::Cow;

use super::roof::{self, Roof};
use super::{Cost, WeightedCnf};
use crate::logic::{Budget, Lit, Model, Stop, Var};
pub use network::Amount;
use round::{Extension, Round};

/// Another round follows one that removed at least one clause or variable in this many.
const WORTHWHILE: usize = 32;
/// With more clauses than this, the local rules run again only if roof duality has decided something.
const LARGE: usize = 50_000;

pub struct Kernel<'a> {
    cnf: Cow<'a, WeightedCnf>,
    whole_vars: usize,
    offset: Amount,
    /// What is proved of the whole.
    at_least: Cost,
    extensions: Vec<Extension>,
}

impl<'a> Kernel<'a> {
    /// The CNF itself, whose hard clauses must have a model.
    pub fn new(cnf: &'a WeightedCnf) -> Self {
        Self { cnf: Cow::Borrowed(cnf), whole_vars: cnf.vars(), offset: 0, at_least: 0, extensions: Vec::new() }
    }

    pub fn cnf(&self) -> &WeightedCnf {
        &self.cnf
    }

    /// The lower bound for the whole that follows from one for the kernel.
    pub fn whole_bound(&self, at_least: Cost) -> Cost {
        Cost::try_from(self.offset + Amount::from(at_least)).unwrap_or(0).max(self.at_least)
    }

    /// A model of the whole, which costs at most the offset more than this model of the kernel.
    pub fn extend(&self, model: Model) -> Model {
        let mut model = self.extensions.iter().rev().fold(model, |model, extension| extension.extend(&model));
        let helpers: Vec<Var> = model.true_vars().filter(|var| var.index() >= self.whole_vars).collect();
        helpers.into_iter().for_each(|var| model.make_true(var.negative()));
        model
    }

    /// Makes `given` true, which the hard clauses must allow, and applies the local rules. Near-linear time.
    /// Changes nothing, and says so, if the weights would grow too large.
    pub fn assign(&mut self, given: &[Lit], budget: &Budget) -> Result<bool, Stop> {
        let Some(Round { cnf, offset, extension }) = round::round(&self.cnf, given, budget)? else { return Ok(false) };
        self.cnf = Cow::Owned(cnf);
        self.offset += offset;
        self.extensions.push(extension);
        Ok(true)
    }

    /// Notes a bound for the whole that was proved otherwise.
    pub fn raise_bound(&mut self, at_least: Cost) {
        self.at_least = self.at_least.max(at_least);
    }

    /// Alternates roof duality and the local rules for as long as that pays. A stop leaves the kernel valid.
    pub fn shrink(&mut self, budget: &Budget) -> Result<(), Stop> {
        while self.cnf.size() > 0 {
            let Roof { at_least, persistent } = roof::roof(&self.cnf, budget)?;
            self.at_least = self.whole_bound(at_least);
            if persistent.is_empty() && self.cnf.size() > LARGE {
                break;
            }
            let size = |cnf: &WeightedCnf| cnf.size() + cnf.vars();
            let before = size(&self.cnf);
            if !self.assign(&persistent, budget)? || size(&self.cnf) + before / WORTHWHILE >= before {
                break;
            }
        }
        Ok(())
    }
}
