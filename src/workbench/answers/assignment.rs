//! Gathers the values that an answer gives, until every variable has exactly one.

use std::cell::OnceCell;

use foldhash::HashMap;

use crate::formats::Numbering;
use crate::language::{Diagnostic, cite, closest, spell};
use crate::logic::{Bits, Lit, Model, Name, NameRef, Number, Ordered, Rank, Var, Variable, Vars};
use crate::report::words::{counted, grouped, joint};

/// Variables or values that a message lists.
const LISTED: usize = 6;

pub struct Assignment<'v> {
    pub vars: &'v Vars,
    model: Model,
    given: Bits,
    exported: OnceCell<Exported>,
    /// The variables whose names need quotes, by their spelling.
    spelled: OnceCell<HashMap<String, Variable<'v>>>,
}

/// The numbers of the DIMACS export, which another solver's answer uses.
struct Exported {
    named: HashMap<usize, Var>,
    /// That of the last variable that users see. The helpers follow it.
    highest: usize,
    helpers: usize,
}

/// `true` or `false`, in the ways that need no name beside them.
pub fn truth(word: &str) -> Option<bool> {
    match word {
        "1" | "+" => Some(true),
        "0" | "-" | "−" => Some(false),
        _ if word.eq_ignore_ascii_case("true") => Some(true),
        _ => word.eq_ignore_ascii_case("false").then_some(false),
    }
}

fn unquoted(word: &str) -> &str {
    word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(word)
}

fn spelling(vars: &Vars, variable: Variable<'_>) -> String {
    spell::of_name(variable.name(vars))
}

/// "a, b and 3 more"
fn some_of(items: impl Iterator<Item = String>, len: usize, conjunction: &str) -> String {
    let listed: String = items
        .take(LISTED)
        .enumerate()
        .map(|(place, item)| format!("{}{item}", joint(place, len, conjunction)))
        .collect();
    if len > LISTED { format!("{listed} {conjunction} {} more", grouped(len - LISTED)) } else { listed }
}

impl<'v> Assignment<'v> {
    pub fn new(vars: &'v Vars) -> Self {
        let (exported, spelled) = (OnceCell::new(), OnceCell::new());
        Self { vars, model: Model::default(), given: Bits::default(), exported, spelled }
    }

    /// The variable of exactly this name.
    pub fn find(&self, name: &str) -> Option<Variable<'v>> {
        let (vars, name) = (self.vars, Name::new(name));
        let ordered = || vars.find_ordered(&name).map(|id| Variable::Ordered(vars.ordered(id)));
        vars.find(name.as_ref()).map(Variable::Truth).or_else(ordered)
    }

    /// The variable of this name, which may have the quotes of the language.
    pub fn variable(&self, word: &str) -> Result<Variable<'v>, Diagnostic> {
        let vars = self.vars;
        let with_quotes = || {
            let all = vars.variables().map(|variable| (spelling(vars, variable), variable));
            all.filter(|(text, _)| text.contains('"')).collect()
        };
        let spelled = word.contains('"').then(|| self.spelled.get_or_init(with_quotes).get(word).copied()).flatten();
        spelled.or_else(|| self.find(word)).or_else(|| self.find(unquoted(word))).ok_or_else(|| self.unknown(word))
    }

    pub fn unknown(&self, name: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("the formula has no variable {}", cite(name)));
        let known = self.vars.texts().filter(|text| self.find(text).is_some());
        match closest(name, known) {
            Some(meant) => error.help(format!("did you mean {}?", cite(meant))),
            None => error,
        }
    }

    fn exported(&self) -> &Exported {
        self.exported.get_or_init(|| {
            let vars = self.vars;
            if vars.slots() == vars.prefix() {
                return Exported { named: HashMap::default(), highest: vars.prefix(), helpers: 0 };
            }
            let numbering = Numbering::new(vars, &[]);
            let number = |var: Var| numbering.of(var.positive()) as usize;
            let named = vars.shown().filter(|&var| !matches!(vars.name(var), NameRef::Number(_)));
            Exported {
                named: named.map(|var| (number(var), var)).collect(),
                highest: vars.shown().last().map_or(0, number),
                helpers: (0..vars.slots())
                    .filter(|&index| vars.name(Var::from_index(index)) == NameRef::Helper)
                    .count(),
            }
        })
    }

    /// `None` for a helper, and for a number that the formula skips.
    pub fn numbered(&self, digits: &str) -> Result<Option<Var>, Diagnostic> {
        let number = digits.parse().ok().and_then(Number::new).ok_or_else(|| self.unknown(digits))?;
        if let Some(var) = self.vars.find(NameRef::Number(number)) {
            return Ok(Some(var));
        }
        let Exported { named, highest, helpers } = self.exported();
        if number.get() > highest + helpers { Err(self.unknown(digits)) } else { Ok(named.get(&number.get()).copied()) }
    }

    pub fn set(&mut self, lit: Lit) -> Result<(), Diagnostic> {
        if self.given.get(lit.var().index()) && !self.model.holds(lit) {
            let variable = self.vars.bound(lit).map_or(Variable::Truth(lit.var()), |it| Variable::Ordered(it.of));
            let name = cite(&spelling(self.vars, variable));
            return Err(Diagnostic::error(format!("the answer has already given {name} another value")));
        }
        self.given.set(lit.var().index(), true);
        self.model.make_true(lit);
        Ok(())
    }

    /// Gives a variable the value that `word` spells.
    pub fn give(&mut self, variable: Variable<'_>, word: &str) -> Result<(), Diagnostic> {
        let refuse = |choices: &str| {
            let name = cite(&spelling(self.vars, variable));
            Diagnostic::error(format!("{} is no value of {name}, which is {choices}", cite(word)))
        };
        match variable {
            Variable::Truth(var) => {
                let letter = ["F", "T"].iter().position(|it| word.eq_ignore_ascii_case(it)).map(|place| place == 1);
                let value = truth(word).or(letter).ok_or_else(|| refuse("true or false"))?;
                self.set(var.is(value))
            }
            Variable::Ordered(of) => {
                let end = of.bounds.end();
                let values = (0..end.0).map(|rank| of.domain.value(Rank(rank)).to_string());
                let rank = rank_of(of, word).ok_or_else(|| refuse(&some_of(values, end.index(), "or")))?;
                (0..=end.0).map(Rank).try_for_each(|at| self.set(of.bounds.at_least(at).var().is(at <= rank)))
            }
        }
    }

    /// Gives the variables these values: in counting order, or else by the numbers of the export.
    pub fn set_in_order(&mut self, values: &[bool]) -> Result<(), Diagnostic> {
        let vars = self.vars;
        if let Some(of) = vars.all_ordered().first() {
            let (name, value) = (spelling(vars, Variable::Ordered(of)), of.domain.value(Rank::LEAST));
            let error = Diagnostic::error(format!("{} is not true or false, so the values need names", cite(&name)));
            return Err(error.help(format!("write {}", cite(&format!("{name}={value}")))));
        }
        if values.len() == vars.shown_count() {
            return vars.shown().zip(values).try_for_each(|(var, &value)| self.set(var.is(value)));
        }
        if values.len() != self.exported().highest {
            let (given, needed) = (counted(values.len(), "value"), counted(vars.shown_count(), "variable"));
            return Err(Diagnostic::error(format!("the answer has {given}, and the formula has {needed}")));
        }
        let numbering = Numbering::new(vars, &[]);
        vars.shown().try_for_each(|var| self.set(var.is(values[numbering.of(var.positive()) as usize - 1])))
    }

    pub fn finish(self) -> Result<Model, Diagnostic> {
        let Self { vars, model, given, .. } = self;
        let lacks_value = |variable: &Variable<'_>| match variable {
            Variable::Truth(var) => !given.get(var.index()),
            Variable::Ordered(of) => !of.bounds.indices().all(|index| given.get(index)),
        };
        let name = |variable| cite(&spelling(vars, variable));
        let missing = vars.variables().filter(lacks_value).count();
        if missing > 0 {
            let names = some_of(vars.variables().filter(lacks_value).map(name), missing, "and");
            return Err(Diagnostic::error(format!("the answer gives no value for {names}")));
        }
        // Only numbers can set an ordered variable's bounds one by one.
        match vars.all_ordered().iter().find(|of| !of.bounds.clauses().all(|clause| model.satisfies(clause))) {
            Some(of) => {
                Err(Diagnostic::error(format!("the numbers give {} no one value", name(Variable::Ordered(of)))))
            }
            None => Ok(model),
        }
    }
}

fn rank_of(of: &Ordered, word: &str) -> Option<Rank> {
    let (domain, end) = (&of.domain, of.bounds.end());
    if domain.names().is_empty() {
        let number: i64 = word.replace('−', "-").parse().ok()?;
        let rank = end.first_where(|rank| domain.number(rank) >= number);
        return (rank < end && domain.number(rank) == number).then_some(rank);
    }
    let spelled = || (0..end.0).map(Rank).find(|&rank| spell::value(&domain.value(rank)) == word);
    domain.rank_of_name(word).or_else(spelled).or_else(|| domain.rank_of_name(unquoted(word)))
}
