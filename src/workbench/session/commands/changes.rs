//! The commands that change the formula. The journal holds each as a line that makes it again.

use super::{Command, declarations};
use crate::language::{self, Diagnostic, Edition, Grouping, Statement, directive, spell};
use crate::logic::{Bits, ConstraintId, Formula, Line, Lit, Model, Priority, Renaming, SourceId, State, Var, Weight};
use crate::optimise::Fix;
use crate::query;
use crate::workbench::session::journal::Entry;
use crate::workbench::session::slips::Typed;
use crate::workbench::session::{HistoryMove, Outcome, Query, Reply, Session};
use crate::workspace::Effect;

#[derive(Clone, Debug)]
pub enum Change {
    Switch(Vec<ConstraintId>, State),
    Prioritise(Vec<ConstraintId>, PriorityChange),
    /// The statement stands [within](Statement::within) the command's line. A blank one changes only the comment.
    Edit(ConstraintId, Box<Statement>),
    /// The same for the rule at this place of the formula.
    EditRule(usize, Box<Statement>),
    /// By its number among the rules that made no instance.
    DropEmptyRule(usize),
    /// Rewrites the `let` of this name.
    Redefine(Box<str>, Box<Statement>),
    Undefine(Box<str>),
    /// Rewrites the declaration at this place among the definitions.
    Redeclare(usize, Box<Statement>),
    Undeclare(usize),
    Rename(Renaming),
    Assume(Vec<Lit>),
    Unassume(Vec<Lit>),
    Undo,
    Redo,
    Clear,
}

/// What is to become of a constraint's priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PriorityChange {
    Must,
    /// This and the next keep the weight. A must gets the default.
    Plain,
    Wish,
    /// A must stays as it is.
    Weight(Weight),
}

impl PriorityChange {
    fn applied_to(self, old: Priority) -> Priority {
        let kept = old.weight().unwrap_or(Weight::ONE);
        match (self, old) {
            (Self::Must, _) | (Self::Weight(_), Priority::Must) => Priority::Must,
            (Self::Plain, _) => Priority::Plain(kept),
            (Self::Wish, _) => Priority::Wish(kept),
            (Self::Weight(weight), Priority::Plain(_)) => Priority::Plain(weight),
            (Self::Weight(weight), Priority::Wish(_)) => Priority::Wish(weight),
        }
    }
}

impl Change {
    /// A line that reads back as this change.
    pub fn spell(&self, formula: &Formula) -> String {
        let with =
            |command: &str, lits: &[Lit]| format!("{command} {}", spell::assumptions(formula, lits)).trim_end().into();
        match self {
            Self::Switch(ids, State::On) => format!(":on{}", numbers(ids)),
            Self::Switch(ids, State::Off) => format!(":off{}", numbers(ids)),
            Self::Switch(ids, State::Dropped) => format!(":drop{}", numbers(ids)),
            Self::Prioritise(ids, PriorityChange::Must) => format!(":keep{}", numbers(ids)),
            Self::Prioritise(ids, PriorityChange::Plain) => format!(":plain{}", numbers(ids)),
            Self::Prioritise(ids, PriorityChange::Wish) => format!(":wish{}", numbers(ids)),
            Self::Prioritise(ids, PriorityChange::Weight(weight)) => format!(":weigh{} {weight}", numbers(ids)),
            Self::Edit(_, statement)
            | Self::EditRule(_, statement)
            | Self::Redefine(_, statement)
            | Self::Redeclare(_, statement) => statement.text().into(),
            Self::DropEmptyRule(number) => format!(":drop empty {number}"),
            Self::Undefine(name) => format!(":drop let {name}"),
            Self::Undeclare(place) => declarations::spell_drop(formula, *place),
            Self::Rename(Renaming { old, new, .. }) => {
                let mut line = String::from(":rename ");
                spell::push_quoted(&mut line, &old.as_ref().to_string());
                line.push(' ');
                spell::push_quoted(&mut line, &new.as_ref().to_string());
                line
            }
            Self::Assume(lits) => with(":assume", lits),
            Self::Unassume(lits) => with(":unassume", lits),
            Self::Undo => ":undo".into(),
            Self::Redo => ":redo".into(),
            Self::Clear => ":clear".into(),
        }
    }

    /// The lowest edition that reads `line`, which gave this change.
    fn edition(&self, line: &str) -> Edition {
        match self {
            Self::Edit(_, statement) => statement.edition(),
            Self::Prioritise(..) | Self::EditRule(..) | Self::DropEmptyRule(_) | Self::Rename(_) => Edition::Second,
            Self::Redefine(..) | Self::Undefine(_) | Self::Redeclare(..) | Self::Undeclare(_) => Edition::Second,
            _ => directive::edition(language::split_word(line.trim()).1),
        }
    }
}

/// ` 1 3-7`: a whole rule takes two numbers.
fn numbers(ids: &[ConstraintId]) -> String {
    let spell = |run: &[ConstraintId]| match run {
        [first, _, .., last] => format!(" {}-{}", first.number(), last.number()),
        _ => run.iter().map(|id| format!(" {}", id.number())).collect(),
    };
    ids.chunk_by(|a, b| a.number() + 1 == b.number()).map(spell).collect()
}

impl Session {
    /// Makes a change, and journals `line` for it.
    pub fn change(&mut self, change: &Change, line: &str) -> Result<Outcome, Vec<Diagnostic>> {
        let (revision, mut notes) = (self.workspace.revision(), Vec::new());
        let workspace = &mut self.workspace;
        let (turn, effect) = match change {
            Change::Switch(ids, state) => (HistoryMove::Done, Some(workspace.switch(ids, *state))),
            Change::Prioritise(ids, change) => {
                let changes = ids.iter().map(|&id| (id, change.applied_to(workspace.formula().priority(id)))).collect();
                (HistoryMove::Done, Some(workspace.set_priorities(changes).map_err(|overflow| vec![overflow.into()])?))
            }
            Change::Edit(id, statement) => {
                notes.extend(self.edit(*id, statement)?);
                (HistoryMove::Done, Some(Effect::Edited(*id)))
            }
            Change::EditRule(place, statement) => {
                let (effect, warnings) = self.edit_rule(*place, statement)?;
                notes.extend(warnings);
                (HistoryMove::Done, Some(effect))
            }
            Change::DropEmptyRule(number) => {
                notes.extend(self.drop_empty_rule(*number).map_err(|error| vec![error])?);
                (HistoryMove::Done, Some(Effect::DroppedEmptyRule))
            }
            Change::Redefine(name, statement) => {
                notes.extend(self.redefine(name, statement).map_err(|error| vec![error])?);
                (HistoryMove::Done, Some(Effect::Redefined(name.clone())))
            }
            Change::Undefine(name) => {
                notes.extend(self.undefine(name).map_err(|error| vec![error])?);
                (HistoryMove::Done, Some(Effect::Undefined(name.clone())))
            }
            Change::Redeclare(place, statement) => {
                let title;
                (title, notes) = self.redeclare(*place, statement).map_err(|error| vec![error])?;
                (HistoryMove::Done, Some(Effect::Redefined(title)))
            }
            Change::Undeclare(place) => {
                let title;
                (title, notes) = self.undeclare(*place).map_err(|error| vec![error])?;
                (HistoryMove::Done, Some(Effect::Undefined(title)))
            }
            Change::Rename(renaming) => {
                self.rename(renaming).map_err(|error| vec![error])?;
                (HistoryMove::Done, Some(Effect::Renamed(renaming.clone())))
            }
            Change::Assume(lits) => {
                workspace.assume(lits);
                (HistoryMove::Done, Some(Effect::Assumptions))
            }
            Change::Unassume(lits) => {
                let going: Bits = lits.iter().map(|lit| lit.index()).collect();
                (HistoryMove::Done, Some(workspace.retain_assumptions(|lit| !going.get(lit.index()))))
            }
            Change::Undo => (HistoryMove::Undone, workspace.undo()),
            Change::Redo => (HistoryMove::Redone, workspace.redo()),
            Change::Clear => (HistoryMove::Done, Some(workspace.replace(Formula::default()))),
        };
        if self.workspace.revision() != revision {
            self.journal.record(Entry::Command(line, change.edition(line)));
            if turn == HistoryMove::Done {
                self.workspace.name_step(language::cite(line.trim()));
            }
        }
        let is_assuming = matches!(change, Change::Assume(_));
        if effect == Some(Effect::Assumptions) {
            self.kept.get_mut().assumptions_changed(revision, &self.workspace, is_assuming);
        }
        let outcome = effect.map_or(Reply::Unchanged(turn).into(), |effect| self.changed(turn, effect));
        if is_assuming {
            return Ok(Reply::Assumed { follows: self.kept.get_mut().follows(&self.workspace) }.into());
        }
        Ok(Outcome { notes, ..outcome })
    }

    /// Returns the warnings, or else the errors.
    fn edit(&mut self, id: ConstraintId, statement: &Statement) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        if statement.is_blank() {
            self.workspace.set_comment(id, &statement.comment(0..1));
            return Ok(Vec::new());
        }
        let kept = self.formula().get(id).and_then(|old| old.comment()).filter(|_| !statement.has_comment());
        let kept = kept.map(String::from);
        let strictness = self.strictness();
        let clauses = self.formula().get(id).map_or(&[][..], |old| old.clauses);
        let replaced: Vec<Var> = clauses.iter().flat_map(|clause| clause.lits()).map(Lit::var).collect();
        let statement = &statement.or_label(self.formula().get(id).as_ref().and_then(spell::label));
        let priority = (!statement.has_priority()).then(|| self.formula().priority(id));
        let add = |formula: &mut Formula| {
            let first_new = formula.vars.slots();
            let added = statement.add_to(formula, SourceId::TYPED, Grouping::Whole);
            let mut warnings = added.map_err(|error| vec![error])?;
            declarations::check_order(formula, id).map_err(|error| vec![error])?;
            let typed = Typed { statement, vars: &formula.vars, first_new, replaced: &replaced, strictness };
            warnings.append(&mut typed.slips(&mut self.names_left));
            strictness.check(warnings)
        };
        self.workspace.edit(id, kept.as_deref(), priority, add)
    }

    /// Offers the command that would leave a constraint as it is.
    pub fn draft(&self, id: ConstraintId) -> Reply {
        let vars = &self.formula().vars;
        let Some(constraint) = self.formula().get(id) else { return Reply::Draft(String::new()) };
        let (text, comment) = match constraint.words {
            Some(words) if words.is_prose() => {
                (spell::clauses(vars, constraint.clauses).into(), Some(words.text().into()))
            }
            _ => (spell::text(vars, &constraint), constraint.comment()),
        };
        let text = spell::with_priority(&text, constraint.priority);
        let comment = comment.map(|comment| format!("  # {comment}")).unwrap_or_default();
        Reply::Draft(format!(":edit {} {text}{comment}", id.number()))
    }

    /// From now on a fix switches its constraints off and does not drop them, so that they can come back.
    pub fn switch_fixes_off(&mut self) {
        self.settings.fixed_state = State::Off;
    }

    /// Goes on from another model of the formula. That is no change.
    pub fn adopt_model(&mut self, model: &Model) {
        self.workspace.adopt(model);
    }

    /// Goes on from the model in which `var` has its other value. Where there are wishes, the model is the best
    /// one, and only an assumption can move it.
    pub(super) fn apply_flip(&mut self, var: Var) -> Outcome {
        let asked = self.ask_within(Query::Flip(var), None);
        let Ok(Reply::Flipped { lit, with: with @ Some(_), .. }) = asked else { return asked.into() };
        if self.formula().has_wishes() {
            return self.run(Command::Change(Change::Assume(vec![lit])));
        }
        let flipped = self.workspace.model().and_then(|model| query::flipped(&self.formula().instance(), model, var));
        flipped.iter().for_each(|model| self.workspace.adopt(model));
        Reply::Flipped { lit, with, is_applied: true }.into()
    }

    /// Takes out the constraints of a fix, as one step.
    pub fn apply_fix(&mut self, fix: Fix) -> Reply {
        if !fix.drop.is_empty() {
            self.run(Command::Change(Change::Switch(fix.drop.clone(), self.settings.fixed_state)));
        }
        Reply::Fix { fix, is_applied: true }
    }

    /// Assumes the literals in a text, as one step.
    pub fn assume(&mut self, text: &str) -> Result<(), Diagnostic> {
        let text = language::clean(text).replace('\n', " ");
        let lits =
            language::known_lits(&text, &text, self.formula()).map_err(|fault| fault.locate(&text, Line::FIRST))?;
        self.workspace.assume(&lits);
        self.journal.record(Entry::Command(&format!(":assume {text}"), directive::edition(&text)));
        Ok(())
    }

    pub fn changed(&mut self, turn: HistoryMove, effect: Effect) -> Outcome {
        let next = self.formula().next_id();
        self.fresh = match &effect {
            Effect::Added(ids) | Effect::Rewritten { new: ids, .. } => ids.clone(),
            Effect::Edited(id) => *id..ConstraintId::from_index(id.index() + 1),
            _ => next..next,
        };
        Reply::Changed(turn, effect).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workbench::session::{Document, Settings};

    #[test]
    fn a_change_reads_back_from_its_spelling() {
        let mut session = Session::new(Settings::SCRIPT);
        assert!(session.load(Document::pasted("a | \"b # c\"\n7 | \"or\"\n\"--x\" | v\n")).reply.is_ok());
        let lits = r#"a !"b # c" -7 "or" !"--x" v"#;
        let lines = format!(
            "assume {lits}\nunassume\noff 1-3\non #2\nkeep 1\nwish 1-2\nweigh 1, 3 7\nplain 2\nrename a \"a b\"\nedit 2 !v # why\ndrop 3, 1\nundo\nredo\nclear"
        );
        for line in lines.lines() {
            let Some(Ok(Command::Change(change))) = session.parse(line) else { panic!("{line}") };
            let spelled = change.spell(session.formula());
            let Some(Ok(Command::Change(again))) = session.parse(&spelled) else { panic!("{spelled}") };
            assert_eq!(format!("{again:?}"), format!("{change:?}"));
            assert!(session.run(Command::Change(again)).reply.is_ok(), "{spelled}");
        }
    }
}
