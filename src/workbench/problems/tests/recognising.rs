//! An input without `--problem` is named, and a list of clauses is left alone.

use fastrand::Rng;

use super::brute::random_input;
use crate::formats::{FileReader, Format};
use crate::language::{Diagnostic, Severity};
use crate::logic::{Formula, Signal, SourceId};
use crate::workbench::problems::ALL;
use crate::workbench::session::Document;

/// The warnings or errors.
fn complaints(text: &str) -> Vec<Diagnostic> {
    let said = Document::pasted(text).add_to(&mut Formula::default(), &Signal::default());
    said.unwrap_or_else(|errors| errors).into_iter().filter(|it| it.severity > Severity::Notice).collect()
}

#[track_caller]
fn assert_named(name: &str, text: &str) {
    let (option, said) = (format!("`--problem {name}`"), complaints(text));
    assert!(said.iter().filter_map(|it| it.help.as_ref()).any(|help| help.contains(&option)), "{name}: {text}{said:?}");
}

#[test]
fn every_input_of_some_length_is_named_unless_it_is_one_counted_formula() {
    // The random inputs of these break the judges' guarantees, by which they are known.
    let written = [
        ("and-or", "3 2\n0 0 1\n1 1 2\n"),
        ("atcoder-practice2-h", "5 2\n1 4\n2 5\n3 9\n10 20\n7 8\n"),
        ("luogu-p5782", "4 2\n1 8\n2 5\n"),
    ];
    written.iter().for_each(|(name, text)| assert_named(name, text));
    let is_counted = |text: &str| {
        let (mut formula, signal) = (Formula::default(), Signal::default());
        let read = FileReader::new(&mut formula, SourceId::UNNAMED, &signal).read(text, None);
        read.is_ok_and(|(format, _)| format != Format::Text)
    };
    for problem in ALL.iter().filter(|problem| written.iter().all(|(name, _)| *name != problem.name)) {
        let mut rng = Rng::with_seed(5);
        for (text, _) in (0..60).map(|_| random_input(problem, &mut rng)) {
            if text.lines().count() > 5 && !is_counted(&text) {
                assert_named(problem.name, &text);
            }
        }
    }
}

#[test]
fn random_lists_of_clauses_are_never_refused_and_seldom_doubted() {
    let mut rng = Rng::with_seed(8);
    let mut doubted = 0;
    for _ in 0..2000 {
        let (vars, count) = (rng.i32(2..30), rng.usize(2..40));
        let mut literal = || rng.i32(1..=vars) * if rng.bool() { 1 } else { -1 };
        let text: String = (0..count).map(|_| format!("{} {}\n", literal(), literal())).collect();
        let said = complaints(&text);
        assert!(said.iter().all(|it| it.severity == Severity::Warning), "{text}");
        doubted += usize::from(!said.is_empty());
    }
    assert!(doubted < 100, "{doubted}");
}
