//! The closure algorithm in words, with its matrix.

use super::grid::Grid;
use super::input::TraceInput;
use super::state::AlgorithmState;
use super::writer::{TraceWriter, Word, say};
use crate::logic::{Bits, Lit, Var};
use crate::report::Tag;
use crate::solve::textbook::{ClosureStep, Matrix, Step};
use crate::workbench::view::layout::Size;

pub struct ClosureState {
    matrix: Matrix,
    /// The literal that paths now pass through.
    via: Option<Lit>,
    /// The cells that the last step filled in or tested, as row and column.
    highlighted: Vec<(Lit, Lit)>,
    highlight: Highlight,
    true_lits: Bits,
}

#[derive(Clone, Copy)]
enum Highlight {
    Filled,
    Tested,
    Contradictory,
}

impl ClosureState {
    pub fn new(input: &TraceInput) -> Self {
        let matrix = Matrix::new(&input.vars);
        Self { matrix, via: None, highlighted: Vec::new(), highlight: Highlight::Filled, true_lits: Bits::default() }
    }

    fn tell_via(&self, via: Lit, writer: &mut TraceWriter<'_>) {
        let grows = |&from: &Lit| self.matrix.reaches(from, via) && self.matrix.gains(from, via).next().is_some();
        say!(writer, "Let paths pass through {}. ", via);
        if self.matrix.row(via).next().is_none() {
            say!(writer, "It reaches nothing, so no row changes.");
        } else if self.matrix.row(!via).next().is_none() {
            // Every implication comes with its contrapositive, so that row is empty just when this column is.
            say!(writer, "Nothing reaches it, so no row changes.");
        } else if self.matrix.lits().iter().any(grows) {
            say!(writer, "Whatever reaches it also reaches everything in its row.");
        } else {
            say!(writer, "Whatever reaches it has everything in its row already, so no row changes.");
        }
    }

    fn tell_test(&self, var: Var, writer: &mut TraceWriter<'_>) {
        let (yes, no) = (var.positive(), var.negative());
        match (self.matrix.reaches(yes, no), self.matrix.reaches(no, yes)) {
            (true, true) => {
                say!(writer, "{} and {} reach each other, so {} can be neither true nor false.", yes, no, var)
            }
            (false, false) => {
                say!(writer, "Neither of {} and {} reaches the other, so this rules out no value.", yes, no)
            }
            (_, value) => {
                let lit = var.is(value);
                say!(writer, "{} reaches {}, but not the other way round, so {} must be {}.", !lit, lit, var, value);
            }
        }
    }

    fn tell_value(&self, lit: Lit, writer: &mut TraceWriter<'_>) {
        let var = lit.var();
        if self.matrix.reaches(!lit, lit) {
            say!(writer, "{} reaches {}, so make {} {}.", !lit, lit, var, lit.is_positive());
        } else {
            say!(writer, "{} has no value yet, and {} does not reach {}, so make it false.", var, lit, !lit);
        }
        let more: Vec<Lit> = self.matrix.row(lit).filter(|&to| to != lit && !self.true_lits.get(to.index())).collect();
        if !more.is_empty() {
            say!(writer, " What {} reaches becomes true too: {}.", lit, Word::Lits(&more));
        }
    }

    fn test(&mut self, var: Var, highlight: Highlight) {
        (self.via, self.highlight) = (None, highlight);
        self.highlighted = vec![(var.positive(), var.negative()), (var.negative(), var.positive())];
    }

    fn cell(&self, from: Lit, to: Lit) -> (Tag, &'static str) {
        let highlighted = self.highlighted.contains(&(from, to)).then_some(self.highlight);
        match (self.matrix.reaches(from, to), highlighted) {
            (true, Some(Highlight::Filled)) => (Tag::Fresh, "+"),
            (true, Some(Highlight::Tested)) => (Tag::Fresh, "[●]"),
            (true, Some(Highlight::Contradictory)) => (Tag::Bad, "[●]"),
            (false, Some(_)) => (Tag::Fresh, "[·]"),
            (true, None) if self.via == Some(from) || self.via == Some(to) => (Tag::Strong, "●"),
            (true, None) => (Tag::Plain, "●"),
            (false, None) => (Tag::Faint, "·"),
        }
    }
}

impl AlgorithmState for ClosureState {
    fn introduce(&self, writer: &mut TraceWriter<'_>) {
        say!(writer, "The closure algorithm fills in a matrix of which literal reaches which by implications, ");
        say!(writer, "letting paths pass through one more literal at a time. ");
        say!(writer, "The formula is satisfiable unless a literal and its negation reach each other.");
    }

    fn tell(&self, step: Step, writer: &mut TraceWriter<'_>) {
        let Step::Closure(step) = step else { return };
        match step {
            ClosureStep::Via(via) => self.tell_via(via, writer),
            ClosureStep::Join { from, via } => {
                let gains: Vec<Lit> = self.matrix.gains(from, via).collect();
                say!(writer, "{} reaches {}, and through it now also {}.", from, via, Word::Lits(&gains));
            }
            ClosureStep::Apart(var) | ClosureStep::Together(var) => self.tell_test(var, writer),
            ClosureStep::Value(lit) => self.tell_value(lit, writer),
        }
    }

    fn apply(&mut self, step: Step, input: &TraceInput) {
        self.highlighted.clear();
        match step {
            Step::Implications(clause) => {
                self.highlighted.extend(input.clause(clause).arcs());
                self.matrix.add_implications(input.clause(clause));
            }
            Step::Closure(ClosureStep::Via(via)) => self.via = Some(via),
            Step::Closure(ClosureStep::Join { from, via }) => {
                self.highlighted = self.matrix.gains(from, via).map(|to| (from, to)).collect();
                self.matrix.join(from, via);
            }
            Step::Closure(ClosureStep::Apart(var)) => self.test(var, Highlight::Tested),
            Step::Closure(ClosureStep::Together(var)) => self.test(var, Highlight::Contradictory),
            Step::Closure(ClosureStep::Value(lit)) => {
                self.matrix.row(lit).chain([lit]).for_each(|each| self.true_lits.set(each.index(), true));
            }
            _ => {}
        }
    }

    fn draw(&self, focus: Option<Lit>, writer: &mut TraceWriter<'_>, size: Size) {
        let column = self.highlighted.first().map(|&(_, to)| to).or(focus);
        let label = |lit: Lit| match lit {
            _ if self.true_lits.get(lit.index()) => (Tag::Good, "T"),
            _ if self.true_lits.get((!lit).index()) => (Tag::False, "F"),
            _ if self.via == Some(lit) => (Tag::Strong, "via"),
            _ => (Tag::Name, ""),
        };
        let [row, column] = [focus, column].map(|lit| lit.map(|lit| self.matrix.place(lit)));
        Grid { lits: self.matrix.lits(), row, column }.draw(writer, size, label, |from, to| self.cell(from, to));
    }
}
