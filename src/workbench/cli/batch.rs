//! The commands that read one input, answer one question, and end.

use std::io::Write;
use std::path::Path;

use super::arguments::{Input, Options, Question};
use super::{Ending, Failure, inputs};
use crate::language::Diagnostic;
use crate::logic::Signal;
use crate::report::diagnostic::Lines;
use crate::solve;
use crate::workbench::console::printer::Printer;
use crate::workbench::platform;
use crate::workbench::problems::Problem;
use crate::workbench::session::{Command, Query, Reply, Session, Sheet, files::writing};
use crate::workbench::view::solution::{self, Values};

pub fn run(
    question: &Question,
    options: &Options,
    session: &mut Session,
    printer: &mut Printer,
) -> Result<Ending, Failure> {
    if let Question::Solve { proof: Some(path), input, .. } = question {
        spare_formula(path, input, options)?;
    }
    inputs::load_tables(session, options, printer)?;
    let document = inputs::only(question.input().file.as_deref(), options, session.signal(), printer)?;
    let values = if document.is_wcnf() { Values::Digits } else { Values::Literals };
    printer.tell(&inputs::load(session, document)?, Lines::Cited);
    inputs::assume(session, options)?;
    let command = question.command(session)?;
    if has_best_so_far(&command, session) {
        // Without the handler Ctrl-C ends the program, as it does for any other command.
        let _ = platform::flag_first_interrupt(session.signal().flag());
    }
    let outcome = session.run(command);
    printer.tell(&outcome.notes, Lines::Cited);
    let reply = outcome.reply.map_err(Failure::Input)?;
    if let Question::Solve { proof: Some(path), .. } = question {
        write_proof(path, session, printer)?;
    }
    let (vars, is_solve) = (&session.formula().vars, matches!(question, Question::Solve { .. }));
    match &reply {
        _ if !is_solve || printer.is_json() => printer.reply(session, &reply),
        Reply::Model(model) => printer.raw(|out| solution::write(out, vars, model.as_ref(), values)),
        Reply::Best(found) => printer.raw(|out| solution::write_best(out, vars, &found.best, values)),
        _ => printer.reply(session, &reply),
    }
    let is_optimal = match &reply {
        Reply::Best(found) => found.best.is_optimal(),
        Reply::Csv(Sheet::Best(best)) => best.is_optimal(),
        _ => false,
    };
    if is_solve && is_optimal {
        return Ok(Ending::Optimal);
    }
    Ok(match (question, session.workspace().model()) {
        (Question::Solve { .. } | Question::Explain { .. }, Some(_)) => Ending::Satisfiable,
        (Question::Solve { .. } | Question::Explain { .. }, None) => Ending::Unsatisfiable,
        _ => Ending::Done,
    })
}

fn has_best_so_far(command: &Command, session: &Session) -> bool {
    let (Command::Ask(query, _) | Command::AskForCsv(query, _)) = command else { return false };
    match query {
        Query::Model => session.formula().has_wishes(),
        query => matches!(query, Query::Fix(_) | Query::Best { .. } | Query::Redundant { .. }),
    }
}

fn spare_formula(proof: &Path, input: &Input, options: &Options) -> Result<(), Diagnostic> {
    let file = input.file.as_deref().filter(|file| *file != Path::new("-"));
    if options.statements.is_empty() && writing::would_overwrite(proof, file) {
        return Err(Diagnostic::error("the proof would overwrite the formula; give it another name"));
    }
    if options.tables.iter().any(|table| writing::would_overwrite(proof, Some(&table.path))) {
        return Err(Diagnostic::error("the proof would overwrite a table; give it another name"));
    }
    Ok(())
}

/// For a satisfiable formula the proof is empty, so that no earlier one is left behind.
fn write_proof(path: &Path, session: &Session, printer: &mut Printer) -> Result<(), Diagnostic> {
    let proof = |out: &mut dyn Write| session.workspace().write_proof(out);
    if writing::is_standard_output(path) {
        printer.raw(proof);
        return Ok(());
    }
    writing::write(path, proof)
}

pub fn judge(
    problem: &Problem,
    file: Option<&Path>,
    options: &Options,
    signal: &Signal,
    printer: &mut Printer,
) -> Result<Ending, Failure> {
    let document = inputs::only(file, options, signal, printer)?;
    let mut answer = Vec::new();
    let judged = problem.judge(&document.text, solve::solve, &mut answer);
    let cite = |diagnostic| inputs::in_document(diagnostic, &document);
    judged.map_err(cite)?;
    let notes = options.strictness().check(document.notice.clone().map(cite)).map_err(Failure::Input)?;
    printer.tell(&notes, Lines::Cited);
    printer.verbatim(&String::from_utf8_lossy(&answer));
    Ok(Ending::Done)
}
