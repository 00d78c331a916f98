//! What a story tells its variables, rules and answer to, whatever they are wanted for.

use std::fmt::Display;
use std::num::NonZeroUsize;

use super::grade::Grader;
use super::judge::{Judge, Output};

use super::load::Loader;
use super::submission::{Read, Submission};
use crate::language::Diagnostic;
use crate::logic::{Clause, Draft, Line, Lit, Model, Var, Vars};

/// One case of a problem. Its variables are the indices from 0, whatever else a formula holds.
pub struct Case<'a, 'out> {
    number: NonZeroUsize,
    vars: Vars,
    purpose: Purpose<'a, 'out>,
}

/// Why a case is being read.
pub enum Purpose<'a, 'out> {
    /// For its answer. No name or sentence is built.
    Judge(&'a mut Judge<'out>),
    /// To hold somebody's output against it.
    Grade(&'a mut Judge<'out>, &'a mut Grader<'out>),
    /// For its constraints. It is not solved.
    Load(Loader<'a>),
    /// Only for faults in the input.
    Check,
    /// Only to see whether the input is of this problem.
    Recognise,
}

/// The number of a variable in a story that counts from 1.
pub fn ordinal(var: Var) -> usize {
    var.index() + 1
}

/// `yes` for a positive literal, and `no` for a negative one.
pub fn by_sign<T>(lit: Lit, yes: T, no: T) -> T {
    if lit.is_positive() { yes } else { no }
}

impl<'a, 'out> Case<'a, 'out> {
    pub fn new(number: NonZeroUsize, purpose: Purpose<'a, 'out>) -> Self {
        Self { number, vars: Vars::default(), purpose }
    }

    pub fn number(&self) -> NonZeroUsize {
        self.number
    }

    pub fn is_only_recognised(&self) -> bool {
        matches!(self.purpose, Purpose::Recognise)
    }

    /// Declares all the variables. A name is a statement, so that its negation reads well too.
    pub fn declare(&mut self, count: usize, name: impl Fn(Var) -> String) -> Result<(), Diagnostic> {
        self.vars.declare_numbers(count as u64)?;
        self.if_loading(|loader| loader.declare(count, name))
    }

    /// Declares all the variables, as `x1`, `x2`, ….
    pub fn declare_numbers(&mut self, count: usize) -> Result<(), Diagnostic> {
        self.vars.declare_numbers(count as u64)?;
        self.if_loading(|loader| loader.declare_numbers(count))
    }

    /// A constraint that `line` gives rise to.
    #[inline]
    pub fn rule(
        &mut self,
        line: Line,
        build: impl FnOnce(&mut Draft),
        sentence: impl FnOnce() -> String,
    ) -> Result<(), Diagnostic> {
        match &mut self.purpose {
            Purpose::Judge(judge) | Purpose::Grade(judge, _) => {
                build(&mut Draft::new(&mut self.vars, &mut judge.clauses))
            }
            Purpose::Load(loader) => loader.rule(line, &mut self.vars, build, &sentence())?,
            Purpose::Check | Purpose::Recognise => {}
        }
        Ok(())
    }

    /// A clause that its line spells in plain numbers, and so needs no sentence.
    #[inline]
    pub fn number_line(&mut self, line: Line, clause: Clause) -> Result<(), Diagnostic> {
        match &mut self.purpose {
            Purpose::Judge(judge) | Purpose::Grade(judge, _) => judge.clauses.push(clause),
            Purpose::Load(loader) => loader.number_line(line, clause)?,
            Purpose::Check | Purpose::Recognise => {}
        }
        Ok(())
    }

    /// Answers with `yes` if the rules can all hold, and otherwise with `no`.
    pub fn verdict(&mut self, yes: impl Display, no: impl Display) -> Result<(), Diagnostic> {
        match &mut self.purpose {
            Purpose::Judge(judge) => judge.verdict(self.vars.slots(), &yes, &no),
            Purpose::Grade(judge, grader) => {
                grader.verdict(self.number, judge.is_possible(self.vars.slots()), &yes.to_string(), &no.to_string());
            }
            Purpose::Load(_) | Purpose::Check | Purpose::Recognise => {}
        }
        Ok(())
    }

    /// Answers with what `show` makes of a model, or with `no`. `read` is the inverse of `show`.
    pub fn arrangement(
        &mut self,
        no: &str,
        show: impl FnOnce(&Model, &mut Output),
        read: impl FnOnce(&mut Submission) -> Read,
    ) -> Result<(), Diagnostic> {
        match &mut self.purpose {
            Purpose::Judge(judge) => judge.arrangement(self.vars.slots(), no, show).map(drop),
            Purpose::Grade(judge, grader) => {
                judge.forget_output();
                let is_possible = judge.arrangement(self.vars.slots(), no, show)?;
                grader.arrangement(self.number, is_possible, judge, no, read);
                Ok(())
            }
            Purpose::Load(_) | Purpose::Check | Purpose::Recognise => Ok(()),
        }
    }

    fn if_loading(&mut self, act: impl FnOnce(&mut Loader) -> Result<(), Diagnostic>) -> Result<(), Diagnostic> {
        if let Purpose::Load(loader) = &mut self.purpose { act(loader) } else { Ok(()) }
    }
}

/// The literals of the first `count` variables that hold in `model`.
pub fn choices(model: &Model, count: usize) -> impl Iterator<Item = Lit> {
    (0..count).map(|index| model.lit(Var::from_index(index)))
}
