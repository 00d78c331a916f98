//! The commands that take a variable by its name, or several by their stem: `:list` and `:rename`.

use super::arguments::Arguments;
use super::parse::ParseResult;
use super::{Change, Command};
use crate::language::directive::{WrittenLit, literals_after, unknown_variable};
use crate::language::{Diagnostic, ErrorKind, Fault, cite, span_of, spell};
use crate::logic::{Bits, Name, NameRef, Renaming, Variable, Vars};

fn exists(vars: &Vars, name: &Name) -> bool {
    vars.find(name.as_ref()).is_some() || vars.find_ordered(name).is_some()
}

/// Whether the name, which `text` spells, is a stem. It must be that or a variable.
fn is_stem(arguments: &Arguments<'_>, text: &str, name: &Name) -> Result<bool, Diagnostic> {
    let vars = &arguments.session.formula().vars;
    if exists(vars, name) {
        Ok(false)
    } else if vars.variables().any(|it| it.name(vars).indices_after(name).is_some()) {
        Ok(true)
    } else {
        Err(arguments.locate(unknown_variable(arguments.line, span_of(arguments.line, text), name.as_ref(), vars)))
    }
}

/// The names that are the arguments, with their spellings.
fn names<'a>(arguments: &Arguments<'a>) -> Result<Vec<(Name, &'a str)>, Diagnostic> {
    let (line, definitions) = (arguments.line, arguments.session.formula().definitions());
    let written = literals_after(definitions, line, arguments.rest()).map_err(|fault| arguments.locate(fault))?;
    let named = |it: WrittenLit| match &line[it.span] {
        // A lone word is itself, even if a `let` gives it a number.
        word if spell::is_bare(word) && !word.contains('[') => (Name::new(word), word),
        text => (it.name, text),
    };
    match written.iter().find(|it| !it.is_positive) {
        Some(negated) => Err(arguments.refuse(&line[negated.span.clone()], "expected a name, with no negation")),
        None => Ok(written.into_iter().map(named).collect()),
    }
}

/// `not_numbers` is why the arguments are no constraints' numbers.
pub(super) fn list(arguments: &Arguments<'_>, not_numbers: Diagnostic) -> ParseResult {
    let is_named = !arguments.text.starts_with(|c: char| c.is_ascii_digit());
    let Some([(name, text)]) = names(arguments).ok().filter(|_| is_named).and_then(|it| <[_; 1]>::try_from(it).ok())
    else {
        return Err(not_numbers);
    };
    // A label has been told its numbers already.
    let is_label = not_numbers.kind == ErrorKind::UnknownConstraint;
    let is_stem = is_stem(arguments, text, &name).map_err(|error| if is_label { not_numbers } else { error })?;
    let formula = arguments.session.formula();
    let is_meant = |own: NameRef<'_>| if is_stem { own.indices_after(&name).is_some() } else { own == name.as_ref() };
    let slots = slots_where(&formula.vars, is_meant);
    let users = formula.constraints().filter(|it| super::rename::uses(it, &slots));
    Ok(Command::ListEach(users.map(|it| it.id).collect()))
}

/// The variables with such a name, and the bounds of the ordered ones.
pub(super) fn slots_where(vars: &Vars, is_meant: impl Fn(NameRef<'_>) -> bool) -> Bits {
    let slots = vars.variables().filter(|&it| is_meant(it.name(vars))).flat_map(|it| match it {
        Variable::Truth(var) => var.index()..var.index() + 1,
        Variable::Ordered(ordered) => ordered.bounds.indices(),
    });
    slots.collect()
}

pub(super) fn rename(arguments: Arguments<'_>) -> ParseResult {
    let expected = || arguments.refuse(arguments.text, "expected a variable, and then its new name");
    if arguments.is_empty() {
        return Err(expected());
    }
    let [(old, old_text), (new, new_text)] = <[_; 2]>::try_from(names(&arguments)?).map_err(|_| expected())?;
    let renaming = Renaming { is_stem: is_stem(&arguments, old_text, &old)?, old, new };
    let formula = arguments.session.formula();
    let (vars, new) = (&formula.vars, renaming.new.as_ref().to_string());
    let refuse = |part: &str, why: String| Err(arguments.locate(Fault::on(arguments.line, part, why)));
    let mut new_names = vars.variables().filter_map(|it| renaming.apply(it.name(vars)));
    if let Some(taken) = new_names.find(|name| exists(vars, name)) {
        refuse(new_text, format!("there is a variable {} already", cite(&taken.as_ref().to_string())))
    } else if formula.definitions().iter().any(|it| *it.name == new) {
        refuse(new_text, format!("{} is the name of a `let` or a table", cite(&new)))
    } else if let Some(of) = vars.ordered_with_value(&new) {
        refuse(new_text, format!("{} is a value of {}", cite(&new), cite(&of.name.as_ref().to_string())))
    } else if renaming.is_stem && (!spell::is_bare(&new) || new.contains('[')) {
        refuse(new_text, format!("{} is the stem of names with indices, and a stem is one plain word", cite(old_text)))
    } else if vars.is_in_prefix(&renaming.old) && !renaming.is_stem {
        refuse(old_text, format!("{} keeps its name: a file declares it by its number", cite(old_text)))
    } else {
        Ok(Command::Change(Change::Rename(renaming)))
    }
}
