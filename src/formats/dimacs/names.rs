//! Reads back the comments in which exported DIMACS names its variables.

use foldhash::{HashMap, HashSet};

use super::read::{Clauses, prioritise};
use crate::language::diagnostic::{Diagnostic, Fault};
use crate::language::{directive, spell};
use crate::logic::{Clause, Draft, Formula, Lit, Name, NameRef, Number, Origin, Part, Priority, SourceId, Var, Words};

pub const SIGNATURE: &str = "c twosat names, format 1";
pub const VARIABLE: &str = "c var ";
pub const HELPER: &str = "c helper ";
pub const SELECTOR: &str = "c selector ";

/// What the comments above a header say about the numbers.
#[derive(Default)]
pub struct NameTable {
    is_present: bool,
    names: Vec<(Number, Name)>,
    helpers: HashSet<Number>,
    selectors: HashSet<Number>,
}

impl NameTable {
    pub fn is_absent(&self) -> bool {
        !self.is_present
    }

    /// For a literal in bare numbering.
    pub fn is_selector(&self, lit: Lit) -> bool {
        self.selectors.contains(&Number::at(lit.var().index()))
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
        } else if let Some(word) = line.strip_prefix(SELECTOR).filter(|_| self.is_present) {
            self.selectors.insert(number(word)?);
        }
        Ok(())
    }

    /// Adds a constraint for each clause, one for each "at most one" that helpers spell out, and one for each selector.
    pub fn add_to(&self, read: &Clauses, formula: &mut Formula, source: SourceId) -> Result<(), Diagnostic> {
        const CHANGED: &str = "the clauses of helper variables were changed; without the `c helper` and `c selector` lines they read as they stand";
        let (buffer, first) = (&read.buffer, formula.next_id().index());
        let mut vars: HashMap<Number, Var> =
            self.names.iter().map(|(number, name)| (*number, formula.vars.declare(name))).collect();
        let mut translate = |lit: Lit| {
            let number = Number::at(lit.var().index());
            let new = || {
                // A selector that is left in a clause was its second, and is refused as a stray helper is.
                if self.helpers.contains(&number) || self.selectors.contains(&number) {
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
        let role = |place: usize| (read.priorities.get(place).copied(), read.selectors.get(&place).copied());
        // The hard clauses that a selector switches on wait for its soft unit clause, which makes them one wish.
        let mut guarded: HashMap<Var, Vec<Clause>> = HashMap::default();
        let (mut priorities, mut selected) = (Vec::new(), HashSet::default());
        for part in parts {
            let start = clauses.len() - rest.len();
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
            let (priority, selector) = role(start);
            let is_alike = (start..start + drafted.len()).all(|place| role(place) == (priority, selector));
            let is_wish = priority.is_some_and(Priority::is_wish);
            if !is_alike || is_wish && drafted.len() > 1 {
                return Err(changed());
            }
            match selector {
                Some(selector) if !selector.is_positive() && !is_wish => {
                    guarded.entry(selector.var()).or_default().extend(drafted);
                    continue;
                }
                Some(selector) if selector.is_positive() && is_wish && lits.is_empty() => {
                    let is_new = selected.insert(selector.var());
                    drafted = guarded.remove(&selector.var()).filter(|_| is_new).ok_or_else(changed)?;
                }
                Some(_) => return Err(changed()),
                None => {}
            }
            priorities.extend(priority);
            let words = Words::typed(&spell::clauses(&formula.vars, &drafted), "");
            let added = formula
                .add(Origin { source, line }, words, |draft| drafted.iter().for_each(|&clause| draft.clause(clause)));
            added?;
        }
        if !guarded.is_empty() {
            return Err(changed());
        }
        Ok(prioritise(formula, first, priorities)?)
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
