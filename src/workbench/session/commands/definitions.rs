//! Editing and dropping a `let`, which goes by its name.

use super::arguments::{Arguments, after, after_rule, is_comment};
use super::parse::ParseResult;
use super::{Change, Command};
use crate::formats::saved::statement_line;
use crate::language::{Diagnostic, Fault, Grouping, Statement, cite, span_of, spell};
use crate::logic::{Definition, DefinitionKind, Entry, Formula, SourceId};
use crate::workbench::session::files::{first_user, restate};
use crate::workbench::session::{Outcome, Reply, Session};

/// The defined name that the arguments start with, perhaps after `let` or `table`, and the text after it.
pub(super) fn named<'a>(arguments: &Arguments<'a>) -> Result<Option<(&'a str, &'a str)>, Diagnostic> {
    // A `let` may be called `rule`.
    if after_rule(arguments.text).is_some_and(|rest| !rest.is_empty() && !rest.starts_with('=')) {
        return Ok(None);
    }
    let announced =
        ["let", "table"].into_iter().find_map(|word| after(word, arguments.text)).filter(|it| !it.is_empty());
    let text = announced.unwrap_or(arguments.text);
    let (name, rest) = text.split_at(text.find(|c| !spell::continues_name(c)).unwrap_or(text.len()));
    match find(arguments.session.formula(), name) {
        Ok(_) => Ok(Some((name, rest.trim()))),
        Err(_) if announced.is_none() => Ok(None),
        Err(error) => Err(arguments.locate(Fault::on(arguments.line, name, error.message.to_string()))),
    }
}

/// `rest` is what follows the name: nothing, or `= VALUE`. The old comment stays unless there is a new one.
pub(super) fn edit(arguments: &Arguments<'_>, name: &str, rest: &str) -> ParseResult {
    if rest.is_empty() {
        return Ok(Command::DraftDefinition(name.into()));
    }
    let (_, old) = find_let(arguments.session.formula(), name)?;
    let line = if is_comment(rest) {
        format!(":edit {}  {rest}", old.words.text())
    } else if rest.starts_with('=') {
        format!(":edit let {}", &arguments.line[span_of(arguments.line, name).start..])
    } else {
        let fault = Fault::on(arguments.line, rest, "expected `=` and the new value");
        return Err(arguments.locate(fault.help(format!("write it as `:edit let {name} = VALUE`"))));
    };
    let within = |line: &str| Statement::within(line, ":edit ".len(), arguments.session.line());
    let typed = within(&line);
    let statement = match old.words.comment().filter(|_| !typed.has_comment()) {
        Some(comment) => within(&format!("{line}  # {comment}")),
        None => typed,
    };
    Ok(Command::Change(Change::Redefine(name.into(), Box::new(statement))))
}

/// What a typed statement takes the name for, and its place.
fn find<'a>(formula: &'a Formula, name: &str) -> Result<(usize, &'a Definition), Diagnostic> {
    let named = formula.definitions().iter().enumerate().filter(|(_, it)| !name.is_empty() && *it.name == *name);
    let found = named.max_by_key(|(_, it)| it.kind == DefinitionKind::Table);
    found.ok_or_else(|| Diagnostic::error(format!("no `let` or table is called {}", cite(name))))
}

fn find_let<'a>(formula: &'a Formula, name: &str) -> Result<(usize, &'a Definition), Diagnostic> {
    match find(formula, name)? {
        (_, table) if table.kind == DefinitionKind::Table => {
            let error = Diagnostic::error(format!("{} is a table, whose rows are in its file", cite(name)));
            Err(error.help(format!("edit {} and `:reload`, or name another with `:table`", cite(table.words.text()))))
        }
        found => Ok(found),
    }
}

/// Refuses to drop a definition that a later statement uses. The error calls it `title`.
pub(super) fn check_unused(formula: &Formula, definition: &Definition, title: &str) -> Result<(), Diagnostic> {
    let Some(user) = first_user(formula, definition) else { return Ok(()) };
    let error = Diagnostic::error(format!("{} cannot go while {} uses it", cite(title), cite(user)));
    Err(error.help("edit or drop that first; `:list` shows its number"))
}

impl Session {
    /// Offers the command that would write a `let` again.
    pub fn draft_definition(&self, name: &str) -> Result<Outcome, Diagnostic> {
        let (_, definition) = find_let(self.formula(), name)?;
        Ok(Reply::Draft(format!(":edit {}", statement_line(&definition.words))).into())
    }

    /// Gives a `let` a new text, and reads what uses it again. Returns any notices.
    pub(super) fn redefine(&mut self, name: &str, statement: &Statement) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (formula, mut read) = (self.formula(), Formula::default());
        let (place, old) = find_let(formula, name)?;
        for earlier in formula.definitions()[..place].iter().filter(|it| it.name != old.name) {
            read.define(Definition { before: read.next_id(), ..earlier.clone() });
        }
        statement.add_to(&mut read, SourceId::TYPED, Grouping::Conjuncts)?;
        let new = read.definitions().last().filter(|new| new.name == old.name);
        let new = new.ok_or_else(|| Diagnostic::error(format!("expected `let {name} = VALUE`")))?;
        let restated = restate(formula, self.baselines(), &[(Entry::Definition(old), Some(Entry::Definition(new)))])?;
        Ok(self.take_restated(restated))
    }

    /// Drops a `let` or a table that nothing uses. Returns any notices.
    pub(super) fn undefine(&mut self, name: &str) -> Result<Vec<Diagnostic>, Diagnostic> {
        let formula = self.formula();
        let (_, definition) = find(formula, name)?;
        check_unused(formula, definition, name)?;
        let restated = restate(formula, self.baselines(), &[(Entry::Definition(definition), None)])?;
        Ok(self.take_restated(restated))
    }
}
