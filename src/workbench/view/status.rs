//! The verdict, and what a change did.

use std::ops::Range;

use super::clause_form;
use crate::language::spell;
use crate::logic::{ConstraintId, Formula, Lit, Premise, Priority, Rule, State};
use crate::report::words::{counted, grouped, joint};
use crate::report::{Page, Tag, constraint};
use crate::workbench::session::{HistoryMove, Insight};
use crate::workspace::Effect;
use crate::workspace::Workspace;

/// Constraints of one statement that are echoed, and literals that are named in a remark.
const MOST_ECHOED: usize = 20;
const MOST_LITS: usize = 10;

/// Appends `✓ satisfiable` or `✗ unsatisfiable since #8`.
#[inline]
pub fn verdict(page: &mut Page, workspace: &Workspace, since: Option<Premise>) {
    let is_assuming = !workspace.formula().assumptions().is_empty();
    match (workspace.model(), since) {
        (Some(_), _) => {
            page.put(Tag::Good, "✓ satisfiable").put(Tag::Good, if is_assuming { " under the assumptions" } else { "" })
        }
        (None, Some(Premise::Constraint(id))) => page.put(Tag::Bad, "✗ unsatisfiable since ").id(id),
        (None, _) => {
            page.put(Tag::Bad, "✗ unsatisfiable").put(Tag::Bad, if is_assuming { " under the assumptions" } else { "" })
        }
    };
}

/// `6 variables · 8 constraints (1 off)`
pub fn size(formula: &Formula) -> String {
    let off = if formula.off_count() > 0 { format!(" ({} off)", grouped(formula.off_count())) } else { String::new() };
    format!("{} · {}{off}", counted(formula.vars.shown_count(), "variable"), counted(formula.len(), "constraint"))
}

/// Appends each constraint's number and clauses. The last row is left open.
#[inline]
pub fn echo(page: &mut Page, formula: &Formula, ids: &Range<ConstraintId>) {
    let count = ids.end.index() - ids.start.index();
    for (place, constraint) in formula.constraints_from(ids.start).take(count.min(MOST_ECHOED)).enumerate() {
        if place > 0 {
            page.end();
        }
        clause_form::reading(page.id(constraint.id).plain("  ").hang(4), &formula.vars, &constraint);
    }
    if count > MOST_ECHOED {
        page.end().put(Tag::Faint, &format!("… and {} more", grouped(count - MOST_ECHOED)));
    }
}

/// `a must`, `wishes of weight 3`
fn priority_name(priority: Priority, count: usize) -> String {
    let (one, several) = match priority {
        Priority::Must => ("a must", "musts"),
        Priority::Plain(_) => ("a plain constraint", "plain constraints"),
        Priority::Wish(_) => ("a wish", "wishes"),
    };
    let weight = spell::priority(priority).1.map(|weight| format!(" of weight {weight}")).unwrap_or_default();
    format!("{}{weight}", if count == 1 { one } else { several })
}

/// Appends `a, ¬b and c`.
pub fn some_lits<'a>(
    page: &mut Page,
    formula: &Formula,
    lits: impl IntoIterator<Item = &'a Lit, IntoIter: ExactSizeIterator>,
) {
    let lits = lits.into_iter().copied();
    // Only bounds merge, so without them the rest need not be read.
    let read = if formula.vars.all_ordered().is_empty() { lits.len().min(MOST_LITS) } else { lits.len() };
    let unread = lits.len() - read;
    let facts = formula.vars.facts(&lits.take(read).collect::<Vec<Lit>>());
    let count = facts.len() + unread;
    for (place, &fact) in facts.iter().take(MOST_LITS).enumerate() {
        page.plain(&joint(place, count, "and")).fact(Tag::Name, &formula.vars, fact);
    }
    if count > MOST_LITS {
        page.plain(&format!(" and {} more", grouped(count - MOST_LITS)));
    }
}

/// Appends a remark to the row, if there is one to make.
#[inline]
pub fn insight(page: &mut Page, formula: &Formula, insight: &Insight) {
    match insight {
        Insight::None => {}
        Insight::AlwaysTrue => _ = page.put(Tag::Faint, " · this is always true"),
        Insight::AlreadyImplied => _ = page.put(Tag::Faint, " · this was already implied"),
        Insight::Forces(lits) => some_lits(page.put(Tag::Faint, " · this forces "), formula, lits),
    }
}

/// Appends `#3 to #7`.
pub fn span(page: &mut Page, ids: &Range<ConstraintId>) {
    match ids.end.index().saturating_sub(ids.start.index()) {
        0 => page.plain("no constraints"),
        1 => page.id(ids.start),
        count => page
            .id(ids.start)
            .plain(if count == 2 { " and " } else { " to " })
            .id(ConstraintId::from_index(ids.end.index() - 1)),
    };
}

/// Appends `#3 and #6`, or `the rule of #1 to #90` if they are all that is left of one.
fn some_ids(page: &mut Page, formula: &Formula, ids: &[ConstraintId]) {
    let is_whole = |rule: &&Rule| {
        ids.iter().all(|id| rule.range().contains(id))
            && formula.instances_left(rule).all(|id| ids.binary_search(&id).is_ok())
    };
    match ids.get(1).and_then(|&id| formula.rule_of(id)).filter(is_whole) {
        Some(rule) => span(page.plain("the rule of "), &rule.range()),
        None => constraint::ids(page, ids, "and"),
    }
}

/// Appends a sentence on what a change did.
pub fn effect(page: &mut Page, formula: &Formula, turn: HistoryMove, effect: &Effect) {
    let verb = |page: &mut Page, words: &str| {
        let (first, rest) = words.split_at(1);
        match turn {
            HistoryMove::Done => page.plain(&first.to_uppercase()).plain(rest),
            HistoryMove::Undone | HistoryMove::Redone => page.plain(words),
        };
    };
    match effect {
        Effect::Added(ids) | Effect::Removed(ids) => {
            verb(page, if let Effect::Added(_) = effect { "added " } else { "removed " });
            span(page, ids);
        }
        Effect::Defined(name) => verb(page, &format!("defined {name}")),
        Effect::Undefined(name) => verb(page, &format!("removed the definition of {name}")),
        Effect::Redefined(name) => {
            verb(page, "changed ");
            if let Some(definition) = formula.definitions().iter().rfind(|it| it.title() == *name) {
                super::rules::defined(page, definition);
            }
        }
        Effect::Renamed(renaming) => {
            let indices = if renaming.is_stem { "[…]" } else { "" };
            verb(page, &format!("renamed {}{indices} to {}{indices}", renaming.old.as_ref(), renaming.new.as_ref()));
        }
        Effect::DroppedEmptyRule => verb(page, "dropped the rule, which had no instances"),
        Effect::Rewritten { old, new } if old.is_empty() => {
            verb(page, "changed the rule, which now makes ");
            span(page, new);
        }
        Effect::Rewritten { old, new } if old == new => {
            verb(page, "changed the rule of ");
            span(page, old);
        }
        Effect::Rewritten { old, new } => {
            verb(page, "changed the rule of ");
            span(page, old);
            span(page.plain(", which now makes "), new);
        }
        Effect::Prioritised(ids) => {
            let mut priorities = ids.iter().map(|&id| formula.priority(id));
            let shared = priorities.next().filter(|&first| priorities.all(|other| other == first));
            verb(page, if shared.is_some() { "made " } else { "changed the priority of " });
            some_ids(page, formula, ids);
            if let Some(priority) = shared {
                page.plain(" ").plain(&priority_name(priority, ids.len()));
            }
        }
        Effect::Switched(ids, state) => {
            verb(
                page,
                match state {
                    State::Dropped => "dropped ",
                    _ if turn == HistoryMove::Undone => "restored ",
                    State::On => "switched on ",
                    State::Off => "switched off ",
                },
            );
            some_ids(page, formula, ids);
        }
        Effect::Edited(id) => {
            verb(page, "changed ");
            page.id(*id).plain(" to ");
            if let Some(edited) = formula.get(*id) {
                clause_form::reading(page, &formula.vars, &edited);
            }
        }
        Effect::Assumptions if formula.assumptions().is_empty() => verb(page, "nothing is assumed"),
        Effect::Assumptions => {
            verb(page, "assuming ");
            some_lits(page, formula, formula.assumptions());
        }
        Effect::Replaced if formula.len() == 0 && formula.definitions().is_empty() => verb(page, "cleared"),
        Effect::Replaced | Effect::Several => verb(page, &format!("back at {}", counted(formula.len(), "constraint"))),
    }
    page.plain(".");
}
