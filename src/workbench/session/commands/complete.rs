//! What Tab offers: commands, their words, variables, paths, examples and symbols.

use std::fs;

use super::table::{self, Takes};
use crate::language::lex::PriorityWord;
use crate::language::{LATEX, Statement, spell};
use crate::logic::{Line, Name, NameRef, Ordered, Rank, Vars};
use crate::workbench::platform;
use crate::workbench::session::{examples, files};

const MOST_CHOICES: usize = 200;
/// Variables looked at for one Tab.
const MOST_LOOKS: usize = 200_000;
/// The signs that only comparisons have, with their LaTeX commands.
const COMPARISONS: &[(&str, &[&str])] = &[("≤", &["le", "leq"]), ("≥", &["ge", "geq"])];

/// Replacements for the text from `start` to the cursor.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Completion {
    pub start: usize,
    pub choices: Vec<String>,
}

impl Completion {
    /// The longest start that all the choices share.
    pub fn common(&self) -> &str {
        let first = self.choices.first().map_or("", String::as_str);
        let differs = |&(at, c): &(usize, char)| {
            self.choices.iter().any(|choice| !choice.get(at..).is_some_and(|rest| rest.starts_with(c)))
        };
        &first[..first.char_indices().find(differs).map_or(first.len(), |(at, _)| at)]
    }
}

/// Completes `before`, the line up to the cursor.
pub fn complete(before: &str, vars: &Vars) -> Completion {
    let tail = |belongs: fn(char) -> bool| &before[before.trim_end_matches(belongs).len()..];
    let word = tail(|c| !c.is_whitespace());
    let names = || table::ALL.iter().map(|command| command.name);
    let typed = table::find_typed(before).and_then(Result::ok).filter(|_| before.trim_start().len() > word.len());
    let (start, mut choices) = match typed {
        None if word.starts_with(':') && before.trim_start() == word => (&word[1..], starting(&word[1..], names())),
        Some((command, _)) if word.starts_with("--") => (word, starting(word, command.words.iter().copied())),
        Some((command, arguments)) => {
            let keywords = command.words.iter().copied().filter(|word| !word.starts_with("--"));
            let keywords = if arguments.len() <= word.len() { starting(word, keywords) } else { Vec::new() };
            match command.takes {
                _ if !keywords.is_empty() => (word, keywords),
                Takes::Nothing => (word, starting(word, command.words.iter().copied())),
                Takes::Subject => (word, starting(word, super::topics::names())),
                Takes::Example => (word, starting(word, examples::ALL.iter().map(|example| example.name))),
                Takes::Formula => in_formula(before, vars),
                Takes::Path => {
                    // Spaces may be a part of the path, or else part it from options.
                    let whole = &before[before.len()
                        - arguments.len()
                        - (before.len() - before.trim_end().len()) * usize::from(!arguments.is_empty())..];
                    [whole, word]
                        .into_iter()
                        .map(|start| (start, paths(start)))
                        .find(|(_, found)| !found.is_empty())
                        .unwrap_or((word, Vec::new()))
                }
            }
        }
        None => match in_formula(before, vars) {
            (start, found) if found.is_empty() && before.trim_start() == start => {
                (start, starting(start, names().chain(PriorityWord::ALL.map(PriorityWord::spelling))))
            }
            (start, _) if is_weight_due(&before[..before.len() - start.len()], start) => (start, vec!["weight".into()]),
            found => found,
        },
    };
    choices.dedup();
    choices.truncate(MOST_CHOICES);
    Completion { start: before.len() - start.len(), choices }
}

/// Whether `start` begins the word `weight` after a whole statement, where no variable can stand.
fn is_weight_due(before: &str, start: &str) -> bool {
    let with_weight = || Statement::within(&format!("{before}weight 1"), 0, Line::FIRST);
    !start.is_empty() && "weight".starts_with(start) && with_weight().parse().is_ok()
}

fn starting<'a>(start: &str, words: impl Iterator<Item = &'a str>) -> Vec<String> {
    words.filter(|word| word.starts_with(start)).map(String::from).collect()
}

fn in_formula<'a>(before: &'a str, vars: &Vars) -> (&'a str, Vec<String>) {
    let stem = before.trim_end_matches(spell::continues_name);
    if let Some(head) = stem.strip_suffix('\\') {
        let word = &before[stem.len()..];
        let symbols = |fits: &dyn Fn(&str) -> bool| -> Vec<String> {
            LATEX
                .iter()
                .chain(COMPARISONS)
                .filter(|(_, commands)| commands.iter().any(|command| fits(command)))
                .map(|(symbol, _)| (*symbol).into())
                .collect()
        };
        let exact = symbols(&|command| command == word);
        return (
            &before[head.len()..],
            if exact.is_empty() { symbols(&|command| command.starts_with(word)) } else { exact },
        );
    }
    let open_quote = before.rfind('"').filter(|_| before.matches('"').count() % 2 == 1);
    let dotted =
        before[before.trim_end_matches(|c| spell::continues_name(c) || c == '.').len()..].trim_start_matches('.');
    let start = open_quote.map_or(dotted, |quote| &before[quote..]);
    let head = &before[..before.len() - start.len()];
    if let Some(compared) = compared(head, vars) {
        let values = values(compared, start);
        if !values.is_empty() {
            return (start, values);
        }
    }
    // Within an index, the whole name comes first: `start[de`.
    let whole = last_name(before);
    let indexed = if head.ends_with('[') { names(whole, vars) } else { Vec::new() };
    if indexed.is_empty() { (start, names(start, vars)) } else { (whole, indexed) }
}

/// The bare name that the text ends in, with its indices.
fn last_name(text: &str) -> &str {
    &text[text.trim_end_matches(|c| spell::continues_name(c) || matches!(c, '.' | '[' | ']')).len()..]
}

fn names(start: &str, vars: &Vars) -> Vec<String> {
    let is_quoted = start.starts_with('"');
    let spelled = vars.variables().take(MOST_LOOKS).filter_map(|variable| {
        let name = variable.name(vars);
        let mut spelled = String::new();
        match name {
            NameRef::Text(text) if !text.starts_with(start.trim_start_matches('"')) => return None,
            NameRef::Text(text) if is_quoted && (text.contains('.') || !spell::is_bare(text)) => {
                spell::push_quoted(&mut spelled, text)
            }
            NameRef::Number(_) if !start.is_empty() && !start.starts_with('x') => return None,
            _ => spell::push_name(&mut spelled, name),
        }
        Some(spelled).filter(|name| name.starts_with(start) || name.starts_with('"'))
    });
    spelled.take(MOST_CHOICES).collect()
}

/// The ordered variable of a text that ends as `art >= ` does.
fn compared<'a>(head: &str, vars: &'a Vars) -> Option<&'a Ordered> {
    let left = head.trim_end().trim_end_matches(['<', '>', '=', '!', '≤', '≥', '≠']);
    let name =
        Some(last_name(left.trim_end())).filter(|name| !name.is_empty() && left.len() < head.trim_end().len())?;
    let by_stem = || vars.ordered_with_stem(name.split_once('[')?.0);
    vars.find_ordered(&Name::new(name)).map(|id| vars.ordered(id)).or_else(by_stem)
}

fn values(of: &Ordered, start: &str) -> Vec<String> {
    let spelled = (0..of.domain.end().0).take(MOST_LOOKS).map(|rank| spell::value(&of.domain.value(Rank(rank))));
    spelled.filter(|value| value.starts_with(start)).take(MOST_CHOICES).collect()
}

fn paths(typed: &str) -> Vec<String> {
    let (folder, start) = typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let separator = if folder.ends_with('/') { "/" } else { std::path::MAIN_SEPARATOR_STR };
    let entries =
        fs::read_dir(files::typed_path(if folder.is_empty() { "." } else { folder })).into_iter().flatten().flatten();
    let mut found: Vec<String> = entries
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let is_offered = platform::name_starts_with(&name, start)
                && (!name.starts_with('.') || !start.is_empty())
                && !name.contains(spell::is_hazard);
            is_offered.then(|| format!("{folder}{name}{}", if entry.path().is_dir() { separator } else { "" }))
        })
        .collect();
    found.sort();
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Domain;

    #[test]
    fn a_dotted_name_completes_across_its_dots() {
        let mut vars = Vars::default();
        ["ui.dark", "dawn"].iter().for_each(|name| _ = vars.declare(&Name::new(name)));
        for (typed, start, choice) in
            [("a | ui.", 4, "ui.dark"), ("why !ui.da", 5, "ui.dark"), ("\"ui", 0, "\"ui.dark\""), ("(a).da", 4, "dawn")]
        {
            assert_eq!(complete(typed, &vars), Completion { start, choices: vec![choice.into()] });
        }
    }

    #[test]
    fn ordered_variables_and_their_values_complete_and_their_bounds_do_not() {
        let (mut vars, days) = (Vars::default(), Domain::Names(["mon".into(), "tue".into()].into()));
        for name in ["math", "day[demo]", "day[intro]"] {
            vars.declare_ordered(Name::new(name), days.clone().into()).unwrap();
        }
        for (typed, start, choices) in [
            ("why m", 4, "math"),
            ("math >= ", 8, "mon tue"),
            ("math≠m", 7, "mon"),
            ("math < d", 7, "day[demo] day[intro]"),
            ("math < day[i", 7, "day[intro]"),
            ("for t in talks: day[t] = t", 25, "tue"),
            ("math \\leq", 5, "≤"),
            ("math \\ge", 5, "≥"),
        ] {
            let found = complete(typed, &vars);
            assert_eq!((found.start, found.choices.join(" ").as_str()), (start, choices), "{typed}");
        }
    }
}
