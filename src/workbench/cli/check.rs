//! `check`: reads a formula or a contest's input and somebody's answer to it, and judges the answer.

use std::path::Path;

use super::arguments::{Check, Options};
use super::{Ending, Failure, inputs};
use crate::language::{Diagnostic, ErrorKind};
use crate::report::diagnostic::Lines;
use crate::solve;
use crate::workbench::answers::{self, Answer, CaseResults, Finding};
use crate::workbench::console::printer::Printer;
use crate::workbench::platform::terminal;
use crate::workbench::problems::Problem;
use crate::workbench::session::{Command, Document, Query, Reading, Reply, Session};
use crate::workbench::view::{self, json};

pub fn run(check: &Check, options: &Options, session: &mut Session, printer: &mut Printer) -> Result<Ending, Failure> {
    let (file, answer) = check.paths();
    inputs::load_tables(session, options, printer)?;
    let document = inputs::only(file, options, session.signal(), printer)?;
    let text = answer_text(answer, session, printer)?;
    let (said, cases) = match options.problem {
        Some(problem) => {
            let (cases, mistake) = grade(problem, document, text, options, session, printer)?;
            (mistake, Some(cases))
        }
        None => {
            printer.tell(&inputs::load(session, document)?, Lines::Cited);
            inputs::assume(session, options)?;
            (Some(text.and_then(|text| answers::read(&text, &session.formula().vars))), None)
        }
    };
    let mut finding = said.map_or(Finding::RightOutput, |said| Finding::new(said, session.workspace()));
    if let Finding::Unreadable(fault) = &mut finding {
        fault.file = (answer != Path::new("-")).then(|| answer.to_string_lossy().into());
    }
    let explained = (finding.says_yes() && session.workspace().model().is_none())
        .then(|| session.run(Command::ask(Query::Explain { all: false, unfold: check.unfold })).reply)
        .transpose()
        .map_err(Failure::Input)?;
    let (workspace, cases) = (session.workspace(), cases.as_ref());
    if printer.is_json() {
        let conflict = match &explained {
            Some(Reply::Explained { explanation, .. }) => explanation.as_ref().map(|it| &it.conflict),
            _ => None,
        };
        printer.object(|out, warnings| json::check::write(out, workspace, &finding, cases, conflict, warnings));
    } else {
        let width = terminal::width();
        printer.text(|page| {
            let mut keep = |_: &mut _| view::Flow::Continue(());
            let _ = view::check::finding(&mut view::Out::new(page, width, &mut keep), workspace, &finding, cases);
        });
        if let Some(reply) = &explained {
            printer.text(|page| _ = page.end());
            printer.reply(session, reply);
        }
    }
    Ok(if finding.is_right() { Ending::Done } else { Ending::Wrong })
}

/// An answer that is no text is wrong, but one that cannot be opened is bad input.
fn answer_text(path: &Path, session: &Session, printer: &mut Printer) -> Result<Result<String, Diagnostic>, Failure> {
    match inputs::read(Some(path), Reading::default(), session.signal(), printer) {
        Ok(document) => Ok(Ok(std::sync::Arc::unwrap_or_clone(document.text))),
        Err(error) if error.kind == ErrorKind::Malformed && (path == Path::new("-") || path.is_file()) => {
            Ok(Err(error))
        }
        Err(error) if error.help.is_none() && path != Path::new("-") && !path.exists() => {
            Err(error.help("ANSWER is a file, or `-` for standard input: `echo 'a !b' | twosat check FILE -`").into())
        }
        Err(error) => Err(error.into()),
    }
}

/// Judges every case, and loads the first whose answer is wrong in substance, so that it can be explained.
fn grade(
    problem: &Problem,
    mut document: Document,
    output: Result<String, Diagnostic>,
    options: &Options,
    session: &mut Session,
    printer: &mut Printer,
) -> Result<(CaseResults, Option<Result<Answer, Diagnostic>>), Failure> {
    let notice = document.notice.take();
    let cite = |diagnostic| inputs::in_document(diagnostic, &document);
    let graded = problem.grade(&document.text, output.as_deref().unwrap_or(""), options.case, solve::solve);
    let (cases, mistake) = graded.map_err(cite)?;
    printer.tell(&options.strictness().check(notice.map(cite)).map_err(Failure::Input)?, Lines::Cited);
    if let Err(fault) = output {
        return Ok((cases, Some(Err(fault))));
    }
    if let Some(Ok(_)) = mistake {
        // In an empty formula the variables have the indices that they had in the case.
        document.reading.case = cases.wrong.first().copied();
        printer.tell(&inputs::load(session, document)?, Lines::Cited);
    }
    Ok((cases, mistake))
}
