//! The views as a user sees and walks them.

use std::collections::BTreeSet;

use fastrand::Rng;
use unicode_width::UnicodeWidthStr;

use super::Direction::{self, Down, Left, Right, Up};
use super::{GraphKind, GraphView};
use crate::logic::ConstraintId;
use crate::report::{Glyphs, Page};
use crate::testing::lit;
use crate::workbench::picture::samples::{self, Fixture};

const VIEWS: [GraphKind; 4] = [GraphKind::Components, GraphKind::Cycle, GraphKind::Neighbours, GraphKind::Literals];
const SMALL: (usize, usize) = (76, 17);
const LARGE: (usize, usize) = (156, 43);

fn page(view: &GraphView, fixture: &Fixture, glyphs: Glyphs, (width, height): (usize, usize)) -> Page {
    let mut page = Page::new(glyphs);
    view.draw(&fixture.solved(), &mut page, width, height);
    page
}

fn walked(view: GraphKind, fixture: &Fixture, keys: &[Direction]) -> GraphView {
    let mut view = GraphView::new(view, None);
    keys.iter().for_each(|&key| view.walk(&fixture.solved(), key));
    view
}

/// The same view of several formulas, one under the other.
fn screens(view: GraphKind, all: &[Fixture], keys: &[Direction], glyphs: Glyphs, size: (usize, usize)) -> String {
    let screen = |fixture| page(&walked(view, fixture, keys), fixture, glyphs, size).as_str().to_string();
    all.iter().map(screen).collect::<Vec<String>>().join(&format!("{}\n", "~".repeat(size.0)))
}

fn eight_exclusive() -> Fixture {
    Fixture::story(&["atmost a b c d e f g h", "a | z"])
}

#[test]
fn components_of_small_formulas() {
    let all = [samples::four_components(), samples::satisfiable(), samples::unsatisfiable(), samples::party()];
    insta::assert_snapshot!(screens(GraphKind::Components, &all, &[], Glyphs::Unicode, SMALL));
}

#[test]
fn components_that_do_not_all_fit() {
    let all = [samples::flags(), eight_exclusive(), samples::hub(2000), samples::long_loop(2000)];
    insta::assert_snapshot!(screens(GraphKind::Components, &all, &[], Glyphs::Unicode, SMALL));
}

#[test]
fn components_on_a_large_screen() {
    insta::assert_snapshot!(screens(GraphKind::Components, &[samples::flags()], &[], Glyphs::Unicode, LARGE));
}

#[test]
fn cycles() {
    let mut untraced = samples::party();
    untraced.conflict = None;
    let without = [samples::satisfiable(), Fixture::story(&["a", "false"]), untraced];
    let all: Vec<Fixture> =
        [samples::unsatisfiable(), samples::party(), samples::long_loop(2000)].into_iter().chain(without).collect();
    insta::assert_snapshot!(screens(GraphKind::Cycle, &all, &[Down], Glyphs::Unicode, SMALL));
}

#[test]
fn neighbours() {
    let all = [samples::party(), eight_exclusive(), samples::hub(2000), Fixture::story(&[])];
    let keys: Vec<Direction> = [Right].into_iter().chain([Down; 20]).collect();
    insta::assert_snapshot!(screens(GraphKind::Neighbours, &all, &keys, Glyphs::Unicode, SMALL));
}

#[test]
fn literals() {
    let all = [samples::satisfiable(), samples::party(), eight_exclusive(), samples::hub(2000)];
    insta::assert_snapshot!(screens(GraphKind::Literals, &all, &[Down], Glyphs::Unicode, SMALL));
}

/// Reads the arrows off the drawing as an eye would: from a corner with no head, along its line, to each head.
#[test]
fn the_literals_are_joined_by_just_the_arrows_of_the_clauses() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..40 {
        let mut number = || rng.i32(1..=10) * if rng.bool() { 1 } else { -1 };
        let pairs: Vec<(i32, i32)> = (0..25).map(|_| (number(), number())).filter(|(a, b)| *a != -b).collect();
        let fixture = Fixture::numbered(10, pairs.iter().copied());
        let page = page(&GraphView::new(GraphKind::Literals, None), &fixture, Glyphs::Unicode, LARGE);
        let rows: Vec<Vec<char>> = page.rows().skip(2).take(20).map(|row| row.text().chars().collect()).collect();
        let number_of = |row: usize| {
            let text: String = rows[row].iter().collect();
            let (before, after) = text.split_once('x').unwrap();
            after.split(' ').next().unwrap().parse::<i32>().unwrap() * if before.ends_with('¬') { -1 } else { 1 }
        };
        let mut drawn = BTreeSet::new();
        for (from, row) in rows.iter().enumerate() {
            for (column, corner) in row.iter().enumerate() {
                let (beside, way, last) = match corner {
                    '╮' => (column - 1, 1, '╯'),
                    '╰' => (column + 1, -1, '╭'),
                    _ => continue,
                };
                for to in (1..).map(|distance| from.checked_add_signed(way * distance).unwrap()) {
                    if matches!(rows[to][beside], '◀' | '▶') {
                        drawn.insert((number_of(from), number_of(to)));
                    }
                    if rows[to][column] == last {
                        break;
                    }
                }
            }
        }
        assert_eq!(drawn, pairs.iter().flat_map(|&(a, b)| [(-a, b), (-b, a)]).collect(), "{}", page.as_str());
    }
}

#[test]
fn with_no_view_chosen_it_follows_the_verdict() {
    let text = |fixture| page(&GraphView::by_verdict(None), &fixture, Glyphs::Unicode, SMALL).as_str().to_string();
    assert!(text(samples::party()).contains("imply each other in"));
    assert!(text(samples::satisfiable()).contains("components, each implying"));
}

#[test]
fn ascii() {
    let all = [samples::satisfiable(), samples::party()];
    let text = VIEWS.map(|view| screens(view, &all, &[], Glyphs::Ascii, SMALL)).join("\n");
    assert!(text.is_ascii());
    insta::assert_snapshot!(text);
}

#[test]
fn the_keys_follow_the_boxes_on_the_screen() {
    let fixture = samples::satisfiable();
    let end = |keys: &[Direction]| walked(GraphKind::Components, &fixture, keys).focus();
    assert_eq!(end(&[Right, Right, Right]), Some(lit(3)));
    assert_eq!(end(&[Left]), Some(lit(5)));
    assert_eq!(end(&[Up, Down]), Some(lit(1)));
}

#[test]
fn walking_brings_in_components_that_were_left_out() {
    let fixture = samples::hub(300);
    let mut view = walked(GraphKind::Components, &fixture, &[Right]);
    let mut seen = Vec::new();
    for _ in 0..40 {
        view.walk(&fixture.solved(), Down);
        assert!(!seen.contains(&view.focus()));
        seen.push(view.focus());
    }
}

#[test]
fn the_cursor_goes_round_the_cycle() {
    let fixture = samples::party();
    let cited = |keys: &[Direction]| walked(GraphKind::Cycle, &fixture, keys).link(&fixture.solved()).constraint;
    let numbers = [&[][..], &[Down], &[Down, Down], &[Right], &[Right, Up]].map(cited);
    assert_eq!(numbers, [1, 3, 4, 0, 1].map(ConstraintId::new));
}

#[test]
fn the_cycle_shows_a_focus_deep_in_its_middle() {
    let text =
        page(&GraphView::new(GraphKind::Cycle, Some(lit(1500))), &samples::long_loop(2000), Glyphs::Unicode, SMALL);
    assert!(text.as_str().contains("›#1498") && text.as_str().contains("x1499 → x1500"));
}

#[test]
fn neighbours_lead_on_and_back() {
    let fixture = samples::satisfiable();
    let view = walked(GraphKind::Neighbours, &fixture, &[Right, Right]);
    let link = view.link(&fixture.solved());
    assert_eq!((view.focus(), link.lit, link.constraint), (Some(lit(2)), Some(lit(3)), ConstraintId::new(2)));
    assert_eq!(walked(GraphKind::Neighbours, &fixture, &[Right, Right, Left, Left, Left]).focus(), Some(lit(1)));
    assert_eq!(walked(GraphKind::Neighbours, &fixture, &[Down]).focus(), Some(lit(-1)));
}

#[test]
fn any_view_of_any_formula_keeps_to_any_size() {
    let mut rng = Rng::with_seed(3);
    // One state meets every formula, so its focus and its cursor are often out of date.
    let mut view = GraphView::new(GraphKind::Components, Some(lit(1000)));
    for round in 0..90 {
        let fixture = if round % 10 == 0 { samples::awkward() } else { samples::random(&mut rng) };
        for _ in 0..12 {
            let most = [(4, 4), (30, 9), (90, 25), (200, 60)][rng.usize(..4)];
            let (width, height) = (rng.usize(..most.0), rng.usize(..most.1));
            let glyphs = if rng.bool() { Glyphs::Ascii } else { Glyphs::Unicode };
            let page = page(&view, &fixture, glyphs, (width, height));
            assert!(page.len() <= height && page.rows().all(|row| row.text().width() <= width), "{}", page.as_str());
            assert!(page.rows().last().is_none_or(|row| !row.text().trim().is_empty()));
            assert!(!page.as_str().contains("helper"));
            assert!(view.link(&fixture.solved()).lit.is_some_and(|lit| fixture.solved().is_shown(lit)));
            match rng.usize(..14) {
                which @ 0..4 => view.set_view(VIEWS[which]),
                4 => view.set_focus(crate::testing::random_lit(&mut rng, 40)),
                key => view.walk(&fixture.solved(), [Up, Down, Left, Right][key % 4]),
            }
        }
    }
    assert!(!page(&view, &samples::party(), Glyphs::Unicode, (usize::MAX, usize::MAX)).is_empty());
}
