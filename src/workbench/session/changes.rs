//! The commands that change the formula.

use super::arguments::Arguments;
use super::journal::Entry;
use super::{Outcome, Reply, Session, Turn};
use crate::language::{self, Diagnostic, Grouping, Statement, span_of, spell};
use crate::logic::{Bits, ConstraintId, Formula, Line, SourceId, State};
use crate::query;
use crate::workspace::Effect;

impl Session {
    /// Assumes the literals in a text, as one step.
    pub fn assume(&mut self, text: &str) -> Result<(), Diagnostic> {
        let text = language::clean(text).replace('\n', " ");
        let lits = language::known_lits(&text, &text, &self.formula().vars)
            .map_err(|fault| fault.locate(&text, Line::FIRST))?;
        self.workspace.assume(&lits);
        self.journal.record(Entry::Command(&format!(":assume {text}")));
        Ok(())
    }

    pub(super) fn changed(&mut self, turn: Turn, effect: Effect) -> Outcome {
        let next = self.formula().next_id();
        self.fresh = match &effect {
            Effect::Added(ids) => ids.clone(),
            Effect::Edited(id) => *id..ConstraintId::from_index(id.index() + 1),
            _ => next..next,
        };
        Reply::Changed(turn, effect).into()
    }
}

pub fn switch(session: &mut Session, arguments: &Arguments<'_>, state: State) -> Result<Outcome, Diagnostic> {
    let ids = arguments.ids(arguments.text, session.formula())?;
    let effect = session.workspace.switch(&ids, state);
    Ok(session.changed(Turn::Done, effect))
}

pub fn edit(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let (word, text) = language::split_word(arguments.text);
    let [id] = arguments.ids(word, session.formula())?[..] else {
        return Err(arguments.refuse(word, "`:edit` takes one constraint at a time"));
    };
    if text.trim().is_empty() {
        return Ok(Reply::Draft(draft(session.formula(), id)).into());
    }
    let statement = Statement::within(arguments.line, span_of(arguments.line, text).start, arguments.number);
    if statement.is_blank() && statement.has_comment() {
        session.workspace.set_comment(id, &statement.comment(0..1));
        return Ok(session.changed(Turn::Done, Effect::Edited(id)));
    } else if statement.is_blank() {
        return Err(arguments.refuse(text.trim(), "the constraint's new text is missing"));
    }
    let kept = session.formula().get(id).and_then(|old| old.comment()).filter(|_| !statement.has_comment());
    let add = |formula: &mut Formula| statement.add_to(formula, SourceId::TYPED, Grouping::Whole);
    let warning = session.workspace.edit(id, kept.map(String::from).as_deref(), add)?;
    Ok(Outcome { notes: warning.into_iter().collect(), ..session.changed(Turn::Done, Effect::Edited(id)) })
}

/// The command that would leave a constraint as it is.
fn draft(formula: &Formula, id: ConstraintId) -> String {
    let Some(constraint) = formula.get(id) else { return String::new() };
    let (text, comment) = match constraint.words {
        Some(words) if words.is_prose() => {
            (spell::clauses(&formula.vars, constraint.clauses).into(), Some(words.text()))
        }
        _ => (spell::text(&formula.vars, &constraint), constraint.comment()),
    };
    format!(":edit {} {text}{}", id.number(), comment.map(|comment| format!("  # {comment}")).unwrap_or_default())
}

pub fn assume(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let lits = arguments.lits(&session.formula().vars)?;
    session.workspace.assume(&lits);
    session.changed(Turn::Done, Effect::Assumptions);
    let formula = session.formula();
    let follows = session.workspace.model().map(|_| query::consequences(&formula.instance(), formula.assumptions()));
    Ok(Reply::Assumed { follows: follows.unwrap_or_default() }.into())
}

/// A variable's name takes back either of its values.
pub fn unassume(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let formula = session.formula();
    let mut going =
        if arguments.is_empty() { formula.assumptions().to_vec() } else { arguments.lits(&formula.vars)? };
    let made: Bits = formula.assumptions().iter().map(|lit| lit.index()).collect();
    for lit in going.iter_mut().filter(|lit| !made.get(lit.index())) {
        if !lit.is_positive() || !made.get((!*lit).index()) {
            return Err(arguments.refuse(arguments.text, format!("{} is not assumed", spell::lit(&formula.vars, *lit))));
        }
        *lit = !*lit;
    }
    let going: Bits = going.iter().map(|lit| lit.index()).collect();
    let effect = session.workspace.retain_assumptions(|lit| !going.get(lit.index()));
    Ok(session.changed(Turn::Done, effect))
}

pub fn undo(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    arguments.finish()?;
    Ok(session
        .workspace
        .undo()
        .map_or(Reply::Unchanged(Turn::Undone).into(), |effect| session.changed(Turn::Undone, effect)))
}

pub fn redo(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    arguments.finish()?;
    Ok(session
        .workspace
        .redo()
        .map_or(Reply::Unchanged(Turn::Redone).into(), |effect| session.changed(Turn::Redone, effect)))
}

pub fn clear(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    arguments.finish()?;
    let effect = session.workspace.replace(Formula::default());
    Ok(session.changed(Turn::Done, effect))
}
