//! The constraints that can go, each with those that imply it.

use super::{Flow, Manner, Out};
use crate::logic::{Premise, Stop};
use crate::query::{Redundancy, Redundant};
use crate::report::proof::ProofWriter;
use crate::report::words::{counted, grouped};
use crate::report::{Page, Tag};

pub fn redundancy(out: &mut Out<'_>, writer: &ProofWriter<'_>, found: Option<&Redundancy>) -> Flow {
    let Some(found) = found else {
        out.page.put(Tag::Bad, "✗ Unsatisfiable.");
        out.page
            .plain(" A conflict implies everything, so mend that first: `explain` shows it, and `fix` what to drop.");
        return out.end();
    };
    let writer = writer.without_fresh();
    headline(out.page, found);
    for redundant in &found.redundant {
        reason(out.page.end(), &writer, redundant);
        out.spill()?;
    }
    if out.manner == Manner::Prompt && !found.redundant.is_empty() {
        out.page.end().line(Tag::Faint, "`drop N…` removes constraints, and `keep N…` makes this list spare them.");
    }
    Flow::Continue(())
}

fn headline(page: &mut Page, found: &Redundancy) {
    match (found.redundant.len(), found.stop) {
        (0, None) => page.plain("Nothing is redundant: no constraint that may be dropped follows from the others."),
        (0, Some(_)) => page.plain("Nothing was found to be redundant."),
        (1, _) => page.put(Tag::Strong, "1 constraint can go without changing the models."),
        (count, _) => {
            page.put(Tag::Strong, &format!("{} constraints can all go without changing the models.", grouped(count)))
        }
    };
    if let Some(stop) = found.stop {
        let cause = match stop {
            Stop::Time => "The time limit",
            Stop::Cap => "A cap on memory",
            Stop::Cancelled => "Stopping",
        };
        let left = counted(found.unexamined, "constraint");
        page.put(Tag::Warning, &format!(" {cause} left {left} unexamined, so there may be more."));
    } else if !found.redundant.is_empty() {
        page.plain(" Then no other can.");
    }
    page.end();
}

fn reason(page: &mut Page, writer: &ProofWriter<'_>, Redundant { id, implied_by }: &Redundant) {
    const LEAD: &str = "  follows from ";
    writer.cite(page, Premise::Constraint(*id), None, 4);
    if implied_by.is_empty() {
        page.line(Tag::Faint, "  holds whatever the values");
    }
    let shown = if implied_by.len() > writer.ends.saturating_mul(2) { writer.ends } else { implied_by.len() };
    for (place, &by) in implied_by[..shown].iter().enumerate() {
        let lead = if place == 0 { LEAD } else { "and " };
        writer.cite(page.pad_to(LEAD.len() - lead.len()).put(Tag::Faint, lead), Premise::Constraint(by), None, 4);
    }
    if shown < implied_by.len() {
        let folded = format!("and {} more{}", grouped(implied_by.len() - shown), writer.unfold_hint);
        page.pad_to(LEAD.len() - "and ".len()).line(Tag::Faint, &folded);
    }
}
