//! Rules, `let`s and tables in the clause pane, and the preview of a rule.

use super::*;
use crate::logic::Priority;

const CHAIN: &str = "start\nfor i in 1..10000: p[i] -> p[i+1]  # step {i}\nfinish\n";

impl Driver<'_> {
    fn selected(&self) -> Option<usize> {
        self.state().selection().constraint().map(|id| id.number())
    }

    fn off_count(&self) -> usize {
        self.session().formula().off_count()
    }
}

#[test]
fn a_large_rule_is_one_row_until_it_is_opened() {
    with_panes((80, 24), |panes| {
        let closed = panes.press(CHAIN).press("\t↑").screen();
        assert!(closed.contains("▸  [10,000] p[i]") && closed.contains("10002  finish"), "{closed}");
        assert!(panes.press("\n").screen().contains("of 10,003"));
        assert_eq!(panes.press("⇲↑").selected(), Some(10_001));
        let closed = panes.press("⇦").screen();
        assert!(closed.contains("▸  [10,000]") && closed.contains("#2-10001  for i in 1..10000"), "{closed}");
    });
}

#[test]
fn a_key_on_a_rule_changes_all_its_instances_in_one_step() {
    with_panes((80, 24), |panes| {
        let wishes = |panes: &mut Driver| panes.session().formula().wish_count();
        assert_eq!(panes.press("a\nfor i in 1..5: p[i]\n\t ").off_count(), 5);
        assert!(panes.screen().contains("[5, off]"));
        assert!(panes.press("\n↓ ↑").screen().contains("[5, 4 off]"));
        assert_eq!(panes.press(" ").off_count(), 5);
        assert_eq!(panes.press(" ").off_count(), 0);
        assert_eq!(wishes(panes.press("w+")), 5);
        assert!(panes.press("↓+↑+").screen().contains("differ in weight"));
        assert_eq!(wishes(panes.press("mm")), 0);
        assert_eq!(panes.session().formula().constraints().filter(|it| it.priority == Priority::Must).count(), 5);
        assert_eq!(wishes(panes.press("u")), 5);
        assert!(!panes.press("d").screen().contains('▾'));
        assert_eq!(panes.press("u").session().formula().len(), 6);
    });
}

#[test]
fn a_rule_is_edited_whole_and_the_cursor_follows_it() {
    with_panes((80, 24), |panes| {
        assert_eq!(panes.press("for i in 1..3: p[i]\nb\n\t↑e").line(), ":edit rule 1 for i in 1..3: p[i]");
        assert_eq!(panes.press(" | q\n\t ").off_count(), 3);
        assert!(panes.screen().contains("[3, off] p[i] | q"));
    });
}

#[test]
fn a_key_on_a_step_never_spreads_to_its_rule() {
    with_panes((80, 24), |panes| {
        assert_eq!(panes.press("example doors\n\t\t ").off_count(), 1);
        assert_eq!(panes.press(" ").off_count(), 0);
    });
}

#[test]
fn the_instances_of_a_conflict_are_reached_in_turn() {
    with_panes((80, 24), |panes| {
        panes.press(CHAIN).press("p[7000], !p[7002]\n\t⇱");
        let visited = ["]", "]", "]", "]", "]", "[", "["].map(|key| panes.press(key).selected().unwrap());
        assert_eq!(visited, [7_001, 7_002, 10_003, 10_004, 7_001, 10_004, 10_003]);
    });
}

#[test]
fn a_search_looks_into_closed_rules_and_opens_only_what_it_finds() {
    with_panes((80, 24), |panes| {
        let closed = panes.press(CHAIN).press("\t/nowhere\n").screen();
        assert!(closed.contains('▸') && closed.contains("No row here"), "{closed}");
        assert_eq!(panes.selected(), Some(10_002));
        assert_eq!(panes.press("/step 9876\n").selected(), Some(9_877));
        assert_eq!(panes.press("⇦/#500\n").selected(), Some(500));
    });
}

#[test]
fn a_let_or_an_empty_rule_can_only_be_edited_or_dropped() {
    with_panes((80, 24), |panes| {
        let revision = panes.press("let n = 0\nfor i in 1..n: p[i]\n").session().workspace().revision();
        assert!(panes.press("\t mw+").screen().contains("has no instances"));
        assert!(panes.press("↑ mw+\n").screen().contains("let n = 0"));
        assert_eq!(panes.session().workspace().revision(), revision);
        assert!(panes.press("d").screen().contains("`n` cannot go"));
        assert!(panes.press("↓d").session().formula().rules().is_empty());
        assert!(panes.press("e").screen().contains(":edit let n = 0"));
    });
}

#[test]
fn a_table_shows_with_its_size() {
    with_panes((120, 24), |panes| {
        let screen = panes.press(":table pairs examples/quarrels.csv\n\t").screen();
        assert!(screen.contains("table pairs from") && screen.contains("3 rows of 2"), "{screen}");
    });
}

#[test]
fn the_preview_counts_instances_and_does_not_expand_a_large_rule() {
    let previews = [
        ("for i in 1..n: p[i] -> p[i+1]", "4 instances; the first reads as ¬p[1] ∨ p[2]"),
        ("for i in 1..n where i > n: p[i]", "no instances"),
        ("for i in 1..n: p[4 / (i - 2)]", "✗ column"),
        ("for i in 1..5000, j in 1..1000: p[i], q[j]", "10,000,000 instances; the first reads as p[1]"),
        ("for i, j in 1..100 where i < j: p[i] | p[j]", "4,950 instances"),
        ("for i, j in 1..10000 where i < j: p[i] | p[j]", "at least "),
        ("for i in 1..9000000 where i < 0: p[i]", "a long loop"),
        ("for i, j, k in 1..100000: p[i]", "too long"),
        ("let m = n * n", "m = 16"),
    ];
    with_panes((80, 24), |panes| {
        panes.press("let n = 4\n");
        for (line, preview) in previews {
            let screen = panes.press("⎋").press(line).screen();
            assert!(screen.lines().nth_back(2).unwrap().contains(preview), "{screen}");
        }
    });
}

#[test]
fn a_conflict_among_many_instances_is_shown_and_mended_by_one_of_them() {
    with_panes((120, 30), |panes| {
        let screen = panes.press(CHAIN).press("p[7000], !p[7002]\n").screen();
        assert!(screen.contains("unsatisfiable") && screen.contains("p[7001] -> p[7002]"), "{screen}");
        let screen = panes.press("\t⇱]] ").screen();
        assert!(screen.contains("1 off"), "{screen}");
        assert!(!screen.contains("unsatisfiable"), "{screen}");
        assert!(panes.press("u").screen().contains("unsatisfiable"));
    });
}

#[test]
fn a_pasted_line_about_an_indexed_vee_stands_alone() {
    with_panes((80, 24), |panes| {
        panes.send(Event::Paste("let n = 3\nv[n+1]\na\nv[n*2]\n:off 2".into()));
        let screen = panes.press("\n").screen();
        assert_eq!((panes.session().formula().len(), panes.off_count()), (3, 1), "{screen}");
    });
}
