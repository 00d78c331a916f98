//! Editing and dropping a declaration, which goes by any of its variables.

use super::arguments::{Arguments, is_comment};
use super::parse::ParseResult;
use super::{Change, Command};
use crate::formats::saved::statement_line;
use crate::language::{Diagnostic, Grouping, Statement, assumption, cite, span_of, spell};
use crate::logic::{ConstraintId, Definition, DefinitionKind, Entry, Formula, Name, SourceId};
use crate::workbench::session::files::{mentions, restate};
use crate::workbench::session::{Reply, Session};

fn place_of(formula: &Formula, name: &Name) -> Option<usize> {
    formula.definitions().iter().position(|it| it.declared().iter().any(|variable| variable.name == *name))
}

/// The place of the declaration whose variable, or its stem, the arguments start with, and the text after that.
pub(super) fn named<'a>(arguments: &Arguments<'a>) -> Option<(usize, &'a str)> {
    let (formula, text) = (arguments.session.formula(), arguments.text);
    let (stem, rest) = text.split_at(text.find(|c| !spell::continues_name(c)).unwrap_or(text.len()));
    let by_name = assumption::leading_variable(arguments.line, text, formula.definitions(), &formula.vars);
    let (ordered, rest) = by_name.or_else(|| Some((formula.vars.ordered_with_stem(stem)?, rest.trim_start())))?;
    // `:drop rule 3` keeps its meaning beside a variable `rule`.
    (!rest.starts_with(|c: char| c.is_ascii_digit())).then_some((place_of(formula, &ordered.name)?, rest))
}

/// `None` if the arguments are about something else. The old comment stays unless there is a new one.
pub(super) fn edit(arguments: &Arguments<'_>) -> Option<ParseResult> {
    let (formula, line) = (arguments.session.formula(), arguments.line);
    let within = |line: &str, start| Statement::within(line, start, arguments.session.line());
    let named = named(arguments);
    if let Some((place, rest)) = named.filter(|(_, rest)| rest.is_empty() || is_comment(rest)) {
        let commented = format!(":edit {}  {rest}", formula.definitions()[place].words.text());
        return Some(Ok(match rest {
            "" => Command::DraftDeclaration(place),
            _ => Command::Change(Change::Redeclare(place, Box::new(within(&commented, ":edit ".len())))),
        }));
    }
    if named.is_none() && !arguments.text.starts_with("for ") {
        return None;
    }
    let start = span_of(line, arguments.text).start;
    let typed = within(line, start);
    Some(read(formula.definitions(), &typed).and_then(|new| {
        let place =
            named.map(|(place, _)| place).or_else(|| formula.definitions().iter().position(|it| it.overlaps(&new)));
        let place = place.ok_or_else(|| {
            arguments
                .refuse(arguments.text, "none of these variables is declared yet")
                .help("leave out `:edit` to declare them")
        })?;
        let statement = match formula.definitions()[place].words.comment().filter(|_| !typed.has_comment()) {
            Some(comment) => within(&format!("{line}  # {comment}"), start),
            None => typed,
        };
        Ok(Command::Change(Change::Redeclare(place, Box::new(statement))))
    }))
}

/// The declaration that the statement makes after the `let`s and tables among these.
fn read(earlier: &[Definition], statement: &Statement) -> Result<Definition, Diagnostic> {
    let mut read = Formula::default();
    for definition in earlier.iter().filter(|it| it.kind != DefinitionKind::Declaration) {
        read.define(Definition { before: read.next_id(), ..definition.clone() });
    }
    if mentions(statement.text(), "in") || statement.text().contains('∈') {
        statement.add_to(&mut read, SourceId::TYPED, Grouping::Conjuncts)?;
    }
    read.definitions().last().filter(|it| it.kind == DefinitionKind::Declaration).cloned().ok_or_else(|| {
        Diagnostic::error("expected a declaration, as in `:edit a, b in 1..9`")
            .help("a constraint goes by its number: `:edit 3 a < b`")
    })
}

/// The command that drops the declaration at this place.
pub(super) fn spell_drop(formula: &Formula, place: usize) -> String {
    let mut line = String::from(":drop ");
    if let Some(first) = formula.definitions()[place].declared().first() {
        spell::push_quoted(&mut line, &first.name.as_ref().to_string());
    }
    line
}

/// Refuses the newest constraint in the place of `id`, if it compares a variable that is declared below that.
pub(super) fn check_order(formula: &Formula, id: ConstraintId) -> Result<(), Diagnostic> {
    let newest = formula.next_id().index().checked_sub(1).and_then(|last| formula.get(ConstraintId::from_index(last)));
    let Some(newest) = newest else { return Ok(()) };
    let (compared, text) = (formula.vars.ordered_in(newest.clauses), spell::text(&formula.vars, &newest));
    // A comparison that always holds has no bounds, so the text counts too.
    let is_used = |name: &Name| {
        compared.iter().any(|it| it.name == *name) || {
            let name = name.as_ref().to_string();
            if name.contains('[') { text.contains(&name) } else { mentions(&text, &name) }
        }
    };
    let mut later = formula.definitions().iter().filter(|it| it.before > id).flat_map(Definition::declared);
    let Some(late) = later.find(|it| is_used(&it.name)) else { return Ok(()) };
    let error = Diagnostic::error(format!("{} is declared after {id}", cite(&late.name.as_ref().to_string())));
    Err(error.help(format!("type this as a new constraint, and `:drop {}`", id.number())))
}

impl Session {
    /// Offers the command that would write a declaration again.
    pub fn draft_declaration(&self, place: usize) -> Reply {
        Reply::Draft(format!(":edit {}", statement_line(&self.formula().definitions()[place].words)))
    }

    /// Gives a declaration a new text, and reads what uses it again. Returns its title, and any notices.
    pub(super) fn redeclare(
        &mut self,
        place: usize,
        statement: &Statement,
    ) -> Result<(Box<str>, Vec<Diagnostic>), Diagnostic> {
        let (formula, all) = (self.formula(), self.formula().definitions());
        let new = read(&all[..place], statement)?;
        let restated =
            restate(formula, self.baselines(), &[(Entry::Definition(&all[place]), Some(Entry::Definition(&new)))])?;
        Ok((new.title(), self.take_restated(restated)))
    }

    /// Drops a declaration whose variables nothing uses. Returns its title, and any notices.
    pub(super) fn undeclare(&mut self, place: usize) -> Result<(Box<str>, Vec<Diagnostic>), Diagnostic> {
        let (formula, old) = (self.formula(), &self.formula().definitions()[place]);
        // No line of the journal could name it.
        if old.declared().is_empty() {
            return Err(Diagnostic::error("a declaration goes by its variables, and this one has none"));
        }
        super::definitions::check_unused(formula, old, old.words.text())?;
        let (title, restated) = (old.title(), restate(formula, self.baselines(), &[(Entry::Definition(old), None)])?);
        Ok((title, self.take_restated(restated)))
    }
}
