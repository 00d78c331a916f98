//! Puts the variables and rules of a case into a formula, which may hold others already.

use super::limits;
use crate::language::Diagnostic;
use crate::logic::limits::Overflow;
use crate::logic::{Clause, Draft, Formula, Line, Lit, Name, Number, Origin, SourceId, Var, Vars, Words};

/// Translates from the variables of a case to those of a formula.
pub struct Loader<'a> {
    formula: &'a mut Formula,
    source: SourceId,
    /// So many variables of the case are `x1`, `x2`, …, and need no table.
    numbered: usize,
    /// The formula's variables for the rest: named ones, then helpers.
    others: Vec<Var>,
}

impl<'a> Loader<'a> {
    pub fn new(formula: &'a mut Formula, source: SourceId) -> Self {
        Self { formula, source, numbered: 0, others: Vec::new() }
    }

    pub fn declare(&mut self, count: usize, name: impl Fn(Var) -> String) -> Result<(), Diagnostic> {
        limits::NAMED.check(count)?;
        let names = (0..count).map(|index| Name::new(&name(Var::from_index(index))));
        self.others.extend(names.map(|name| self.formula.vars.declare(&name)));
        Ok(())
    }

    pub fn declare_numbers(&mut self, count: usize) -> Result<(), Diagnostic> {
        // Numbers are free only while they are a formula's only variables.
        if self.formula.vars.slots() > self.formula.vars.prefix() {
            limits::NAMED.check(count)?;
        }
        self.numbered = count;
        Ok(self.formula.vars.declare_numbers(count as u64)?)
    }

    /// `case_vars` are the case's own variables, to which `build` may add helpers.
    pub fn rule(
        &mut self,
        line: Line,
        case_vars: &mut Vars,
        build: impl FnOnce(&mut Draft),
        sentence: &str,
    ) -> Result<(), Overflow> {
        let mut clauses = Vec::new();
        build(&mut Draft::new(case_vars, &mut clauses));
        self.others.resize_with(case_vars.slots() - self.numbered, || self.formula.vars.helper());
        clauses.iter_mut().for_each(|clause| *clause = self.translate(*clause));
        let fill = |draft: &mut Draft| clauses.into_iter().for_each(|clause| draft.clause(clause));
        self.formula.add(Origin { source: self.source, line }, Words::prose(sentence, ""), fill).map(drop)
    }

    pub fn number_line(&mut self, line: Line, clause: Clause) -> Result<(), Overflow> {
        let clause = self.translate(clause);
        self.formula.extend_plain(Origin { source: self.source, line }, 1, &[clause])
    }

    fn translate(&mut self, clause: Clause) -> Clause {
        clause.map(|lit: Lit| {
            let index = lit.var().index();
            let var = match index.checked_sub(self.numbered) {
                Some(place) => self.others[place],
                None => self.formula.vars.intern(&Name::Number(Number::at(index))),
            };
            var.is(lit.is_positive())
        })
    }
}
