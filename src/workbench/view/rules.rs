//! A rule, a `let`, a table or a declaration as one row.

use std::ops::Range;

use super::status;
use crate::logic::{ConstraintId, Defined, Definition, DefinitionKind, Formula, Priority, Rule, State, Words};
use crate::report::words::{MOST_CELLS, clip, counted, grouped};
use crate::report::{Page, Tag};

/// `#3-12`, as commands take it.
pub fn numbers(ids: &Range<ConstraintId>) -> String {
    match ids.end.index() - ids.start.index() {
        0 => String::new(),
        1 => ids.start.to_string(),
        _ => format!("{}-{}", ids.start, ids.end.index()),
    }
}

/// Appends the statement and its comment, and what became of its instances.
pub fn rule(page: &mut Page, formula: &Formula, rule: &Rule) {
    statement(page, &rule.template.words);
    page.put(Tag::Faint, &format!("   {}", census(formula, rule)));
}

/// `10 instances (2 off, 1 dropped)`
fn census(formula: &Formula, rule: &Rule) -> String {
    let [mut off, mut dropped, mut edited, mut musts, mut wishes] = [0; 5];
    for id in rule.ids() {
        let Some(each) = formula.get(id) else {
            dropped += 1;
            continue;
        };
        off += usize::from(each.state == State::Off);
        edited += usize::from(each.instance.is_none());
        musts += usize::from(each.priority == Priority::Must);
        wishes += usize::from(each.priority.is_wish());
    }
    let counts = [
        (musts, if musts == 1 { "must" } else { "musts" }),
        (wishes, if wishes == 1 { "wish" } else { "wishes" }),
        (off, "off"),
        (edited, "edited"),
        (dropped, "dropped"),
    ];
    let told: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{} {what}", grouped(*count)))
        .collect();
    let all = counted(rule.len(), "instance");
    if told.is_empty() { all } else { format!("{all} ({})", told.join(", ")) }
}

/// Appends a `let` as it was written, or a table with its file, and then its value in brief.
pub fn definition(page: &mut Page, definition: &Definition) {
    match definition.kind {
        DefinitionKind::Let | DefinitionKind::Declaration => statement(page, &definition.words),
        DefinitionKind::Table => {
            page.plain(&format!("table {} from {}", definition.name, definition.words.text()));
        }
    }
    let value = match definition.declared().len() {
        0 | 1 => value(definition),
        count => format!("{}, {}", counted(count, "variable"), value(definition)),
    };
    if !definition.words.text().ends_with(&format!("= {value}")) {
        page.put(Tag::Faint, &format!("   {value}"));
    }
}

/// Appends the answer to a `let` or a declaration: `guests: 3 values`.
pub fn defined(page: &mut Page, definition: &Definition) {
    let joint = if let Defined::Number(_) = definition.value { " = " } else { ": " };
    page.put(Tag::Name, &definition.title()).plain(joint).plain(&value(definition));
}

/// Appends the answer to a rule: how many instances it made, and the first few.
pub fn expanded(page: &mut Page, formula: &Formula, ids: &Range<ConstraintId>) {
    const MOST_ECHOED: usize = 3;
    let count = ids.end.index() - ids.start.index();
    if count == 0 {
        page.plain("The rule has no instances.");
        return;
    }
    // The count comes first, since the panes cut a long reply short.
    status::span(page.plain(&format!("{}: ", counted(count, "instance"))), ids);
    page.plain(if count > MOST_ECHOED { ", beginning with" } else { "." });
    for each in formula.constraints_from(ids.start).take(count.min(MOST_ECHOED)) {
        super::clause_form::reading(page.end().id(each.id).plain("  ").hang(4), &formula.vars, &each);
    }
}

fn value(definition: &Definition) -> String {
    match &definition.value {
        Defined::Number(number) => number.to_string(),
        Defined::Variables(variables) => {
            let sizes = || variables.iter().map(|it| it.domain.end().index());
            let (least, most) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
            let from = if least < most { format!("{} to ", grouped(least)) } else { String::new() };
            format!("{from}{}{}", counted(most, "value"), if variables.len() > 1 { " each" } else { "" })
        }
        Defined::List(list) if list.arity() == 1 => counted(list.len(), "value"),
        Defined::List(list) => format!("{} of {}", counted(list.len(), "row"), list.arity()),
    }
}

/// Appends the text, with its lines joined, and the comment.
pub fn statement(page: &mut Page, words: &Words) {
    page.plain(&one_line(words));
    comment(page, words);
}

/// The start of the text, with its lines joined.
pub fn one_line(words: &Words) -> String {
    clip(words.text(), MOST_CELLS, "…").lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

pub fn comment(page: &mut Page, words: &Words) {
    if let Some(comment) = words.comment() {
        page.put(Tag::Comment, "  # ").put(Tag::Comment, &clip(comment, MOST_CELLS, "…"));
    }
}
