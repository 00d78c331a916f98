//! What the second edition of the language adds: functions, labels and dots, and the format that stores them.

mod common;

use common::{assert_has, meaning, solver, strings, texts};
use twosat::Solver;

/// Each text means its partner, and gets this many warnings.
#[track_caller]
fn assert_mean(warnings: usize, pairs: &[(&str, &str)]) {
    for (written, meant) in pairs {
        assert_eq!(meaning(written), meaning(meant), "{written}");
        assert_eq!(Solver::new().read(written.as_bytes()).unwrap().len(), warnings, "{written}");
    }
}

#[track_caller]
fn assert_refused(inputs: &[&str], reason: &str) {
    for input in inputs {
        assert_has(&Solver::new().add(input).expect_err(input).to_string(), reason);
    }
}

#[test]
fn functions_read_as_their_libraries_print_them() {
    #[rustfmt::skip]
    assert_mean(0, &[
        ("And(Or(a, Not(b)),\n    Implies(b,\n            c))", "a | !b, b -> c"),
        ("[Or(a, b),\n Not(c),\n a == d]", "a | b, !c, a = d"),
        ("[Not(a), b]", "!a, b"),
        ("And([Or([a, b]), c,])", "a | b, c"),
        ("And[Or[a, Not[b]], Equivalent[b, !c]]", "a | !b, b != c"),
        ("Equivalent[ui.a, ui.b]", "ui.a = ui.b"),
        ("f = And(a, b)", "a, b"),
        ("same(a, b) == true", "a = b"),
        ("same | equivalent", "\"same\" | \"equivalent\""),
        ("a | b\nOr(c, d)\nXor(a, c)", "a | b, c | d, a != c"),
        ("a | b\nAnd(Or(c, d))", "a | b, c | d"),
        ("a | b\nAnd(\n  c,  # why\n  d,\n)", "a | b, c, d"),
        ("a;\nOr(b)", "a, b"),
        ("a\nor (b)", "a | b"),
        ("a\nor (And(b, c))", "a | b & c"),
    ]);
    assert_eq!(texts(&solver("And(Or(a,\n b), Not(c), same(a, b, c))")), ["Or(a, b)", "Not(c)", "same(a, b, c)"]);
    assert_refused(&["Implies(a)", "Implies(a, b, c)", "or (b)", "a & or(b)", "same(a = b)"], "two arguments");
    assert_refused(&["Or(a, b, c)", "Xor(a, b, c)", "a -> same(b, c)"], "beyond 2-SAT");
    assert_refused(&["[a, b]", "Not(a, b)", "Or(a, (b, c))", "[Or(a, b), c] | d"], "comma");
    assert_refused(&["Or([a, b], c)", "And([a, b] | c)"], "only argument");
}

#[test]
fn what_had_a_meaning_keeps_it_and_warns() {
    #[rustfmt::skip]
    assert_mean(1, &[
        ("Equivalent[a, b]", "\"Equivalent[a,b]\""),
        ("same(a, b) = c", "c"),
        ("a\nOr(b)", "a | b"),
        ("a\nOr(\nb\n)", "a | b"),
        ("a\nOr(atmost(0, b, c))", "a | !b & !c"),
    ]);
    assert_mean(0, &[("same(a, b) := c", "c"), ("same[i, j]", "\"same[i,j]\""), ("3.", "x3"), ("(a).b", "a, b")]);
    let mut numbers = Solver::new();
    numbers.read("c = notes.txt\nc : Or(a, b)\n-1 2\n".as_bytes()).unwrap();
    assert_eq!(texts(&numbers), ["-1 2"]);
}

#[test]
fn same_is_one_constraint_of_linear_size() {
    for count in [3, 16, 17, 2000] {
        let lits = strings((0..count).map(|index| format!("{}p{index}", ["", "!"][index % 2])));
        let (solver, mut dimacs) = (solver(&format!("same({})", lits.join(", "))), Vec::new());
        solver.write_dimacs(&mut dimacs).unwrap();
        assert_has(&String::from_utf8(dimacs).unwrap(), &format!("p cnf {count} {}\n", 2 * (count - 1)));
        assert_eq!((texts(&solver).len(), solver.count().to_u128()), (1, Some(2)));
    }
    let many = strings((0..20).map(|index| format!("p{index}"))).join(", ");
    assert_mean(0, &[(&format!("!!And({many}, !same(a, b))"), &format!("{many}, a != b"))]);
    assert_eq!(solver(&format!("same(a | b, true, {many})")).count().to_u128(), Some(3));
}

#[test]
fn each_constraint_of_a_statement_carries_its_label() {
    let solver = solver("C1: a | b\n2. -1 2 0\n\"my rule\":(c) &\n d\nv : e\n10.\t3\nf := g");
    assert_eq!(texts(&solver), ["C1: a | b", "2. -1 2 0", "\"my rule\": c", "\"my rule\": d", "v : e", "10. 3", "g"]);
    assert_mean(0, &[("1. a or b\n2. -1 2\nR.1: !a", "a | b, x1 -> x2, !a")]);
    assert_refused(&["C1:\na", "C1: # why", "rule one: a", "3: a", "3.a", "A: B: c", "A: a, B: b"], "a label is");
    assert_refused(&["a |\nC2: b"], "needs a variable");
}

#[test]
fn a_dot_joins_a_name_only_between_two_of_its_characters() {
    let names = ["a.1", "hosts[0].up", "m[ui.dark]", "not.or", "ui.dark"];
    assert_eq!(meaning(&(names.join(", ") + ", \"ui.dark\".")), [names]);
    assert_eq!(meaning("\"a..b\", \"a.\", \"1.a\""), [["\"1.a\"", "\"a.\"", "\"a..b\""]]);
    assert_refused(&["a..b", ".a", "a. b", "a .b"], "`.` has no meaning");
    let mut dimacs = Vec::new();
    solver("ui.dark").write_dimacs(&mut dimacs).unwrap();
    assert_has(&String::from_utf8(dimacs).unwrap(), "c var 1 \"ui.dark\"\n");
}

#[cfg(feature = "cli")]
mod sessions {
    use serde_json::json;

    use super::common::assert_has;
    use super::common::program::{Home, column};

    #[test]
    fn format_2_opens() {
        let home = Home::new();
        home.write("old", include_str!("fixtures/format-2.2sat"));
        for script in [":load old\n:list\n:count\n:save again\n", ":load again\n:list\n:count\n"] {
            let replies = home.script(script).replies();
            assert_eq!(column(&replies[1]["list"], "id"), json!([1, 2, 4, 5, 6]));
            assert_eq!(column(&replies[1]["list"], "label"), json!(["C1", "2", null, "both", null]));
            assert_eq!((&replies[1]["assumptions"], &replies[2]["count"]), (&json!(["-ui.dark"]), &json!("0")));
        }
    }

    #[test]
    fn a_save_takes_the_lowest_format_that_holds_its_text() {
        for (script, saved) in [
            ("Not(a)\nAnd(b, c | d)", "1\nNot(a)\nb\nc | d\n"),
            (
                "\"ui.dark\" | a  # Or(a, b.c)\nassume ui.dark",
                "1\n\"ui.dark\" | a  # Or(a, b.c)\n:assume \"ui.dark\"\n",
            ),
            ("a\nui.dark\ndrop 2", "1\na\n:next 3\n"),
            ("Equivalent[a, b]", "1\nEquivalent[a, b]\n"),
            ("ui.dark", "2\nui.dark\n"),
            ("same(a, b)", "2\nsame(a, b)\n"),
            ("a\nOr(b, c)", "2\na\nOr(b, c)\n"),
            ("1. 1 2", "2\n1. 1 2\n"),
            ("a  | b\n:save f\nC1: c", "2\na  | b\nC1: c\n"),
        ] {
            let home = Home::new();
            assert_eq!(home.script(&format!("{script}\n:save f\n")).code, 0, "{script}");
            assert_eq!(home.read("f"), format!("# twosat session, format {saved}"));
        }
    }

    #[test]
    fn a_save_into_a_file_keeps_labels_and_sets_only_a_format_line_that_is_there() {
        for (before, command, after) in [
            ("a:  a,  b\n", "edit 1 c", "a:  c,  b\n"),
            ("C1:  a &  b\n", "drop 1", "C1:  b\n"),
            ("1.  a  # why\n", "edit 1 R2: b", "R2:  b  # why\n"),
            ("a\n", "ui.dark", "a\nui.dark\n"),
            ("# twosat session, format 1\n\na\n", "edit 1 a.b", "# twosat session, format 2\n\na.b\n"),
            ("# twosat session, format 2\n\na.b\n", "edit 1 a", "# twosat session, format 1\n\na\n"),
        ] {
            let home = Home::new();
            home.write("f", before);
            home.script(&format!(":load f\n{command}\n:save\n"));
            assert_eq!(home.read("f"), after);
        }
    }

    #[test]
    fn explanations_cite_labels_and_commands_take_the_new_forms() {
        let home = Home::new();
        let out = home.run(&["explain"], "C1: ui.dark\n2. !ui.dark\n").out;
        ["C1: ui.dark", "2. !ui.dark", "¬ui.dark"].iter().for_each(|cited| assert_has(&out, cited));
        let [call, operator] = ["Implies(a.x, c)", "a.x -> c"].map(|claim| {
            let run = home.run(&["repl"], format!("same(a.x, b, c)\nwhy {claim}\n"));
            assert_eq!(run.err, "");
            run.out.replace(claim, "")
        });
        assert_eq!(call, operator);
    }
}
