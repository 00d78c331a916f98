//! Ordered variables in the panes.

use super::*;

const WEEK: &str = "math, art, gym in {mon, tue, wed, thu}\nmath < art\nart <= wed\ngym = tue\nrain -> art >= wed\n";

/// The words of the row of the model pane that is about this variable.
fn row(panes: &mut Driver, name: &str) -> String {
    let screen = panes.screen();
    let cells = screen.lines().flat_map(|line| line.split(['│', '┃']).skip(3));
    let words = cells.map(|cell| cell.trim_start_matches('>').split_whitespace().collect::<Vec<&str>>());
    words.filter(|words| words.first() == Some(&name)).map(|words| words.join(" ")).next().expect(&screen)
}

#[test]
fn the_model_has_a_row_for_each_variable_with_its_range() {
    with_panes((80, 24), |panes| {
        panes.press(WEEK);
        assert!(row(panes, "math").contains("mon to tue") && row(panes, "art").contains("tue to wed"));
        assert!(row(panes, "gym").starts_with("gym = tue forced"));
        panes.press(":assume math = tue\n");
        assert!(row(panes, "math").starts_with("math = tue assumed") && row(panes, "art").contains("= wed forced"));
        assert!(panes.screen().contains("3 forced, 1 can vary"));
    });
}

#[test]
fn the_keys_of_a_value_explain_its_range_and_try_its_neighbour() {
    with_panes((80, 24), |panes| {
        panes.press("a, b in 1..3\na < b\nb <= 2 | a >= 2\nc in 5..6\n\t⇨⇱");
        let next = if row(panes, "a").starts_with("a = 1") { "assume a = 2" } else { "assume a = 1" };
        panes.press(" ");
        assert!(row(panes, "a").ends_with("would move") && row(panes, "b").ends_with("would move"));
        assert!(!row(panes, "c").ends_with("would move"));
        let why = panes.press("⇱\n").screen();
        assert!(why.contains("a ≤ 2") && why.contains("#1"), "{why}");
        assert_eq!(panes.press("⎋⇱a").line(), next);
    });
}

#[test]
fn a_declaration_and_a_comparison_are_previewed() {
    with_panes((80, 24), |panes| {
        for (line, preview) in [
            (
                "for i in 1..5: slot[i] in 9..17",
                "declares slot[1], slot[2], slot[3] with 9 values, 9 to 17, and 2 more",
            ),
            ("art > tue", "reads as art ≥ wed"),
            ("art = sun", "✗ column 7"),
            ("rain in 1..3", "a true/false variable already"),
        ] {
            if panes.session().formula().len() == 0 {
                panes.press(WEEK);
            }
            let screen = panes.press(line).screen();
            assert!(screen.contains(preview), "{screen}");
            panes.press("⎋");
        }
    });
}

#[test]
fn a_schedule_that_cannot_be_met_is_told_and_drawn_in_bounds() {
    with_panes((80, 24), |panes| {
        panes.press("a, b in 1..3\na + 2 <= b\nb < a + 1\n");
        for command in ["graph", "graph components", "graph all", "graph a >= 2", "trace"] {
            let screen = panes.press(command).press("\n").screen();
            assert!(
                screen.contains('≥')
                    && !screen.contains('¬')
                    && !screen.contains("assume")
                    && !screen.contains("error"),
                "{screen}"
            );
        }
    });
}

#[test]
fn a_declaration_is_edited_and_dropped_from_its_row() {
    with_panes((80, 24), |panes| {
        panes.press("a in 1..3\nb in 1..3\nb > 1\n\t⇱d");
        assert_eq!(panes.session().formula().vars.shown_count(), 1);
        assert!(panes.press("⇱e").line().ends_with("b in 1..3"));
        panes.press("⌫5\n");
        assert!(row(panes, "b").contains("2 to 5"));
    });
}
