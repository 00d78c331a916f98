//! What some literals say together, in users' terms: many bounds of one variable are one range of values.

use foldhash::HashMap;

#[cfg(feature = "cli")]
use super::{Bits, Model, NameRef, Variable};
use super::{Lit, Ordered, Rank, Value, Var, Vars};

/// The values that are left to an ordered variable: those from one rank to another, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Within<'a> {
    pub of: &'a Ordered,
    pub least: Rank,
    pub greatest: Rank,
}

impl<'a> Within<'a> {
    fn whole(of: &'a Ordered) -> Self {
        Self { of, least: Rank::LEAST, greatest: Rank(of.bounds.end().0 - 1) }
    }

    pub fn values(self) -> [Value; 2] {
        [self.least, self.greatest].map(|rank| self.of.domain.value(rank))
    }

    /// Whether some value of the declaration is ruled out.
    #[cfg(feature = "cli")]
    pub fn is_narrowed(self) -> bool {
        self.least > Rank::LEAST || self.greatest.next() < self.of.bounds.end()
    }
}

/// One item of an answer.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact<'a> {
    Lit(Lit),
    Within(Within<'a>),
}

#[cfg(feature = "cli")]
impl<'a> Variable<'a> {
    pub fn name(self, vars: &'a Vars) -> NameRef<'a> {
        match self {
            Self::Truth(var) => vars.name(var),
            Self::Ordered(of) => of.name.as_ref(),
        }
    }
}

impl Vars {
    /// The literals in their order, but of each variable's lower bounds and upper bounds only the tightest.
    pub fn tightest(&self, lits: &[Lit]) -> Vec<Lit> {
        let side =
            |lit: Lit| self.bound(lit).map(|bound| bound.of.bounds.at_least(Rank::LEAST).var().is(lit.is_positive()));
        let mut tightest: HashMap<Lit, Var> = HashMap::default();
        for (side, lit) in lits.iter().filter_map(|&lit| Some((side(lit)?, lit))) {
            let var = tightest.entry(side).or_insert(lit.var());
            *var = if lit.is_positive() { lit.var().max(*var) } else { lit.var().min(*var) };
        }
        lits.iter().copied().filter(|&lit| side(lit).is_none_or(|side| tightest[&side] == lit.var())).collect()
    }

    /// What literals that hold in some model leave to each ordered variable, in the order of the declarations.
    pub fn ranges(&self, lits: &[Lit]) -> Vec<Within<'_>> {
        let mut ranges: Vec<Within<'_>> = self.all_ordered().iter().map(Within::whole).collect();
        for (lit, bound) in lits.iter().filter_map(|&lit| Some((lit, self.bound(lit)?))) {
            let place = ranges.partition_point(|it| it.of.bounds.indices().end <= lit.var().index());
            let range = &mut ranges[place];
            match lit.is_positive() {
                true => range.least = range.least.max(bound.rank),
                false => range.greatest = range.greatest.min(bound.rank),
            }
        }
        ranges
    }

    /// Those of the literals that are no bounds.
    pub fn truths<'a>(&'a self, lits: &'a [Lit]) -> impl Iterator<Item = Lit> + 'a {
        lits.iter().copied().filter(|&lit| self.bound(lit).is_none())
    }
}

#[cfg(feature = "cli")]
impl Vars {
    /// How many variables are true or false.
    pub fn truth_count(&self) -> usize {
        self.shown_count() - self.all_ordered().len()
    }

    /// The value of each variable, in counting order.
    pub fn facts_of<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Fact<'a>> {
        self.variables().map(|variable| match variable {
            Variable::Truth(var) => Fact::Lit(model.lit(var)),
            Variable::Ordered(of) => {
                let rank = of.bounds.rank_in(model);
                Fact::Within(Within { of, least: rank, greatest: rank })
            }
        })
    }

    /// The tightest of the literals, with two bounds that meet in one value as that value.
    pub fn facts(&self, lits: &[Lit]) -> Vec<Fact<'_>> {
        let lits = self.tightest(lits);
        let stated: Bits = lits.iter().filter(|&&lit| self.bound(lit).is_some()).map(|lit| lit.index()).collect();
        let fact = |lit: Lit| {
            let Some(bound) = self.bound(lit) else { return Some(Fact::Lit(lit)) };
            let (of, rank) = (bound.of, bound.rank);
            let pair = [of.bounds.at_least(rank), of.bounds.at_most(rank)];
            if !pair.contains(&lit) || !pair.iter().all(|it| stated.get(it.index())) {
                return Some(Fact::Lit(lit));
            }
            lit.is_positive().then_some(Fact::Within(Within { of, least: rank, greatest: rank }))
        };
        lits.iter().copied().filter_map(fact).collect()
    }
}
