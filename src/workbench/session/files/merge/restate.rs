//! Makes a formula again with a `let` or a rule changed or gone. What uses it follows, as on a reload.

use foldhash::HashSet;

use super::rules::Owned;
use super::{Baseline, MOST_NOTES, Merger};
use crate::formats::saved::statement_line;
use crate::language::{Diagnostic, Grouping, cite, spell};
use crate::logic::{Constraint, Definition, DefinitionKind, Entry, Formula, Name};

/// An entry of the formula, and what takes its place: a definition from anywhere, or the formula's last rule.
pub type Restatement<'a> = (Entry<'a>, Option<Entry<'a>>);

pub struct Restated {
    pub formula: Formula,
    pub baselines: Vec<Baseline>,
    pub notes: Vec<Diagnostic>,
}

/// Constraints keep their numbers, unless a rule before them grows into these.
pub fn restate<'a>(
    old: &'a Formula,
    mut baselines: Vec<Baseline>,
    changes: &[Restatement<'a>],
) -> Result<Restated, Diagnostic> {
    let mut merger = Merger::new(old, old.remarks().iter());
    merger.restate(changes).map_err(|error| error.help("nothing was changed; edit or drop that first"))?;
    merger.new.set_reads(old);
    merger.relink(&mut baselines);
    merger.notes.truncate(MOST_NOTES);
    Ok(Restated { formula: merger.new, baselines, notes: merger.notes })
}

impl<'a> Merger<'a> {
    fn restate(&mut self, changes: &[Restatement<'a>]) -> Result<(), Diagnostic> {
        let (old, nothing) = (self.old, Formula::default());
        self.keep_declarations(&nothing, &[])?;
        let (mut end, mut first_pushed) = (old.next_id(), None);
        for entry in old.entries() {
            if changes.iter().filter_map(|(_, new)| *new).any(|new| is_same(new, entry)) {
                end = entry.start();
                continue;
            }
            self.skip_to(entry.start())?;
            if self.new.next_id() > entry.start() && old.get(entry.start()).is_some() {
                first_pushed.get_or_insert(entry.start());
            }
            match changes.iter().find(|(changed, _)| is_same(*changed, entry)) {
                None => self.keep_entry(entry)?,
                Some(&(Entry::Definition(was), Some(Entry::Definition(now)))) => self.redefine(was, now)?,
                Some(&(_, Some(new))) => self.keep_entry(new)?,
                Some(&(Entry::Definition(was), None)) if was.kind == DefinitionKind::Declaration => {
                    self.old_scope.define(was)
                }
                Some((_, None)) => {}
            }
        }
        self.skip_to(end)?;
        self.finish()?;
        self.keep_assumptions(&nothing, &[]);
        let pushed = first_pushed.map(|id| format!("a rule has grown, so what was {id} and later has new numbers"));
        self.notes.splice(0..0, pushed.map(Diagnostic::notice));
        Ok(())
    }

    fn redefine(&mut self, was: &Definition, now: &Definition) -> Result<(), Diagnostic> {
        let own_name = std::slice::from_ref(&now.name);
        let read = self.read_again(&statement_line(&now.words), own_name, Grouping::Conjuncts)?;
        let value = read.definitions().last().unwrap_or(now).value.clone();
        self.old_scope.define(was);
        self.declare(Definition { value, renamings: was.renamings.clone(), ..now.clone() })
    }
}

/// Does to a file's new text, whose definitions in `merged` start at `first`, what the user did to the `let`s of the
/// old. The rules at `dropped` go too. `None` if there is nothing to do.
pub(super) fn follow_definitions(
    (merged, baselines): (&Formula, &[Baseline]),
    first: usize,
    owned: &Owned<'_>,
    dropped: &[usize],
) -> Result<Option<Restated>, Diagnostic> {
    let mut changes: Vec<Restatement<'_>> =
        dropped.iter().map(|&at| (Entry::Rule(&merged.rules()[at]), None)).collect();
    let mut notes = Vec::new();
    for (name, now) in &owned.restated {
        let twin = merged.definitions()[first..].iter().find(|it| it.name == *name);
        match (twin, *now) {
            (Some(twin), Some(now)) if twin.words != now.words => {
                let [theirs, yours] = [twin, now].map(|it| cite(it.words.text()));
                notes.push(Diagnostic::notice(format!("the file has {theirs}; your {yours} stays")));
                changes.push((Entry::Definition(twin), Some(Entry::Definition(now))));
            }
            (Some(twin), None) if first_user(merged, twin).is_none() => changes.push((Entry::Definition(twin), None)),
            _ => {}
        }
    }
    let dropped = merged.definitions()[first..].iter().filter(|it| owned.undeclared.contains(&it.words));
    changes.extend(dropped.filter(|it| first_user(merged, it).is_none()).map(|it| (Entry::Definition(it), None)));
    if changes.is_empty() {
        return Ok(None);
    }
    Ok(Some(Restated { notes, ..restate(merged, baselines.to_vec(), &changes)? }))
}

/// The text of the first statement after the definition that names it, or compares one of its variables.
pub fn first_user<'a>(formula: &'a Formula, definition: &Definition) -> Option<&'a str> {
    if definition.kind == DefinitionKind::Declaration {
        let own: HashSet<&Name> = definition.declared().iter().map(|it| &it.name).collect();
        let compares =
            |it: &Constraint<'_>| formula.vars.ordered_in(it.clauses).iter().any(|it| own.contains(&it.name));
        let user = formula.constraints().find(compares)?;
        return user.words.or_else(|| Some(formula.rule_of(user.id)?.template.words.as_ref())).map(|it| it.text());
    }
    let later = formula.entries().skip_while(|&entry| !is_same(entry, Entry::Definition(definition))).skip(1);
    let mut texts = later.flat_map(|entry| match entry {
        Entry::Definition(it) if it.kind != DefinitionKind::Table && it.name != definition.name => {
            vec![it.words.as_ref()]
        }
        Entry::Rule(rule) if formula.is_standing(rule) => {
            let edited = rule.ids().filter_map(|id| formula.get(id)?.words);
            std::iter::once(rule.template.words.as_ref()).chain(edited).collect()
        }
        Entry::Constraint(constraint) => Vec::from_iter(constraint.words.filter(|words| !words.is_prose())),
        _ => Vec::new(),
    });
    texts.find(|words| mentions(words.text(), &definition.name)).map(|words| words.text())
}

/// Whether the name is a word of the text.
pub fn mentions(text: &str, name: &str) -> bool {
    !name.is_empty() && text.split(|c| !spell::continues_name(c)).any(|word| word == name)
}

fn is_same(one: Entry<'_>, other: Entry<'_>) -> bool {
    match (one, other) {
        (Entry::Definition(one), Entry::Definition(other)) => std::ptr::eq(one, other),
        (Entry::Rule(one), Entry::Rule(other)) => std::ptr::eq(one, other),
        _ => false,
    }
}
