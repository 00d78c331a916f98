//! What `:help` can be asked about: a command, the language, or one of its forms.

use super::Command;
use super::arguments::Arguments;
use super::parse::ParseResult;
use super::table::{self, Spec};
use crate::language::{Fault, cite, closest, span_of};

#[derive(Clone, Copy, Debug)]
pub enum Subject {
    All,
    Language,
    Form(&'static Form),
    Command(&'static Spec),
}

/// A form of statement.
#[derive(Debug)]
pub struct Form {
    /// The first is its own.
    pub names: &'static [&'static str],
    pub about: &'static str,
    /// Lines that can be typed in this order, and what each means.
    pub examples: &'static [(&'static str, &'static str)],
}

pub static FORMS: &[Form] = &[
    Form {
        names: &["atmost"],
        about: "`atmost(1, …)` lets no two of its literals be true. At most two of many, or at least one of three, is \
            beyond 2-SAT.",
        examples: &[
            ("atmost(1, tea, coffee, juice)", "one drink, or none"),
            ("atmost(1, rain, !coat)", "the same as rain -> coat"),
            ("atmost(1, on[i] for i in 1..9)", "a loop gives the list"),
        ],
    },
    Form {
        names: &["for", "where"],
        about: "A rule: the statement after the colon, once for each value. Each instance is a constraint with its own \
            number, and `rule N` stands for them all.",
        examples: &[
            ("for i in 1..4: on[i] -> on[i+1]", "an index may be computed"),
            ("for i in 1..4, j in 1..4 where i < j: !up[i] | !up[j]", "each pair once"),
            ("for (a, b) in {(ann, bob)}: up[a] != up[b]  # {a} or {b}", "a comment can have the values"),
        ],
    },
    Form {
        names: &["prefer", "must", "weight"],
        about: "A wish need not hold, and `best` finds the model that gives up the least weight of wishes. `:wish`, \
            `:keep` and `:weigh` change a constraint that you have, by its number.",
        examples: &[
            ("prefer window", "a wish, of weight 1"),
            ("prefer quiet -> !band weight 3", "one that counts for three"),
            ("must cake", "has to hold, and no fix drops it"),
            ("cake -> band weight 5", "has to hold, and costs a fix 5 to drop"),
        ],
    },
    Form {
        names: &["let"],
        about: "Names a whole number or a list, for loops and indices. `:edit let n = 12` changes it, and all that uses \
            it follows.",
        examples: &[
            ("let n = 9", "a number"),
            ("let guests = {ann, bob, \"Aunt May\"}", "a list"),
            ("let pairs = {(ann, bob), (bob, cy)}", "rows, as `:table` reads them from a file"),
            ("for g in guests: comes[g] -> table[n]", "a rule that uses two of them"),
        ],
    },
    Form {
        names: &["in"],
        about: "Declares variables whose values have an order. A comparison has up to two of them.",
        examples: &[
            ("math, art in {mon, tue, wed}", "named values, from the least to the greatest"),
            ("start, end in 9..17", "whole numbers"),
            ("math < art", "also <=, =, >= and >"),
            ("start + 2 <= end", "with a distance"),
            ("rain -> art >= wed", "a bound is a literal"),
        ],
    },
];

/// The words that `:help` takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    let forms = FORMS.iter().flat_map(|form| form.names).copied();
    table::ALL.iter().map(|command| command.name).chain(["language"]).chain(forms)
}

/// With a colon the word is a command, as `:prefer` is.
pub(super) fn help(arguments: Arguments<'_>) -> ParseResult {
    let (line, word) = (arguments.line, arguments.rest());
    let form = FORMS.iter().find(|form| form.names.iter().any(|name| word.eq_ignore_ascii_case(name)));
    let subject = match (form, table::named(line, word.trim_start_matches(':'))) {
        _ if arguments.is_empty() => Subject::All,
        _ if word.eq_ignore_ascii_case("language") => Subject::Language,
        (Some(form), _) => Subject::Form(form),
        (None, Ok(command)) => Subject::Command(command),
        (None, Err(fault)) if word.starts_with(':') => return Err(arguments.locate(fault)),
        (None, Err(_)) => {
            let fault = Fault::on(line, word, format!("there is no help on {}", cite(word)));
            return Err(arguments.locate(
                match closest(word, names()).or_else(|| names().find(|it| it.starts_with(word))) {
                    Some(meant) => fault.offer(line, span_of(line, word), meant),
                    None => fault.help("`:help` lists the commands, and `:help language` the forms of a statement"),
                },
            ));
        }
    };
    Ok(Command::Help(subject))
}
