//! Has the clauses of each case solved, and writes the answers.

use std::fmt::Display;
use std::io::Write;

use foldhash::HashMap;

use super::limits;
use crate::language::Diagnostic;
use crate::logic::{Clause, Lit, Model, Var};

/// A solver: a model of the clauses, over so many variables, if there is one.
pub type Solve = fn(usize, &[Clause]) -> Option<Model>;

/// Variables per clause beyond which leaving out the unused ones is quicker than solving for them.
const SPARSE: usize = 8;

/// Answers the cases of one input.
pub struct Judge<'out> {
    /// Those of the current case.
    pub clauses: Vec<Clause>,
    solve: Solve,
    out: Output<'out>,
    printed: usize,
}

/// The text of the answers.
pub struct Output<'out>(&'out mut Vec<u8>);

impl<'out> Judge<'out> {
    pub fn new(solve: Solve, out: &'out mut Vec<u8>) -> Self {
        Self { clauses: Vec::new(), solve, out: Output(out), printed: 0 }
    }

    pub fn next_case(&mut self) -> &mut Self {
        self.clauses.clear();
        self
    }

    /// All that was written.
    pub fn output(&self) -> &[u8] {
        self.out.0.as_slice()
    }

    pub fn forget_output(&mut self) {
        self.out.0.clear();
    }

    /// Linear in the clauses, however many variables the header claimed.
    pub fn is_possible(&mut self, vars: usize) -> bool {
        let vars = if vars / SPARSE > self.clauses.len() { self.renumber() } else { vars };
        (self.solve)(vars, &self.clauses).is_some()
    }

    pub fn verdict(&mut self, vars: usize, yes: &dyn Display, no: &dyn Display) {
        let answer = if self.is_possible(vars) { yes } else { no };
        self.out.line(answer);
    }

    /// Returns whether there is one.
    pub fn arrangement(
        &mut self,
        vars: usize,
        no: &str,
        show: impl FnOnce(&Model, &mut Output),
    ) -> Result<bool, Diagnostic> {
        self.printed += vars;
        limits::PRINTED.check(self.printed)?;
        let model = (self.solve)(vars, &self.clauses);
        match &model {
            Some(model) => show(model, &mut self.out),
            None => self.out.line(no),
        }
        Ok(model.is_some())
    }

    /// Numbers the variables in use from 0, and returns how many there are.
    fn renumber(&mut self) -> usize {
        let mut dense: HashMap<Var, Var> = HashMap::default();
        let mut rename = |lit: Lit| {
            let next = Var::from_index(dense.len());
            dense.entry(lit.var()).or_insert(next).is(lit.is_positive())
        };
        self.clauses.iter_mut().for_each(|clause| *clause = clause.map(&mut rename));
        dense.len()
    }
}

impl Output<'_> {
    pub fn line(&mut self, text: impl Display) {
        self.row("", [text]);
    }

    /// A line for each item.
    pub fn lines(&mut self, items: impl IntoIterator<Item = impl Display>) {
        items.into_iter().for_each(|item| self.line(item));
    }

    /// One line of items.
    pub fn row(&mut self, separator: &str, items: impl IntoIterator<Item = impl Display>) {
        for (place, item) in items.into_iter().enumerate() {
            if place > 0 {
                self.text(separator);
            }
            // Writing to a vector cannot fail.
            let _ = write!(self.0, "{item}");
        }
        self.text("\n");
    }

    /// The start of a line.
    #[inline]
    pub fn text(&mut self, text: &str) {
        self.0.extend_from_slice(text.as_bytes());
    }
}
