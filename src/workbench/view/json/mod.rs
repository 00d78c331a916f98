//! Replies and errors as JSON, one object on one line, written as they are found.

pub mod check;
mod optimum;
mod rules;
mod schema;
mod serialise;

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, Write};

use serde::Serialize;

use super::{Flow, Out, csv, reply};
use crate::explain::{Conflict, Reason};
use crate::language::Diagnostic;
use crate::logic::{ConstraintId, Line, State};
use crate::report::{Glyphs, Page};
use crate::workbench::session::{Cut, Reply, Session};
use optimum::{BestObject, FixObject, UnfixableObject};
use rules::{DefinitionObject, RuleObject};
use schema::{
    BareObject, ConflictObject, ConstraintObject, Detail, DiagnosticObject, Proof, RedundancyObject, ReplyObject,
    WithWarnings, chains, lits,
};
use serialise::{Array, Assignment, LitName, Ranges, write_line};

#[inline]
fn write_object(out: &mut impl Write, object: impl Serialize, warnings: &[Diagnostic]) -> io::Result<()> {
    if warnings.is_empty() {
        return write_line(out, &object);
    }
    let warnings = warnings.iter().map(|warning| DiagnosticObject::new(warning, None)).collect();
    write_line(out, &WithWarnings { object, warnings })
}

/// `line` is where a fault that has no place of its own was typed.
pub fn error(out: &mut impl Write, error: &Diagnostic, line: Option<Line>, warnings: &[Diagnostic]) -> io::Result<()> {
    write_object(out, BareObject::Error(DiagnosticObject::new(error, line)), warnings)
}

/// An object for output that is about no formula.
pub fn text(out: &mut impl Write, text: &str, warnings: &[Diagnostic]) -> io::Result<()> {
    write_object(out, BareObject::Text(text), warnings)
}

/// An object with only the fields that every reply has.
pub fn verdict(out: &mut impl Write, session: &Session, warnings: &[Diagnostic]) -> io::Result<()> {
    write_object(out, ReplyObject::new(session.workspace(), Detail::None), warnings)
}

/// Returns the warning of a stream that was stopped.
pub fn reply(
    out: &mut impl Write,
    session: &Session,
    reply: &Reply,
    warnings: &[Diagnostic],
    glyphs: Glyphs,
) -> io::Result<Option<Diagnostic>> {
    let (formula, vars) = (session.formula(), &session.formula().vars);
    let mut write = |detail: Detail<'_>| write_object(out, ReplyObject::new(session.workspace(), detail), warnings);
    match reply {
        Reply::Added { ids, .. } | Reply::Loaded { ids, .. } => {
            let all = (ids.start.index()..ids.end.index()).map(ConstraintId::from_index);
            let kept = all.filter(|&id| formula.state(id) != State::Dropped);
            write(Detail::Added { added: Array::new(kept.map(ConstraintId::number)) })
        }
        Reply::Assumed { follows } => write(Detail::Assumed { follows: lits(vars, follows.iter()) }),
        Reply::List => write(Detail::List {
            list: Array::new(formula.constraints().map(|it| ConstraintObject::with_state(formula, &it))),
            assumptions: lits(vars, formula.assumptions()),
            rules: formula.standing_rules().map(|rule| RuleObject::new(formula, rule)).collect(),
            definitions: formula.definitions().iter().map(DefinitionObject::new).collect(),
        }),
        Reply::Listed(ids) => write(Detail::Listed {
            list: Array::new(
                ids.iter().filter_map(|&id| Some(ConstraintObject::with_state(formula, &formula.get(id)?))),
            ),
        }),
        Reply::Model(Some(model)) => write(Detail::Model { model: Assignment { vars, model: Cow::Borrowed(model) } }),
        Reply::Explained { explanation, .. } => {
            let none = Conflict { core: Vec::new(), chains: None, minimal: true, smallest: false };
            write(Detail::Conflict(ConflictObject::new(formula, explanation.as_ref().map_or(&none, |it| &it.conflict))))
        }
        Reply::Conflicts { explanations, complete, .. } => write(Detail::Conflicts {
            conflicts: Array::new(explanations.iter().map(|it| ConflictObject::new(formula, &it.conflict))),
            complete: (!complete).then_some(false),
        }),
        Reply::Fix { fix, .. } => write(Detail::Fix(FixObject::new(fix))),
        Reply::Fixes { fixes, .. } => write(Detail::Fix(FixObject::listing(fixes))),
        Reply::Unfixable(explanation) => write(Detail::Unfixable(UnfixableObject::new(formula, &explanation.conflict))),
        Reply::Best(best) => write(Detail::Best(BestObject::new(vars, best))),
        Reply::Why { reason, .. } => write(match reason {
            Reason::Holds(all) => {
                Detail::Holds { holds: true, proof: Proof { withheld: false, chains: chains(vars, all) } }
            }
            Reason::Unsettled { chains: some, unchecked } => Detail::Unsettled {
                complete: false,
                unchecked: *unchecked,
                proof: Proof { withheld: false, chains: chains(vars, some) },
            },
            Reason::Vacuous(explanation) => {
                Detail::Holds { holds: true, proof: Proof::new(vars, &explanation.conflict) }
            }
            Reason::Fails(model) => {
                Detail::Fails { holds: false, model: Assignment { vars, model: Cow::Borrowed(model) } }
            }
        }),
        Reply::Flipped { lit, with, .. } => {
            let flips: Vec<_> = with.iter().flat_map(|with| [lit].into_iter().chain(with)).copied().collect();
            write(Detail::Flipped { flips: lits(vars, &vars.tightest(&flips)) })
        }
        Reply::Components(condensation) => {
            write(Detail::Components { components: Array::new(condensation.groups().map(|group| lits(vars, group))) })
        }
        Reply::Forced(forced) => write(Detail::Forced {
            forced: Array::new(vars.truths(&forced.lits).map(|lit| LitName { vars, lit })),
            ranges: (!vars.all_ordered().is_empty())
                .then(|| Ranges(session.workspace().model().map(|_| vars.ranges(&forced.lits)).unwrap_or_default())),
            complete: forced.complete,
        }),
        Reply::Redundant { found, .. } => write(Detail::Redundancy(RedundancyObject::new(found.as_ref()))),
        Reply::Count(count) => write(Detail::Count { count: count.models.to_string(), exact: count.exact }),
        Reply::Models(stream) => {
            let (complete, cut) = (Cell::new(true), Cell::new(None));
            let models = stream.iter().map_while(|found| {
                complete.set(found.is_ok());
                cut.set(found.as_ref().err().copied());
                Some(Assignment { vars, model: Cow::Owned(found.ok()?) })
            });
            write(Detail::Models { models: Array::new(models), complete: &complete })?;
            return Ok(cut.get().and_then(Cut::warning));
        }
        Reply::Trace(_) => {
            let (page, warning) = worded(session, reply, glyphs);
            write(Detail::Trace { complete: warning.is_none(), text: page.as_str() })?;
            return Ok(warning);
        }
        Reply::Csv(sheet) => {
            let (text, warning) = csv::text(vars, sheet)?;
            write(Detail::Text { text: &text })?;
            return Ok(warning);
        }
        Reply::Export(export) => {
            let mut bytes = Vec::new();
            export.write(&mut bytes, session.workspace())?;
            write(Detail::Text { text: &String::from_utf8_lossy(&bytes) })
        }
        Reply::Picture(..) | Reply::Help(_) | Reply::Examples | Reply::Draft(_) => {
            write(Detail::Text { text: worded(session, reply, glyphs).0.as_str() })
        }
        Reply::Reloaded
        | Reply::Table(_)
        | Reply::Resumed
        | Reply::Changed(..)
        | Reply::Unchanged(_)
        | Reply::Saved(_)
        | Reply::Exported(_)
        | Reply::Model(None)
        | Reply::Tour
        | Reply::Quit => write(Detail::None),
    }?;
    Ok(None)
}

/// The whole text of a reply, and its warning.
fn worded(session: &Session, reply: &Reply, glyphs: Glyphs) -> (Page, Option<Diagnostic>) {
    let mut page = Page::new(glyphs);
    let flow = reply::reply(&mut Out::new(&mut page, usize::MAX, &mut |_| Flow::Continue(())), session, reply);
    (page, flow.continue_value().flatten())
}
