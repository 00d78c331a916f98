//! The shared options: they count on either side of the command, and one that has no effect draws a warning.

use std::ffi::OsString;
use std::path::Path;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, CommandFactory, FromArgMatches};

use super::arguments::{Check, CommandLine, Options, Question, Subcommand};
use crate::solve::textbook::Algorithm;
use crate::workbench::session::files::Stamp;
use crate::workbench::session::{Export, TableFile};

/// The first release lacked these, and opened a file of that name. Words that give the command no input still do.
const NEWER_COMMANDS: [&str; 3] = ["best", "check", "redundant"];

/// The whole grammar. Each command has its own copy of the options: clap's `global` ones would forget those before it.
pub fn grammar() -> clap::Command {
    CommandLine::command().mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        let own = command.get_arguments().count();
        let options = shared().into_iter().enumerate().map(|(place, option)| {
            let is_taken = takes(&name, &option);
            option.hide(!is_taken).display_order(own + place)
        });
        command.args(options)
    })
}

/// The arguments of the process, with the options from both sides of the command.
pub fn parse() -> Result<CommandLine, clap::Error> {
    let words: Vec<OsString> = std::env::args_os().collect();
    let parsed = parse_words(&words);
    let may_name_file = match &parsed {
        Ok(arguments) => lacks_input(arguments),
        Err(error) => error.use_stderr(),
    };
    if may_name_file && let Some(arguments) = (1..words.len()).find_map(|place| with_file_at(&words, place)) {
        return Ok(arguments);
    }
    parsed
}

/// Whether it is a question that names no input, not even `-`.
fn lacks_input(CommandLine { command, options, .. }: &CommandLine) -> bool {
    matches!(command, Some(Subcommand::Question(question)) if question.input().file.is_none())
        && options.statements.is_empty()
}

/// The arguments of a session, if the word at `place` names both a newer command and a file to open.
fn with_file_at(words: &[OsString], place: usize) -> Option<CommandLine> {
    let name = Path::new(NEWER_COMMANDS.into_iter().find(|&name| words[place] == name)?);
    // In `twosat best > best` the shell has just made an empty one.
    if Stamp::of(name)?.is_empty() && parse_words(words).is_ok() {
        return None;
    }
    let (mut words, path) = (words.to_vec(), Path::new(".").join(name));
    words[place] = path.clone().into();
    let mut arguments = parse_words(&words).ok().filter(|arguments| arguments.command.is_none())?;
    *arguments.session.files.iter_mut().find(|file| **file == path)? = name.into();
    Some(arguments)
}

fn parse_words(words: &[OsString]) -> Result<CommandLine, clap::Error> {
    let before = grammar().try_get_matches_from(words).or_else(|error| match with_claim_joined(words.to_vec()) {
        Some(words) => grammar().try_get_matches_from(words),
        None => Err(error),
    })?;
    let mut arguments = CommandLine::from_arg_matches(&before)?;
    if let Some((name, after)) = before.subcommand() {
        arguments.unused = shared().iter().filter_map(|option| unused_option(name, option, [&before, after])).collect();
        arguments.options = join(arguments.options, Options::from_arg_matches(after)?);
    }
    arguments.unused.extend(overruled(&arguments).map(String::from));
    conflict(&arguments).map_or(Ok(arguments), |message| Err(misuse(message)))
}

/// The words with a claim such as that of `why math = tue` made one; `None` if there is no such claim.
fn with_claim_joined(mut words: Vec<OsString>) -> Option<Vec<OsString>> {
    const SIGNS: [&str; 16] = ["<", "<=", "≤", ">", ">=", "≥", "=", "==", "!=", "≠", "+", "-", "*", "->", "|", "&"];
    let is_sign = |word: &OsString| SIGNS.iter().any(|sign| word == sign);
    let after_why = words.iter().position(|word| word == "why")? + 1;
    let first = after_why + words.get(after_why + 1..)?.iter().position(is_sign)?;
    let goes_on = |pair: &&[OsString]| is_sign(&pair[0]) && !pair[1].to_string_lossy().starts_with("--");
    let pairs = words[first + 1..].chunks_exact(2).take_while(goes_on).count();
    let claim = first..=first + 2 * pairs;
    let joined = words[claim.clone()].join(" ".as_ref());
    words.splice(claim, [joined]);
    (pairs > 0).then_some(words)
}

pub fn misuse(message: impl std::fmt::Display) -> clap::Error {
    grammar().error(ErrorKind::ArgumentConflict, message)
}

fn shared() -> Vec<Arg> {
    Options::augment_args(clap::Command::new("twosat")).get_arguments().cloned().collect()
}

/// Whether the command has any use for the option.
fn takes(command: &str, option: &Arg) -> bool {
    let id = option.get_id().as_str();
    match command {
        "examples" | "completions" | "man" => matches!(id, "json" | "ascii"),
        "judge" => !matches!(id, "assume" | "tables" | "format" | "case"),
        _ => true,
    }
}

fn unused_option(command: &str, option: &Arg, sides: [&ArgMatches; 2]) -> Option<String> {
    let name = option.get_long().map_or("-e".into(), |long| format!("--{long}"));
    let id = option.get_id().as_str();
    // A flag that is left out has a value too.
    let is_given = |side: &ArgMatches| side.value_source(id) == Some(ValueSource::CommandLine);
    let values = sides.map(|side| side.get_raw(id).filter(|_| is_given(side)).map(Vec::from_iter));
    match values {
        [Some(_), _] | [_, Some(_)] if !takes(command, option) => Some(format!("`{command}` has no use for {name}")),
        [Some(before), Some(after)] if before != after && matches!(option.get_action(), ArgAction::Set) => {
            Some(format!("{name} has a value before `{command}`, but the one after it counts"))
        }
        _ => None,
    }
}

fn join(before: Options, after: Options) -> Options {
    Options {
        statements: [before.statements, after.statements].concat(),
        assume: [before.assume, after.assume].concat(),
        tables: [before.tables, after.tables].concat(),
        json: before.json || after.json,
        strict: before.strict || after.strict,
        ascii: before.ascii || after.ascii,
        time_limit: after.time_limit.or(before.time_limit),
        format: after.format.or(before.format),
        encoding: after.encoding.or(before.encoding),
        problem: after.problem.or(before.problem),
        case: after.case.or(before.case),
    }
}

fn has_repeated_name(tables: &[TableFile]) -> bool {
    tables.iter().enumerate().any(|(place, table)| tables[..place].iter().any(|earlier| earlier.name == table.name))
}

/// Why the arguments cannot be followed.
fn conflict(CommandLine { command, session, options, .. }: &CommandLine) -> Option<&'static str> {
    let adds_to_input = !(options.assume.is_empty() && options.tables.is_empty());
    Some(match command {
        _ if options.case.is_some() && options.problem.is_none() => "--case picks a case for --problem, and needs it",
        _ if has_repeated_name(&options.tables) => "two tables have the same name",
        None => return None,
        _ if !session.files.is_empty() || session.resume || session.watch => {
            "the command comes first, as in `twosat solve FILE`"
        }
        Some(Subcommand::Check(Check { answer: None, .. })) if options.statements.is_empty() => {
            "`check` needs the formula and the answer, as in `twosat check FILE ANSWER`"
        }
        Some(Subcommand::Check(Check { file, answer: Some(answer), .. }))
            if file == answer && file == Path::new("-") =>
        {
            "only one of FILE and ANSWER can be standard input"
        }
        Some(Subcommand::Check(_)) if options.problem.is_some() && adds_to_input => {
            "a problem's checker has no use for --assume or --table"
        }
        // Its answer would be to another question.
        Some(Subcommand::Judge { name, .. })
            if name.or(options.problem).is_some() && (adds_to_input || options.case.is_some()) =>
        {
            "`judge` answers every case as it is, with no --assume, --table or --case"
        }
        _ => return None,
    })
}

/// Why one of the arguments leaves another without effect. The first release took them all, so this is no error.
fn overruled(CommandLine { command, options, .. }: &CommandLine) -> Option<&'static str> {
    let has_statements = !options.statements.is_empty();
    Some(match command {
        _ if options.format.is_some() && options.problem.is_some() => {
            "--format has no effect: --problem has a format of its own"
        }
        None | Some(Subcommand::Repl(_)) => return None,
        _ if has_statements && options.encoding.is_some() && options.tables.is_empty() => {
            "--encoding has no effect: it is for a file, and -e takes the place of one"
        }
        Some(Subcommand::Question(Question::Solve { first: true, algorithm: Some(Algorithm::Tarjan), .. })) => {
            "--algorithm has no effect: tarjan does not find the first model, as marking and closure do"
        }
        Some(Subcommand::Question(Question::Export { to: Export::Svg | Export::Dot, .. })) if options.ascii => {
            "--ascii has no effect: a picture has no ASCII form"
        }
        Some(Subcommand::Judge { name: Some(name), .. })
            if options.problem.is_some_and(|other| other.name != name.name) =>
        {
            "--problem has no effect: `judge` names another problem"
        }
        Some(Subcommand::Judge { name: None, .. })
            if options.problem.is_none()
                && (has_statements || options.strict || options.encoding.is_some() || options.time_limit.is_some()) =>
        {
            "these options have no effect without a problem, as in `twosat judge NAME`"
        }
        _ => return None,
    })
}
