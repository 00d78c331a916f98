//! Help for a failed statement whose cause lies beside its fault: a missing declaration, or an index with spaces.

use super::Statement;
use crate::language::diagnostic::{Diagnostic, Fault, cite};
use crate::language::expand::Cursor;
use crate::language::spell::{continues_name, is_reserved, starts_name};
use crate::logic::Vars;

const NOT_DECLARED: &str = "is not declared";

pub fn advise(text: &str, fault: Fault, vars: &Vars) -> Fault {
    let help = || on_comparison(text, &fault, vars).or_else(|| on_spaced_index(text, fault.span.start));
    match fault.meant.is_none().then(help).flatten() {
        Some(help) => fault.help(help),
        None => fault,
    }
}

/// With any ordered variable, it is the expansion stage that reads comparisons.
fn on_comparison(text: &str, fault: &Fault, vars: &Vars) -> Option<String> {
    let (before, sign, after) =
        (text.get(..fault.span.start)?.trim_end(), text.get(fault.span.clone())?, text.get(fault.span.end..)?);
    let is_comparison = ["<", "<=", "≤", ">", "≥"].contains(&sign)
        && !after.starts_with(['<', '>'])
        && before.ends_with(|c| continues_name(c) || c == ']' || c == '"');
    if !is_comparison || !vars.all_ordered().is_empty() || !fault.message.starts_with(&cite(sign)) {
        return None;
    }
    let is_with_number = after.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let otherwise = match sign {
        "<=" if !is_with_number => "; or write an implication forwards, as `a -> b`",
        ">" if !is_with_number && !after.starts_with('=') => "; \"implies\" is written `->`",
        _ => "",
    };
    let name = last_name(before).map_or("the variable".into(), cite);
    Some(format!("{name} {NOT_DECLARED} with values to compare, as in `a, b in 1..9`{otherwise}"))
}

/// The name that ends the text, with its indices.
fn last_name(text: &str) -> Option<&str> {
    let mut depth = 0usize;
    let before = text.trim_end_matches(|c| {
        depth += usize::from(c == ']');
        let belongs = depth > 0 || continues_name(c) || c == '.';
        depth = depth.saturating_sub(usize::from(c == '['));
        belongs
    });
    Some(&text[before.len()..]).filter(|name| name.starts_with(starts_name))
}

/// `at` is the opening bracket, or inside it.
fn on_spaced_index(text: &str, at: usize) -> Option<String> {
    let close = at + text.get(at..)?.find(']')?;
    let open = text[..close].rfind('[').filter(|&open| open <= at)?;
    last_name(&text[..open]).filter(|stem| !is_reserved(stem))?;
    let is_word = |word: &str| word.chars().all(continues_name) && !is_reserved(word) && word != "mod";
    let mut indices = text[open + 1..close].split(',').map(str::trim);
    let index = indices.find(|index| index.contains(' ') && index.split(' ').all(is_word))?;
    Some(format!("an index with spaces goes in double quotes: {}", cite(&format!("\"{index}\""))))
}

/// The declarations of a file that failed. What only follows from them would bury their errors.
#[derive(Default)]
pub struct FailedDeclarations {
    /// The names without their indices, each with its declaration's message.
    stems: Vec<(String, String)>,
}

impl FailedDeclarations {
    /// Takes note of a statement's error, and returns it unless an earlier one accounts for it.
    pub fn sift(&mut self, statement: &Statement, error: Diagnostic) -> Option<Diagnostic> {
        /// Bounds the work for each error.
        const MOST_STEMS: usize = 64;
        let text = &*statement.text;
        let is_undeclared =
            error.message.contains(NOT_DECLARED) || error.help.as_ref().is_some_and(|it| it.contains(NOT_DECLARED));
        let follows = self.stems.iter().any(|(stem, message)| {
            (is_undeclared || *message == error.message) && text.split(|c| !continues_name(c)).any(|word| word == stem)
        });
        let mut cursor = Cursor { text, at: statement.start }.after_headers();
        if statement.outline.is_some() && cursor.is_at_declaration() {
            while let Some(name) = cursor.skip_name().filter(|_| self.stems.len() < MOST_STEMS) {
                let stem = text[name].split(|c| !continues_name(c)).find(|word| !word.is_empty());
                self.stems.extend(stem.map(|stem| (stem.into(), error.message.clone())));
                if !cursor.eat(",") {
                    break;
                }
            }
            return Some(error);
        }
        (!follows).then_some(error)
    }
}
