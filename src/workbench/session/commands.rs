//! The one table of commands, behind running them, help and completion.

use super::arguments::Arguments;
use super::{Outcome, Reply, Session, asking, changes, loading, recovery, reload, save, tour};
use crate::language::{self, Diagnostic, Fault, Statement, TokenKind, cite, closest, span_of, split_word};
use crate::logic::State;

/// Where a command stands in the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Change,
    Ask,
    Show,
    Files,
    Other,
}

/// What Tab offers after a command, besides its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Formula,
    Path,
    Example,
    Command,
}

type Run = fn(&mut Session, Arguments<'_>) -> Result<Outcome, Diagnostic>;

pub struct Command {
    pub name: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    pub topic: Topic,
    pub takes: Takes,
    /// Options and keywords.
    pub words: &'static [&'static str],
    /// Whether running its line again repeats its change. The others journal what they did themselves.
    pub(super) is_replayable: bool,
    pub(super) run: Run,
}

impl Command {
    const fn new(topic: Topic, name: &'static str, usage: &'static str, summary: &'static str, run: Run) -> Self {
        Self {
            name,
            usage,
            summary,
            topic,
            takes: Takes::Nothing,
            words: &[],
            is_replayable: matches!(topic, Topic::Change),
            run,
        }
    }

    const fn takes(self, takes: Takes) -> Self {
        Self { takes, ..self }
    }

    const fn words(self, words: &'static [&'static str]) -> Self {
        Self { words, ..self }
    }

    /// `:drop N…`
    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().into()
    }
}

use Topic::{Ask, Change, Files, Other, Show};

#[rustfmt::skip]
pub static ALL: &[Command] = &[
    Command::new(Change, "drop", "N…", "remove constraints: 3, #3 or 3-7", |s, a| changes::switch(s, &a, State::Dropped)),
    Command::new(Change, "edit", "N [TEXT]", "rewrite a constraint, or just its # comment", changes::edit).takes(Takes::Formula),
    Command::new(Change, "off", "N…", "switch constraints off, and keep them", |s, a| changes::switch(s, &a, State::Off)),
    Command::new(Change, "on", "N…", "switch constraints on again", |s, a| changes::switch(s, &a, State::On)),
    Command::new(Change, "assume", "LITERAL…", "try values, and see what follows", changes::assume).takes(Takes::Formula),
    Command::new(Change, "unassume", "[LITERAL…]", "take back assumptions, by default all", changes::unassume).takes(Takes::Formula),
    Command::new(Change, "undo", "", "revert the last change", changes::undo),
    Command::new(Change, "redo", "", "make the reverted change again", changes::redo),
    Command::new(Change, "clear", "", "start afresh", changes::clear),
    Command::new(Ask, "explain", "[--all] [--unfold]", "why it is unsatisfiable", asking::explain).words(&["--all", "--unfold", "--time-limit"]),
    Command::new(Ask, "fix", "[--apply]", "what to drop to make it satisfiable", asking::fix).words(&["--apply", "--time-limit"]),
    Command::new(Ask, "why", "CLAIM", "whether x, !x or a -> b must hold, and why", asking::why).takes(Takes::Formula).words(&["--unfold"]),
    Command::new(Ask, "flip", "VARIABLE", "what else must change if its value does", asking::flip).takes(Takes::Formula),
    Command::new(Ask, "model", "", "values that satisfy every constraint", asking::solve),
    Command::new(Ask, "solve", "[--first] [--algorithm NAME]", "a model, found as you choose", asking::solve)
        .words(&["--first", "--algorithm", "tarjan", "marking", "closure"]),
    Command::new(Ask, "forced", "", "the literals true in every model", asking::forced).words(&["--time-limit"]),
    Command::new(Ask, "count", "", "how many models there are", asking::count).words(&["--time-limit"]),
    Command::new(Ask, "models", "[N]", "the first N models, in counting order", asking::models).words(&["--limit"]),
    Command::new(Show, "list", "", "the constraints and assumptions", |_, a| plain(&a, Reply::List)),
    Command::new(Show, "components", "", "the strongly connected components", asking::components),
    Command::new(Show, "graph", "[cycle | LITERAL]", "draw the implication graph", asking::graph).takes(Takes::Formula).words(&["components", "cycle"]),
    Command::new(Show, "trace", "[ALGORITHM]", "the steps of tarjan, marking or closure", asking::trace).words(&["tarjan", "marking", "closure"]),
    Command::new(Files, "load", "FILE", "add a file's constraints", loading::load).takes(Takes::Path).words(&["--format", "--encoding", "--problem", "--case"]),
    Command::new(Files, "reload", "", "read the loaded files again", reload::run),
    Command::new(Files, "example", "[NAME]", "open a built-in example, or list them", loading::example).takes(Takes::Example),
    Command::new(Files, "save", "[FILE]", "save the session; :save! overwrites any file", save::run).takes(Takes::Path).words(&["--force"]),
    Command::new(Files, "export", "[KIND] [FILE]", "write svg, dot, latex, dimacs or text; :export! overwrites", asking::export).takes(Takes::Path)
        .words(&["svg", "dot", "latex", "dimacs", "text", "--force"]),
    Command::new(Files, "resume", "", "restore the work of an earlier session", recovery::resume),
    Command::new(Other, "tour", "[stop]", "a guided start, in two minutes", tour::run).words(&["stop"]),
    Command::new(Other, "help", "[COMMAND]", "this help, or that of one command", help).takes(Takes::Command),
    Command::new(Other, "quit", "", "leave", |_, a| plain(&a, Reply::Quit)),
];

/// Other names, which work after a colon. Without one only the first few do: `q` is a fine variable.
const ALIASES: &[(&str, &str)] = &[
    ("exit", "quit"),
    ("?", "help"),
    ("examples", "example"),
    ("q", "quit"),
    ("h", "help"),
    ("u", "undo"),
    ("w", "save"),
    ("ls", "list"),
    ("open", "load"),
    ("delete", "drop"),
    ("remove", "drop"),
];
const BARE_ALIASES: usize = 3;

fn plain(arguments: &Arguments<'_>, reply: Reply) -> Result<Outcome, Diagnostic> {
    arguments.finish().map(|()| reply.into())
}

fn help(_: &mut Session, arguments: Arguments<'_>) -> Result<Outcome, Diagnostic> {
    let word = arguments.rest().trim_start_matches(':');
    let command = (!arguments.is_empty()).then(|| named(arguments.line, word)).transpose();
    Ok(Reply::Help(command.map_err(|fault| arguments.locate(fault))?).into())
}

fn lookup(word: &str, aliases: &[(&str, &'static str)]) -> Option<&'static Command> {
    let name = aliases.iter().find(|(alias, _)| *alias == word).map_or(word, |(_, name)| name);
    ALL.iter().find(|command| command.name == name)
}

/// The command that `word`, a part of `line`, names.
fn named(line: &str, word: &str) -> Result<&'static Command, Fault> {
    lookup(&word.trim_end_matches('!').to_lowercase(), ALIASES).ok_or_else(|| {
        let fault = Fault::new(span_of(line, word), format!("there is no command {}", cite(&format!(":{word}"))));
        let begun = || ALL.iter().map(|command| command.name).find(|name| !word.is_empty() && name.starts_with(word));
        match closest(word, ALL.iter().map(|command| command.name)).or_else(begun) {
            Some(meant) => fault.offer(line, span_of(line, word), meant),
            None => fault.help("`:help` lists the commands"),
        }
    })
}

/// The command that a line runs and the text after its name; `None` if the line is a statement.
pub fn find_typed(line: &str) -> Option<Result<(&'static Command, &str), Fault>> {
    if let Some(rest) = line.trim().strip_prefix(':') {
        let (word, arguments) = split_word(rest.trim_start());
        return Some(named(line, word).map(|command| (command, arguments)));
    }
    let (word, arguments) = split_word(line.trim());
    let command = lookup(word.trim_end_matches('!'), &ALIASES[..BARE_ALIASES])?;
    let is_statement = match language::tokens(arguments, 0, false).next() {
        Some(Ok(next)) if next.kind.is_infix() || next.kind == TokenKind::Separator => true,
        Some(Ok(next)) if next.kind == TokenKind::Plus => !arguments[1..].starts_with(|c: char| c.is_ascii_digit()),
        Some(Ok(next)) if next.kind != TokenKind::Comment => Statement::is_well_formed(line),
        _ => false,
    };
    (!is_statement).then_some(Ok((command, arguments)))
}

pub fn is_typed(line: &str) -> bool {
    find_typed(line).is_some()
}

/// Whether the line is a command that speaks of constraints by number, or of the last step.
pub fn refers_to_shown(line: &str) -> bool {
    matches!(find_typed(line), Some(Ok((command, _))) if ["drop", "edit", "off", "on", "undo", "redo"].contains(&command.name))
}

/// A notice if the line, which was read as a variable, looks like a mistyped command.
pub fn slip(line: &str) -> Option<Diagnostic> {
    let word = line.trim();
    let meant = closest(word, ALL.iter().map(|command| command.name))
        .filter(|_| word.len() > 3 && word.chars().all(char::is_alphabetic))?;
    Some(Diagnostic::notice(format!(
        "{} was read as a variable; if you meant `{meant}`, `undo` takes it back",
        cite(word)
    )))
}
