//! Reads back the comments in which exported DIMACS names its variables.

use foldhash::{HashMap, HashSet};

use crate::formats::numbers::ClauseBuffer;
use crate::language::diagnostic::{Diagnostic, Fault};
use crate::language::{directive, spell};
use crate::logic::{Clause, Draft, Formula, Lit, Name, NameRef, Number, Origin, Part, SourceId, Var, Words};

pub const SIGNATURE: &str = "c twosat names, format 1";
pub const VARIABLE: &str = "c var ";
pub const HELPER: &str = "c helper ";

/// What the comments above a header say about the numbers.
#[derive(Default)]
pub struct NameTable {
    is_present: bool,
    names: Vec<(Number, Name)>,
    helpers: HashSet<Number>,
}

impl NameTable {
    pub fn is_absent(&self) -> bool {
        !self.is_present
    }

    pub fn read(&mut self, line: &str) -> Result<(), Fault> {
        self.is_present |= line.trim_end() == SIGNATURE;
        let number = |word: &str| {
            let number = word.trim().parse().ok().and_then(Number::new);
            number.ok_or_else(|| Fault::on(line, word, "expected a variable's number"))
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
    pub fn add_to(&self, buffer: &ClauseBuffer, formula: &mut Formula, source: SourceId) -> Result<(), Diagnostic> {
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
        let changed = || Diagnostic::error(CHANGED);
        let clauses: Vec<Clause> = buffer.clauses().iter().map(|clause| clause.map(&mut translate)).collect();
        let parts: Vec<Part> = Part::all(&clauses, &formula.vars).collect();
        let (mut rest, mut lines) = (clauses.as_slice(), buffer.lines());
        for part in parts {
            let mut drafted = Vec::new();
            let mut draft = Draft::new(&mut formula.vars, &mut drafted);
            let lits: Vec<Lit> = part.lits();
            match &part {
                Part::Clause(clause) => draft.clause(*clause),
                Part::AtMostOne(lits) => draft.at_most_one(lits),
            }
            let (written, line);
            (written, rest) = rest.split_at_checked(drafted.len()).ok_or_else(changed)?;
            let is_helper = |lit: &Lit| formula.vars.name(lit.var()) == NameRef::Helper;
            if lits.iter().any(is_helper) || !is_renaming(written, &drafted, is_helper) {
                return Err(changed());
            }
            line = lines.by_ref().take(drafted.len()).min().ok_or_else(changed)?;
            let words = Words::typed(&spell::clauses(&formula.vars, &drafted), "");
            let added = formula
                .add(Origin { source, line }, words, |draft| drafted.iter().for_each(|&clause| draft.clause(clause)));
            added?;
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
