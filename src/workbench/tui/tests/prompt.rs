//! The input line: refused lines, history, flips and the tour.

use super::*;

#[test]
fn a_refused_line_stays_with_the_cursor_at_its_fault() {
    with_panes((80, 24), |panes| {
        assert_eq!(panes.press("ä | | b\n").press("‸").line(), "ä | ‸| b");
        assert_eq!(panes.press("⎋(a |  # one\n  b | | c)\n").press("‸").line(), "(a | b | ‸| c)  # one");
        assert_eq!(panes.press("⎋load nowhere\n").press("‸").line(), "load nowhere‸");
        // What is typed ahead is a line of its own.
        assert_eq!(panes.press("⎋a | | b\nnext").line(), "next");
    });
}

#[test]
fn tab_takes_the_suggestion() {
    with_panes((80, 24), |panes| {
        panes.press("math, art in {mon, tue}\nrain | sun\n");
        for (line, meant) in [
            ("a & & b", "a & b"),
            (":lsit 1", ":list 1"),
            ("math <= teu  # soon", "math <= tue  # soon"),
            ("example partty", "example party"),
            ("help atmots", "help atmost"),
            (":assume rain math <= tue", ":assume rain, math <= tue"),
            (":assume math = mon !rain", ":assume math = mon, !rain"),
        ] {
            assert_eq!(panes.press(&format!("{line}\n\t")).line(), meant);
            panes.press("⎋");
        }
    });
}

#[test]
fn a_statement_of_several_lines_is_recalled_whole() {
    with_panes((80, 24), |panes| {
        panes.press("first\nfor i in 1..2:  # each\n  p[i] ->\n  q[i]\n");
        panes.send(Event::Paste("(a | b)\n& (c | d)\n".into()));
        assert_eq!(panes.press("↑").line(), "(a | b) & (c | d)");
        assert_eq!(panes.press("↑").line(), "for i in 1..2: p[i] -> q[i]  # each");
        assert_eq!(panes.press("↑").line(), "first");
    });
}

#[test]
fn enter_applies_a_previewed_flip() {
    let model = |panes: &mut Driver| panes.session().workspace().model().unwrap().true_vars().collect::<Vec<_>>();
    for keys in ["flip a\n", "\t\t⇱ "] {
        with_panes((80, 24), |panes| {
            let before = model(panes.press("a != b\n"));
            assert!(panes.press(keys).screen().contains("Enter apply the flip"));
            assert_eq!(model(panes), before);
            assert!(panes.press("\n").screen().contains("Flipped to "));
            assert!(model(panes) != before && model(panes).len() == 1);
        });
    }
    with_panes((80, 24), |panes| {
        assert!(panes.press("a != b\nprefer a\n").press("flip a\n\n").screen().contains("Assuming ¬a"));
    });
}

#[test]
fn the_tour_takes_any_line_that_means_the_right_thing() {
    with_panes((80, 24), |panes| {
        for (keys, stage) in [
            ("tour\nbob -> ann\n", 1),
            ("edit 1 ann & bob\n", 1),
            ("edit 1 not bob implies not ann\n", 2),
            ("atmost(1, cy, bob)\n", 3),
            ("assume ann\n", 4),
        ] {
            assert!(panes.press(keys).screen().contains(&format!("Tour {stage}/")), "{keys}");
        }
    });
}
