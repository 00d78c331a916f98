//! The solver's answers: models, conflicts and what-ifs.

use std::borrow::Cow;
use std::io;

use super::{Conflict, Count, Entailment, Error, Literal, Model, Solver, Step, Value, ValueRange, Why};
use crate::explain::Reason;
use crate::graph;
use crate::logic::{self, Budget, Formula, Instance, Line, Lit};
use crate::{explain, formats, language, query};

// An interrupter only ends the time limit. Nothing cancels these searches, so their `Stop` errors cannot occur.
impl Solver {
    /// Whether the constraints that are on, and the assumptions, can all hold. Constant time.
    #[inline]
    pub fn is_satisfiable(&self) -> bool {
        self.workspace.model().is_some()
    }

    /// The current model, if there is one. Constant time.
    pub fn model(&self) -> Option<Model<'_>> {
        self.workspace.model().map(|model| Model::new(&self.formula().vars, Cow::Borrowed(model)))
    }

    /// The models in counting order: numbered variables by number, then named ones by first mention;
    /// false before true, and low values first. The wait for each is polynomial, and near-linear in practice.
    pub fn models(&self) -> impl Iterator<Item = Model<'_>> {
        let mut models = query::Models::new(&self.instance());
        std::iter::from_fn(move || Some(self.owned(models.next(&Budget::default()).ok()??.clone())))
    }

    /// How many models there are; a lower bound if the time limit ends the count.
    pub fn count(&self) -> Count {
        Count(query::count(&self.instance(), &self.budget()).unwrap_or_default())
    }

    /// The true/false literals that hold in every model; none if there is no model. Near-linear time in practice.
    pub fn forced(&self) -> Vec<Literal> {
        query::forced(&self.instance(), &Budget::default())
            .map(|forced| self.literals(&self.formula().vars.truths(&forced.lits).collect::<Vec<Lit>>()))
            .unwrap_or_default()
    }

    /// How low and how high each ordered variable can be, in the order of their declarations; none if there is no
    /// model. It costs as much as [`forced`](Self::forced).
    pub fn ranges(&self) -> Vec<ValueRange> {
        let forced = self.is_satisfiable().then(|| query::forced(&self.instance(), &Budget::default()));
        let Some(Ok(forced)) = forced else { return Vec::new() };
        let ranges = self.formula().vars.ranges(&forced.lits).into_iter().map(|range| {
            let [least, greatest] = range.values().map(Value::new);
            ValueRange { variable: range.of.name.as_ref().to_string(), least, greatest }
        });
        ranges.collect()
    }

    /// Constraints that can all go at once without changing the models; `None` if the constraints have no model.
    ///
    /// Musts stay, and so does the older of two. Wishes and assumptions play no part. Quadratic time at worst,
    /// within the time limit.
    pub fn redundant(&self) -> Option<query::Redundancy> {
        query::redundant(self.formula(), &self.budget()).ok()?
    }

    /// What must become true in the current model if this literal's variable flips, that variable included.
    /// `None` if its value is forced, or there is no such variable or no model. Linear time.
    pub fn flip(&self, variable: impl Into<Literal>) -> Option<Vec<Literal>> {
        let var = self.find(&variable.into()).ok()?.var();
        query::flip(&self.instance(), self.workspace.model()?, var)
            .map(|lits| self.literals(&self.formula().vars.tightest(&lits)))
    }

    /// The strongly connected components of the implication graph, each before those that it implies. Linear time.
    pub fn components(&self) -> Vec<Vec<Literal>> {
        graph::groups(&self.instance()).iter().map(|members| self.literals(members)).collect()
    }

    /// Why there is no model; `None` if there is one.
    ///
    /// Linear work, which no time limit cuts, nearly always makes the conflict minimal. It says what was proved.
    pub fn explain(&self) -> Option<Conflict> {
        if self.is_satisfiable() {
            return None;
        }
        Some(Conflict::new(self.formula(), explain::conflict(&self.instance(), &self.budget()).ok()??))
    }

    /// Conflicts that share no constraint, and without which the rest is satisfiable.
    ///
    /// The time limit bounds the shrinking of each, but leaves none out.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let budget = self.budget();
        let found = explain::conflicts(&self.instance(), &budget, &budget.untimed()).unwrap_or_default().found;
        found.into_iter().map(|conflict| Conflict::new(self.formula(), conflict)).collect()
    }

    /// Whether a claim such as `"x"`, `"a -> b"` or `"math <= tue"` holds in every model, and why.
    /// About linear time, and a search for each of its clauses; a comparison of two variables has one for each value.
    ///
    /// # Errors
    /// If the claim has a fault, or a variable that does not exist.
    pub fn why(&self, claim: &str) -> Result<Why<'_>, Error> {
        Ok(match self.entailment(claim)? {
            Entailment::Holds(chains) => Why::Holds(chains),
            Entailment::Vacuous(conflict) => Why::Holds(conflict.chains().to_vec()),
            Entailment::Fails(model) => Why::Fails(model),
        })
    }

    /// As [`why`](Self::why), but tells apart a claim that holds only because there is no model.
    ///
    /// # Errors
    /// If the claim has a fault, or a variable that does not exist.
    pub fn entailment(&self, claim: &str) -> Result<Entailment<'_>, Error> {
        let (claim, vars) = (language::clean(claim), &self.formula().vars);
        let claim = language::claim(&claim, &claim, Line::FIRST, self.workspace.formula()).map_err(Error::one)?;
        let (mut prover, budget) = (explain::Prover::new(self.instance()), self.budget());
        let reason = prover.reason(&claim, &budget, &budget.untimed()).map_err(Error::one)?;
        Ok(match reason.ok_or_else(|| Error::one(language::Diagnostic::withheld()))? {
            Reason::Holds(chains) => Entailment::Holds(Step::chains(vars, &chains)),
            Reason::Unsettled { .. } => return Err(Error::one(logic::Stop::Time)),
            Reason::Vacuous(explanation) => Entailment::Vacuous(Conflict::new(self.formula(), explanation.conflict)),
            Reason::Fails(model) => Entailment::Fails(self.owned(model)),
        })
    }

    /// Writes the clauses in force as DIMACS, with the names in comments.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_dimacs(&self, mut out: impl io::Write) -> io::Result<()> {
        formats::write_dimacs(self.formula(), &mut out)
    }

    /// Writes the formula as WCNF for a MaxSAT solver: wishes are soft, and all that is in force is hard.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_wcnf(&self, mut out: impl io::Write) -> io::Result<()> {
        formats::write_wcnf(self.formula(), &mut out)
    }

    /// Writes a DRAT refutation of what [`write_dimacs`](Self::write_dimacs) writes; nothing if it is satisfiable.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_proof(&self, mut out: impl io::Write) -> io::Result<()> {
        self.workspace.write_proof(&mut out)
    }

    pub(super) fn formula(&self) -> &Formula {
        self.workspace.formula()
    }

    fn instance(&self) -> Instance {
        self.formula().instance()
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.time_limit, &self.signal)
    }

    fn literals(&self, lits: &[Lit]) -> Vec<Literal> {
        lits.iter().map(|&lit| Literal::of(&self.formula().vars, lit)).collect()
    }

    pub(super) fn owned(&self, model: logic::Model) -> Model<'_> {
        Model::new(&self.formula().vars, Cow::Owned(model))
    }
}
