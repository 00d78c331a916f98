//! Editing a rule whole. If the new text makes as many instances, they keep their numbers, and else they get new ones.

use std::ops::Range;

use foldhash::HashMap;

use crate::language::{Context, Diagnostic, Grouping, Statement};
use crate::logic::{ConstraintId, Entry, Formula, Priority, Rule, SourceId, State, Value};
use crate::workbench::session::files::{mentions, restate};
use crate::workbench::session::slips::Typed;
use crate::workbench::session::{Reply, Session};
use crate::workspace::Effect;

/// What the user made of single instances, by their keys.
type Exceptions = HashMap<Key, (State, Priority)>;

/// An instance's bound values, and which of the rule's bodies it has.
type Key = (Vec<Value>, usize);

/// `:edit rule 3 for i in 1..n: p[i]`, with no comment.
pub(super) fn edit_line(formula: &Formula, place: usize) -> String {
    let rule = &formula.rules()[place];
    let name = match formula.instances_left(rule).next() {
        Some(id) => format!("rule {}", id.number()),
        None => format!("empty {}", formula.empty_rule_number(place)),
    };
    format!(":edit {name} {}", rule.template.words.text().replace('\n', " "))
}

impl Session {
    /// Offers the command that would write the rule at this place again.
    pub fn draft_rule(&self, place: usize) -> Reply {
        let comment = self.formula().rules()[place].template.words.comment();
        let comment = comment.map(|comment| format!("  # {comment}")).unwrap_or_default();
        Reply::Draft(edit_line(self.formula(), place) + &comment)
    }

    /// Returns any notices.
    pub(super) fn drop_empty_rule(&mut self, number: usize) -> Result<Vec<Diagnostic>, Diagnostic> {
        let formula = self.formula();
        let changes = Vec::from_iter(formula.empty_rules().nth(number - 1).map(|(_, rule)| (Entry::Rule(rule), None)));
        let restated = restate(formula, self.baselines(), &changes)?;
        Ok(self.take_restated(restated))
    }

    /// Puts a rule in the place of another, as one step. Returns the warnings too, or else the errors.
    pub(super) fn edit_rule(
        &mut self,
        place: usize,
        statement: &Statement,
    ) -> Result<(Effect, Vec<Diagnostic>), Vec<Diagnostic>> {
        let formula = self.workspace.formula();
        let old = &formula.rules()[place];
        let (old_range, exceptions) = (old.range(), exceptions(formula, old));
        let old_ids: Vec<ConstraintId> = formula.instances_left(old).collect();
        let is_edited = |id: &ConstraintId| formula.get(*id).is_some_and(|it| it.instance.is_none());
        let lost_edit = old_ids.iter().copied().find(is_edited);
        let keeps_priorities = !old.template.states_priority;

        let mut context = Context::of_file(&formula.vars);
        context.watch(&self.signal);
        let (depth, strictness) = (self.workspace.depth(), self.strictness());
        let (mut notes, mut new_range) = self.workspace.grow(|formula| {
            let (first_new, rules) = (formula.vars.slots(), formula.rules().len());
            let added = statement.add_after(&mut context, formula, SourceId::TYPED, Grouping::Conjuncts);
            let mut warnings = added.map_err(|error| vec![error])?;
            if formula.rules().len() == rules {
                let error = Diagnostic::error("the new text of a rule must be a rule too, with `for`");
                return Err(vec![match old_ids.first() {
                    Some(id) => error.help(format!("`:edit {} TEXT` rewrites one instance", id.number())),
                    None => error,
                }]);
            }
            let typed = Typed { statement, vars: &formula.vars, first_new, replaced: &[], strictness };
            warnings.append(&mut typed.slips(&mut self.names_left));
            strictness.check(warnings)
        })?;
        self.workspace.switch(&old_ids, State::Dropped);
        notes.extend(self.carry_over(&exceptions, &new_range, keeps_priorities));
        if self.take_place_of(place) {
            new_range = old_range.clone();
        }
        self.workspace.merge_from(depth);
        notes.extend(lost_edit.map(|id| {
            Diagnostic::notice(format!("the new rule also replaces what you edited by itself, such as {id}"))
        }));
        Ok((Effect::Rewritten { old: old_range, new: new_range }, notes))
    }

    /// Moves the last rule to `place` if it fits there, and returns whether it did. An empty rule at `place` goes.
    fn take_place_of(&mut self, place: usize) -> bool {
        let formula = self.formula();
        let (old, Some(new)) = (&formula.rules()[place], formula.rules().last()) else { return false };
        let mut later = formula.definitions()[old.definitions..].iter();
        let fits = new.len() == old.len() && !later.any(|it| mentions(new.template.words.text(), &it.name));
        if !fits && old.len() > 0 {
            return false;
        }
        let change = (Entry::Rule(old), fits.then_some(Entry::Rule(new)));
        // Where it fails, the new rule is right all the same at the end.
        let Ok(restated) = restate(formula, self.baselines(), &[change]) else { return false };
        self.take_restated(restated);
        fits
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
        let keeps_priorities = keeps_priorities && !rule.template.states_priority;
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
