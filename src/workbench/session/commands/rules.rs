//! Editing a rule whole. The new text may make more or fewer instances, so they get new numbers.

use std::ops::Range;

use foldhash::HashMap;

use crate::language::{Context, Diagnostic, Grouping, Statement, spell};
use crate::logic::{ConstraintId, Formula, Priority, Rule, SourceId, State, Value};
use crate::workbench::session::slips::Typed;
use crate::workbench::session::{Reply, Session};
use crate::workspace::Effect;

/// What the user made of single instances, by their keys.
type Exceptions = HashMap<Key, (State, Priority)>;

/// An instance's bound values, and which of the rule's bodies it has.
type Key = (Vec<Value>, usize);

/// `:edit rule 3 for i in 1..n: p[i]`, with no comment.
pub(super) fn edit_line(rule: &Rule, id: ConstraintId) -> String {
    format!(":edit rule {} {}", id.number(), rule.template.words.text().replace('\n', " "))
}

impl Session {
    /// Offers the command that would write the rule of this instance again.
    pub fn draft_rule(&self, id: ConstraintId) -> Reply {
        let Some(rule) = self.formula().rule_of(id) else { return self.draft(id) };
        let comment = rule.template.words.comment().map(|comment| format!("  # {comment}")).unwrap_or_default();
        Reply::Draft(edit_line(rule, id) + &comment)
    }

    /// Puts a rule in place of the one that made `id`, as one step. Returns the warnings too, or else the errors.
    pub(super) fn edit_rule(
        &mut self,
        id: ConstraintId,
        statement: &Statement,
    ) -> Result<(Effect, Vec<Diagnostic>), Vec<Diagnostic>> {
        let formula = self.workspace.formula();
        let old = formula.rule_of(id).ok_or_else(|| vec![Diagnostic::error(format!("{id} comes from no rule"))])?;
        let (old_range, exceptions) = (old.range(), exceptions(formula, old));
        let old_ids: Vec<ConstraintId> = formula.instances_left(old).collect();
        let is_edited = |id: &ConstraintId| formula.get(*id).is_some_and(|it| it.instance.is_none());
        let lost_edit = old_ids.iter().copied().find(is_edited);
        let keeps_priorities = !states_priority(old.template.words.text());

        let mut context = Context::of_file(&formula.vars);
        context.watch(&self.signal);
        let (depth, strictness) = (self.workspace.depth(), self.strictness());
        let (mut notes, new_range) = self.workspace.grow(|formula| {
            let (first_new, rules) = (formula.vars.slots(), formula.rules().len());
            let added = statement.add_after(&mut context, formula, SourceId::TYPED, Grouping::Conjuncts);
            let mut warnings = added.map_err(|error| vec![error])?;
            if formula.rules().len() == rules {
                let error = Diagnostic::error("the new text of a rule must be a rule too, with `for`");
                return Err(vec![error.help(format!("`:edit {} TEXT` rewrites one instance", id.number()))]);
            }
            let typed = Typed { statement, vars: &formula.vars, first_new, replaced: &[], strictness };
            warnings.append(&mut typed.slips(&mut self.names_left));
            strictness.check(warnings)
        })?;
        self.workspace.switch(&old_ids, State::Dropped);
        notes.extend(self.carry_over(&exceptions, &new_range, keeps_priorities));
        self.workspace.merge_from(depth);
        notes.extend(lost_edit.map(|id| {
            Diagnostic::notice(format!("the new rule also replaces what you edited by itself, such as {id}"))
        }));
        Ok((Effect::Rewritten { old: old_range, new: new_range }, notes))
    }

    /// Gives each new instance the state of the old one with its values, and perhaps its priority.
    fn carry_over(
        &mut self,
        exceptions: &Exceptions,
        new: &Range<ConstraintId>,
        keeps_priorities: bool,
    ) -> Option<Diagnostic> {
        let formula = self.workspace.formula();
        let rule = formula.rule_of(new.start).filter(|_| !exceptions.is_empty())?;
        let keeps_priorities = keeps_priorities && !states_priority(rule.template.words.text());
        let (mut off, mut dropped, mut priorities) = (Vec::new(), Vec::new(), Vec::new());
        for id in rule.ids() {
            let Some(&(state, priority)) = exceptions.get(&key(rule, id)) else { continue };
            match state {
                State::On => {}
                State::Off => off.push(id),
                State::Dropped => dropped.push(id),
            }
            if keeps_priorities && priority != Priority::default() {
                priorities.push((id, priority));
            }
        }
        let overflow = self.workspace.set_priorities(priorities).err();
        self.workspace.switch(&off, State::Off);
        self.workspace.switch(&dropped, State::Dropped);
        overflow.map(|overflow| Diagnostic::warning(format!("the old priorities are not kept: {overflow}")))
    }
}

fn exceptions(formula: &Formula, rule: &Rule) -> Exceptions {
    let all = rule.ids().map(|id| (id, (formula.state(id), formula.priority(id))));
    all.filter(|(_, kept)| *kept != (State::On, Priority::default())).map(|(id, kept)| (key(rule, id), kept)).collect()
}

fn key(rule: &Rule, id: ConstraintId) -> Key {
    let body = (id.index() - rule.range().start.index()) % rule.template.bodies.len();
    (rule.instance(id).bindings().map(|(_, value)| value).collect(), body)
}

fn states_priority(text: &str) -> bool {
    let is_word = |word: &str| ["must", "prefer", "weight"].iter().any(|known| word.eq_ignore_ascii_case(known));
    text.split(|c| !spell::continues_name(c)).any(is_word)
}
