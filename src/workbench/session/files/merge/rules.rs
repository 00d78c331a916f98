//! Rules and `let`s on reload. Those from elsewhere are read again, since what they use may have changed, and the
//! user's changes to an instance follow its rule and its values.

use foldhash::HashMap;

use super::Merger;
use crate::formats::is_same_constraint;
use crate::formats::saved::{instance_keys, statement_line};
use crate::language::{Diagnostic, Grouping, cite, spell};
use crate::logic::{
    Constraint, ConstraintId, Definition, DefinitionKind, Entry, Formula, Origin, Piece, Record, Rule, SourceId, State,
    Words, WordsRef,
};

impl<'a> Merger<'a> {
    pub(super) fn keep_definition(&mut self, definition: &Definition) -> Result<(), Diagnostic> {
        // The tables stand first already, and each takes the place of a `let` of its name.
        if self.new.definitions().iter().any(|it| it.kind == DefinitionKind::Table && it.name == definition.name) {
            return Ok(());
        }
        // A declaration that was typed may have been copied into the file since.
        let is_copy =
            |it: &Definition| it.kind == DefinitionKind::Declaration && it.words.text() == definition.words.text();
        if !definition.declared().is_empty()
            && self.new.definitions().iter().any(|it| is_copy(it) && it.overlaps(definition))
        {
            return Ok(());
        }
        let (text, mut value) = (statement_line(&definition.words), definition.value.clone());
        if let Some(was) = self.old_scope.evaluate(definition) {
            let read = self.read_again(&text, &was.without, Grouping::Conjuncts)?;
            value = read.definitions().last().map_or(value, |it| it.value.clone());
        }
        let origin = self.new.import_origin(self.old, definition.origin);
        self.declare(Definition { value, origin, ..definition.clone() })
    }

    pub(super) fn define(&mut self, definition: Definition) {
        self.new_scope.define(&definition);
        self.new.define(Definition { before: self.new.next_id(), ..definition });
    }

    pub(super) fn keep_rule(&mut self, rule: &'a Rule) -> Result<(), Diagnostic> {
        let old = self.old;
        if !old.is_standing(rule) {
            return Ok(());
        }
        let Some(was) = self.old_scope.expand(old, rule) else {
            let text = cite(rule.template.words.text());
            self.notes.push(Diagnostic::notice(format!("{text} cannot be read again; its instances stay as they are")));
            return rule.ids().filter_map(|id| old.get(id)).try_for_each(|it| self.keep(&it));
        };
        self.check_declared(rule.template.words.text(), was.formula.vars.all_ordered())?;
        let read = self.read_again(&statement_line(&rule.template.words), &was.without, Grouping::Conjuncts)?;
        let origin = self.new.import_origin(old, rule.origin);
        for (again, first) in read.rules().iter().zip(was.formula.rules()) {
            self.new.copy_rule(&read, again, origin)?;
            self.follow_rule((&was.formula, first), rule, Some(self.new.rules().len() - 1));
        }
        Ok(())
    }

    /// Gives a constraint that was kept the meaning that its text has now, if it may use a definition.
    pub(super) fn refresh(&mut self, constraint: &Constraint<'_>, twin: ConstraintId) -> Result<(), Diagnostic> {
        let (vars, may_compare) = (&self.old.vars, self.old_scope.has_ordered());
        let compared = vars.ordered_in(constraint.clauses);
        let is_due = |it: &WordsRef<'_>| may_compare || !self.old_scope.mentioned(it.text()).is_empty();
        let spelled = (!compared.is_empty()).then(|| self.words_of(constraint));
        let Some(words) = constraint.words.filter(is_due).or(spelled.as_ref().map(Words::as_ref)) else {
            return Ok(());
        };
        self.check_declared(words.text(), compared.iter().copied())?;
        let text = statement_line(&words.to_words());
        let is_right = |read: &Formula| {
            read.len() == 1 && read.constraints().all(|it| is_same_constraint((&read.vars, &it), (vars, constraint)))
        };
        if let Some(was) = self.old_scope.find(&text, constraint.origin.source, Grouping::Whole, is_right) {
            let read = self.read_again(&text, &was.without, Grouping::Whole)?;
            if let Some(again) = read.constraints().next() {
                let origin = self.new.import_origin(self.old, constraint.origin);
                let record = Record { origin, ..self.new.import(&read, &again) };
                self.new.replace(twin, record);
            }
        } else if !compared.iter().all(|it| self.new.vars.has_alike(it)) {
            // Its words do not give its clauses, but those can be spelled with values.
            let read = self.read_again(&spell::clauses(vars, constraint.clauses), &[], Grouping::Whole)?;
            if let Some(again) = read.constraints().next() {
                let (origin, words) = (self.new.import_origin(self.old, constraint.origin), spelled);
                let record = Record { origin, words, ..self.new.import(&read, &again) };
                self.new.replace(twin, record);
            }
        }
        Ok(())
    }

    /// Its text and comment, even if they were its rule's.
    pub(super) fn words_of(&self, constraint: &Constraint<'_>) -> Words {
        let spelled =
            || Words::typed(&spell::text(&self.old.vars, constraint), &constraint.comment().unwrap_or_default());
        constraint.words.map_or_else(spelled, WordsRef::to_words)
    }

    /// A `let` that the text used and that has left its file stays, as if it had been typed.
    pub(super) fn read_again(
        &mut self,
        text: &str,
        without: &[Box<str>],
        grouping: Grouping<'_>,
    ) -> Result<Formula, Diagnostic> {
        let is_lost = |it: &&Definition| !without.contains(&it.name) && !self.new_scope.has(&it.name);
        let lost: Vec<Definition> = self.old_scope.mentioned(text).into_iter().filter(is_lost).cloned().collect();
        for definition in lost {
            let (name, user) = (cite(&definition.name), cite(text));
            self.notes.push(Diagnostic::notice(format!("{name} is no longer in the file; it stays for {user}")));
            self.define(Definition { origin: Origin { source: SourceId::TYPED, ..definition.origin }, ..definition });
        }
        self.new_scope.read(text, without, grouping).map_err(|error| {
            Diagnostic::error(format!("{} fails after this change: {}", cite(text), error.message))
                .help("nothing was reloaded; edit or drop it, or change the file back")
        })
    }

    /// Does to the new rule at `twin` what the user did to `was` to make it `now`.
    pub(super) fn follow_rule(&mut self, (said, was): (&Formula, &Rule), now: &'a Rule, twin: Option<usize>) {
        let old = self.old;
        let before: HashMap<String, ConstraintId> = instance_keys(was).collect();
        let twin = twin.map(|place| &self.new.rules()[place]);
        let is_rewritten = twin.is_some_and(|twin| twin.template.words.text() != was.template.words.text());
        let mut after: HashMap<String, ConstraintId> = twin.into_iter().flat_map(instance_keys).collect();
        let (mut states, mut priorities, mut is_changed, mut lost) = (0, 0, false, 0);
        for (key, id) in instance_keys(now) {
            let (first, current) = (before.get(&key).and_then(|&id| said.get(id)), old.get(id));
            let first_state = before.get(&key).map_or(State::On, |&id| said.state(id));
            let state = Some(old.state(id)).filter(|&state| state != first_state);
            let priority = first.zip(current).filter(|(was, now)| was.priority != now.priority);
            let edited = current.filter(|now| match first {
                Some(first) if now.instance.is_none() || first.instance.is_none() => {
                    !is_same_constraint((&said.vars, &first), (&old.vars, now))
                }
                _ => now.instance.is_none(),
            });
            states += usize::from(state.is_some());
            priorities += usize::from(priority.is_some());
            let Some(twin) = after.remove(&key) else {
                lost += usize::from(edited.is_none() && (state.is_some() || priority.is_some()));
                if let Some(edited) = edited {
                    let text = cite(&spell::text(&old.vars, &edited));
                    self.notes.push(Diagnostic::notice(format!("its rule no longer has {key}; your {text} stays")));
                    self.strays.push(edited);
                }
                continue;
            };
            is_changed |= state.is_some() || priority.is_some() || edited.is_some();
            if let Some((was, now)) = priority {
                let clash = self.follow_priority(&was, &now, twin);
                self.notes.extend(clash);
            }
            if let Some(edited) = edited {
                let record = Record { words: Some(self.words_of(&edited)), ..self.new.import(old, &edited) };
                self.new.replace(twin, record);
                self.edits.push((edited, twin));
            }
            state.into_iter().for_each(|state| _ = self.new.set_state(twin, state));
            self.moved.insert(id, twin);
        }

        // What was done to all of a rule is done to its new instances too.
        let live = || now.ids().filter_map(|id| old.get(id));
        let common = live().next().filter(|_| live().count() > 1);
        let state = match common {
            _ if !old.is_standing(now) => Some(State::Dropped),
            Some(first) if live().all(|it| it.state == first.state) && states > now.len() - live().count() => {
                Some(first.state)
            }
            _ => None,
        };
        let priority =
            common.map(|it| it.priority).filter(|&all| priorities > 0 && live().all(|it| it.priority == all));
        for twin in after.into_values() {
            state.into_iter().for_each(|state| _ = self.new.set_state(twin, state));
            self.priorities.extend(priority.map(|priority| (twin, priority)));
        }
        let text = cite(was.template.words.text());
        if lost > 0 && state != Some(State::Dropped) {
            let message =
                format!("{text} has lost {lost} of the instances that you changed, and the changes with them");
            self.notes.push(Diagnostic::notice(message));
        }
        if is_rewritten && is_changed {
            self.notes.push(Diagnostic::notice(format!("{text} was rewritten; your changes follow its values")));
        }
    }
}

/// For each rule of `said`, its place among `new`: by its text, or else in order among the rest that bind its names.
pub fn find_rules_again(said: &[Rule], new: &[Rule]) -> Vec<Option<usize>> {
    let mut free: Vec<usize> = (0..new.len()).collect();
    let mut found: Vec<Option<usize>> = vec![None; said.len()];
    let likenesses: [fn(&Rule, &Rule) -> bool; 4] = [
        |a, b| a.template.words == b.template.words,
        |a, b| a.template.words.text() == b.template.words.text(),
        |a, b| a.template.bound == b.template.bound && a.template.bodies == b.template.bodies,
        |a, b| a.template.bound == b.template.bound && share_a_variable(a, b),
    ];
    for is_like in likenesses {
        for (was, found) in said.iter().zip(&mut found).filter(|(_, found)| found.is_none()) {
            *found = free.iter().position(|&place| is_like(was, &new[place])).map(|at| free.remove(at));
        }
    }
    found
}

fn share_a_variable(one: &Rule, other: &Rule) -> bool {
    let names = |rule: &Rule| -> Vec<String> {
        let texts = rule.template.bodies.iter().flatten().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text),
            _ => None,
        });
        let words = texts.flat_map(|text| text.split(|c| !spell::continues_name(c)));
        words.filter(|word| spell::is_bare(word)).map(String::from).collect()
    };
    let theirs = names(other);
    names(one).iter().any(|name| theirs.contains(name))
}

/// The entries of a session that stand for a file's `let`s and rules.
pub struct Owned<'a> {
    definitions: Vec<&'a Definition>,
    /// The file's `let`s that the user has changed, each with what stands in its place.
    pub restated: Vec<(Box<str>, Option<&'a Definition>)>,
    /// What stands in the place of those of its declarations that the user has edited.
    pub redeclared: Vec<&'a Definition>,
    /// The words of those that the user has dropped.
    pub undeclared: Vec<Words>,
    /// For each rule of the file.
    pub rules: Vec<Option<&'a Rule>>,
}

impl<'a> Owned<'a> {
    /// A rule is linked by its instances' numbers. What has no number is known by its text, in the file `name` first.
    pub fn new(old: &'a Formula, said: &Formula, ids: &[Option<ConstraintId>], name: &str) -> Self {
        let is_elsewhere = |origin: Origin| old.source_name(origin.source) != Some(name);
        let (definitions, restated, redeclared, undeclared) = Default::default();
        let mut owned = Self { definitions, restated, redeclared, undeclared, rules: vec![None; said.rules().len()] };
        for was in said.definitions().iter().filter(|it| it.kind == DefinitionKind::Declaration) {
            let free = || old.definitions().iter().filter(|it| !owned.has(&Entry::Definition(it)));
            let same = free().find(|it| it.words == was.words);
            let edited = same.is_none().then(|| free().find(|it| it.overlaps(was))).flatten();
            owned.definitions.extend(same.or(edited));
            owned.redeclared.extend(edited);
            owned.undeclared.extend(same.or(edited).is_none().then(|| was.words.clone()));
        }
        for was in said.definitions().iter().filter(|it| it.kind == DefinitionKind::Let) {
            let free = old.definitions().iter().filter(|it| !owned.has(&Entry::Definition(it)));
            let found = free.filter(|it| it.words == was.words).min_by_key(|it| is_elsewhere(it.origin));
            owned.definitions.extend(found);
            let named = || old.definitions().iter().filter(|it| it.name == was.name);
            if found.is_none() && named().all(|it| it.kind == DefinitionKind::Let) {
                let edited =
                    named().rfind(|it| it.origin.source == SourceId::TYPED && !owned.has(&Entry::Definition(it)));
                owned.definitions.extend(edited);
                owned.restated.push((was.name.clone(), edited));
            }
        }
        for (was, id) in said.ids().zip(ids) {
            let place = said.rules().partition_point(|rule| rule.range().end <= was);
            // After an undo, the number may have gone to another rule.
            let is_it = |it: &&Rule| it.template.words == said.rules()[place].template.words;
            if said.rule_of(was).is_some() && owned.rules[place].is_none() {
                owned.rules[place] = id.and_then(|id| old.rule_of(id)).filter(is_it);
            }
        }
        for (place, was) in said.rules().iter().enumerate().filter(|(_, it)| it.len() == 0 || !said.is_standing(it)) {
            let free = old.rules().iter().filter(|it| !owned.has(&Entry::Rule(it)));
            let alike = free.filter(|it| it.template.words == was.template.words);
            owned.rules[place] = alike.min_by_key(|it| is_elsewhere(it.origin));
        }
        // A table with all new rows leaves a rule none of its numbers.
        for (place, was) in said.rules().iter().enumerate() {
            let is_it = |it: &&Rule| it.template.words == was.template.words && !is_elsewhere(it.origin);
            if owned.rules[place].is_none() {
                owned.rules[place] = old.rules().iter().filter(is_it).find(|it| !owned.has(&Entry::Rule(it)));
            }
        }
        owned
    }

    pub fn has(&self, entry: &Entry<'_>) -> bool {
        match *entry {
            Entry::Definition(it) => self.definitions.iter().any(|&own| std::ptr::eq(own, it)),
            Entry::Rule(it) => self.rules.iter().flatten().any(|&own| std::ptr::eq(own, it)),
            Entry::Constraint(_) => false,
        }
    }

    pub fn start(&self) -> Option<ConstraintId> {
        let rules = self.rules.iter().flatten().map(|rule| rule.range().start);
        self.definitions.iter().map(|it| it.before).chain(rules).min()
    }
}
