//! The command line: arguments in, a rendered reply and an exit code out.

mod arguments;
mod batch;
mod check;
mod completions;
mod inputs;
mod interactive;
mod man;
mod options;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use crate::language::Diagnostic;
use crate::language::spell::is_hazard;
use crate::logic::Signal;
use crate::report::Glyphs;
use crate::report::diagnostic::Lines;
use crate::report::words::harmless;
use crate::workbench::console::printer::Printer;
use crate::workbench::console::progress;
use crate::workbench::platform;
use crate::workbench::session::{Session, Settings, examples};
use crate::workbench::view::help;
use arguments::{CommandLine, Options, Subcommand};

/// How a run ends, unless it was bad input or bad usage.
#[derive(Clone, Copy)]
enum Ending {
    Done = 0,
    Wrong = 3,
    Satisfiable = 10,
    Unsatisfiable = 20,
    Optimal = 30,
}

/// Why a run ends early.
enum Failure {
    Input(Vec<Diagnostic>),
    Usage(&'static str),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Input(vec![error])
    }
}

/// Runs the program with the arguments of the process.
pub fn main() -> ExitCode {
    platform::prepare();
    let arguments = match options::parse() {
        Ok(arguments) => arguments,
        Err(error) => return usage(&error),
    };
    let mut printer =
        Printer::new(arguments.options.json, if arguments.options.ascii { Glyphs::Ascii } else { Glyphs::Unicode });
    let ending = match run(arguments, &mut printer) {
        Ok(ending) => ending,
        Err(Failure::Usage(message)) => return usage(&options::misuse(message)),
        Err(Failure::Input(errors)) => {
            printer.refuse(&errors, Lines::Cited, None);
            Ending::Done
        }
    };
    if printer.finish() { ExitCode::from(ending as u8) } else { ExitCode::FAILURE }
}

fn usage(error: &clap::Error) -> ExitCode {
    let is_risky = |argument: OsString| argument.to_string_lossy().contains(is_hazard);
    let _ = if std::env::args_os().any(is_risky) && error.use_stderr() {
        error.to_string().lines().try_for_each(|line| writeln!(std::io::stderr(), "{}", harmless(line)))
    } else {
        error.print()
    };
    ExitCode::from(if error.use_stderr() { 2 } else { 0 })
}

fn warn(message: &str, options: &Options, printer: &mut Printer) -> Result<(), Failure> {
    let notes = options.strictness().check(Some(Diagnostic::warning(message))).map_err(Failure::Input)?;
    printer.tell(&notes, Lines::Cited);
    Ok(())
}

fn run(
    CommandLine { command, session, options, unused }: CommandLine,
    printer: &mut Printer,
) -> Result<Ending, Failure> {
    unused.iter().try_for_each(|why| warn(why, &options, printer))?;
    let Some(command) = command else { return interactive::run(&session, &options, true, printer) };
    match command {
        Subcommand::Repl(session) => return interactive::run(&session, &options, false, printer),
        Subcommand::Judge { name, file } => match name.or(options.problem) {
            None => printer.text_or_json(help::problems),
            Some(problem) => {
                let signal = Signal::default();
                return progress::watch(&signal, || batch::judge(problem, file.as_deref(), &options, &signal, printer));
            }
        },
        Subcommand::Examples { name: None } => printer.text_or_json(help::examples),
        Subcommand::Examples { name: Some(name) } => {
            printer.verbatim(examples::find(&name).map_err(Diagnostic::error)?.text);
        }
        Subcommand::Completions { shell } => printer.verbatim(&completions::script(shell)),
        Subcommand::Man => {
            let mut page = Vec::new();
            man::write(&mut page).map_err(|error| Diagnostic::io("cannot make the man page", &error))?;
            printer.verbatim(&String::from_utf8_lossy(&page));
        }
        Subcommand::Question(question) => {
            return in_session(&options, |session| batch::run(&question, &options, session, printer));
        }
        Subcommand::Check(check) => {
            return in_session(&options, |session| check::run(&check, &options, session, printer));
        }
    }
    Ok(Ending::Done)
}

fn in_session(
    options: &Options,
    work: impl FnOnce(&mut Session) -> Result<Ending, Failure>,
) -> Result<Ending, Failure> {
    let mut session = options.session(Settings { follows_files: false, ..Settings::SCRIPT });
    let signal = session.signal().clone();
    let ending = progress::watch(&signal, || work(&mut session));
    // The process is about to end, which frees a large formula faster than its destructors would.
    std::mem::forget(session);
    ending
}
