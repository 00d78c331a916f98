//! Words whether a claim holds in every model, with the reason or a model against it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Flow, Out, clause_form, listing};
use crate::explain::{Chain, Reason};
use crate::logic::{ConstraintId, Premise, Vars};
use crate::report::proof::ProofWriter;
use crate::report::words::{MOST_CELLS, clip, counted, grouped};
use crate::report::{Page, Tag, constraint};
use crate::workbench::session::Claim;

/// A comparison has a case for each value. This many are proved in full.
const MOST_CASES: usize = 3;

pub fn why(out: &mut Out<'_>, writer: &ProofWriter<'_>, claim: &Claim, reason: &Reason) -> Flow {
    let (vars, page) = (&writer.formula.vars, &mut *out.page);
    restate(page, vars, claim);
    let writer = writer.without_fresh();
    match reason {
        Reason::Holds(chains) if chains.is_empty() => _ = page.line(Tag::Good, " holds whatever the values."),
        Reason::Holds(chains) => {
            page.line(Tag::Good, " holds in every model.");
            prove(page, &writer, claim, chains);
        }
        Reason::Unsettled { chains, unchecked } => {
            let (left, all) = (grouped(*unchecked), grouped(chains.len() + unchecked));
            page.line(Tag::Plain, " may or may not hold.");
            page.plain(&format!("The time limit left {left} of its {all} clauses unchecked."));
            page.line(Tag::Plain, " The rest is proved:");
            prove(page, &writer, claim, chains);
        }
        Reason::Vacuous(explanation) => {
            page.line(Tag::Plain, " holds, but only as every claim does: there is no model.").end();
            writer.explanation(page, explanation);
        }
        Reason::Fails(model) => {
            page.put(Tag::False, " need not hold.").line(Tag::Plain, " It fails in this model:").plain("  ");
            return listing::model(out, vars, model);
        }
    }
    Flow::Continue(())
}

fn prove(page: &mut Page, writer: &ProofWriter<'_>, claim: &Claim, chains: &[Chain]) {
    if compares(&writer.formula.vars, claim) && writer.ends < usize::MAX {
        some_cases(page, writer, chains);
    } else {
        chains.iter().for_each(|chain| writer.chain(page.end(), chain));
    }
}

fn compares(vars: &Vars, claim: &Claim) -> bool {
    claim.clauses.iter().flat_map(|clause| clause.lits()).any(|lit| vars.bound(lit).is_some())
}

fn restate(page: &mut Page, vars: &Vars, claim: &Claim) {
    let Claim { clauses, text } = claim;
    // A comparison that the numbers settle leaves no bound to tell it by.
    let is_settled = !vars.all_ordered().is_empty() && clauses.iter().all(|it| it.is_empty() || it.is_tautology());
    match (text, clauses.first().and_then(|clause| clause.pair()).filter(|_| clauses.len() == 1)) {
        (Some(text), _) if is_settled || compares(vars, claim) => _ = page.put(Tag::Name, &clip(text, MOST_CELLS, "…")),
        // The reason for such a clause goes from the one to the other.
        (_, Some([a, b])) if !a.is_positive() && a.var() != b.var() => {
            _ = page.lit(Tag::Name, vars, !a).put(Tag::Operator, " → ").lit(Tag::Name, vars, b)
        }
        _ => clause_form::clauses(page, vars, clauses),
    }
}

/// Proves one case for each of the commonest sets of premises, and says what the others rest on.
fn some_cases(page: &mut Page, writer: &ProofWriter<'_>, chains: &[Chain]) {
    if chains.len() <= 2 {
        return chains.iter().for_each(|chain| writer.chain(page.end(), chain));
    }
    let mut alike: BTreeMap<Vec<Premise>, Vec<usize>> = BTreeMap::new();
    for (place, chain) in chains.iter().enumerate() {
        alike.entry(premises([chain])).or_default().push(place);
    }
    if alike.len() > 1 {
        alike.remove(&Vec::new());
    }
    let mut groups: Vec<Vec<usize>> = alike.into_values().collect();
    groups.sort_by_key(|group| Reverse(group.len()));
    let mut shown: Vec<usize> = groups.iter().take(MOST_CASES).map(|group| group[group.len() / 2]).collect();
    shown.sort_unstable();
    shown.iter().for_each(|&place| writer.chain(page.end(), &chains[place]));

    let rest = premises(chains.iter().enumerate().filter(|(place, _)| !shown.contains(place)).map(|(_, it)| it));
    let left = chains.len() - shown.len();
    if left == 0 {
        return;
    }
    let ids: Vec<ConstraintId> = rest.iter().filter_map(|premise| premise.constraint()).collect();
    page.end().plain(&counted(left, "other case")).plain(if left == 1 { " follows from " } else { " follow from " });
    page.plain(if ids.len() < rest.len() { "the ranges and the assumptions" } else { "the ranges" });
    if !ids.is_empty() {
        constraint::ids(page.plain(", with "), &ids, "and");
    }
    page.plain(writer.unfold_hint).line(Tag::Plain, ".");
}

/// The constraints and assumptions that the chains cite, in order.
fn premises<'a>(chains: impl IntoIterator<Item = &'a Chain>) -> Vec<Premise> {
    let mut cited: Vec<Premise> =
        chains.into_iter().flatten().map(|step| step.by).filter(|&by| by != Premise::Range).collect();
    cited.sort_unstable();
    cited.dedup();
    cited
}
