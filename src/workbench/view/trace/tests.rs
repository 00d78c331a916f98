//! Whole traces and single screens as snapshots, and the promise that a screen fits.

use fastrand::Rng;
use insta::assert_snapshot;
use unicode_width::UnicodeWidthStr;

use super::*;
use crate::logic::{Budget, Clause, ConstraintId, Formula, Lit, Name};
use crate::report::{Glyphs, Page};
use crate::solve::textbook::Algorithm;
use crate::testing::{add, formula, lit, random_clauses};
use crate::workbench::session::{Recording, StepStream};
use crate::workbench::view::{Flow, Out};

fn named(names: &[&str], clauses: &[[i32; 2]]) -> Formula {
    let mut formula = Formula::default();
    names.iter().for_each(|&name| _ = formula.vars.declare(&Name::Text(name.into())));
    clauses.iter().for_each(|&[a, b]| add(&mut formula, |draft| draft.either(lit(a), lit(b))));
    formula
}

fn picnic() -> Formula {
    named(&["rain", "tent", "hike"], &[[-1, 2], [-2, -3], [3, 1], [1, 2]])
}

fn paradox() -> Formula {
    let mut formula = named(&["a", "b"], &[[-1, 2], [-1, -2]]);
    formula.assume(&[lit(1)]);
    formula
}

/// With helpers, and names that are long, wide or need quotes.
fn awkward() -> Formula {
    let names = ["a", "雨が降る", "not → this", "a_very_long_name_that_goes_on_and_on", "e\u{301}", "f", "g"];
    let mut formula = named(&names, &[[1, 2], [3, 4]]);
    add(&mut formula, |draft| draft.at_most_one(&(1..=7).map(lit).collect::<Vec<Lit>>()));
    formula
}

fn told(formula: &Formula, algorithm: Algorithm) -> String {
    let stream = StepStream::new(formula.instance(), algorithm, Budget::default()).unwrap();
    let mut page = Page::new(Glyphs::Unicode);
    let flow = narrate(&mut Out::new(&mut page, usize::MAX, &mut |_| Flow::Continue(())), formula, &stream);
    assert!(matches!(flow, Flow::Continue(None)));
    page.as_str().into()
}

fn play(formula: &Formula, algorithm: Algorithm, position: usize) -> Playback {
    let mut playback = Playback::new(Recording::new(formula, algorithm).unwrap());
    playback.seek(position);
    playback
}

fn screen(formula: &Formula, playback: &Playback, glyphs: Glyphs, (width, height): (usize, usize)) -> String {
    let mut page = Page::new(glyphs);
    playback.draw(formula, &mut page, width, height);
    assert!(page.len() <= height && page.rows().all(|row| row.text().width() <= width), "{}", page.as_str());
    page.rows().map(|row| format!("{}\n", row.text().trim_end())).collect()
}

#[test]
fn whole_traces() {
    for algorithm in Algorithm::ALL {
        let both = [picnic(), paradox()].map(|formula| told(&formula, algorithm));
        assert_snapshot!(algorithm.name(), both.join("\n\n"));
    }
}

#[test]
fn screens() {
    let numbered = formula(12, &random_clauses(&mut Rng::with_seed(4), 12, 20));
    let cases = [
        ("small_tarjan", picnic(), Algorithm::Tarjan, 10, Glyphs::Unicode, (76, 17)),
        ("small_marking", paradox(), Algorithm::Marking, 6, Glyphs::Unicode, (76, 17)),
        ("small_closure", picnic(), Algorithm::Closure, 7, Glyphs::Unicode, (76, 17)),
        ("windowed_closure", numbered.clone(), Algorithm::Closure, 60, Glyphs::Ascii, (76, 17)),
        ("helpers", awkward(), Algorithm::Tarjan, 40, Glyphs::Unicode, (76, 17)),
        ("opening", awkward(), Algorithm::Tarjan, 0, Glyphs::Unicode, (76, 17)),
        ("verdict", picnic(), Algorithm::Tarjan, usize::MAX, Glyphs::Unicode, (76, 17)),
        ("wide_closure", awkward(), Algorithm::Closure, 44, Glyphs::Unicode, (156, 43)),
        ("wide_tarjan", numbered, Algorithm::Tarjan, 60, Glyphs::Unicode, (156, 43)),
    ];
    for (name, formula, algorithm, position, glyphs, size) in cases {
        assert_snapshot!(name, screen(&formula, &play(&formula, algorithm, position), glyphs, size));
    }
}

#[test]
fn every_screen_fits_any_size() {
    let mut rng = Rng::with_seed(1);
    for formula in [picnic(), paradox(), awkward(), Formula::default(), formula(1, &[Clause::EMPTY])] {
        for algorithm in Algorithm::ALL {
            let mut playback = play(&formula, algorithm, 0);
            for position in 0..playback.len() {
                playback.seek(position);
                let glyphs = if rng.bool() { Glyphs::Ascii } else { Glyphs::Unicode };
                for size in [(rng.usize(..6), rng.usize(..20)), (rng.usize(..200), rng.usize(..24))] {
                    screen(&formula, &playback, glyphs, size);
                }
            }
            screen(&formula, &playback, Glyphs::Unicode, (usize::MAX, usize::MAX));
            screen(&Formula::default(), &playback, Glyphs::Unicode, (76, 17));
        }
    }
}

#[test]
fn a_step_links_to_its_constraint_but_never_to_a_helper() {
    let formula = awkward();
    let mut playback = play(&formula, Algorithm::Tarjan, 2);
    assert_eq!((playback.link().constraint, playback.link().lit), (ConstraintId::new(2), Some(lit(-3))));
    for position in 0..=playback.len() {
        playback.seek(position);
        assert!(playback.link().lit.is_none_or(|lit| formula.vars.is_shown(lit.var())));
    }
    assert_eq!(playback.position(), playback.len() - 1);
}
