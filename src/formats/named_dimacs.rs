//! DIMACS that keeps names, in comments: how it is written, and how those comments are read back.

use std::io::{self, Write};

use foldhash::{HashMap, HashSet};

use super::sheet::Sheet;
use crate::language::diagnostic::{Fault, span_of};
use crate::language::{directive, spell};
use crate::logic::{Clause, Draft, Formula, Lit, Name, NameRef, Number, Origin, Part, SourceId, Var, Vars, Words};

const SIGNATURE: &str = "c twosat names, format 1";
const VARIABLE: &str = "c var ";
const HELPER: &str = "c helper ";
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
            writeln!(out, "{VARIABLE}{} {}", numbering.of(var.positive()), spell::name(vars, var))
        })?;
        let last_shown = vars.shown().last().map_or(0, |var| numbering.of(var.positive()));
        (last_shown + 1..=numbering.highest as i64).try_for_each(|number| writeln!(out, "{HELPER}{number}"))?;
    }
    writeln!(out, "p cnf {} {}", numbering.highest, clauses.len())?;
    clauses.iter().try_for_each(|&clause| numbering.write(clause, out))
}

/// What the comments above a header say about the numbers.
#[derive(Default)]
pub struct Legend {
    is_present: bool,
    names: Vec<(Number, Name)>,
    helpers: HashSet<Number>,
}

impl Legend {
    pub fn is_absent(&self) -> bool {
        !self.is_present
    }

    pub fn read(&mut self, line: &str) -> Result<(), Fault> {
        self.is_present |= line.trim_end() == SIGNATURE;
        let number = |word: &str| {
            let number = word.trim().parse().ok().and_then(Number::new);
            number.ok_or_else(|| Fault::new(span_of(line, word), "expected a variable's number"))
        };
        if let Some((word, name)) =
            line.strip_prefix(VARIABLE).and_then(|rest| rest.split_once(' ')).filter(|_| self.is_present)
        {
            let name = directive::literals(line, name.trim_end())?.swap_remove(0).name;
            self.names.push((number(word)?, name));
        } else if let Some(word) = line.strip_prefix(HELPER).filter(|_| self.is_present) {
            self.helpers.insert(number(word)?);
        }
        Ok(())
    }

    /// Adds a constraint for each clause, and one for each "at most one" that helpers spell out.
    pub fn add_to(&self, sheet: &Sheet, formula: &mut Formula, source: SourceId) -> Result<(), String> {
        const CHANGED: &str =
            "the clauses of helper variables were changed; without the `c helper` lines they read as they stand";
        let mut vars: HashMap<Number, Var> =
            self.names.iter().map(|(number, name)| (*number, formula.vars.declare(name))).collect();
        let mut translate = |lit: Lit| {
            let number = Number::at(lit.var().index());
            let new = || {
                if self.helpers.contains(&number) {
                    formula.vars.helper()
                } else {
                    formula.vars.intern(&Name::Number(number))
                }
            };
            vars.entry(number).or_insert_with(new).is(lit.is_positive())
        };
        let clauses: Vec<Clause> = sheet.clauses().iter().map(|clause| clause.map(&mut translate)).collect();
        let parts: Vec<Part> = Part::all(&clauses, &formula.vars).collect();
        let (mut rest, mut lines) = (clauses.as_slice(), sheet.lines());
        for part in parts {
            let mut drafted = Vec::new();
            let mut draft = Draft::new(&mut formula.vars, &mut drafted);
            let lits: Vec<Lit> = part.lits();
            match &part {
                Part::Clause(clause) => draft.clause(*clause),
                Part::AtMostOne(lits) => draft.at_most_one(lits),
            }
            let (written, line);
            (written, rest) = rest.split_at_checked(drafted.len()).ok_or(CHANGED)?;
            let is_helper = |lit: &Lit| formula.vars.name(lit.var()) == NameRef::Helper;
            if lits.iter().any(is_helper) || !is_renaming(written, &drafted, is_helper) {
                return Err(CHANGED.into());
            }
            line = lines.by_ref().take(drafted.len()).min().ok_or(CHANGED)?;
            let words = Words::typed(&spell::clauses(&formula.vars, &drafted), "");
            let added = formula
                .add(Origin { source, line }, words, |draft| drafted.iter().for_each(|&clause| draft.clause(clause)));
            added.map_err(|overflow| overflow.to_string())?;
        }
        Ok(())
    }
}

/// Whether the two lists of clauses differ only in which helpers they use.
fn is_renaming(written: &[Clause], drafted: &[Clause], is_helper: impl Fn(&Lit) -> bool) -> bool {
    let shape = |clauses: &[Clause]| -> Vec<Result<Lit, (usize, bool)>> {
        let mut helpers: HashMap<Var, usize> = HashMap::default();
        let mut place = |lit: Lit| {
            let next = helpers.len();
            (*helpers.entry(lit.var()).or_insert(next), lit.is_positive())
        };
        clauses
            .iter()
            .flat_map(|clause| clause.lits())
            .map(|lit| if is_helper(&lit) { Err(place(lit)) } else { Ok(lit) })
            .collect()
    };
    shape(written) == shape(drafted)
}
