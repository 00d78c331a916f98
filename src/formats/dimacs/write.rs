//! Numbers the variables, and writes the clauses as DIMACS CNF.

use std::io::{self, Write};

use super::names::{HELPER, SIGNATURE, VARIABLE};
use crate::language::spell;
use crate::logic::{Clause, Formula, Lit, NameRef, Number, Var, Vars};

/// Users' own numbers are kept unless they are this much higher than their count: other tools allocate for all.
const SLACK: usize = 10_000_000;

/// The DIMACS number of each variable: its own if it has one, then the named ones, then the helpers.
pub struct Numbering {
    numbers: Vec<u32>,
    highest: usize,
}

impl Numbering {
    pub fn new(vars: &Vars, clauses: &[Clause]) -> Self {
        let own = |var: Var| match vars.name(var) {
            NameRef::Number(number) => Some(number.get()),
            _ => None,
        };
        let keeps_own = vars.shown().filter_map(own).last().is_none_or(|highest| highest <= vars.slots() + SLACK);
        let (mut numbers, mut highest) = (vec![0; vars.slots()], 0);
        let in_clauses = clauses.iter().flat_map(|clause| clause.lits()).map(Lit::var);
        for var in vars.shown().chain(in_clauses) {
            if numbers[var.index()] == 0 {
                highest = own(var).filter(|_| keeps_own).unwrap_or(highest + 1);
                numbers[var.index()] = highest as u32;
            }
        }
        Self { numbers, highest }
    }

    /// Writes `-1 2 0` and a line end.
    pub fn write(&self, clause: Clause, out: &mut dyn Write) -> io::Result<()> {
        clause.lits().try_for_each(|lit| write!(out, "{} ", self.of(lit)))?;
        writeln!(out, "0")
    }

    fn of(&self, lit: Lit) -> i64 {
        let number = i64::from(self.numbers[lit.var().index()]);
        if lit.is_positive() { number } else { -number }
    }
}

/// Writes the clauses in force, assumptions included.
pub fn write_dimacs(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    let (vars, clauses) = (&formula.vars, formula.active_clauses());
    let numbering = Numbering::new(vars, &clauses);
    let is_plain = |(index, var): (usize, Var)| vars.name(var) == NameRef::Number(Number::at(index));
    if numbering.highest != vars.shown_count() || !vars.shown().enumerate().all(is_plain) {
        writeln!(out, "{SIGNATURE}")?;
        vars.shown().try_for_each(|var| {
            writeln!(out, "{VARIABLE}{} {}", numbering.of(var.positive()), spell::stored_name(vars, var))
        })?;
        let last_shown = vars.shown().last().map_or(0, |var| numbering.of(var.positive()));
        (last_shown + 1..=numbering.highest as i64).try_for_each(|number| writeln!(out, "{HELPER}{number}"))?;
    }
    writeln!(out, "p cnf {} {}", numbering.highest, clauses.len())?;
    clauses.iter().try_for_each(|&clause| numbering.write(clause, out))
}
