//! Answers in words: a solver's `s` and `v` lines, signed numbers, a row of digits or signs, or names.

use super::assignment::{Assignment, truth};
use super::{Answer, place_of};
use crate::language::{Diagnostic, cite};
use crate::logic::{Rank, Variable, Vars};

const NEGATIONS: [char; 5] = ['-', '−', '!', '¬', '~'];

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Yes,
    No,
    Unknown,
}

impl Status {
    fn of(words: &str) -> Option<Self> {
        const ALL: [(Status, &[&str]); 3] = [
            (Status::Yes, &["SAT", "SATISFIABLE", "OPTIMUM FOUND", "YES", "POSSIBLE"]),
            (Status::No, &["UNSAT", "UNSATISFIABLE", "NO", "IMPOSSIBLE"]),
            (Status::Unknown, &["UNKNOWN", "INDET", "INDETERMINATE"]),
        ];
        let is_said = |spellings: &[&str]| spellings.iter().any(|it| it.eq_ignore_ascii_case(words));
        ALL.into_iter().find(|(_, spellings)| is_said(spellings)).map(|(status, _)| status)
    }

    fn of_s_line(line: &str) -> Option<Self> {
        Self::of(after_letter(line, "s")?)
    }
}

/// The rest of a line whose first word is `letter`.
fn after_letter<'t>(line: &'t str, letter: &str) -> Option<&'t str> {
    line.strip_prefix(letter).filter(|rest| rest.chars().next().is_none_or(char::is_whitespace)).map(str::trim_start)
}

pub fn read(text: &str, vars: &Vars) -> Result<Answer, Diagnostic> {
    let mut assignment = Assignment::new(vars);
    let fault = |part: &str, message: &str| Diagnostic::error(message).at(place_of(text, part));
    let lines = || text.lines().map(str::trim);
    // A variable may be called `c` or `v`. Only in a solver's output is the letter sure to be none.
    let is_from_solver = lines().any(|line| Status::of_s_line(line).is_some());
    let marked =
        |line, letter| after_letter(line, letter).filter(|_| is_from_solver || assignment.find(letter).is_none());
    let (mut status, mut words, mut has_v_line) = (None, Vec::new(), false);
    for line in lines().filter(|line| marked(line, "c").or(marked(line, "o")).is_none()) {
        match Status::of_s_line(line).or_else(|| Status::of(line).filter(|_| assignment.find(line).is_none())) {
            Some(Status::Unknown) => return Err(fault(line, "the answer says that it does not know")),
            Some(said) if status.is_some_and(|earlier| earlier != said) => {
                return Err(fault(line, "the answer has already said the opposite"));
            }
            Some(said) => status = Some(said),
            None => {
                let values = marked(line, "v");
                has_v_line |= values.is_some();
                words.extend(split(values.unwrap_or(line)));
            }
        }
    }
    match (status, words.first()) {
        (Some(Status::No), None) => return Ok(Answer::No),
        (Some(Status::No), Some(word)) => {
            return Err(fault(word, "the answer says that there is no model, yet goes on"));
        }
        (Some(_), None) if vars.shown_count() > 0 => return Ok(Answer::Yes),
        (None, None) => return Err(Diagnostic::error("the answer is empty")),
        _ => {}
    }
    let row = row_of_values(&words).filter(|row| !is_literals(&words, row, has_v_line, &assignment));
    let given = match row.or_else(|| row_of_letters(&words, &assignment)) {
        Some(row) => assignment.set_in_order(&row).map_err(|error| error.at(place_of(text, words[0]))),
        None => items(&words, &mut assignment).map_err(|(word, error)| error.at(place_of(text, word))),
    };
    given.and_then(|()| assignment.finish()).map(Answer::Model).map_err(|error| {
        match error.help.is_none() && is_like_contest_output(text, &words) {
            true => error.help("if this is the output for a contest problem, name that with `--problem NAME`"),
            false => error,
        }
    })
}

/// Whether it starts with a judge's verdict, a case's number or a count, and names no variable.
fn is_like_contest_output(text: &str, words: &[&str]) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next().unwrap_or_default();
    let is_verdict = ["YES", "POSSIBLE"].iter().any(|it| it.eq_ignore_ascii_case(first));
    let is_count = first.parse::<usize>().is_ok() && lines.next().is_some_and(|it| it.contains(' ') || it.len() > 2);
    let is_value = |word: &&str| truth(word).is_some() || !word.contains(|c: char| c.is_lowercase());
    first.starts_with("Case ") || (is_verdict || is_count) && words.iter().all(is_value)
}

/// The values of `TFT` or `T F T`, unless a word is a variable's name.
fn row_of_letters(words: &[&str], assignment: &Assignment<'_>) -> Option<Vec<bool>> {
    let value = |letter: char| "TtFf".contains(letter).then_some(letter.eq_ignore_ascii_case(&'t'));
    let row: Vec<bool> = words.iter().flat_map(|word| word.chars()).map(value).collect::<Option<_>>()?;
    (!row.is_empty() && words.iter().all(|word| assignment.find(word).is_none())).then_some(row)
}

/// The words of a line up to any `#`. A `=` is a word, and quotes and an index's brackets hold a word together.
fn split(mut rest: &str) -> impl Iterator<Item = &str> {
    let separates = |c: char| c.is_whitespace() || ",;&∧[]{}()".contains(c);
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(separates);
        let (mut depth, mut is_quoted, mut is_escaped) = (0usize, false, false);
        let end = rest.find(|c| {
            match c {
                _ if is_escaped => is_escaped = false,
                '\\' => is_escaped = is_quoted,
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                '[' | '{' => depth += 1,
                ']' | '}' if depth > 0 => depth -= 1,
                _ => return depth == 0 && (separates(c) || c == '=' || c == '#'),
            }
            false
        });
        let word;
        (word, rest) = rest.split_at(if rest.starts_with('=') { 1 } else { end.unwrap_or(rest.len()) });
        Some(word).filter(|word| !word.is_empty())
    })
}

/// The values of `1 0 1`, `101`, `+ - +` or `true false true`.
fn row_of_values(words: &[&str]) -> Option<Vec<bool>> {
    match words {
        [] => None,
        // `-1` is a literal.
        [word] if word.contains(['0', '1']) && word.contains(['+', '-', '−']) => None,
        [word] if truth(word).is_none() => word.chars().map(|c| truth(c.encode_utf8(&mut [0; 4]))).collect(),
        _ => words.iter().map(|word| truth(word)).collect(),
    }
}

/// Whether words that could be a row of values are signed numbers instead.
fn is_literals(words: &[&str], row: &[bool], has_v_line: bool, assignment: &Assignment<'_>) -> bool {
    let count = assignment.vars.shown_count();
    match words {
        ["0"] => count == 0,
        ["1", "0"] => has_v_line || count == 1,
        [number] if number.starts_with('1') && count == 1 && row.len() > 1 => {
            matches!(assignment.numbered(number), Ok(Some(_)))
        }
        _ => false,
    }
}

/// Reads literals and `name=value`. A fault comes with the word that has it.
fn items<'t>(mut words: &[&'t str], assignment: &mut Assignment<'_>) -> Result<(), (&'t str, Diagnostic)> {
    loop {
        words = match *words {
            [] | ["0"] => return Ok(()),
            ["0", next, ..] => return Err((next, Diagnostic::error("the answer goes on after its closing 0"))),
            [sign @ "=", ..] | [_, sign @ "="] => {
                return Err((sign, Diagnostic::error("`=` needs a name before it and a value after it")));
            }
            [name, "=", value, ref rest @ ..] => {
                let variable = assignment.variable(name).map_err(|error| (name, error))?;
                assignment.give(variable, value).map_err(|error| (value, error))?;
                rest
            }
            [not, name, ref rest @ ..]
                if not.eq_ignore_ascii_case("not") || not.strip_prefix(NEGATIONS) == Some("") =>
            {
                literal(name, false, assignment).map_err(|error| (name, error))?;
                rest
            }
            [word, ref rest @ ..] => {
                let negated = word.strip_prefix(NEGATIONS);
                let name = negated.or(word.strip_prefix('+')).filter(|name| !name.is_empty()).unwrap_or(word);
                literal(name, negated.is_none(), assignment).map_err(|error| (word, error))?;
                rest
            }
        };
    }
}

fn literal(name: &str, value: bool, assignment: &mut Assignment<'_>) -> Result<(), Diagnostic> {
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        return assignment.numbered(name)?.map_or(Ok(()), |var| assignment.set(var.is(value)));
    }
    match assignment.variable(name)? {
        Variable::Truth(var) => assignment.set(var.is(value)),
        Variable::Ordered(of) => {
            let example = cite(&format!("{name}={}", of.domain.value(Rank::LEAST)));
            Err(Diagnostic::error(format!("{} needs a value, as in {example}", cite(name))))
        }
    }
}
