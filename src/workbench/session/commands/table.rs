//! The one table of commands, behind reading them, help and completion.

use super::arguments::Arguments;
use super::parse::{self, ParseResult, ask, plain, prioritise, switch};
use super::{Change, Command, PriorityChange, names, output, topics};
use crate::language::{self, Fault, Statement, TokenKind, cite, closest, span_of, split_word};
use crate::logic::State;
use crate::workbench::session::Query;

/// Where a command stands in the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Edit,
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
    Subject,
}

type ParseWords = fn(Arguments<'_>) -> ParseResult;

/// How a command is typed, and what the help says of it.
#[derive(Debug)]
pub struct Spec {
    pub name: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    /// Arguments that show its use.
    pub example: &'static str,
    pub topic: Topic,
    pub takes: Takes,
    /// Options and keywords.
    pub words: &'static [&'static str],
    /// Whether it speaks of constraints by number, or of the last step.
    is_about_shown: bool,
    /// Whether a line that reads as a statement stays one in a script, as it was before there was this command.
    needs_colon_in_scripts: bool,
    pub(super) parse: ParseWords,
}

impl Spec {
    const fn new(
        topic: Topic,
        name: &'static str,
        usage: &'static str,
        summary: &'static str,
        parse: ParseWords,
    ) -> Self {
        Self {
            name,
            usage,
            summary,
            example: "",
            topic,
            takes: Takes::Nothing,
            words: &[],
            is_about_shown: false,
            needs_colon_in_scripts: false,
            parse,
        }
    }

    const fn takes(self, takes: Takes) -> Self {
        Self { takes, ..self }
    }

    const fn words(self, words: &'static [&'static str]) -> Self {
        Self { words, ..self }
    }

    const fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    const fn about_shown(self) -> Self {
        Self { is_about_shown: true, ..self }
    }

    const fn colon_in_scripts(self) -> Self {
        Self { needs_colon_in_scripts: true, ..self }
    }

    /// `:drop N…`
    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().into()
    }
}

use Topic::{Ask, Edit, Files, Other, Show};

#[rustfmt::skip]
pub static ALL: &[Spec] = &[
    Spec::new(Edit, "drop", "N…", "remove 3, #3, 3-7, rule 3, or a let by its name", parse::drop).about_shown().example("2 4-5"),
    Spec::new(Edit, "edit", "[rule] N [TEXT]", "rewrite a constraint or a let, or just its # comment", parse::edit).about_shown().takes(Takes::Formula).example("1 rain -> coat  # it is cold too"),
    Spec::new(Edit, "rename", "OLD NEW", "rename a variable, or a stem such as the p of p[1]", names::rename).takes(Takes::Formula).colon_in_scripts().example("wet soaked"),
    Spec::new(Edit, "off", "N…", "switch constraints off, and keep them", |a| switch(a, State::Off)).about_shown().example("2-3"),
    Spec::new(Edit, "on", "N…", "switch constraints on again", |a| switch(a, State::On)).about_shown().example("2"),
    Spec::new(Edit, "keep", "N…", "make constraints musts, which no fix drops", |a| prioritise(a, PriorityChange::Must)).about_shown().colon_in_scripts().example("1"),
    Spec::new(Edit, "plain", "N…", "make musts or wishes plain constraints", |a| prioritise(a, PriorityChange::Plain)).about_shown().colon_in_scripts().example("1"),
    Spec::new(Edit, "wish", "N…", "make constraints wishes, which need not hold", |a| prioritise(a, PriorityChange::Wish)).about_shown().colon_in_scripts().example("2 3"),
    Spec::new(Edit, "weigh", "N… WEIGHT", "set what it costs to give constraints up", parse::weigh).about_shown().colon_in_scripts().example("2 3 10"),
    Spec::new(Edit, "assume", "LITERAL…", "try values, and see what follows", parse::assume).takes(Takes::Formula).example("rain !coat"),
    Spec::new(Edit, "unassume", "[LITERAL…]", "take back assumptions, by default all", parse::unassume).takes(Takes::Formula).example("rain"),
    Spec::new(Edit, "undo", "", "revert the last change", |a| plain(a, Command::Change(Change::Undo))).about_shown(),
    Spec::new(Edit, "redo", "", "make the reverted change again", |a| plain(a, Command::Change(Change::Redo))).about_shown(),
    Spec::new(Edit, "clear", "", "start afresh", |a| plain(a, Command::Change(Change::Clear))),
    Spec::new(Ask, "explain", "[--all] [--unfold]", "why it is unsatisfiable", parse::explain).words(&["--all", "--unfold", "--time-limit"]).example("--all"),
    Spec::new(Ask, "fix", "[--apply] [--keep N…] [--limit K]", "what to drop to make it satisfiable", parse::fix)
        .words(&["--apply", "--keep", "--limit", "--time-limit"]).example("--keep 1 --limit 3"),
    Spec::new(Ask, "best", "[--why] [--max | --min]", "the model that keeps the most wishes", parse::best).colon_in_scripts()
        .words(&["--why", "--max", "--min", "--csv", "--time-limit"]).example("--why"),
    Spec::new(Ask, "why", "CLAIM", "whether x, !x or a -> b must hold, and why", parse::why).takes(Takes::Formula).words(&["--unfold", "--time-limit"]).example("rain -> wet"),
    Spec::new(Ask, "flip", "VARIABLE [--apply]", "what else must change if its value does", parse::flip).takes(Takes::Formula).words(&["--apply"]).example("coat --apply"),
    Spec::new(Ask, "model", "", "values that satisfy every constraint", parse::solve),
    Spec::new(Ask, "solve", "[--first] [--algorithm NAME]", "a model, found as you choose", parse::solve)
        .words(&["--first", "--csv", "--algorithm", "tarjan", "marking", "closure"]).example("--first"),
    Spec::new(Ask, "forced", "", "the literals true in every model", |a| ask(a, Query::Forced)).words(&["--time-limit"]),
    Spec::new(Ask, "redundant", "[--unfold]", "the constraints that the others imply", parse::redundant).words(&["--unfold", "--time-limit"]).colon_in_scripts().example("--unfold"),
    Spec::new(Ask, "count", "", "how many models there are", |a| ask(a, Query::Count)).words(&["--time-limit"]).example("--time-limit 10"),
    Spec::new(Ask, "models", "[N]", "the first N models, in counting order", parse::models).words(&["--limit", "--csv"]).example("5"),
    Spec::new(Show, "list", "[N… | NAME | --all]", "the constraints, or those that have a variable", parse::list).takes(Takes::Formula).words(&["--all", "rule"]).example("rain"),
    Spec::new(Show, "components", "", "the strongly connected components", |a| ask(a, Query::Components)),
    Spec::new(Show, "graph", "[all | cycle | components | LITERAL]", "draw the implication graph", parse::graph).takes(Takes::Formula).words(&["all", "components", "cycle"]).example("rain"),
    Spec::new(Show, "trace", "[ALGORITHM]", "the steps of tarjan, marking or closure", parse::trace).words(&["tarjan", "marking", "closure"]).example("tarjan"),
    Spec::new(Files, "load", "FILE", "add a file's constraints", parse::load).takes(Takes::Path).words(&["--format", "--encoding", "--problem", "--case"]).example("rules.2sat"),
    Spec::new(Files, "table", "NAME FILE", "name the rows of a CSV file, for loops", parse::table_file).takes(Takes::Path).words(&["--encoding"]).colon_in_scripts().example("guests guests.csv"),
    Spec::new(Files, "reload", "", "read the loaded files again", |a| plain(a, Command::Reload)),
    Spec::new(Files, "example", "[NAME]", "open a built-in example, or list them", parse::example).takes(Takes::Example).example("party"),
    Spec::new(Files, "save", "[FILE]", "save the session; :save! overwrites any file", output::save).takes(Takes::Path).words(&["--force"]).example("plan.2sat"),
    Spec::new(Files, "export", "[KIND] [FILE]", "write csv, svg, dot, latex, dimacs, wcnf or text; ! overwrites", output::export).takes(Takes::Path)
        .words(&["csv", "svg", "dot", "latex", "dimacs", "wcnf", "text", "--force"]).example("svg graph.svg"),
    Spec::new(Files, "resume", "", "restore the work of an earlier session", |a| plain(a, Command::Resume)),
    Spec::new(Other, "tour", "[stop]", "a guided start, in two minutes", parse::tour).words(&["stop"]),
    Spec::new(Other, "help", "[WORD]", "this help, a command with an example, or the language", topics::help).takes(Takes::Subject).example("for"),
    Spec::new(Other, "quit", "", "leave", |a| plain(a, Command::Quit)),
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
    ("must", "keep"),
    ("prefer", "wish"),
    ("weight", "weigh"),
];
const BARE_ALIASES: usize = 3;

pub const CHECK_AT_SHELL: &str = "to check an answer, run `twosat check FILE ANSWER` at the shell";

fn lookup(word: &str, aliases: &[(&str, &'static str)]) -> Option<&'static Spec> {
    let name = aliases.iter().find(|(alias, _)| *alias == word).map_or(word, |(_, name)| name);
    ALL.iter().find(|command| command.name == name)
}

/// The command that `word` names after a colon.
pub fn find(word: &str) -> Option<&'static Spec> {
    lookup(word, ALIASES)
}

/// The command that `word`, a part of `line`, names.
pub fn named(line: &str, word: &str) -> Result<&'static Spec, Fault> {
    find(&word.trim_end_matches('!').to_lowercase()).ok_or_else(|| {
        let fault = Fault::new(span_of(line, word), format!("there is no command {}", cite(&format!(":{word}"))));
        let begun = || ALL.iter().map(|command| command.name).find(|name| !word.is_empty() && name.starts_with(word));
        match closest(word, ALL.iter().map(|command| command.name)).or_else(begun) {
            _ if word == "check" => fault.help(CHECK_AT_SHELL),
            Some(meant) => fault.offer(line, span_of(line, word), meant),
            None => fault.help("`:help` lists the commands"),
        }
    })
}

/// The command that a line runs and the text after its name; `None` if the line is a statement.
pub fn find_typed(line: &str) -> Option<Result<(&'static Spec, &str), Fault>> {
    if let Some(rest) = line.trim().strip_prefix(':') {
        let (word, arguments) = split_word(rest.trim_start());
        return Some(named(line, word).map(|command| (command, arguments)));
    }
    let (word, arguments) = split_word(line.trim());
    let command = lookup(word.trim_end_matches('!'), &ALIASES[..BARE_ALIASES])?;
    let is_statement = match language::tokens(arguments, 0, false).next() {
        Some(Ok(next)) if next.kind.is_infix() => Statement::continues_another(arguments, []),
        Some(Ok(next)) if next.kind == TokenKind::Separator => true,
        Some(Ok(next)) if next.kind == TokenKind::Plus => !arguments[1..].starts_with(|c: char| c.is_ascii_digit()),
        Some(Ok(next)) if next.kind != TokenKind::Comment => Statement::is_well_formed(line),
        _ => false,
    };
    // `in 1..3` can be the name of a file.
    let is_file = || command.name == "save" || command.name == "load" && std::path::Path::new(arguments).exists();
    let is_declaration = Statement::is_surely_declaration(line) && !is_file();
    (!is_statement && !is_declaration).then_some(Ok((command, arguments)))
}

/// Like [`find_typed`], for a line that nobody types at a prompt.
pub fn find_scripted(line: &str) -> Option<Result<(&'static Spec, &str), Fault>> {
    let found = find_typed(line)?;
    let needs_colon = found.as_ref().is_ok_and(|(command, _)| command.needs_colon_in_scripts);
    if needs_colon && Statement::is_begun(line) { None } else { Some(found) }
}

pub fn is_typed(line: &str) -> bool {
    find_typed(line).is_some()
}

pub fn refers_to_shown(line: &str) -> bool {
    matches!(find_typed(line), Some(Ok((command, _))) if command.is_about_shown)
}
