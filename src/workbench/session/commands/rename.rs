//! Renames a variable in every text that has it. Each new text is read again, and must give the clauses of the old.

use super::names::slots_where;
use crate::formats::has_same_clauses;
use crate::formats::saved::{Scope, statement_line};
use crate::language::{Diagnostic, Grouping, Mentions, cite, spell};
use crate::logic::{
    Bits, Constraint, ConstraintId, Definition, DefinitionKind, Entry, Formula, Record, Renaming, Rule, Words, WordsRef,
};
use crate::workbench::session::Session;

/// Up to this many mentions in a text, every choice of them is tried: some may be values, or a loop's own names.
const MOST_DOUBTFUL: usize = 6;

impl Session {
    pub(super) fn rename(&mut self, renaming: &Renaming) -> Result<(), Diagnostic> {
        let old = self.formula();
        let slots = slots_where(&old.vars, |name| renaming.apply(name).is_some());
        let mut renamer = Renamer { old, new: old.clone(), renaming, slots, scope: Scope::default() };
        renamer.new.rename(renaming);
        let (mut definitions, mut rules) = (0, 0);
        for entry in old.entries() {
            if self.signal.is_cancelled() {
                return Err(Diagnostic::stopped());
            }
            match entry {
                Entry::Definition(definition) => {
                    renamer.definition(definitions, definition)?;
                    definitions += 1;
                }
                Entry::Rule(rule) => {
                    renamer.rule(rules, rule)?;
                    rules += 1;
                }
                Entry::Constraint(constraint) => renamer.constraint(&constraint)?,
            }
        }
        let (new, model) = (renamer.new, self.workspace.model().cloned());
        self.replace_keeping_files(new, self.baselines());
        model.iter().for_each(|model| self.workspace.adopt(model));
        Ok(())
    }
}

pub(super) fn uses(constraint: &Constraint<'_>, slots: &Bits) -> bool {
    constraint.clauses.iter().flat_map(|clause| clause.lits()).any(|lit| slots.get(lit.var().index()))
}

struct Renamer<'a> {
    old: &'a Formula,
    /// Its variables have their new names, and the same numbers.
    new: Formula,
    renaming: &'a Renaming,
    /// Of the variables that change their names.
    slots: Bits,
    /// The new definitions so far.
    scope: Scope,
}

impl Renamer<'_> {
    /// What the words may become, with the most mentions renamed first. Empty if they have none.
    fn candidates(&self, words: &Words) -> Vec<Words> {
        let mentions = Mentions::find(words.text(), self.renaming, self.old.definitions());
        let texts = match mentions.count() {
            0 => Vec::new(),
            count @ ..=MOST_DOUBTFUL => {
                let mut spared: Vec<u32> = (0..1 << count).collect();
                spared.sort_by_key(|set| set.count_ones());
                spared.into_iter().map(|set| mentions.renamed(|place| set >> place & 1 == 0)).collect()
            }
            _ => vec![mentions.renamed(|_| true), words.text().into()],
        };
        texts.iter().map(|text| Words::typed(text, words.comment().unwrap_or(""))).collect()
    }

    fn definition(&mut self, place: usize, old: &Definition) -> Result<(), Diagnostic> {
        let new = self.new.definitions()[place].clone();
        if old.kind == DefinitionKind::Declaration && new.value != old.value {
            let is_right =
                |words: &Words| self.scope.evaluate(&Definition { words: words.clone(), ..new.clone() }).is_some();
            let words = self.candidates(&old.words).into_iter().find(is_right);
            self.new.reword_definition(place, words.ok_or_else(|| self.refusal(&old.words, ":edit"))?);
        }
        self.scope.define(&new);
        Ok(())
    }

    fn rule(&mut self, place: usize, rule: &Rule) -> Result<(), Diagnostic> {
        let (old, words) = (self.old, &rule.template.words);
        let instances = || rule.ids().filter_map(|id| old.get(id));
        let candidates = self.candidates(words);
        let is_due = !candidates.is_empty() || instances().any(|it| it.instance.is_some() && uses(&it, &self.slots));
        if is_due && old.is_standing(rule) {
            let read = |words: &Words| {
                let is_right = |read: &Formula| self.makes_the_same(rule, read);
                self.scope.find(&statement_line(words), rule.origin.source, Grouping::Conjuncts, is_right)
            };
            let edit = instances().next().map_or(":edit empty".into(), |it| format!(":edit rule {}", it.id.number()));
            let found = candidates.iter().find_map(|new| Some((new, read(new)?)));
            let (new, read) = found.ok_or_else(|| self.refusal(words, &edit))?;
            if new != words {
                self.new.reword_rule(place, &read.formula.rules()[0]);
            }
        }
        instances().filter(|it| it.instance.is_none()).try_for_each(|edited| self.constraint(&edited))
    }

    fn makes_the_same(&self, rule: &Rule, read: &Formula) -> bool {
        let [again] = read.rules() else { return false };
        let is_same = |(id, got): (ConstraintId, Constraint<'_>)| {
            let old = self.old.get(id).filter(|old| old.instance.is_some());
            rule.instance(id).bindings().eq(again.instance(got.id).bindings())
                && old.is_none_or(|old| has_same_clauses((&self.new.vars, old.clauses), (&read.vars, got.clauses)))
        };
        again.len() == rule.len() && rule.ids().zip(read.constraints()).all(is_same)
    }

    fn constraint(&mut self, old: &Constraint<'_>) -> Result<(), Diagnostic> {
        // A sentence that stands for clauses has no names.
        if old.words.is_some_and(WordsRef::is_prose) {
            return Ok(());
        }
        let mut candidates = old.words.map(|words| self.candidates(&words.to_words())).unwrap_or_default();
        let is_user = uses(old, &self.slots);
        if is_user {
            // `-1 2` has no place for a name, so its clauses are spelled.
            let label = spell::label(old).map(|label| format!("{label} ")).unwrap_or_default();
            let text = label + &spell::clauses(&self.new.vars, old.clauses);
            candidates.push(Words::typed(&text, &old.comment().unwrap_or_default()));
        }
        let is_right = |read: &Formula| {
            let is_same =
                |got: Constraint<'_>| has_same_clauses((&self.new.vars, old.clauses), (&read.vars, got.clauses));
            read.len() == 1 && read.constraints().all(is_same)
        };
        let reads = |words: &Words| {
            self.scope.find(&statement_line(words), old.origin.source, Grouping::Whole, is_right).is_some()
        };
        match candidates.into_iter().find(reads) {
            Some(words) => {
                self.new
                    .replace(old.id, Record { origin: old.origin, words: Some(words), clauses: old.clauses.to_vec() });
            }
            None if is_user => {
                let text = cite(&spell::text(&self.old.vars, old));
                return Err(Diagnostic::error(format!("{text} would mean something else with the new name")));
            }
            None => {}
        }
        Ok(())
    }

    /// `edit` is the command that rewrites these words by hand.
    fn refusal(&self, words: &Words, edit: &str) -> Diagnostic {
        let Renaming { old, new, .. } = self.renaming;
        let [old, new] = [old, new].map(|name| name.as_ref().to_string());
        let text = cite(words.text());
        if crate::workbench::session::files::mentions(words.text(), &new) {
            let error = Diagnostic::error(format!("{text} has its own use for {}", cite(&new)));
            return error.help("nothing was changed; choose another name");
        }
        let help = match old.split_once('[') {
            Some((stem, _)) => format!("`:rename {stem} NEW` renames all that have this stem"),
            None => format!("change its list, or rewrite it with `{edit}`"),
        };
        Diagnostic::error(format!("{} cannot be renamed: the loop of {text} computes that name", cite(&old)))
            .help(format!("nothing was changed; {help}"))
    }
}
