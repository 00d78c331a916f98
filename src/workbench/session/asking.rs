//! The commands that ask a question: from their words to a [`Query`].

use super::arguments::Arguments;
use super::queries::{Export, Picture, Query};
use super::{Manner, Outcome, Reply, Session};
use crate::language::{self, Diagnostic};
use crate::solve::textbook::Algorithm;

/// How many models a person gets who asks for no number.
const SOME_MODELS: usize = 20;

/// Asks a query whose own words have been taken, with any `--time-limit`.
fn ask(session: &Session, mut arguments: Arguments<'_>, query: Query) -> Result<Outcome, Diagnostic> {
    let limit = arguments.option("time-limit")?;
    arguments.finish()?;
    session.ask_within(query, limit).map(Outcome::from)
}

pub fn solve(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let limit = arguments.option("time-limit")?;
    let query = match (arguments.flag("first"), arguments.value("algorithm")?) {
        (true, Some(Algorithm::Tarjan)) => {
            return Err(
                arguments.refuse(arguments.text, "tarjan does not find the first model; marking and closure do")
            );
        }
        (_, Some(algorithm)) => Query::ModelBy(algorithm),
        (true, None) => Query::FirstModel,
        (false, None) => Query::Model,
    };
    arguments.finish()?;
    session.ask_within(query, limit).map(Outcome::from)
}

pub fn explain(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let query = Query::Explain { all: arguments.flag("all"), unfold: arguments.flag("unfold") };
    ask(session, arguments, query)
}

pub fn fix(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let apply = arguments.flag("apply");
    Ok(match ask(session, arguments, Query::Fix)? {
        Outcome { reply: Ok(Reply::Fix { fix, .. }), .. } if apply => session.apply_fix(fix).into(),
        outcome => outcome,
    })
}

pub fn why(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    if arguments.is_empty() && session.workspace.model().is_none() {
        return explain(session, arguments);
    }
    let unfold = arguments.switch("--unfold");
    let text = arguments.rest().trim_end_matches('?');
    let line = &arguments.line[..language::span_of(arguments.line, text).end];
    let claim = language::claim(line, text, arguments.number, &session.formula().vars)?;
    session.ask(Query::Why { claim, unfold }).map(Outcome::from)
}

pub fn flip(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    session.ask(Query::Flip(arguments.one_lit(&session.formula().vars)?.var())).map(Outcome::from)
}

pub fn forced(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    ask(session, arguments, Query::Forced)
}

pub fn count(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    ask(session, arguments, Query::Count)
}

pub fn components(session: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    ask(session, arguments, Query::Components)
}

pub fn models(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let limit = arguments.option("limit")?.or_else(|| arguments.leading());
    let limit = limit.or((session.manner != Manner::Script).then_some(SOME_MODELS));
    ask(session, arguments, Query::Models { limit })
}

pub fn trace(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let limit = arguments.option("time-limit")?;
    let algorithm = arguments.value("algorithm")?.unwrap_or_default();
    arguments.finish()?;
    session.ask_within(Query::Trace(algorithm), limit).map(Outcome::from)
}

pub fn graph(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let picture = if arguments.flag("cycle") {
        Picture::Cycle
    } else if arguments.flag("components") || arguments.is_empty() {
        Picture::Components
    } else {
        let lit = arguments.one_lit(&session.formula().vars)?;
        return session.ask(Query::Picture(Picture::Neighbours(lit))).map(Outcome::from);
    };
    ask(session, arguments, Query::Picture(picture))
}

pub fn export(session: &mut Session, mut arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let is_forced = arguments.is_forced();
    let named: Option<Export> = arguments.option("to")?.or_else(|| arguments.leading());
    let path = arguments.path()?;
    let by_ending = || path.as_ref()?.extension()?.to_str()?.parse().ok();
    let kind = named
        .or_else(by_ending)
        .ok_or_else(|| arguments.refuse(arguments.text, "expected svg, dot, latex, dimacs or text"))?;
    let path = path.filter(|path| !super::writing::is_standard_output(path));
    if let Some(path) = &path {
        session.files.claim_for_export(path, is_forced)?;
    }
    session.ask(Query::Picture(Picture::Export(kind, path))).map(Outcome::from)
}
