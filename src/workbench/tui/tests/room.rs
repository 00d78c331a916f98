//! How the panes share the screen, and what they do with their room.

use super::*;

const WEDDING: &str = include_str!("../../../../tests/fixtures/wedding.2sat");

fn with_text(size: (u16, u16), text: &str, test: impl FnOnce(&mut Driver)) {
    with_panes(size, |panes| {
        panes.send(Event::Paste(text.into()));
        panes.settle().draw();
        test(panes);
    });
}

fn areas(panes: &mut Driver) -> [ratatui::layout::Rect; 3] {
    panes.draw();
    SLOTS.map(|slot| panes.state().area(slot))
}

#[test]
fn a_seating_plan_at_three_sizes() {
    for (width, height) in [(80, 24), (120, 35), (200, 50)] {
        with_text((width, height), WEDDING, |panes| {
            assert_snapshot!(format!("conflict_{width}"), panes.screen());
            assert_snapshot!(format!("by_value_{width}"), panes.press("off 19\n\t\tv").screen());
        });
    }
}

#[test]
fn the_sentences_of_a_contest_input_get_the_whole_width() {
    for (problem, conclusion) in [("boj-1739", "both true and false."), ("poj-3683", "neither true nor false.")] {
        with_panes((80, 24), |panes| {
            let screen = panes.press(&format!(":load examples/problems/{problem}.in --problem {problem}\n")).screen();
            assert!(screen.contains(conclusion) && !screen.contains("As shown below"), "{screen}");
            assert_eq!(screen.contains("Components"), problem == "boj-1739", "{screen}");
            assert_snapshot!(problem, screen);
            for slot in SLOTS {
                let area = areas(panes.press("\t"))[panes.state().focus().unwrap() as usize];
                assert!(area.width == 80 && area.height >= 3, "{slot:?}\n{}", panes.screen());
            }
        });
    }
}

#[test]
fn models_are_a_numbered_table() {
    with_text((80, 24), "rain -> wet\nday in {mon, tue, wed}\nday > mon\nwet | cold\nopen\n", |panes| {
        assert_snapshot!("models", panes.press("models 9\n").screen());
    });
}

#[test]
fn typing_and_scrolling_move_no_frame() {
    with_text((120, 24), WEDDING, |panes| {
        let before = areas(panes);
        for key in "a_rather_long_name -> | another⎋\t⇲⇞⇱\t↓↓\t↓⎋".chars() {
            assert_eq!(areas(panes.press(&key.to_string())), before, "{key}");
        }
    });
}

#[test]
fn the_conflict_comes_into_view_and_what_is_left_out_is_counted() {
    let rule = |k| match k {
        3 => "a\n".into(),
        60 => "a -> b\n".into(),
        65 => "b -> c\n".into(),
        70 => "!c\n".into(),
        _ => format!("p{k} | q{k}\n"),
    };
    with_text((80, 24), &(1..=100).map(rule).collect::<String>(), |panes| {
        let screen = panes.screen();
        for shown in ["✗  60  a -> b", "✗  65  b -> c", "✗  70  !c", "✗ 1 above", "±a ±b ±c"] {
            assert!(screen.contains(shown), "{shown}\n{screen}");
        }
        assert!(panes.press("late | r\n").screen().contains("101  late | r"));
        assert!(panes.press("\t⇱").screen().contains("✗ 3 below"));
    });
}

#[test]
fn headings_stand_where_the_file_has_them() {
    let text = "# Prose about\n# the file.\n# Guests\nlet n = 2\n# ====\n# Pairs\n# ====\nfor i in 1..n: p[i]\n# x -> y\na\n# End\n";
    with_text((80, 24), text, |panes| {
        let screen = panes.screen();
        let rows: Vec<&str> = screen.lines().skip(2).take(6).map(|row| row.split('│').nth(1).unwrap().trim()).collect();
        assert_eq!(rows, ["Guests", "let n = 2", "Pairs", "▸  [2] p[i]", "3  a", ""]);
        assert_eq!(panes.press("\t⇱ de").session().formula().len(), 3);
    });
}

#[test]
fn an_assumed_value_is_one_row_that_goes_whole() {
    for value in [10, 15, 20] {
        with_panes((80, 24), |panes| {
            let screen = panes.press(&format!("x in 10..20\n:assume x = {value}\n\t⇲")).screen();
            assert!(screen.contains(&format!("assume x = {value}")), "{screen}");
            assert_eq!(screen.matches("assume x").count(), 1, "{screen}");
            assert!(panes.press("d").session().formula().assumptions().is_empty());
        });
    }
}

#[test]
fn a_wide_model_has_columns_that_the_mouse_and_the_arrows_reach() {
    with_text((160, 24), &(10..50).map(|k| format!("v{k}\n")).collect::<String>(), |panes| {
        let selected = |panes: &mut Driver| panes.state().selection().lit().map(|lit| lit.var().index());
        let (screen, main) = (panes.screen(), panes.state().area(Slot::Main));
        assert!((10..50).all(|k| screen.contains(&format!("v{k}  true"))), "{screen}");
        let rows = 40_usize.div_ceil(3);
        panes.mouse(MouseEventKind::Down(MouseButton::Left), main.x + main.width / 2, main.y + 2);
        assert_eq!(selected(panes), Some(rows + 1));
        assert_eq!(selected(panes.press("⇨")), Some(2 * rows + 1));
        assert_eq!(selected(panes.press("⇦⇦")), Some(1));
        assert_eq!(panes.press("⇦").state().focus(), Some(Slot::Clauses));
    });
}

#[test]
fn groups_follow_the_model_and_keep_the_selection() {
    with_text((80, 24), "a, b, c in {mon, tue}\na > b\nc = tue\nrain\n", |panes| {
        let selection = panes.press("\t⇨⇱↓").state().selection();
        assert!(panes.press("v").screen().contains("tue · 2 variables"));
        assert_eq!(panes.state().selection(), selection);
        assert!(panes.press("i:edit 2 c = mon\n").screen().contains("mon · 2 variables"));
    });
}

#[test]
fn a_huge_count_is_also_given_roughly() {
    // 2^100 = 1.27 × 10^30, and 2^485 = 9.99 × 10^145.
    for (variables, rough) in [(100, "about 1.3 × 10^30, a number of 31 digits"), (485, "about 1.0 × 10^146,")] {
        with_panes((80, 24), |panes| {
            let screen = panes.press(&format!("for i in 1..{variables}: p[i] | !p[i]\ncount\n")).screen();
            assert!(screen.contains(rough), "{screen}");
        });
    }
}
