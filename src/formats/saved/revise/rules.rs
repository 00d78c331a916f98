//! The `let`s, declarations and rules of a file that is being revised. Each stays as it was written, or goes whole.

use super::{Original, Reviser};
use crate::formats::saved::rules::instance_lines;
use crate::logic::{ConstraintId, Definition, DefinitionKind, Formula, Rule, SourceId, State};

/// The numbers in the file and in the session that stand for each other. Undo may have given one to another rule.
pub fn links<'a>(original: Original<'a>, formula: &'a Formula) -> impl Iterator<Item = (ConstraintId, ConstraintId)> {
    let in_file = &original.outline.formula;
    let rule_words = |formula: &'a Formula, id| formula.rule_of(id).map(|rule| &rule.template.words);
    let all = in_file.ids().zip(original.ids).filter_map(|(old, id)| Some((old, (*id)?)));
    all.filter(move |&(old, id)| rule_words(in_file, old) == rule_words(formula, id))
}

impl<'a> Reviser<'a> {
    pub(super) fn old_definition(&mut self, before: &[&str], lines: &[&str], old: &Definition) {
        let is_it = |it: &&Definition| it.name == old.name && it.words == old.words;
        let is_table = |it: &Definition| it.name == old.name && it.kind == DefinitionKind::Table;
        let place = self.unwritten_definitions.iter().position(is_it);
        let stays = place.is_some() || self.formula.definitions().iter().any(is_table);
        self.lines_before(before, stays);
        if let Some(place) = place {
            self.out.scope.define(self.unwritten_definitions.remove(place));
        }
        if stays {
            return lines.iter().for_each(|line| self.out.verbatim(line));
        }
        let is_edit = |it: &&Definition| {
            let is_successor = match old.kind {
                DefinitionKind::Declaration => it.overlaps(old),
                _ => it.name == old.name && it.origin.source == SourceId::TYPED,
            };
            is_successor && self.out.scope.evaluate(it).is_some()
        };
        if let Some(place) = self.unwritten_definitions.iter().rposition(is_edit) {
            self.out.definition(self.unwritten_definitions.remove(place));
        }
    }

    pub(super) fn old_rule(&mut self, before: &[&str], lines: &[&str], old: &Rule, link: Option<ConstraintId>) {
        let (formula, in_file) = (self.formula, &self.original.outline.formula);
        let is_it = |it: &&Rule| {
            it.template.words == old.template.words
                && link.map_or(it.len() == 0 || !formula.is_standing(it), |id| it.range().contains(&id))
        };
        let now = self.unwritten_rules.iter().position(is_it).map(|place| self.unwritten_rules.remove(place));
        let now = now.filter(|now| link.is_none() || formula.is_standing(now));
        self.lines_before(before, now.is_some());
        self.keeps_instance_lines = false;
        let Some(now) = now else {
            let edited = self.place_of_edited(old).map(|place| self.unwritten_rules.remove(place));
            return edited.into_iter().for_each(|edited| self.new_rule(edited));
        };
        self.skip_to(now.range().start);
        for (offset, (old, id)) in old.ids().zip(now.ids()).enumerate() {
            if formula.state(id) != State::Dropped {
                self.renumbered[old.index()] = Some((id, ConstraintId::from_index(self.next + offset)));
            }
        }
        self.next += now.len();
        self.out.place_rule(formula, now);
        lines.iter().for_each(|line| self.out.verbatim(line));
        // Without its expansion the lines stay, and reading the text back tells whether that was right.
        let changed = self.out.scope.expand(formula, now).and_then(|read| {
            let wanted = instance_lines(formula, now, &read.formula);
            (link.is_some() && wanted != instance_lines(in_file, old, &read.formula)).then_some(wanted)
        });
        self.keeps_instance_lines = changed.is_none();
        changed.iter().flatten().for_each(|line| self.out.line(line));
    }

    /// The unwritten rule that took the numbers of `old`: it is as long, and next in line before more of the file.
    fn place_of_edited(&self, old: &Rule) -> Option<usize> {
        let is_to_come = |id: &ConstraintId| self.formula.state(*id) != State::Dropped;
        let written = self.renumbered.iter().flatten().map(|&(id, _)| id).max();
        let next =
            self.linked.iter().map(ConstraintId::from_index).filter(is_to_come).find(|&id| Some(id) > written)?;
        self.unwritten_rules.iter().position(|it| {
            let ids = it.range();
            it.origin.source == SourceId::TYPED && it.len() == old.len() && Some(ids.start) > written && ids.end <= next
        })
    }

    pub(super) fn new_rule(&mut self, rule: &'a Rule) {
        let formula = self.formula;
        if !formula.is_standing(rule) {
            return;
        }
        self.skip_to(rule.range().start);
        if self.out.rule(formula, rule) {
            self.next += rule.len();
            return;
        }
        for constraint in rule.ids().filter_map(|id| formula.get(id)) {
            self.single(None, &constraint, "");
        }
    }
}
