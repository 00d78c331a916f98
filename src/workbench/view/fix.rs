//! Words a fix, a list of fixes, and the conflict that no fix mends.

use super::{Flow, Manner, Out};
use crate::explain::Explanation;
use crate::logic::{ConstraintId, Formula, Premise, Priority, Stop, Weight};
use crate::optimise::{Fix, Fixes};
use crate::report::proof::ProofWriter;
use crate::report::words::{counted, grouped, grouped_cost};
use crate::report::{Page, Tag};
use crate::workbench::session::FixLimit;

/// The subject of "… ended the search".
pub fn cause(stop: Option<Stop>) -> &'static str {
    match stop {
        Some(Stop::Cap) => "A cap on memory, which more time does not lift,",
        Some(Stop::Cancelled) => "You",
        Some(Stop::Time) | None => "The time limit",
    }
}

/// Whether a fix may cost anything but its number of constraints.
pub fn has_weights(formula: &Formula) -> bool {
    formula.constraints().any(|it| matches!(it.priority, Priority::Plain(weight) if weight != Weight::ONE))
}

pub fn fix(out: &mut Out<'_>, writer: &ProofWriter<'_>, fix: &Fix) -> Flow {
    if fix.drop.is_empty() {
        out.page.put(Tag::Good, "✓ Satisfiable.").plain(" There is nothing to fix.");
        return out.end();
    }
    let is_weighted = has_weights(writer.formula);
    let cost = if is_weighted { format!(", at a cost of {}", grouped_cost(fix.cost)) } else { String::new() };
    out.page.put(Tag::Strong, &format!("Drop {} to make it satisfiable{cost}.", counted(fix.drop.len(), "constraint")));
    let (better, bound) = if is_weighted { ("cheaper", "costs less") } else { ("smaller", "has fewer") };
    out.page.line(
        Tag::Plain,
        &match (fix.is_cheapest(), is_weighted) {
            (true, true) => " That is the cheapest.".into(),
            (true, false) if fix.drop.len() == 1 => String::new(),
            (true, false) => " That is the fewest.".into(),
            (false, _) => format!(
                " None of these drops is needless. {} ended the search for a {better} fix; none {bound} than {}.",
                cause(fix.stop),
                grouped_cost(fix.at_least)
            ),
        },
    );
    cite_all(out, writer, &fix.drop)?;
    if out.manner == Manner::Prompt {
        out.page.line(
            Tag::Faint,
            "`fix --apply` does so, as one undo step. `fix --limit 3` shows other choices, and `fix --keep N` spares one.",
        );
    }
    Flow::Continue(())
}

pub fn fixes(out: &mut Out<'_>, writer: &ProofWriter<'_>, fixes: &Fixes, limit: FixLimit) -> Flow {
    let first = &fixes.found[0];
    if first.drop.is_empty() {
        return fix(out, writer, first);
    }
    let is_weighted = has_weights(writer.formula);
    let (count, best) = (fixes.found.len(), if is_weighted { "cheapest" } else { "smallest" });
    let is_all = count < limit.0.get();
    out.page.put(
        Tag::Strong,
        &match (fixes.stop, count) {
            (None, 1) if is_all => "There is just one fix with no needless drop.".into(),
            (None, 1) => format!("The {best} fix."),
            (None, _) if is_all => format!("There are just {} fixes with no needless drop.", grouped(count)),
            (None, _) => format!("The {} {best} fixes with no needless drop.", grouped(count)),
            (Some(_), 1) => "A fix with no needless drop.".into(),
            (Some(_), _) => format!("{} fixes with no needless drop.", grouped(count)),
        },
    );
    if fixes.stop.is_some() {
        let bound = if is_weighted { "costs less" } else { "drops fewer" };
        out.page.plain(&format!(
            " {} ended the search, so others may be better; none {bound} than {}.",
            cause(fixes.stop),
            grouped_cost(first.at_least)
        ));
    }
    out.page.end();
    for (place, fix) in fixes.found.iter().enumerate() {
        out.page.end().put(Tag::Strong, &format!("Fix {}: ", place + 1));
        out.page.plain(&format!("drop {}", counted(fix.drop.len(), "constraint")));
        if is_weighted {
            out.page.plain(&format!(", at a cost of {}", grouped_cost(fix.cost)));
        }
        out.page.line(Tag::Plain, ".");
        cite_all(out, writer, &fix.drop)?;
    }
    Flow::Continue(())
}

pub fn unfixable(page: &mut Page, writer: &ProofWriter<'_>, explanation: &Explanation) {
    let core = &explanation.conflict.core;
    let musts = core.iter().filter(|premise| premise.constraint().is_some()).count();
    let what = match (musts, core.len() - musts) {
        (1, 0) if explanation.conflict.needs_range() => {
            "A constraint that must stay cannot hold within the declared ranges.".into()
        }
        (1, 0) => "A constraint that must stay is false by itself.".into(),
        (1, assumed) => format!("A constraint that must stay conflicts with {}.", counted(assumed, "assumption")),
        (_, 0) => format!("{} constraints that must stay conflict.", grouped(musts)),
        (_, assumed) => {
            format!("{} constraints that must stay conflict with {}.", grouped(musts), counted(assumed, "assumption"))
        }
    };
    page.put(Tag::Bad, "✗ No fix helps. ").line(Tag::Strong, &what).end();
    writer.refutation(page, explanation);
}

/// A row for each constraint.
pub fn cite_all(out: &mut Out<'_>, writer: &ProofWriter<'_>, ids: &[ConstraintId]) -> Flow {
    let writer = writer.without_fresh();
    ids.iter().try_for_each(|&id| {
        writer.cite(out.page.plain("  "), Premise::Constraint(id), None, 4);
        out.spill()
    })
}
