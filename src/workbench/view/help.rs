//! The help on the language, the commands and the examples.

use crate::report::{Page, Tag};
use crate::workbench::problems;
use crate::workbench::session::commands::table::{self, Spec, Topic};
use crate::workbench::session::commands::topics::{FORMS, Subject};
use crate::workbench::session::examples;

const LANGUAGE: &[(&str, &str)] = &[
    ("a | !b", "or, not; also ∨ ¬, or, not, + and '"),
    ("-1 2", "the same with numbers: ¬x1 ∨ x2"),
    ("a -> b", "if a then b"),
    ("a <-> b, a xor c", "same, different; a comma starts the next"),
    ("(a | b) & (!a | c)", "two constraints"),
    ("atmost(1, a, b, c)", "no two of them"),
    ("a, b in 9..17", "values in an order; also {mon, tue, wed}"),
    ("a + 2 <= b", "compares up to two of them; also <, =, !="),
    ("must a", "no fix drops it"),
    ("prefer a weight 3", "a wish: it need not hold, but counts for 3"),
    ("let n = 9", "names a number, or a list such as {ann, bob}"),
    ("for i in 1..n: p[i]", "a rule; a table's rows go as for (a, b) in pairs: …"),
    ("\"any name\"  # why", "quotes allow spaces; explanations quote comments"),
];

const TOPICS: [(Topic, &str); 5] = [
    (Topic::Ask, "Ask"),
    (Topic::Edit, "Change"),
    (Topic::Show, "Look"),
    (Topic::Files, "Files"),
    (Topic::Other, "More"),
];

/// Where the second column of a table starts.
const COLUMN: usize = 24;

/// A row of a table of things to type or press.
pub fn entry(page: &mut Page, key: &str, meaning: &str) {
    page.plain("  ").put(Tag::Key, key);
    if page.column() + 2 > COLUMN {
        page.end();
    }
    page.pad_to(COLUMN).hang(COLUMN).line(Tag::Plain, meaning);
}

pub fn subject(page: &mut Page, subject: Subject) {
    match subject {
        Subject::All => overview(page),
        Subject::Language => language(page),
        Subject::Form(form) => {
            page.line(Tag::Plain, form.about).end();
            form.examples.iter().for_each(|(sample, meaning)| entry(page, sample, meaning));
        }
        Subject::Command(spec) => command(page, spec),
    }
}

pub fn overview(page: &mut Page) {
    language(page);
    commands(page);
}

pub fn language(page: &mut Page) {
    page.line(Tag::Strong, "Type constraints");
    LANGUAGE.iter().for_each(|(sample, meaning)| entry(page, sample, meaning));
    let forms: Vec<&str> = FORMS.iter().map(|form| form.names[0]).collect();
    page.line(Tag::Faint, &format!("`help WORD` has more on {}.", forms.join(", ")));
}

pub fn commands(page: &mut Page) {
    for (topic, title) in TOPICS {
        page.end().line(Tag::Strong, title);
        table::ALL
            .iter()
            .filter(|command| command.topic == topic)
            .for_each(|command| entry(page, &command.synopsis(), command.summary));
    }
    page.end().line(
        Tag::Faint,
        "The colon is optional, unless the line is also a formula. Tab completes, and turns \\and into ∧.",
    );
}

fn command(page: &mut Page, command: &Spec) {
    page.put(Tag::Key, &command.synopsis()).plain("  ").hang(2).line(Tag::Plain, command.summary);
    if !command.words.is_empty() {
        page.put(Tag::Faint, "  takes ").hang(2).line(Tag::Faint, &command.words.join(", "));
    }
    page.put(Tag::Faint, "  example: ").line(Tag::Key, format!(":{} {}", command.name, command.example).trim_end());
}

pub fn examples(page: &mut Page) {
    for example in examples::ALL {
        page.put(Tag::Key, example.name).pad_to(12).hang(12).line(Tag::Plain, example.about);
    }
}

pub fn problems(page: &mut Page) {
    for problem in problems::ALL {
        page.put(Tag::Key, problem.name)
            .pad_to(21)
            .put(Tag::Strong, problem.title)
            .plain(": ")
            .line(Tag::Plain, problem.input);
    }
}

/// What an empty session says.
pub fn welcome(page: &mut Page) {
    page.line(Tag::Strong, "Type a constraint and press Enter:").end();
    let rows = [
        ("rain -> wet", "if it rains, it is wet"),
        ("!a | b", "not a, or b"),
        ("-1 2", "the same, in numbers"),
        ("", ""),
        ("tour", "a two-minute start"),
        ("example", "open a worked example"),
        ("load FILE", "read your own file"),
        ("?", "all keys and commands"),
    ];
    for (sample, meaning) in rows {
        page.plain("  ").put(Tag::Key, sample).pad_to(15).hang(15).line(Tag::Faint, meaning);
    }
}
