//! Compares saves that pass over the lines of the tuned reader with saves that read every line.

use fastrand::Rng;

use super::outline::{Outline, Source};
use super::{KnownLines, Original, copy, revise, text};
use crate::formats::numbers::LineParser;
use crate::formats::reader::FileReader;
use crate::formats::tests::file;
use crate::language::{Grouping, Statement};
use crate::logic::{ConstraintId, Formula, Line, Priority, Signal, SourceId, State};

fn usual_lines(rng: &mut Rng) -> String {
    (0..rng.u8(..5)).map(|rule| format!("job_{} -> !job_{}  # rule {rule}\n", rng.u8(..9), rng.u8(..40))).collect()
}

fn change(formula: &mut Formula, rng: &mut Rng) {
    let Some(id) = rng.choice(formula.ids().collect::<Vec<_>>()) else { return };
    let add = |formula: &mut Formula, text| {
        Statement::within(text, 0, Line::FIRST).add_to(formula, SourceId::TYPED, Grouping::Whole).is_ok()
    };
    match rng.u8(..7) {
        0 => _ = formula.set_state(id, State::Dropped),
        1 => _ = formula.set_state(id, State::Off),
        2 => _ = formula.set_state(id, State::On),
        3 => _ = formula.replace_priority(id, Priority::Must),
        4 => _ = add(formula, "job_7 | typed"),
        5 if add(formula, "job_8 -> job_1  # edited") => _ = formula.pop().map(|record| formula.replace(id, record)),
        _ => {
            let lits = formula.get(id).into_iter().flat_map(|it| it.clauses).flat_map(|clause| clause.lits());
            let assumed = Vec::from_iter(lits.filter(|lit| formula.vars.is_shown(lit.var())).take(1));
            formula.assume(&assumed);
        }
    }
}

/// The three ways to save the session of this file after some changes, and how many lines were passed over.
fn saves(written: &str, line_parser: LineParser, seed: u64) -> Option<([Option<String>; 3], usize)> {
    let (mut formula, signal, rng) = (Formula::default(), Signal::default(), &mut Rng::with_seed(seed));
    FileReader { line_parser, ..FileReader::new(&mut formula, SourceId::UNNAMED, &signal) }.read(written, None).ok()?;
    let ids: Vec<Option<ConstraintId>> = formula.ids().map(Some).collect();
    (0..rng.u8(..4)).for_each(|_| change(&mut formula, rng));
    let id_at = |place: usize| *ids.get(place)?;
    let known = KnownLines::new(&formula, &id_at);
    let outline = Outline::of_held(Source { text: written, known, ..Source::default() }, &signal).unwrap();
    let original = Original { text: written, format: None, outline: &outline, ids: &ids };
    let all = [revise(original, &formula, &signal), copy(original, &formula, &signal), text(&formula, &signal).ok()];
    let passed = outline.passed.iter().map(|it| it.indices.len()).sum();
    Some((all.map(|saved| saved.map(|saved| format!("{}{:?}", saved.text, saved.places))), passed))
}

#[test]
fn passing_over_known_lines_changes_no_save() {
    let (mut passed, mut copies) = (0, [0, 0]);
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let written = match seed % 20 {
            0 => "1,-2\n-2; 3\n-3 ,4,\n".repeat(8),
            1..10 => file(rng),
            _ => file(rng).lines().take(8).map(|line| format!("{}{line}\n", usual_lines(rng))).collect(),
        };
        let [Some(tuned), Some(plain)] = [LineParser::Tuned, LineParser::Plain].map(|it| saves(&written, it, seed))
        else {
            continue;
        };
        assert_eq!((&tuned.0, 0), (&plain.0, plain.1), "{written}");
        passed += tuned.1;
        copies[usize::from(tuned.0[1].is_some())] += usize::from(tuned.1 > 0);
    }
    assert!(passed > 1000 && copies.iter().all(|&count| count > 10), "{passed} lines, {copies:?}");
}
