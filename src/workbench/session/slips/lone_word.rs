//! What to type in place of a word that stands alone and looks like a command.

use super::spelling;
use crate::logic::{NameRef, Vars};
use crate::workbench::session::commands::table::{self, Spec};

/// What people type in other programs, and the command that does it here.
const ELSEWHERE: &[(&str, &[&str])] = &[
    ("quit", &["bye", "logout", "qq", "wq"]),
    ("help", &["man", "usage", "commands", "info"]),
    ("clear", &["reset", "cls", "restart"]),
    ("list", &["ll", "dir", "show", "print", "clauses", "constraints", "history"]),
    ("model", &["vars", "variables", "assignment", "solution", "status"]),
    ("models", &["solutions", "allsat", "enumerate"]),
    ("solve", &["check", "run", "sat", "checksat"]),
    ("explain", &["core", "mus", "unsat", "conflict", "conflicts", "proof"]),
    ("fix", &["mcs", "maxsat"]),
    ("forced", &["backbone"]),
    ("components", &["scc", "sccs"]),
    ("graph", &["draw", "plot"]),
    ("trace", &["tarjan"]),
    ("undo", &["pop", "revert"]),
    ("drop", &["rm", "del"]),
    ("load", &["import"]),
    ("tour", &["tutorial"]),
];

/// Words in their own right that are one slip from a command.
const PLAIN_WORDS: &[&str] =
    &["mode", "modes", "force", "quiet", "quite", "expert", "solved", "solver", "resumed", "renamed"];

/// Advice if the word names a command, here or elsewhere. The table's own come here if they need their colon.
pub fn command(word: &str, vars: &Vars) -> Option<String> {
    if !word.bytes().all(|byte| byte.is_ascii_alphabetic()) || is_among_letters(word, vars) {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let name = ELSEWHERE.iter().find(|(_, words)| words.contains(&&*word)).map(|&(name, _)| name);
    table::find(&word).or_else(|| table::find(name?)).filter(is_likely_alone).map(advice)
}

pub fn mistyped_command(word: &str) -> Option<String> {
    let is_meant = |command: &&Spec| spelling::is_slip(word, command.name) && !PLAIN_WORDS.contains(&word);
    table::ALL.iter().filter(is_likely_alone).find(is_meant).map(advice)
}

/// These need numbers, and are everyday words with many neighbours: `plan`, `wash`, `weight`.
fn is_likely_alone(command: &&Spec) -> bool {
    !matches!(command.name, "keep" | "plain" | "wish" | "weigh")
}

fn advice(command: &Spec) -> String {
    format!("the command is `:{}` ({})", command.name, command.summary)
}

/// Whether the word is a letter, in a session that may well go on with that letter.
fn is_among_letters(word: &str, vars: &Vars) -> bool {
    let is_known = |letter: char| vars.find(NameRef::Text(letter.encode_utf8(&mut [0; 4]))).is_some();
    match word {
        "q" => ['p', 'r'].into_iter().any(is_known),
        // Few leave a program by any other letter, and many name a first variable so.
        _ if word.len() == 1 => {
            vars.shown_count() == 1 || ('a'..='z').chain('A'..='Z').filter(|&letter| is_known(letter)).count() > 1
        }
        _ => false,
    }
}
