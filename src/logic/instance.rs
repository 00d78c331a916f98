//! A formula as the searches see it: clauses and what they come from, with no names.

use super::{Bits, Bounds, Clause, ConstraintId, Lit, Priority, Rank, Var};

/// What a clause comes from. They sort in this order, and constraints by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Premise {
    /// The declaration of an ordered variable. It is background: it costs nothing, and is never dropped.
    Range,
    Constraint(ConstraintId),
    Assumption(Lit),
}

impl Premise {
    pub fn constraint(self) -> Option<ConstraintId> {
        match self {
            Self::Constraint(id) => Some(id),
            Self::Range | Self::Assumption(_) => None,
        }
    }

    pub fn assumption(self) -> Option<Lit> {
        match self {
            Self::Range | Self::Constraint(_) => None,
            Self::Assumption(lit) => Some(lit),
        }
    }
}

/// The clauses in force. It owns its data, so a search can take it to another thread.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// Every variable's index is below this.
    pub vars: usize,
    /// The ranges, the constraints by number, then the assumptions in the order made. There are no tautologies.
    pub clauses: Vec<Clause>,
    /// The premise of each clause. The clauses of one premise are adjacent.
    pub premises: Vec<Premise>,
    /// The variables that users see, bounds included, in counting order. The others are helpers, or are in no clause.
    pub shown: Vec<Var>,
    /// The bounds of each ordered variable, ascending.
    pub ordered: Vec<Bounds>,
    is_shown: Bits,
    /// By constraint, as far as the last that is not the default.
    priorities: Vec<Priority>,
}

impl Instance {
    pub fn new(vars: usize, clauses: Vec<Clause>, premises: Vec<Premise>, shown: Vec<Var>) -> Self {
        let is_shown = shown.iter().map(|var| var.index()).collect();
        Self { vars, clauses, premises, shown, ordered: Vec::new(), is_shown, priorities: Vec::new() }
    }

    /// The clauses of the ranges, which come first.
    #[inline]
    pub fn ranges(&self) -> &[Clause] {
        if self.ordered.is_empty() {
            return &[];
        }
        &self.clauses[..self.premises.partition_point(|&premise| premise == Premise::Range)]
    }

    /// A range or an assumption is a must.
    #[inline]
    pub fn priority(&self, premise: Premise) -> Priority {
        premise.constraint().map_or(Priority::Must, |id| self.priorities.get(id.index()).copied().unwrap_or_default())
    }

    pub fn set_priority(&mut self, id: ConstraintId, priority: Priority) {
        self.priorities.resize(self.priorities.len().max(id.number()), Priority::default());
        self.priorities[id.index()] = priority;
    }

    /// A copy with only the ranges and the premises that pass the test. Linear time.
    pub fn only(&self, stays: impl Fn(Premise) -> bool) -> Self {
        let all = self.clauses.iter().copied().zip(self.premises.iter().copied());
        let (clauses, premises) = all.filter(|&(_, premise)| premise == Premise::Range || stays(premise)).unzip();
        Self {
            priorities: self.priorities.clone(),
            ordered: self.ordered.clone(),
            ..Self::new(self.vars, clauses, premises, self.shown.clone())
        }
    }

    /// The clauses of all but these constraints. Linear time.
    #[cfg(feature = "cli")]
    pub fn without(&self, ids: impl IntoIterator<Item = ConstraintId>) -> Vec<Clause> {
        let gone: Bits = ids.into_iter().map(ConstraintId::index).collect();
        let stays = |(_, premise): &(&Clause, &Premise)| premise.constraint().is_none_or(|id| !gone.get(id.index()));
        self.clauses.iter().zip(&self.premises).filter(stays).map(|(&clause, _)| clause).collect()
    }

    /// Both literals of each shown variable, the positive one first.
    pub fn shown_lits(&self) -> impl Iterator<Item = Lit> + Clone {
        self.shown.iter().flat_map(|var| [var.positive(), var.negative()])
    }

    /// The bounds that this variable is one of, if it is.
    pub fn bounds_of(&self, var: Var) -> Option<Bounds> {
        let place = self.ordered.partition_point(|bounds| bounds.indices().end <= var.index());
        self.ordered.get(place).copied().filter(|bounds| bounds.indices().contains(&var.index()))
    }

    /// False for a bound that says no more than its range does, or than a tighter one that `holds`.
    pub fn is_tightest(&self, lit: Lit, holds: impl Fn(Lit) -> bool) -> bool {
        self.bounds_of(lit.var()).is_none_or(|bounds| {
            let rank = bounds.rank_of(lit.var());
            let tighter =
                || if lit.is_positive() { bounds.at_least(rank.next()) } else { !bounds.at_least(Rank(rank.0 - 1)) };
            Rank::LEAST < rank && rank < bounds.end() && !holds(tighter())
        })
    }

    #[inline]
    pub fn is_shown(&self, var: Var) -> bool {
        self.is_shown.get(var.index())
    }
}
