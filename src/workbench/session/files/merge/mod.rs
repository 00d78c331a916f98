//! Takes a file's new text into a formula: what the file says follows the file, and the user's changes follow their lines.

mod declarations;
mod restate;
mod rules;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

pub use self::restate::{Restated, first_user, mentions, restate};
use self::rules::{Owned, find_rules_again};
use super::Document;
use super::baseline::{Baseline, declared_so_far};
use super::matching::{self, Match, Version};
use crate::formats::is_same_constraint;
use crate::formats::saved::Scope;
use crate::language::{Diagnostic, cite, spell};
use crate::logic::limits::Overflow;
use crate::logic::{
    Bits, Constraint, ConstraintId, Definition, Entry, Formula, Lit, Name, NamedLit, Priority, Remark, Signal, State,
};

/// The formula with `document` in place of the baseline at `place`, and what there is to say of that.
/// `tables` are all that it is to have. All the baselines then speak of the new formula.
pub fn merge(
    old: &Formula,
    baselines: &mut [Baseline],
    place: usize,
    document: &Arc<Document>,
    tables: &[Definition],
    signal: &Signal,
) -> Result<(Formula, Vec<Diagnostic>), Vec<Diagnostic>> {
    let overflow = |overflow: Overflow| vec![Diagnostic::from(overflow)];
    let baseline = &baselines[place];
    let (said, linked) = (baseline.outline(signal)?.formula, baseline.linked());
    let others = what_others_say(&said, &linked, baselines, place, signal)?;
    let start = linked.iter().next().map_or(old.next_id(), ConstraintId::from_index).min(old.next_id());
    let owned = Owned::new(old, &said, &baseline.ids, baseline.name());
    let start = owned.start().map_or(start, |first| first.min(start));

    let file_remarks: HashSet<&str> = baseline.document.text.lines().map(str::trim).collect();
    let remarks = old.remarks().iter().filter(|remark| !file_remarks.contains(&*remark.text));
    let mut merger = Merger::new(old, remarks);
    for table in tables {
        let origin = merger.new.import_origin(old, table.origin);
        merger.define(Definition { origin, ..table.clone() });
    }
    merger.keep_declarations(&said, &others).map_err(overflow)?;
    let mut entries = old.entries().peekable();
    let is_before = |entry: &Entry<'_>| {
        !owned.has(entry) && (entry.start() < start || entry.start() == start && matches!(entry, Entry::Definition(_)))
    };
    // What stands before the file keeps its numbers.
    while let Some(entry) = entries.next_if(is_before) {
        merger.skip_to(entry.start()).map_err(overflow)?;
        merger.keep_entry(entry).map_err(|error| vec![error])?;
    }
    merger.skip_to(start).map_err(overflow)?;
    let (start, first_rule, first_definition) =
        (merger.new.next_id(), merger.new.rules().len(), merger.new.definitions().len());
    let declared = declared_so_far(&merger.new);
    let (edited, mut notes) = declarations::with_edits(document, &owned, tables, &declared, signal);
    notes.extend(edited.as_ref().unwrap_or(document).add_to(&mut merger.new, signal)?);
    merger.new.definitions()[first_definition..].iter().for_each(|it| merger.new_scope.define(it));
    let ids = merger.new.constraints_from(start).map(|constraint| Some(constraint.id)).collect();
    owned.redeclared.iter().for_each(|it| merger.new.take_renamings_of(it));
    let renamed = declarations::with_renamings(baseline, &owned, signal).filter(|it| it.1.len() == said.len());
    let (old_text, old_formula, new_text) = match (&renamed, &edited) {
        (Some((text, formula)), Some(edited)) => (text, formula, &edited.text),
        _ => (&*baseline.document.text, &said, &document.text),
    };
    let found = matching::find_again(
        &Version { text: old_text, formula: old_formula, first: ConstraintId::from_index(0) },
        &Version { text: new_text, formula: &merger.new, first: start },
    );
    let (mut gone, mut dropped_rules) = (linked, Vec::new());
    let twins = find_rules_again(said.rules(), &merger.new.rules()[first_rule..]);
    for ((was, now), twin) in said.rules().iter().zip(&owned.rules).zip(twins) {
        let twin = twin.map(|place| first_rule + place);
        match (now, twin) {
            (Some(now), _) => merger.follow_rule((&said, was), now, twin),
            // The user has taken the rule away.
            (None, Some(twin)) if said.instances_left(was).next().is_some() => {
                merger.new.rules()[twin].ids().for_each(|id| _ = merger.new.set_state(id, State::Dropped));
            }
            (None, Some(twin)) if was.len() == 0 => dropped_rules.push(twin),
            (None, _) => {}
        }
    }
    let of_instances = said.ids().zip(&baseline.ids).filter(|(was, _)| said.rule_of(*was).is_some());
    of_instances.filter_map(|(_, id)| *id).for_each(|id| gone.set(id.index(), false));
    let lines = said.constraints().zip(&baseline.ids).zip(found).filter(|((was, _), _)| said.rule_of(was.id).is_none());
    for ((was, id), found) in lines {
        let note = merger.follow((&said, &was), *id, found, &mut gone);
        notes.extend(note.map(|note| note.in_file(baseline.name())).filter(|_| notes.len() < MOST_NOTES));
    }
    merger.give_priorities().map_err(overflow)?;
    for entry in entries {
        match entry {
            Entry::Definition(definition) if owned.has(&entry) => merger.old_scope.define(definition),
            Entry::Constraint(constraint) if gone.get(constraint.id.index()) => {}
            _ if owned.has(&entry) => {}
            _ => merger.keep_entry(entry).map_err(|error| vec![error])?,
        }
    }
    merger.finish().map_err(|error| vec![error])?;
    merger.keep_assumptions(&said, &others);
    notes.extend(merger.notes.drain(..).take(MOST_NOTES));
    merger.new.set_reads(old);

    merger.relink(baselines);
    (baselines[place].ids, baselines[place].document) = (ids, Arc::clone(document));
    (baselines[place].tables, baselines[place].declared) = (tables.to_vec(), declared);
    let restated = restate::follow_definitions((&merger.new, baselines), first_definition, &owned, &dropped_rules);
    let Some(restated) = restated.map_err(|error| vec![error])? else { return Ok((merger.new, notes)) };
    baselines.clone_from_slice(&restated.baselines);
    notes.extend(restated.notes);
    Ok((restated.formula, notes))
}

const MOST_NOTES: usize = 20;

/// An assumption or a declaration that this file gives up stays if another has it, unless that is just a copy.
fn what_others_say(
    said: &Formula,
    linked: &Bits,
    baselines: &[Baseline],
    place: usize,
    signal: &Signal,
) -> Result<Vec<Formula>, Vec<Diagnostic>> {
    if said.assumptions().is_empty() && said.vars.prefix() == 0 && said.vars.pinned().is_empty() {
        return Ok(Vec::new());
    }
    let is_apart = |other: &Baseline| !other.ids.iter().flatten().any(|id| linked.get(id.index()));
    let others = baselines.iter().enumerate().filter(|&(at, other)| at != place && is_apart(other));
    others.map(|(_, other)| other.outline(signal).map(|outline| outline.formula)).collect()
}

struct Merger<'a> {
    old: &'a Formula,
    new: Formula,
    /// The new number of each old constraint that has one.
    moved: HashMap<ConstraintId, ConstraintId>,
    /// The user's priorities that are still to be given, by new number.
    priorities: Vec<(ConstraintId, Priority)>,
    /// The comment lines from elsewhere that are still to be placed, the next one last.
    remarks: Vec<(ConstraintId, &'a str)>,
    /// The definitions so far, on either side.
    old_scope: Scope,
    new_scope: Scope,
    /// The user's edits that were carried over, with their new numbers.
    edits: Vec<(Constraint<'a>, ConstraintId)>,
    /// The edited instances whose rules no longer make them.
    strays: Vec<Constraint<'a>>,
    notes: Vec<Diagnostic>,
}

impl<'a> Merger<'a> {
    fn new(old: &'a Formula, remarks: impl DoubleEndedIterator<Item = &'a Remark>) -> Self {
        Self {
            old,
            new: Formula::default(),
            moved: HashMap::default(),
            priorities: Vec::new(),
            remarks: remarks.map(|remark| (remark.before, &*remark.text)).rev().collect(),
            old_scope: Scope::default(),
            new_scope: Scope::default(),
            edits: Vec::new(),
            strays: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Has the baselines speak of the new formula.
    fn relink(&self, baselines: &mut [Baseline]) {
        for baseline in baselines {
            baseline.ids.iter_mut().for_each(|id| *id = id.and_then(|id| self.moved.get(&id).copied()));
            baseline.reads = 0;
        }
    }

    fn keep_declarations(&mut self, said: &Formula, others: &[Formula]) -> Result<(), Overflow> {
        let prefix = self.old.vars.prefix();
        let by_others = others.iter().map(|other| other.vars.prefix()).max().unwrap_or(0);
        self.new
            .vars
            .declare_numbers(if prefix > said.vars.prefix() { prefix } else { by_others.min(prefix) } as u64)?;
        let by_file: HashSet<Name> = said.vars.pinned_names().collect();
        let by_others: HashSet<Name> = others.iter().flat_map(|other| other.vars.pinned_names()).collect();
        for name in self.old.vars.pinned_names() {
            let is_file_s = by_file.contains(&name) || said.vars.is_in_prefix(&name);
            if !is_file_s || by_others.contains(&name) || others.iter().any(|other| other.vars.is_in_prefix(&name)) {
                self.new.vars.declare(&name);
            }
        }
        Ok(())
    }

    fn skip_to(&mut self, id: ConstraintId) -> Result<(), Overflow> {
        self.new.skip(id.index().saturating_sub(self.new.next_id().index()))
    }

    /// All at once, since a weight that went up may fit only beside one that went down.
    fn give_priorities(&mut self) -> Result<(), Overflow> {
        self.new.check_priorities(&self.priorities)?;
        self.priorities.drain(..).for_each(|(twin, priority)| _ = self.new.replace_priority(twin, priority));
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Diagnostic> {
        self.give_priorities()?;
        std::mem::take(&mut self.edits).iter().try_for_each(|(edited, twin)| self.refresh(edited, *twin))?;
        std::mem::take(&mut self.strays).iter().try_for_each(|stray| self.keep(stray))?;
        self.remarks.drain(..).rev().for_each(|(_, remark)| self.new.remark(remark));
        self.check_kinds()
    }

    fn keep_entry(&mut self, entry: Entry<'a>) -> Result<(), Diagnostic> {
        while let Some((_, remark)) = self.remarks.pop_if(|(before, _)| *before <= entry.start()) {
            self.new.remark(remark);
        }
        match entry {
            Entry::Definition(definition) => {
                self.keep_definition(definition)?;
                self.old_scope.define(definition);
                Ok(())
            }
            Entry::Rule(rule) => self.keep_rule(rule),
            Entry::Constraint(constraint) => self.keep(&constraint),
        }
    }

    fn keep(&mut self, constraint: &Constraint<'_>) -> Result<(), Diagnostic> {
        let words = constraint.instance.map(|_| self.words_of(constraint));
        let id = self.new.copy(
            self.old,
            &Constraint { words: words.as_ref().map(|it| it.as_ref()).or(constraint.words), ..*constraint },
        )?;
        self.moved.insert(constraint.id, id);
        self.refresh(constraint, id)
    }

    /// Does to its match what the user did to the file's constraint `was`, whose number in the session is `id`.
    /// Returns a notice if the file has changed it too.
    fn follow(
        &mut self,
        (said, was): (&Formula, &Constraint<'_>),
        id: Option<ConstraintId>,
        found: Option<Match>,
        gone: &mut Bits,
    ) -> Option<Diagnostic> {
        let id = id.filter(|&id| self.old.rule_of(id).is_none());
        let now = id.and_then(|id| self.old.get(id));
        let edited = now.filter(|now| !is_same_constraint((&said.vars, was), (&self.old.vars, now)));
        let Some(Match::Same(twin)) = found else {
            let (now, text) = (now?, cite(&spell::text(&said.vars, was)));
            if edited.is_some() {
                gone.set(now.id.index(), false);
                let now = cite(&spell::text(&self.old.vars, &now));
                return Some(Diagnostic::notice(format!("{text} is no longer in the file; your {now} stays")));
            }
            return match found {
                Some(Match::Rewritten(successor)) => self.follow_rewritten(was, &now, successor),
                _ => (now.priority != was.priority).then(|| {
                    Diagnostic::notice(format!("{text} is no longer in the file, and the priority you gave it is gone"))
                }),
            };
        };
        let note = now.and_then(|now| self.follow_priority(was, &now, twin));
        if let Some(edited) = edited {
            let record = self.new.import(self.old, &edited);
            self.new.replace(twin, record);
            self.edits.push((edited, twin));
        }
        let state = now.map_or(State::Dropped, |now| now.state);
        if state != was.state {
            self.new.set_state(twin, state);
        }
        self.moved.extend(id.map(|id| (id, twin)));
        note
    }

    /// That the line is the same one is a guess, so there is a notice of whatever follows it.
    fn follow_rewritten(
        &mut self,
        was: &Constraint<'_>,
        now: &Constraint<'_>,
        successor: ConstraintId,
    ) -> Option<Diagnostic> {
        let clash = self.follow_priority(was, now, successor);
        let kept = match (now.state != was.state, now.priority != was.priority) {
            (false, false) => return None,
            (false, true) => "your priority stays",
            (true, false) => "your switch stays",
            (true, true) => "your switch and priority stay",
        };
        if now.state != was.state {
            self.new.set_state(successor, now.state);
        }
        let text = cite(&spell::text(&self.new.vars, &self.new.get(successor)?));
        clash.or_else(|| Some(Diagnostic::notice(format!("{successor} is {text} in the file now; {kept}"))))
    }

    /// The user's priority stays. Returns a notice if the file has changed to another.
    fn follow_priority(
        &mut self,
        was: &Constraint<'_>,
        now: &Constraint<'_>,
        twin: ConstraintId,
    ) -> Option<Diagnostic> {
        if now.priority == was.priority {
            return None;
        }
        self.priorities.push((twin, now.priority));
        let theirs = self.new.get(twin).filter(|it| it.priority != was.priority && it.priority != now.priority)?;
        let text = spell::text(&self.new.vars, &theirs);
        let [theirs, yours] = [theirs.priority, now.priority].map(|it| cite(&spell::with_priority(&text, it)));
        Some(Diagnostic::notice(format!("{twin} is {theirs} in the file now; your {yours} stays")))
    }

    fn keep_assumptions(&mut self, said: &Formula, others: &[Formula]) {
        type Assumptions = HashSet<NamedLit>;
        let before: Assumptions = self.old.named_assumptions().collect();
        let by_file: Assumptions = said.named_assumptions().collect();
        let by_others: Assumptions = others.iter().flat_map(Formula::named_assumptions).collect();
        let from_file = self.new.named_assumptions().filter(|it| before.contains(it) || !by_file.contains(it));
        let from_elsewhere = self.old.named_assumptions().filter(|it| !by_file.contains(it) || by_others.contains(it));
        let named: Vec<NamedLit> = from_file.chain(from_elsewhere).collect();
        let (mut lits, mut told) = (Vec::<Lit>::new(), HashSet::default());
        for named in named {
            let (NamedLit::Truth(name, _) | NamedLit::Bound(name, ..)) = &named;
            match named.intern(&mut self.new.vars) {
                Some(lit) => lits.push(lit),
                None if !told.insert(name.clone()) => {}
                None => {
                    let name = cite(&name.as_ref().to_string());
                    self.notes
                        .push(Diagnostic::notice(format!("an assumption on {name} no longer fits it, and is gone")));
                }
            }
        }
        self.new.split_assumptions(0);
        self.new.assume(&lits);
    }
}
