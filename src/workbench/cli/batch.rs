//! The commands that read one input, answer one question, and end.

use std::io::Write;
use std::path::Path;

use super::arguments::{Command, Input, Options};
use super::{Ending, Failure, inputs};
use crate::language::Diagnostic;
use crate::report::diagnostic::Lines;
use crate::solve;
use crate::workbench::console::printer::Printer;
use crate::workbench::problems::Problem;
use crate::workbench::session::{Picture, Query, Reply, Session, writing};
use crate::workbench::view::solution;

pub fn run(
    command: Command,
    options: &Options,
    session: &mut Session,
    printer: &mut Printer,
) -> Result<Ending, Failure> {
    if let Command::Solve { proof: Some(path), input, .. } = &command {
        spare_formula(path, input, options)?;
    }
    let mut load = |input: &Input| {
        let document = inputs::only(input.file.as_deref(), options, session.signal(), printer)?;
        printer.tell(&inputs::load(session, document)?, Lines::Cited);
        inputs::assume(session, options)
    };
    let query = match &command {
        Command::Judge { name, file } => {
            let problem = name.or(options.problem).ok_or(Failure::Usage("`judge` needs a problem"))?;
            return judge(problem, file.as_deref(), options, session, printer);
        }
        Command::Solve { input, first: true, algorithm: None, .. } => load(input).map(|()| Query::FirstModel),
        Command::Solve { input, algorithm, .. } => load(input).map(|()| algorithm.map_or(Query::Model, Query::ModelBy)),
        &Command::Explain { ref input, all, unfold } => load(input).map(|()| Query::Explain { all, unfold }),
        Command::Fix(input) => load(input).map(|()| Query::Fix),
        Command::Why { claim, input, unfold } => {
            load(input).and_then(|()| Ok(Query::Why { claim: session.claim(claim)?, unfold: *unfold }))
        }
        Command::Components(input) => load(input).map(|()| Query::Components),
        Command::Forced(input) => load(input).map(|()| Query::Forced),
        Command::Count(input) => load(input).map(|()| Query::Count),
        Command::Models { input, limit } => load(input).map(|()| Query::Models { limit: *limit }),
        Command::Trace { input, algorithm } => load(input).map(|()| Query::Trace(*algorithm)),
        Command::Export { input, to } => load(input).map(|()| Query::Picture(Picture::Export(*to, None))),
        _ => return Ok(Ending::Done),
    }?;
    let reply = session.ask(query)?;
    if let Command::Solve { proof: Some(path), .. } = &command {
        write_proof(path, session, printer)?;
    }
    match &reply {
        Reply::Model(model) if !printer.is_json() => {
            printer.raw(|out| solution::write(out, &session.formula().vars, model.as_ref()))
        }
        reply => printer.reply(session, reply),
    }
    Ok(match (command, session.workspace().model()) {
        (Command::Solve { .. } | Command::Explain { .. }, Some(_)) => Ending::Satisfiable,
        (Command::Solve { .. } | Command::Explain { .. }, None) => Ending::Unsatisfiable,
        _ => Ending::Done,
    })
}

fn spare_formula(proof: &Path, input: &Input, options: &Options) -> Result<(), Diagnostic> {
    let file = input.file.as_deref().filter(|file| *file != Path::new("-"));
    if options.statements.is_empty() && writing::would_overwrite(proof, file) {
        return Err(Diagnostic::error("the proof would overwrite the formula; give it another name"));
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

fn judge(
    problem: &Problem,
    file: Option<&Path>,
    options: &Options,
    session: &Session,
    printer: &mut Printer,
) -> Result<Ending, Failure> {
    let document = inputs::only(file, options, session.signal(), printer)?;
    let mut answer = Vec::new();
    let judged = problem.judge(&document.text, solve::solve, &mut answer);
    judged.map_err(|error| Diagnostic { file: document.name.as_deref().map(Into::into), ..error })?;
    printer.verbatim(&String::from_utf8_lossy(&answer));
    Ok(Ending::Done)
}
