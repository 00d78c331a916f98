//! How a line would be read, without adding it.

use super::table::{self, Spec};
use crate::language::{self, Diagnostic, Statement};
use crate::logic::{Defined, Definition, Formula, Line, Name, Ordered, Words};

/// A longer line is not read again at every key.
const MOST_BYTES: usize = 2_000;
/// Variables of a declaration that are named.
const MOST_DECLARED: usize = 3;

pub enum Preview {
    Nothing,
    Command(&'static Spec),
    /// The statement goes on after this line.
    Open,
    /// A formula of just this statement.
    Reads(Box<Formula>),
    /// A formula of the first instances of a rule, and how many it makes.
    Rule(Box<Formula>, Instances),
    Defines(Definition),
    /// The first variables of a declaration, and how many it has.
    Declares(Vec<Ordered>, usize),
    Wrong(Diagnostic),
}

#[derive(Clone, Copy)]
pub enum Instances {
    Exactly(u64),
    /// The loops are too long to run at every key.
    AtLeast(u64),
}

/// `pending` is the start of the statement, if the line goes on with one.
pub fn preview(current: &Formula, pending: Option<&str>, line: &str) -> Preview {
    if line.len() + pending.map_or(0, str::len) > MOST_BYTES {
        return Preview::Nothing;
    }
    let line = language::clean(line);
    match table::find_typed(&line).filter(|_| pending.is_none()) {
        Some(Ok((command, _))) => return Preview::Command(command),
        // A name that is still being typed is not wrong yet.
        Some(Err(fault)) => {
            let begun = table::ALL.iter().find(|command| command.name.starts_with(&line[fault.span.clone()]));
            return match begun.filter(|_| fault.span.end == line.len()) {
                Some(_) if fault.span.is_empty() => Preview::Nothing,
                Some(command) => Preview::Command(command),
                None => Preview::Wrong(fault.locate(&line, Line::FIRST)),
            };
        }
        None => {}
    }
    let mut statement = Statement::default();
    pending.into_iter().flat_map(str::lines).chain(line.lines()).for_each(|line| statement.push(line, Line::FIRST));
    if statement.is_blank() {
        return Preview::Nothing;
    }
    if statement.is_open() {
        return Preview::Open;
    }
    let mut formula = background(current, &statement);
    let known = formula.definitions().len();
    let sample = match statement.sample(&mut formula) {
        Ok(sample) => sample,
        Err(error) => return Preview::Wrong(error),
    };
    let count = formula.len() as u64 + sample.unmade;
    match formula.definitions().get(known) {
        Some(Definition { value: Defined::Variables(_), .. }) => {
            let declared = &formula.vars.all_ordered()[current.vars.all_ordered().len()..];
            match declared.iter().find(|it| current.vars.find(it.name.as_ref()).is_some()) {
                Some(taken) => refusal(current, &statement, &taken.name),
                None => Preview::Declares(declared.iter().take(MOST_DECLARED).cloned().collect(), declared.len()),
            }
        }
        Some(definition) => Preview::Defines(definition.clone()),
        None if formula.rules().is_empty() && sample.is_cut_short => Preview::Nothing,
        None if formula.rules().is_empty() => Preview::Reads(Box::new(formula)),
        None if sample.is_cut_short => Preview::Rule(Box::new(formula), Instances::AtLeast(count)),
        None => Preview::Rule(Box::new(formula), Instances::Exactly(count)),
    }
}

/// A formula without constraints, in which the statement means what it would in `current`.
fn background(current: &Formula, statement: &Statement) -> Formula {
    let mut formula = Formula::default();
    formula.vars = current.vars.only_ordered();
    for each in current.definitions().iter().filter(|each| statement.text().contains(&*each.name)) {
        let (name, value) = (each.name.clone(), each.value.clone());
        formula.define(Definition {
            name,
            value,
            words: Words::default(),
            before: formula.next_id(),
            renamings: Vec::new(),
            ..*each
        });
    }
    formula
}

/// What comes of declaring a name that is a true/false variable. The background has none of those.
fn refusal(current: &Formula, statement: &Statement, taken: &Name) -> Preview {
    let mut formula = background(current, statement);
    formula.vars.declare(taken);
    statement.sample(&mut formula).map_or_else(Preview::Wrong, |_| Preview::Nothing)
}
