//! Any reply as tagged text.

use super::redundancy::redundancy;
use super::why::why;
use super::{Flow, GraphKind, GraphView, Manner, Out, best, csv, fix, help, listing, models, rules, status, trace};
use crate::explain::Explanation;
use crate::language::Diagnostic;
use crate::logic::{Formula, Lit};
use crate::report::proof::{FOLDED_ENDS, ProofWriter};
use crate::report::words::{counted, grouped};
use crate::report::{Page, Tag};
use crate::workbench::picture::with_solved;
use crate::workbench::session::{HistoryMove, Picture, Reasons, Reply, Session, Stated};
use crate::workspace::{Effect, Workspace};

/// A prompt shows the model after each line while it has at most this many variables.
const SMALL_MODEL: usize = 12;
/// The size of a drawing where there is no screen to fill.
const DRAWING_WIDTH: usize = 120;
const DRAWING_HEIGHT: usize = 60;

/// The panes have the verdict at the top already.
#[inline]
fn verdict(page: &mut Page, manner: Manner, session: &Session) {
    if manner == Manner::Panes {
        return;
    }
    let (workspace, vars) = (session.workspace(), &session.formula().vars);
    status::verdict(page.plain("   "), workspace, workspace.since());
    let (Manner::Prompt, Some(model), 1..=SMALL_MODEL) = (manner, workspace.model(), vars.shown_count()) else {
        return;
    };
    // This model passes over the wishes, and would be taken for the answer.
    if session.formula().has_wishes() {
        page.put(Tag::Faint, " · `best` weighs the wishes");
    } else {
        page.put(Tag::Faint, ":");
        for (place, fact) in vars.facts_of(model).enumerate() {
            let comma = if place > 0 && !vars.all_ordered().is_empty() { "," } else { "" };
            page.put(Tag::Faint, comma).plain(" ").fact(Tag::Faint, vars, fact);
        }
    }
}

/// Finishes the row that tells of a change.
fn changed(out: &mut Out<'_>, session: &Session) {
    verdict(out.page, out.manner, session);
    out.page.end();
}

/// Appends which step was undone or redone, if any.
fn step(page: &mut Page, workspace: &Workspace, turn: HistoryMove) {
    let (verb, depth) = match turn {
        HistoryMove::Done => return,
        HistoryMove::Undone => ("Undid ", workspace.depth() + 1),
        HistoryMove::Redone => ("Redid ", workspace.depth()),
    };
    page.plain(verb).plain(workspace.step_name(depth).unwrap_or("a step")).plain(": ");
}

/// Returns the warning of a stream that was stopped.
pub fn reply(out: &mut Out<'_>, session: &Session, reply: &Reply) -> Flow<Option<Diagnostic>> {
    let (formula, workspace, width) = (session.formula(), session.workspace(), out.width);
    let writer = |unfold: bool| ProofWriter {
        formula,
        fresh: session.fresh(),
        ends: if unfold { usize::MAX } else { FOLDED_ENDS },
        unfold_hint: " (--unfold shows them)",
        width,
    };
    match reply {
        Reply::Added { stated, ids, insight } => {
            match (stated, formula.definitions().last()) {
                (Stated::Definition, Some(definition)) => rules::defined(out.page, definition),
                (Stated::Rule, _) => rules::expanded(out.page, formula, ids),
                _ => status::echo(out.page, formula, ids),
            }
            verdict(out.page, out.manner, session);
            status::insight(out.page, formula, insight);
            out.page.end();
        }
        Reply::Loaded { name, ids } => {
            status::span(
                out.page.plain(&name.as_ref().map_or("Added ".into(), |name| format!("Loaded {name}: "))),
                ids,
            );
            out.page.plain(".");
            changed(out, session);
        }
        Reply::Table(name) => {
            out.page.plain("Loaded the table ").put(Tag::Name, name.as_str()).plain(".");
            changed(out, session);
        }
        Reply::Reloaded | Reply::Resumed => {
            let verb = if let Reply::Reloaded = reply { "Reloaded" } else { "Resumed" };
            out.page.plain(&format!("{verb}: {}.", counted(formula.len(), "constraint")));
            changed(out, session);
        }
        Reply::Changed(turn, effect) => {
            step(out.page, workspace, *turn);
            status::effect(out.page, formula, *turn, effect);
            changed(out, session);
        }
        Reply::Assumed { follows } => {
            status::effect(out.page, formula, HistoryMove::Done, &Effect::Assumptions);
            if follows.iter().len() > 0 {
                status::some_lits(out.page.plain(" Then "), formula, follows.iter());
                out.page.plain(".");
            }
            changed(out, session);
        }
        Reply::Fix { fix, is_applied: true } if !fix.drop.is_empty() => {
            let effect = Effect::Switched(fix.drop.clone(), formula.state(fix.drop[0]));
            status::effect(out.page, formula, HistoryMove::Done, &effect);
            changed(out, session);
        }
        Reply::Unchanged(turn) => {
            _ = out.page.line(
                Tag::Plain,
                if *turn == HistoryMove::Undone { "There is nothing to undo." } else { "There is nothing to redo." },
            )
        }
        Reply::Saved(path) => {
            _ = out
                .page
                .line(Tag::Plain, &format!("Saved {} to {}.", counted(formula.len(), "constraint"), path.display()))
        }
        Reply::Exported(path) => _ = out.page.line(Tag::Plain, &format!("Wrote {}.", path.display())),
        Reply::Draft(line) => _ = out.page.line(Tag::Plain, line),
        Reply::List => listing::constraints(out, formula)?,
        Reply::Listed(ids) => listing::each(out, formula, ids)?,
        Reply::Model(Some(model)) => listing::model(out, &formula.vars, model)?,
        Reply::Model(None) => {
            status::verdict(out.page, workspace, workspace.since());
            out.page.line(Tag::Plain, ": there is no model. `explain` says why, and `fix` what to drop.");
        }
        Reply::Explained { explanation: Some(explanation), unfold } => {
            out.page.put(Tag::Bad, "✗ Unsatisfiable. ");
            writer(*unfold).explanation(out.page, explanation);
            // The prompt has said "since #6", and the smallest conflict need not have #6 in it.
            let since = workspace.since().filter(|since| !explanation.conflict.core.contains(since));
            if let (Manner::Prompt, Some(id)) = (out.manner, since.and_then(|since| since.constraint())) {
                out.page
                    .plain("It has been unsatisfiable since ")
                    .id(id)
                    .line(Tag::Plain, ", which ends another conflict.");
            }
        }
        Reply::Conflicts { explanations, complete, unfold } if !explanations.is_empty() => {
            conflicts(out, &writer(*unfold), explanations, *complete)?
        }
        Reply::Explained { .. } | Reply::Conflicts { .. } => {
            _ = out.page.put(Tag::Good, "✓ Satisfiable.").line(Tag::Plain, " There is no conflict to explain.")
        }
        Reply::Fix { fix: found, .. } => fix::fix(out, &writer(false), found)?,
        Reply::Fixes { fixes, limit } => fix::fixes(out, &writer(false), fixes, *limit)?,
        Reply::Unfixable(explanation) => {
            fix::unfixable(out.page, &ProofWriter { unfold_hint: "", ..writer(false) }, explanation)
        }
        Reply::Best(found) => {
            let unfold_hint = " (`best --why` shows them)";
            best::best(out, &ProofWriter { unfold_hint, ..writer(found.reasons == Reasons::All) }, found)?
        }
        Reply::Why { claim, reason, unfold } => why(out, &writer(*unfold), claim, reason)?,
        Reply::Flipped { lit, with: Some(others), is_applied: true } => {
            status::some_lits(out.page.plain("Flipped to "), formula, &[&[*lit], &others[..]].concat());
            out.page.plain(".");
            changed(out, session);
        }
        Reply::Flipped { lit, with, .. } => {
            flipped(out.page, formula, *lit, with.as_deref());
            if with.is_some() && out.manner == Manner::Prompt {
                out.page.line(Tag::Faint, "With `--apply`, the same command does that.");
            }
        }
        Reply::Components(condensation) => {
            with_solved(workspace, condensation, None, |solved| listing::components(out, solved))?
        }
        Reply::Forced(forced) => listing::forced(out, formula, forced, workspace.model().is_some())?,
        Reply::Redundant { found, unfold } => redundancy(out, &writer(*unfold), found.as_ref())?,
        Reply::Count(count) => listing::count(out, count),
        Reply::Models(stream) => return models::models(out, &formula.vars, stream),
        Reply::Csv(sheet) => return csv::show(out, &formula.vars, sheet),
        Reply::Trace(stream) => return trace::narrate(out, formula, stream),
        Reply::Picture(picture, condensation, conflict) => {
            with_solved(workspace, condensation, conflict.as_ref(), |solved| {
                graph_view(*picture).draw(solved, out.page, width.min(DRAWING_WIDTH), DRAWING_HEIGHT)
            });
        }
        Reply::Examples => help::examples(out.page),
        Reply::Help(subject) => help::subject(out.page, *subject),
        Reply::Tour if session.tour().is_none() => _ = out.page.line(Tag::Plain, "The tour is over."),
        // An export is printed as it is.
        Reply::Tour | Reply::Export(_) | Reply::Quit => {}
    }
    out.spill()?;
    Flow::Continue(None)
}

pub fn graph_view(picture: Picture) -> GraphView {
    match picture {
        Picture::ByVerdict => GraphView::by_verdict(None),
        Picture::Literals => GraphView::new(GraphKind::Literals, None),
        Picture::Components => GraphView::new(GraphKind::Components, None),
        Picture::Cycle => GraphView::new(GraphKind::Cycle, None),
        Picture::Neighbours(lit) => GraphView::new(GraphKind::Neighbours, Some(lit)),
    }
}

fn conflicts(out: &mut Out<'_>, writer: &ProofWriter<'_>, explanations: &[Explanation], complete: bool) -> Flow {
    out.page.put(Tag::Bad, "✗ Unsatisfiable. ").line(
        Tag::Plain,
        &match explanations.len() {
            1 if !complete => "The time limit ended the list after one conflict. There are more.".into(),
            count if !complete => format!(
                "These {} conflicts share no constraint. There are more, but the time limit ended the list.",
                grouped(count)
            ),
            1 => "Without the constraints of this one conflict, the rest is satisfiable.".into(),
            count => format!("These {} conflicts share no constraint, and the rest is satisfiable.", grouped(count)),
        },
    );
    for (place, explanation) in explanations.iter().enumerate() {
        out.page.end().put(Tag::Strong, &format!("Conflict {}: ", place + 1));
        writer.headline(out.page, explanation);
        writer.refutation(out.page, explanation);
        out.spill()?;
    }
    Flow::Continue(())
}

fn flipped(page: &mut Page, formula: &Formula, lit: Lit, with: Option<&[Lit]>) {
    match with {
        None => {
            _ = page.lit(Tag::Name, &formula.vars, !lit).plain(" is forced: it holds in every model, and cannot flip")
        }
        Some([]) => _ = page.name(Tag::Name, &formula.vars, lit.var()).plain(" can flip alone"),
        Some(others) => {
            page.plain("Flipping to ").lit(Tag::Name, &formula.vars, lit).plain(" also takes ");
            status::some_lits(page, formula, others);
        }
    }
    page.line(Tag::Plain, ".");
}
