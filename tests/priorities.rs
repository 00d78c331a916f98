//! `must`, `prefer` and `weight`: how they are read, changed and stored.

mod common;

use common::{assert_has, solver, texts};
use twosat::Priority::{Must, Plain, Wish};
use twosat::{ErrorKind, Priority, Rule, Solver};

const MOST: u64 = (1 << 63) - 1;

fn priorities(solver: &Solver) -> Vec<Priority> {
    solver.constraints().map(|constraint| constraint.priority).collect()
}

#[test]
fn a_priority_covers_its_statement() {
    #[rustfmt::skip]
    let cases: &[(&str, Priority, &[&str])] = &[
        ("must a & b, c", Must, &["a", "b", "c"]),
        ("prefer a & b, c", Wish(1), &["a & b", "c"]),
        ("a & b; c weight 3;", Plain(3), &["a & b", "c"]),
        ("a & b weight 1", Plain(1), &["a & b"]),
        ("PREFER: (a |\n b) Weight 0  # why", Wish(0), &["a | b"]),
        ("must:a", Must, &["a"]),
        ("must(a | b) & !c", Must, &["a | b", "!c"]),
        ("must: (a) = b", Must, &["(a) = b"]),
        ("must f = (a | b)", Must, &["a | b"]),
        ("must Or(a,\n b)", Must, &["Or(a, b)"]),
        ("prefer [[1, -2], [3]] weight 2", Wish(2), &["[1, -2]", "[3]"]),
        ("must -1 2", Must, &["-1 2"]),
        ("prefer +1 -2 0 weight 7", Wish(7), &["+1 -2"]),
        ("1 2 weight 7  # why", Plain(7), &["1 2"]),
        ("C1: must a", Must, &["C1: a"]),
        ("prefer C1: 1 2 weight 2", Wish(2), &["C1: 1 2"]),
        ("must v -> a", Must, &["v -> a"]),
        ("prefer v weight 2", Wish(2), &["v"]),
        ("v weight 2\nV weight 2", Plain(2), &["v", "V"]),
        ("must must", Must, &["must"]),
        ("prefer weight weight 2", Wish(2), &["weight"]),
        ("must v a weight 2", Plain(2), &["must v a"]),
    ];
    for &(text, priority, constraints) in cases {
        let solver = solver(text);
        assert_eq!(texts(&solver), constraints, "{text}");
        assert_eq!(priorities(&solver), vec![priority; constraints.len()], "{text}");
        assert_eq!(solver.warnings(), [], "{text}");
    }
}

#[test]
fn the_words_stay_names_where_they_were() {
    let silent = ["must", "must -> prefer", "must v a", "must + weight", "prefer' | weight", "must[1]", "must or (a)"];
    let warned = ["must (a) = b", "must (a)\n= b", "prefer v\na", "must +1", "must Or(a)"];
    for (all, warnings) in [(&silent[..], 0), (&warned[..], 1)] {
        for text in all {
            let (read, renamed) = (solver(text), solver(&text.replace("must", "m").replace("prefer", "p")));
            assert_eq!((priorities(&read), read.count().to_u128()), (vec![Plain(1)], renamed.count().to_u128()));
            assert_eq!(
                read.warnings().iter().filter(|it| it.message().contains("priority")).count(),
                warnings,
                "{text}"
            );
        }
    }
}

#[test]
fn a_priority_that_may_surprise_warns() {
    for (text, priority, warning) in [("must a weight 3", Must, "no part"), ("prefer 1, 2", Wish(1), "one clause")] {
        let solver = solver(text);
        assert_eq!(priorities(&solver), [priority]);
        assert_has(solver.warnings()[0].message(), warning);
    }
}

#[test]
fn a_faulty_priority_changes_nothing() {
    for (reason, inputs) in [
        (
            "needs a constraint",
            &["must:", "prefer: # why", "must:\n  a", "weight 3", "prefer weight 3", "a\nweight 2"][..],
        ),
        ("whole number", &["a weight", "a weight -1", "a weight 2.5", "a weight b", "a weight 1e3", "a weight: 3"]),
        ("must end its statement", &["a weight 2, b", "a weight 2, b weight 3", "(a weight 2)", "a weight 1,000"]),
        ("start", &["a, must b", "must prefer a", "a, must: b"]),
        ("below 2^63", &["a weight 9223372036854775808", "a weight 99999999999999999999999"]),
        ("add up", &["a weight 9223372036854775807", "prefer a, b weight 4611686018427387904"]),
    ] {
        for input in inputs {
            let mut solver = solver("first");
            assert_has(&solver.add(input).expect_err(input).to_string(), reason);
            assert_eq!((texts(&solver), solver.count().to_u128()), (vec!["first".into()], Some(1)));
        }
    }
}

#[test]
fn the_weights_of_what_is_left_stay_below_their_limit() {
    let mut solver = Solver::new();
    let heavy = solver.require(Rule::force("a").with_priority(Wish(MOST))).unwrap();
    assert_eq!(solver.add_clause(1, 2).unwrap_err().kind(), ErrorKind::TooLarge);
    let must = solver.add("must b").unwrap()[0];
    solver.add("c weight 0, ").unwrap();
    assert!(solver.set_priority(must, Plain(1)).is_err() && solver.set_priority(heavy, Wish(u64::MAX)).is_err());
    assert_eq!(priorities(&solver), [Wish(MOST), Must, Plain(0)]);
    solver.remove(heavy).unwrap();
    solver.set_priority(must, Plain(MOST)).unwrap();
    assert!(solver.undo() && solver.undo());
    assert_eq!(priorities(&solver), [Wish(MOST), Must, Plain(0)]);
}

#[test]
fn the_verdict_follows_every_change_of_priority() {
    for seed in 0..200 {
        let (rng, mut solver) = (&mut fastrand::Rng::with_seed(seed), Solver::new());
        solver.add("must a | !a, b | !b, c | !c").unwrap();
        for _ in 0..30 {
            let ids: Vec<_> = solver.constraints().map(|constraint| constraint.id).collect();
            let (id, priority) = (ids[rng.usize(..ids.len())], common::pick(rng, &[Must, Plain(2), Wish(1), Wish(5)]));
            let [a, b] = [(); 2].map(|()| common::pick(rng, &["a", "!a", "b", "!b", "c", "!c"]));
            match rng.u8(..8) {
                0..3 => _ = solver.add(&format!("{}{a} | {b}", common::pick(rng, &["", "prefer "]))).unwrap(),
                3 | 4 => solver.set_priority(id, priority).unwrap(),
                5 => solver.set_enabled(id, rng.bool()).unwrap(),
                6 if ids.len() > 3 => _ = solver.undo(),
                _ => _ = solver.redo(),
            }
            let mut rules = common::solver("a | !a, b | !b, c | !c");
            for rule in solver.constraints().filter(|it| it.enabled && !matches!(it.priority, Wish(_))) {
                rules.add(&rule.text).unwrap();
            }
            let answers = |solver: &Solver| (solver.is_satisfiable(), solver.count().to_u128());
            assert_eq!(answers(&solver), answers(&rules), "seed {seed}");
        }
    }
}

#[cfg(feature = "cli")]
mod sessions {
    use serde_json::json;

    use super::common::assert_has;
    use super::common::program::{Home, column};

    #[test]
    fn stored_priorities_open() {
        let home = Home::new();
        home.write("old", include_str!("fixtures/format-2-priorities.2sat"));
        for script in [":load old\n:list\n:export text again\n", ":load again\n:list\n"] {
            let list = &home.script(script).replies()[1]["list"];
            let priorities = ["must", "plain", "prefer", "must", "prefer", "must", "plain", "plain"];
            assert_eq!(column(list, "priority"), json!(priorities));
            assert_eq!(column(list, "weight"), json!([null, 5, 3, null, 1, null, 0, 1]));
        }
    }

    #[test]
    fn a_save_changes_only_the_lines_whose_priority_changed() {
        for (before, commands, after) in [
            ("a  |  b   # why\nc\n", ":keep 1", "must a  |  b   # why\nc\n"),
            ("C1:  a,  b;\n", ":wish 1-2\n:weigh 1-2 4", "C1:  prefer a,  b weight 4;\n"),
            ("Prefer:  u,  b  weight  2 # why\n", ":edit 1 c", "Prefer:  c,  b  weight  2 # why\n"),
            ("prefer: a weight 2 # why\n", ":keep 1", "must a # why\n"),
            ("x\n  must a, b, c\ny\n", ":plain 3", "x\n  must a\n  b\n  must c\ny\n"),
            ("a & b\n", ":wish 1-2", "prefer a\nprefer b\n"),
            ("prefer a & b\n", ":keep 1", ":whole\nmust a & b\n"),
            ("a |\n  b\n", ":weigh 1 3", "a |\n  b weight 3\n"),
            ("# notes\n-1  2 0\n3 4\n5 6\n", ":keep 1\n:weigh 3 2", "# notes\nmust -1  2 0\n3 4\n5 6 weight 2\n"),
            ("v\nmust\n", ":wish 1\n:weigh 2 2", "prefer: v\n(must) weight 2\n"),
            ("a\n", ":keep 1\n:plain 1", "a\n"),
            ("# twosat session, format 1\na\n", ":keep 1", "# twosat session, format 2\nmust a\n"),
            ("# twosat session, format 2\nmust a\n", ":plain 1", "# twosat session, format 1\na\n"),
        ] {
            let home = Home::new();
            home.write("f", before);
            let run = home.script(&format!(":load f\n{commands}\n:save\n"));
            assert_eq!((run.code, &*home.read("f")), (0, after), "{run:?}");
        }
    }

    #[test]
    fn a_dimacs_file_keeps_its_format_and_an_export_says_what_it_leaves_out() {
        let home = Home::new();
        home.write("f", "p cnf 2 2\n1 2 0\n-1 0\n");
        home.run(&["repl"], ":load f\n:wish 2\n:save\n:save g\n").assert_refused("would change its format");
        assert_eq!(home.read("g"), "# twosat session, format 2\n:declare x1..x2\n1 2\nprefer -1\n");
        let run = home.run(&["export", "--to", "dimacs", "g"], "");
        assert_eq!((run.code, &*run.out), (0, "p cnf 2 1\n1 2 0\n"));
        assert_has(&run.err, "leaves out 1 wish");
    }

    #[test]
    fn a_changed_priority_outlasts_a_reload_and_an_unchanged_one_follows_the_file() {
        let home = Home::new();
        home.write("f", "a\nb\nc\n");
        let mut talk = home.talk(&["f"]);
        [":keep 1", ":off 2"].iter().for_each(|line| _ = talk.ask(line));
        home.write("f", "new\na  # why\nprefer b weight 2\nc\n");
        talk.ask(":reload");
        let list = &talk.ask(":list")["list"];
        assert_eq!(column(list, "priority"), json!(["plain", "must", "prefer", "plain"]));
        assert_eq!((&list[1]["comment"], &list[2]["on"]), (&json!("why"), &json!(false)));
    }

    #[test]
    #[cfg(unix)]
    fn a_reload_keeps_the_changes_to_a_rewritten_line_and_tells_of_each_clash() {
        let home = Home::new();
        home.write("f", "a -> b\nb -> c\nprefer d weight 2\ne | f\ng\nh\n");
        home.write("edited", "new\na -> !b\nb -> c\nprefer d weight 1\ne | k\ng\nother\n");
        let run = home.shell(
            "{ printf ':keep 1\\n:weigh 3 7\\n:off 4\\n:keep 6\\n:export text seen\\n'; \
             until [ -e seen ]; do sleep 0.05; done; cp edited f; printf ':reload\\n:list\\n'; } | \"$0\" repl --json f",
            "",
        );
        assert_has(&run.err, "#2 is `a -> !b` in the file now; your priority stays");
        assert_has(&run.err, "#4 is `prefer d` in the file now; your `prefer d weight 7` stays");
        assert_has(&run.err, "#5 is `e | k` in the file now; your switch stays");
        assert_has(&run.err, "`h` is no longer in the file, and the priority you gave it is gone");
        let list = &run.last()["list"];
        assert_eq!(column(list, "priority"), json!(["plain", "must", "plain", "prefer", "plain", "plain", "plain"]));
        assert_eq!((&list[3]["weight"], &list[4]["on"]), (&json!(7), &json!(false)));
    }

    #[test]
    fn an_edit_keeps_the_priority_unless_it_gives_one() {
        let script = "prefer a weight 9223372036854775807\n:edit 1 b\n:edit 1\n:edit 1 c weight 9223372036854775806\n\
            :edit 1 must d\n:undo\n:edit 1 # why\n:list\n";
        let run = Home::new().run(&["repl"], script);
        assert_eq!(run.err, "");
        assert_has(&run.out, ":edit 1 prefer b weight 9223372036854775807\n");
        assert_has(&run.out, "Changed #1 to must d.");
        assert_has(&run.out, "#1  c weight 9223372036854775806  # why\n");
    }

    #[test]
    fn the_commands_refuse_what_cannot_be_and_leave_statements_alone() {
        for (line, reason) in [
            (":weigh 1 2", "#1 is a must"),
            (":weigh 2", "then its weight"),
            (":weigh 2 -1", "whole number"),
            (":weigh 2-3 4611686018427387904", "add up"),
            (":keep 4", "no constraint #4"),
            (":why prefer a", "no priority"),
        ] {
            Home::new().run(&["repl"], format!("must a\nb, c\n{line}\n")).assert_refused(reason);
        }
        let run = Home::new().script("keep\nwish # 1\nplain, weigh\nprefer 1\nkeep 2\n:list\n");
        assert_eq!(column(&run.last()["list"], "priority"), json!(["plain", "must", "plain", "plain", "prefer"]));
    }
}
