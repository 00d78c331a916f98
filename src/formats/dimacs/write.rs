//! Numbers the variables, and writes the clauses as DIMACS CNF or WCNF.

use std::fmt::Display;
use std::io::{self, Write};

use super::names::{HELPER, SELECTOR, SIGNATURE, VARIABLE};
use super::weights;
use crate::language::spell;
use crate::logic::{Clause, Constraint, Formula, Lit, NameRef, Number, Priority, State, Var, Vars};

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

    pub fn of(&self, lit: Lit) -> i64 {
        let number = i64::from(self.numbers[lit.var().index()]);
        if lit.is_positive() { number } else { -number }
    }

    /// Whether the variables are just `x1`, `x2`, …, and so need no names.
    fn is_plain(&self, vars: &Vars) -> bool {
        let is_own = |(index, var): (usize, Var)| vars.name(var) == NameRef::Number(Number::at(index));
        self.highest == vars.shown_count() && vars.shown().enumerate().all(is_own)
    }

    fn write_names(&self, vars: &Vars, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{SIGNATURE}")?;
        vars.shown()
            .try_for_each(|var| writeln!(out, "{VARIABLE}{} {}", self.of(var.positive()), stored_name(vars, var)))?;
        let last_shown = vars.shown().last().map_or(0, |var| self.of(var.positive()));
        (last_shown + 1..=self.highest as i64).try_for_each(|number| writeln!(out, "{HELPER}{number}"))
    }
}

/// A bound reads back as a true/false variable that is named as chains name it: `"art>=wed"`.
fn stored_name(vars: &Vars, var: Var) -> String {
    let Some(bound) = vars.bound(var.positive()) else { return spell::stored_name(vars, var) };
    let (mut name, mut quoted) = (bound.to_string(), String::new());
    while vars.find(NameRef::Text(&name)).is_some() {
        name.push('\'');
    }
    spell::push_quoted(&mut quoted, &name);
    quoted
}

/// Writes the clauses in force, assumptions and ranges included.
pub fn write_dimacs(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    let (vars, clauses) = (&formula.vars, formula.active_clauses());
    let numbering = Numbering::new(vars, &clauses);
    if !numbering.is_plain(vars) {
        numbering.write_names(vars, out)?;
    }
    writeln!(out, "p cnf {} {}", numbering.highest, clauses.len())?;
    clauses.iter().try_for_each(|&clause| numbering.write(clause, out))
}

/// Writes WCNF in the form of 2022: the wishes that are on as soft clauses, and all that is in force as hard ones.
///
/// A wish of several clauses is a soft selector variable, which implies each of them.
pub fn write_wcnf(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    let (vars, on) = (&formula.vars, || formula.constraints().filter(|constraint| constraint.state == State::On));
    let ranges = vars.all_ordered().iter().flat_map(|ordered| ordered.bounds.clauses());
    let given: Vec<Clause> = formula.assumptions().iter().copied().map(Clause::unit).chain(ranges).collect();
    let clauses: Vec<Clause> = on().flat_map(written).chain(given.iter().copied()).collect();
    let numbering = Numbering::new(vars, &clauses);
    let needs_selector =
        |constraint: &Constraint<'_>| constraint.priority.is_wish() && written(*constraint).count() > 1;
    let selectors = numbering.highest + 1..=numbering.highest + on().filter(needs_selector).count();
    // With no header, only names tell of variables past the last that is used.
    let used = clauses.iter().flat_map(|clause| clause.lits()).map(|lit| numbering.of(lit).abs()).max();
    writeln!(out, "{}", weights::SIGNATURE)?;
    if !numbering.is_plain(vars) || !selectors.is_empty() || used.unwrap_or(0) < numbering.highest as i64 {
        numbering.write_names(vars, out)?;
        selectors.into_iter().try_for_each(|number| writeln!(out, "{SELECTOR}{number}"))?;
    }
    let mut write = |lead: &dyn Display, clause: Clause| {
        write!(out, "{lead} ")?;
        numbering.write(clause, out)
    };
    let mut selector = numbering.highest;
    for constraint in on() {
        match constraint.priority {
            Priority::Wish(weight) if needs_selector(&constraint) => {
                selector += 1;
                written(constraint).try_for_each(|clause| write(&format_args!("h -{selector}"), clause))?;
                write(&format_args!("{weight} {selector}"), Clause::EMPTY)?;
            }
            Priority::Wish(weight) => written(constraint).try_for_each(|clause| write(&weight, clause))?,
            Priority::Must | Priority::Plain(_) => written(constraint).try_for_each(|clause| write(&'h', clause))?,
        }
    }
    given.into_iter().try_for_each(|clause| write(&'h', clause))
}

/// A constraint's clauses, without those that only mention a variable, unless it has no others.
fn written(constraint: Constraint<'_>) -> impl Iterator<Item = Clause> {
    let binding = constraint.clauses.iter().filter(|clause| !clause.is_tautology());
    let stand_in = constraint.clauses.first().filter(|_| binding.clone().next().is_none());
    binding.chain(stand_in).copied()
}
