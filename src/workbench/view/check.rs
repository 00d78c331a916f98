//! What `check` found of somebody's answer.

use super::{Flow, Out, listing};
use crate::logic::{ConstraintId, Formula, Model};
use crate::report::diagnostic::{self, Lines};
use crate::report::words::{counted, grouped, grouped_cost, joint};
use crate::report::{Page, Tag, constraint};
use crate::workbench::answers::{Breaches, CaseResults, Finding, evidence};
use crate::workspace::Workspace;

/// Constraints or cases that are listed before "and more".
const LISTED: usize = 10;

/// All but the conflict, which follows it.
pub fn finding(out: &mut Out<'_>, workspace: &Workspace, finding: &Finding, cases: Option<&CaseResults>) -> Flow {
    let formula = workspace.formula();
    let case = cases.filter(|cases| cases.total > 1).and_then(|cases| cases.wrong.first().copied().or(cases.only));
    let place = case.map(|case| format!(" in case {case}")).unwrap_or_default();
    let (tag, word) = if finding.is_right() { (Tag::Good, "✓ Right") } else { (Tag::Bad, "✗ Wrong") };
    out.page.put(tag, &format!("{word}{place}."));
    match finding {
        Finding::RightNo => _ = out.page.line(Tag::Plain, " There is no model."),
        Finding::RightOutput => {
            let all = cases.filter(|cases| cases.total > 1 && cases.only.is_none());
            out.page.line(
                Tag::Plain,
                &all.map(|it| format!(" All {} pass.", counted(it.total, "case"))).unwrap_or_default(),
            );
        }
        Finding::Unreadable(fault) => {
            out.page.line(Tag::Plain, " The answer is incomplete or malformed.");
            diagnostic::diagnostic(out.page, fault, Lines::Cited, out.width);
        }
        Finding::FalseNo => {
            out.page.line(Tag::Plain, " The answer says that it cannot be done, but this does it:");
            match (cases.and_then(|cases| cases.example.as_deref()), workspace.model()) {
                (Some(example), _) => example.lines().for_each(|line| _ = out.page.line(Tag::Plain, line)),
                (None, Some(model)) => listing::model(out, &formula.vars, model)?,
                (None, None) => {}
            }
        }
        Finding::FalseYes => _ = out.page.line(Tag::Plain, " The answer says that it can be done."),
        Finding::Model(model, breaches) => breached(out.page, formula, model, breaches),
    }
    if let Some([_, others @ ..]) = cases.map(|cases| cases.wrong.as_slice()).filter(|wrong| wrong.len() > 1) {
        out.page.plain(if others.len() == 1 { "Also wrong: case " } else { "Also wrong: cases " });
        for (place, case) in others.iter().take(LISTED).enumerate() {
            out.page.plain(&format!("{}{case}", joint(place, others.len(), "and")));
        }
        out.page.plain(&more(others.len())).line(Tag::Plain, ". `--case K` says why.");
    }
    Flow::Continue(())
}

fn more(len: usize) -> String {
    if len > LISTED { format!(" and {} more", grouped(len - LISTED)) } else { String::new() }
}

fn breached(page: &mut Page, formula: &Formula, model: &Model, breaches: &Breaches) {
    let Breaches { constraints, assumptions, wishes, cost } = breaches;
    let counts = [(constraints.len(), "constraint"), (assumptions.len(), "assumption")];
    let counts: Vec<_> = counts.into_iter().filter(|it| it.0 > 0).map(|(count, noun)| counted(count, noun)).collect();
    if counts.is_empty() {
        page.line(Tag::Plain, " The answer is a model.");
    } else {
        page.line(Tag::Plain, &format!(" The answer breaks {}:", counts.join(" and ")));
    }
    list(page, formula, model, constraints);
    for &lit in assumptions {
        page.plain("  assumed  ").lit(Tag::Name, &formula.vars, lit).end();
    }
    if !wishes.is_empty() {
        let count = counted(wishes.len(), "wish");
        page.line(Tag::Plain, &format!("It gives up {count}, at a cost of {}:", grouped_cost(*cost)));
        list(page, formula, model, wishes);
        page.line(Tag::Faint, "That is no fault. `best` finds the least cost.");
    }
}

fn list(page: &mut Page, formula: &Formula, model: &Model, ids: &[ConstraintId]) {
    for broken in ids.iter().take(LISTED).filter_map(|&id| formula.get(id)) {
        let indent = page.plain("  ").id(broken.id).plain("  ").column();
        constraint::text(page.hang(indent), &formula.vars, &broken);
        constraint::comment(page, &broken);
        page.line(
            Tag::Faint,
            &constraint::origin(formula, broken.origin).map(|it| format!("  ({it})")).unwrap_or_default(),
        );
        let facts = evidence(&formula.vars, &broken, model);
        // A problem's sentence has said it all.
        if facts.is_empty() || broken.words.is_some_and(|words| words.is_prose()) {
            continue;
        }
        page.pad_to(indent).hang(indent).put(Tag::Faint, "but the answer has ");
        for (place, &fact) in facts.iter().take(LISTED).enumerate() {
            page.put(Tag::Faint, &joint(place, facts.len(), "and")).fact(Tag::Name, &formula.vars, fact);
        }
        page.line(Tag::Faint, &more(facts.len()));
    }
    if ids.len() > LISTED {
        page.line(Tag::Faint, &format!(" {}; `--json` lists them all", more(ids.len())));
    }
}
