//! Starts a session: in the panes, at a prompt, or on a script.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::arguments::{Options, SessionArguments};
use super::{Ending, Failure, inputs};
use crate::formats::Format;
use crate::language::{self, Diagnostic};
use crate::report::diagnostic::Lines;
use crate::workbench::console::printer::Printer;
use crate::workbench::console::progress;
use crate::workbench::platform::terminal;
use crate::workbench::repl::{self, ScriptEncoding};
use crate::workbench::session::{Outcome, Session, Settings, commands::table, examples};
use crate::workbench::tui;
use crate::workbench::view::Manner;

pub fn run(
    arguments: &SessionArguments,
    options: &Options,
    wants_panes: bool,
    printer: &mut Printer,
) -> Result<Ending, Failure> {
    let manner = match terminal::is_interactive() {
        true if wants_panes && terminal::is_capable() && !options.json => Manner::Panes,
        true => Manner::Prompt,
        false => Manner::Script,
    };
    unused_reading(arguments, options, manner).map_or(Ok(()), |why| super::warn(why, options, printer))?;
    printer.manner = manner;
    let mut session = options.session(if manner == Manner::Script { Settings::SCRIPT } else { Settings::INTERACTIVE });
    if manner != Manner::Script {
        session.keep_journal();
    }
    let signal = session.signal().clone();
    let opening = progress::watch(&signal, || open(arguments, options, &mut session, printer))?;
    let offer = session.begin_work();
    let failed = |error: io::Error| Diagnostic::io("cannot use the terminal", &error);
    match manner {
        Manner::Script => {
            opening.iter().for_each(|outcome| printer.tell(&outcome.notes, Lines::Cited));
            inputs::announce_keyboard(printer);
            let encoding = match options.encoding {
                None => ScriptEncoding::Unknown,
                Some(encoding) if arguments.files.is_empty() && options.tables.is_empty() => {
                    ScriptEncoding::Named(encoding)
                }
                Some(encoding) => ScriptEncoding::Utf8Or(encoding),
            };
            let has_answered = repl::run_script(&mut session, arguments.watch, encoding, printer)?;
            if !has_answered && !opening.is_empty() {
                printer.verdict(&session);
            }
            std::mem::forget(session);
            return Ok(Ending::Done);
        }
        Manner::Prompt => repl::run(&mut session, opening, offer, arguments.watch, printer).map_err(failed)?,
        Manner::Panes => tui::run(&mut session, opening, offer, arguments.watch, printer.glyphs()).map_err(failed)?,
    }
    printer.forgive();
    if session.end_work() {
        printer.tell(&[Diagnostic::notice("`twosat --resume` brings back the work that was not saved")], Lines::Cited);
    }
    Ok(Ending::Done)
}

/// Why the options on how to read have no effect, if there is nothing of the kind to read.
fn unused_reading(arguments: &SessionArguments, options: &Options, manner: Manner) -> Option<&'static str> {
    if !arguments.files.is_empty() {
        return None;
    }
    let is_script = manner == Manner::Script;
    let fits_script = |format: Format| is_script && format == Format::Text;
    let has_format = options.problem.is_some() || options.format.is_some_and(|format| !fits_script(format));
    if has_format && options.statements.is_empty() {
        Some("--format and --problem have no effect without a file; name one, or `-` for standard input")
    } else if options.encoding.is_some() && !is_script && options.tables.is_empty() {
        Some("--encoding has no effect without a file or a piped script")
    } else {
        None
    }
}

/// Resumes and loads what the arguments name, and returns what there is to say of it.
fn open(
    arguments: &SessionArguments,
    options: &Options,
    session: &mut Session,
    printer: &mut Printer,
) -> Result<Vec<Outcome>, Failure> {
    let mut outcomes = Vec::new();
    if arguments.resume {
        outcomes.push(session.resume()?);
    }
    outcomes.extend(options.tables.iter().map(|table| session.load_table(table, options.encoding)));
    for path in &arguments.files {
        let is_keyboard = path == Path::new("-") && io::stdin().is_terminal() && printer.manner != Manner::Script;
        if is_keyboard {
            continue;
        }
        let document =
            inputs::file(Some(path), options, session.signal(), printer).map_err(|error| with_guess(error, path))?;
        outcomes.push(session.load(document));
    }
    outcomes.extend(inputs::statements(options).map(|document| session.load(document)));
    match outcomes.iter().position(|outcome| outcome.reply.is_err()) {
        Some(place) => Err(Failure::Input(outcomes.swap_remove(place).reply.err().unwrap_or_default())),
        None => inputs::assume(session, options).map(|()| outcomes),
    }
}

/// A file that is not there may be a command or an example.
fn with_guess(error: Diagnostic, path: &Path) -> Diagnostic {
    let word = path.to_string_lossy();
    let program = <super::arguments::CommandLine as clap::CommandFactory>::command();
    match language::closest(&word, program.get_subcommands().map(clap::Command::get_name)) {
        _ if path.exists() || error.help.is_some() => error,
        _ if word == "graph" => {
            error.help("`twosat export --to svg FILE > graph.svg` draws it; or run `twosat FILE` and type `graph`")
        }
        Some(command) => error.help(format!("did you mean the command `twosat {command}`?")),
        None if examples::find(&word).is_ok() => {
            error.help(format!("for the example, run `twosat` and type `example {word}`"))
        }
        None if table::is_typed(&word) => {
            error.help(format!("for the session's command, run `twosat` and type `{word}`"))
        }
        None => error,
    }
}
