//! The closure algorithm in words, with its matrix.

use super::board::Board;
use super::cast::Cast;
use super::grid::Grid;
use super::voice::{Voice, Word, say};
use crate::logic::{Bits, Lit, Var};
use crate::report::Tag;
use crate::report::layout::Size;
use crate::solve::textbook::{ClosureStep, Matrix, Step};

pub struct Reach {
    matrix: Matrix,
    /// The literal that paths now pass through.
    via: Option<Lit>,
    /// The cells that the last step filled in or tested, as row and column.
    at_work: Vec<(Lit, Lit)>,
    work: Work,
    true_lits: Bits,
}

#[derive(Clone, Copy)]
enum Work {
    Filled,
    Tested,
    Contradictory,
}

impl Reach {
    pub fn new(cast: &Cast) -> Self {
        let matrix = Matrix::new(&cast.vars);
        Self { matrix, via: None, at_work: Vec::new(), work: Work::Filled, true_lits: Bits::default() }
    }

    fn tell_via(&self, via: Lit, voice: &mut Voice<'_>) {
        let grows = |&from: &Lit| self.matrix.reaches(from, via) && self.matrix.gains(from, via).next().is_some();
        say!(voice, "Let paths pass through {}. ", via);
        if self.matrix.row(via).next().is_none() {
            say!(voice, "It reaches nothing, so no row changes.");
        } else if self.matrix.row(!via).next().is_none() {
            // Every implication comes with its contrapositive, so that row is empty just when this column is.
            say!(voice, "Nothing reaches it, so no row changes.");
        } else if self.matrix.lits().iter().any(grows) {
            say!(voice, "Whatever reaches it also reaches everything in its row.");
        } else {
            say!(voice, "Whatever reaches it has everything in its row already, so no row changes.");
        }
    }

    fn tell_test(&self, var: Var, voice: &mut Voice<'_>) {
        let (yes, no) = (var.positive(), var.negative());
        match (self.matrix.reaches(yes, no), self.matrix.reaches(no, yes)) {
            (true, true) => {
                say!(voice, "{} and {} reach each other, so {} can be neither true nor false.", yes, no, var)
            }
            (false, false) => {
                say!(voice, "Neither of {} and {} reaches the other, so this rules out no value.", yes, no)
            }
            (_, value) => {
                let lit = var.is(value);
                say!(voice, "{} reaches {}, but not the other way round, so {} must be {}.", !lit, lit, var, value);
            }
        }
    }

    fn tell_value(&self, lit: Lit, voice: &mut Voice<'_>) {
        let var = lit.var();
        if self.matrix.reaches(!lit, lit) {
            say!(voice, "{} reaches {}, so make {} {}.", !lit, lit, var, lit.is_positive());
        } else {
            say!(voice, "{} has no value yet, and {} does not reach {}, so make it false.", var, lit, !lit);
        }
        let more: Vec<Lit> = self.matrix.row(lit).filter(|&to| to != lit && !self.true_lits.get(to.index())).collect();
        if !more.is_empty() {
            say!(voice, " What {} reaches becomes true too: {}.", lit, Word::Lits(&more));
        }
    }

    fn test(&mut self, var: Var, work: Work) {
        (self.via, self.work) = (None, work);
        self.at_work = vec![(var.positive(), var.negative()), (var.negative(), var.positive())];
    }

    fn cell(&self, from: Lit, to: Lit) -> (Tag, &'static str) {
        let at_work = self.at_work.contains(&(from, to)).then_some(self.work);
        match (self.matrix.reaches(from, to), at_work) {
            (true, Some(Work::Filled)) => (Tag::Fresh, "+"),
            (true, Some(Work::Tested)) => (Tag::Fresh, "[●]"),
            (true, Some(Work::Contradictory)) => (Tag::Bad, "[●]"),
            (false, Some(_)) => (Tag::Fresh, "[·]"),
            (true, None) if self.via == Some(from) || self.via == Some(to) => (Tag::Strong, "●"),
            (true, None) => (Tag::Plain, "●"),
            (false, None) => (Tag::Faint, "·"),
        }
    }
}

impl Board for Reach {
    fn introduce(&self, voice: &mut Voice<'_>) {
        say!(voice, "The closure algorithm fills in a matrix of which literal reaches which by implications, ");
        say!(voice, "letting paths pass through one more literal at a time. ");
        say!(voice, "The formula is satisfiable unless a literal and its negation reach each other.");
    }

    fn tell(&self, step: Step, voice: &mut Voice<'_>) {
        let Step::Closure(step) = step else { return };
        match step {
            ClosureStep::Via(via) => self.tell_via(via, voice),
            ClosureStep::Join { from, via } => {
                let gains: Vec<Lit> = self.matrix.gains(from, via).collect();
                say!(voice, "{} reaches {}, and through it now also {}.", from, via, Word::Lits(&gains));
            }
            ClosureStep::Apart(var) | ClosureStep::Together(var) => self.tell_test(var, voice),
            ClosureStep::Value(lit) => self.tell_value(lit, voice),
        }
    }

    fn apply(&mut self, step: Step, cast: &Cast) {
        self.at_work.clear();
        match step {
            Step::Implications(clause) => {
                self.at_work.extend(cast.clause(clause).arcs());
                self.matrix.add_implications(cast.clause(clause));
            }
            Step::Closure(ClosureStep::Via(via)) => self.via = Some(via),
            Step::Closure(ClosureStep::Join { from, via }) => {
                self.at_work = self.matrix.gains(from, via).map(|to| (from, to)).collect();
                self.matrix.join(from, via);
            }
            Step::Closure(ClosureStep::Apart(var)) => self.test(var, Work::Tested),
            Step::Closure(ClosureStep::Together(var)) => self.test(var, Work::Contradictory),
            Step::Closure(ClosureStep::Value(lit)) => {
                self.matrix.row(lit).chain([lit]).for_each(|each| self.true_lits.set(each.index(), true));
            }
            _ => {}
        }
    }

    fn draw(&self, focus: Option<Lit>, voice: &mut Voice<'_>, size: Size) {
        let column = self.at_work.first().map(|&(_, to)| to).or(focus);
        let label = |lit: Lit| match lit {
            _ if self.true_lits.get(lit.index()) => (Tag::Good, "T"),
            _ if self.true_lits.get((!lit).index()) => (Tag::False, "F"),
            _ if self.via == Some(lit) => (Tag::Strong, "via"),
            _ => (Tag::Name, ""),
        };
        let [row, column] = [focus, column].map(|lit| lit.map(|lit| self.matrix.place(lit)));
        Grid { lits: self.matrix.lits(), row, column }.draw(voice, size, label, |from, to| self.cell(from, to));
    }
}
