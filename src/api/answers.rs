//! What the solver's answers are made of.

use std::borrow::Cow;
use std::fmt;

use super::{Literal, Priority, Value};
use crate::explain::{self, Chain, Explanation, derivation};
use crate::language::spell;
use crate::logic::{self, ConstraintId, Formula, Name, State, Vars};
use crate::query;
use crate::report::proof::{FOLDED_ENDS, ProofWriter};
use crate::report::{Glyphs, Page};

/// A constraint, as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// Its number.
    pub id: ConstraintId,
    /// Its text, or its clauses if a program made it.
    pub text: String,
    /// The comment on its line, or the reason of its rule.
    pub comment: Option<String>,
    /// Its line in the text that it came from, from 1; its own number if a program made it.
    pub line: usize,
    /// False while it is switched off.
    pub enabled: bool,
    /// How much it matters. Its text does not repeat that.
    pub priority: Priority,
}

impl Constraint {
    pub(super) fn new(formula: &Formula, constraint: &logic::Constraint<'_>) -> Self {
        Self {
            id: constraint.id,
            text: spell::text(&formula.vars, constraint).into(),
            comment: constraint.comment().map(String::from),
            line: constraint.origin.line.0 as usize,
            enabled: constraint.state == State::On,
            priority: Priority::new(constraint.priority),
        }
    }
}

/// A value for every variable.
#[derive(Clone)]
pub struct Model<'a> {
    vars: &'a Vars,
    values: Cow<'a, logic::Model>,
}

impl<'a> Model<'a> {
    pub(super) fn new(vars: &'a Vars, values: Cow<'a, logic::Model>) -> Self {
        Self { vars, values }
    }

    /// Whether the literal holds; `None` if its variable does not exist. Constant time.
    #[inline]
    pub fn value(&self, literal: impl Into<Literal>) -> Option<bool> {
        literal.into().find(self.vars).map(|lit| self.values.holds(lit))
    }

    /// Of each true/false variable the literal that holds, in counting order.
    pub fn literals(&self) -> impl Iterator<Item = Literal> + '_ {
        let truths = self.vars.shown().filter(|var| self.vars.bound(var.positive()).is_none());
        truths.map(|var| Literal::of(self.vars, self.values.lit(var)))
    }

    /// The value of an ordered variable; `None` if there is none of this name. Logarithmic in its number of values.
    pub fn value_of(&self, variable: &str) -> Option<Value> {
        let ordered = self.vars.ordered(self.vars.find_ordered(&Name::new(variable))?);
        Some(Value::new(ordered.value_in(&self.values)))
    }

    /// Each ordered variable's name and value, in the order of their declarations.
    pub fn values(&self) -> impl Iterator<Item = (String, Value)> + '_ {
        self.vars.all_ordered().iter().map(|it| (it.name.as_ref().to_string(), Value::new(it.value_in(&self.values))))
    }
}

/// Models are equal if they give the same values to the same variables, in whatever order.
impl PartialEq for Model<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.vars.shown_count() == other.vars.shown_count()
            && self.values().all(|(name, value)| other.value_of(&name) == Some(value))
            && self.literals().all(|literal| other.value(literal) == Some(true))
    }
}

impl Eq for Model<'_> {}

impl fmt::Debug for Model<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        self.values().for_each(|(name, value)| _ = list.entry(&format_args!("{name} = {value}")));
        list.entries(self.literals()).finish()
    }
}

/// One implication. A unit clause `x` is the step from `¬x` to `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// If this holds…
    pub from: Literal,
    /// …so does this…
    pub to: Literal,
    /// …by this constraint alone, or by an assumption or a declared range if `None`.
    pub by: Option<ConstraintId>,
}

impl Step {
    pub(super) fn chains<'a>(vars: &Vars, chains: impl IntoIterator<Item = &'a Chain>) -> Vec<Vec<Self>> {
        let step = |step: explain::Step| Self {
            from: Literal::of(vars, step.from),
            to: Literal::of(vars, step.to),
            by: step.by.constraint(),
        };
        chains.into_iter().map(|chain| derivation::told(chain).map(step).collect()).collect()
    }
}

/// Constraints and assumptions that cannot all hold. If it [is minimal](Self::is_minimal), they can without any one.
///
/// It displays as the proof that `twosat explain` prints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    constraints: Vec<ConstraintId>,
    assumptions: Vec<Literal>,
    chains: Vec<Vec<Step>>,
    is_minimal: bool,
    is_smallest: bool,
    proof: String,
}

impl Conflict {
    pub(super) fn new(formula: &Formula, conflict: explain::Conflict) -> Self {
        let (explanation, mut page) = (Explanation::plain(conflict), Page::new(Glyphs::Unicode));
        let none = formula.next_id()..formula.next_id();
        ProofWriter { formula, fresh: none, ends: FOLDED_ENDS, unfold_hint: "", width: usize::MAX }
            .explanation(&mut page, &explanation);
        let conflict = explanation.conflict;
        Self {
            constraints: conflict.core.iter().filter_map(|premise| premise.constraint()).collect(),
            assumptions: conflict
                .core
                .iter()
                .filter_map(|premise| Some(Literal::of(&formula.vars, premise.assumption()?)))
                .collect(),
            chains: Step::chains(&formula.vars, conflict.chains.iter().flatten()),
            is_minimal: conflict.minimal,
            is_smallest: conflict.smallest,
            proof: page.as_str().trim_end().into(),
        }
    }

    /// By number.
    pub fn constraints(&self) -> &[ConstraintId] {
        &self.constraints
    }

    /// In the order made.
    pub fn assumptions(&self) -> &[Literal] {
        &self.assumptions
    }

    /// Two chains, from a literal to its negation and back; none if one constraint is false by itself.
    pub fn chains(&self) -> &[Vec<Step>] {
        &self.chains
    }

    /// Whether it is proved that each of them is needed. Only the time limit prevents that, and seldom.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }

    /// Whether it is proved that no conflict has fewer constraints and assumptions together.
    pub fn is_smallest(&self) -> bool {
        self.is_smallest
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.proof)
    }
}

/// Whether a claim holds in every model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Why<'a> {
    /// It does, by a shortest chain for each of its clauses. If there is no model, these are the contradiction.
    Holds(Vec<Vec<Step>>),
    /// It fails in this model.
    Fails(Model<'a>),
}

/// Whether a claim follows from the constraints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entailment<'a> {
    /// It holds in every model, by a shortest chain for each of its clauses that is no tautology.
    Holds(Vec<Vec<Step>>),
    /// It holds, as everything does: there is no model, because of this conflict.
    Vacuous(Conflict),
    /// It fails in this model.
    Fails(Model<'a>),
}

/// A number of models, of any size. It displays in decimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(pub(super) query::Count);

impl Count {
    /// False if the time limit left only a lower bound.
    pub fn is_exact(&self) -> bool {
        self.0.exact
    }

    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        (&self.0.models).try_into().ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.models.fmt(f)
    }
}
