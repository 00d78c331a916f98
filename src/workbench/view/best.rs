//! Words the best model: what it gives up, what is proved of it, and why each wish had to go.

use super::fix::{cause, cite_all};
use super::{Flow, Out, listing};
use crate::logic::{Formula, Premise, Priority, State, Weight};
use crate::optimise::{Aim, Best, Exclusion};
use crate::report::proof::ProofWriter;
use crate::report::words::{counted, grouped, grouped_cost};
use crate::report::{Page, Tag, constraint};
use crate::workbench::session::{BestReply, Reasons};

pub fn best(out: &mut Out<'_>, writer: &ProofWriter<'_>, reply: &BestReply) -> Flow {
    let (BestReply { best, reasons, exclusions, cut_by }, formula) = (reply, writer.formula);
    headline(out.page, formula, best);
    out.page.plain("  ");
    listing::model(out, &formula.vars, &best.model)?;
    let unexplained = best.broken.len() - exclusions.len();
    if unexplained > 0 {
        out.page.end().line(Tag::Plain, "Given up:");
        cite_all(out, writer, &best.broken)?;
    }
    for each in exclusions {
        exclusion(out.page.end(), &writer.without_fresh(), each);
        out.spill()?;
    }
    let rest = if unexplained == 1 { "the other".into() } else { format!("the other {}", grouped(unexplained)) };
    if cut_by.is_some() {
        let missing = format!("{} ended the list before the reason for {rest}.", cause(*cut_by));
        out.page.end().line(Tag::Plain, &missing);
    } else if unexplained > 0 && *reasons == Reasons::Few {
        out.page.end().line(Tag::Faint, &format!("`best --why` gives the reason for {rest} too."));
    }
    Flow::Continue(())
}

/// What the model achieves, and whether a better one may exist.
pub fn headline(page: &mut Page, formula: &Formula, best: &Best) {
    let weights = formula.constraints().filter(|it| it.state == State::On).filter_map(|it| match it.priority {
        Priority::Wish(weight) => Some(weight),
        Priority::Must | Priority::Plain(_) => None,
    });
    let (wishes, is_weighted) =
        weights.fold((0, false), |(count, any), weight| (count + 1, any || weight != Weight::ONE));
    let mut feats = Vec::new();
    match (wishes, best.broken.len()) {
        (0, _) => {}
        (1, 0) => feats.push("keeps the one wish".into()),
        (_, 0) => feats.push(format!("keeps all {} wishes", grouped(wishes))),
        (_, broken) => {
            let which = match wishes {
                1 => "the one wish".into(),
                _ => format!("{} of the {} wishes", grouped(broken), grouped(wishes)),
            };
            let cost = if is_weighted { format!(" at a cost of {}", grouped_cost(best.cost)) } else { String::new() };
            feats.push(format!("gives up {which}{cost}"));
        }
    }
    if let Some(tally) = best.tally {
        let noun = if formula.vars.all_ordered().is_empty() { "variable" } else { "true/false variable" };
        feats.push(format!("makes {} of {} true", grouped(tally.count), counted(formula.vars.truth_count(), noun)));
    }
    if feats.is_empty() {
        page.put(Tag::Strong, "There are no wishes, so any model is the best.");
        page.line(Tag::Faint, " `prefer` states one; `--max` and `--min` need none.");
        return;
    }
    let model = if best.is_optimal() { "The best model" } else { "The best model found" };
    page.put(Tag::Strong, &format!("{model} {}.", feats.join(", and ")));
    if !best.is_optimal() {
        page.plain(&format!(" {} ended the search; {}.", cause(best.stop), bound(best, is_weighted)));
    } else if best.cost > 0 || best.tally.is_some() {
        page.plain(" That is optimal.");
    }
    page.end();
}

/// What is proved of the models that were not found.
fn bound(best: &Best, is_weighted: bool) -> String {
    match best.tally.filter(|_| best.cost == best.at_least) {
        None if is_weighted => format!("none costs less than {}", grouped_cost(best.at_least)),
        None => format!("none gives up fewer than {}", grouped_cost(best.at_least)),
        Some(tally) => {
            let none = if best.cost > 0 { "none gives up less, and none as good" } else { "none" };
            let beyond = if tally.aim == Aim::MostTrue { "more" } else { "fewer" };
            format!("{none} makes {beyond} than {} true", grouped(tally.bound))
        }
    }
}

/// The wish, what excludes it, and the chain that shows so.
pub fn exclusion(page: &mut Page, writer: &ProofWriter<'_>, exclusion: &Exclusion) {
    writer.cite(page.put(Tag::Strong, "Given up: "), Premise::Constraint(exclusion.wish), None, 2);
    let Some(explanation) = &exclusion.explanation else {
        page.line(Tag::Plain, "It weighs nothing, and the number of true variables comes first.");
        return;
    };
    let is_wish = |id: &_| writer.formula.get(*id).is_some_and(|it| it.priority.is_wish());
    let (kept, rules): (Vec<_>, Vec<_>) = exclusion.core().filter_map(Premise::constraint).partition(is_wish);
    let assumed = exclusion.core().filter_map(Premise::assumption).count();
    if kept.len() + rules.len() + assumed == 0 {
        page.line(Tag::Plain, "It is false by itself.");
        return;
    }
    let mut joint = "It cannot hold with ";
    for (ids, one, several) in [(&rules, "rule ", "rules "), (&kept, "the kept wish ", "the kept wishes ")] {
        if !ids.is_empty() {
            constraint::ids(page.plain(joint).plain(if ids.len() == 1 { one } else { several }), ids, "and");
            joint = if ids.len() == 1 { " and " } else { ", and " };
        }
    }
    if assumed > 0 {
        page.plain(joint).plain(&counted(assumed, "assumption"));
    }
    let doubt = if explanation.conflict.minimal { "" } else { " (at the time limit, so some may not be needed)" };
    page.plain(doubt).line(Tag::Plain, ":");
    writer.steps(page, explanation);
}
