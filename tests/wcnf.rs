//! WCNF, in and out, and what `solve` prints for wishes.
#![cfg(feature = "cli")]

mod common;

use common::assert_has;
use common::program::{Home, Run};
use serde_json::{Value, json};

fn run(arguments: &[&str], input: &str) -> Run {
    Home::new().run(arguments, input)
}

/// The lines of the text as WCNF again, without comments.
fn rewritten(options: &[&str], text: &str) -> Vec<String> {
    let run = run(&[&["export", "--to", "wcnf"], options].concat(), text);
    assert_eq!((run.code, run.err.as_str()), (0, ""), "{text}");
    run.out.lines().filter(|line| !line.starts_with('c')).map(String::from).collect()
}

#[test]
fn both_forms_are_read_with_their_habits() {
    for text in [
        "p wcnf 2 4 9\n9 1 2 0\n3 -1 0\n0 2 0\n2 0\n",
        "c old\r\nP  WCNF 2 4 9 \r\n10 1 2 0\r\nc between\r\n\r\n3\t-1 0 c after\r\n0 2 0\r\n2 0\r\n%\r\n0\r\n",
        "p wcnf 2 4 1000000000000000000000000000000000000000\n1000000000000000000000000000000000000001 1 2 0\n3 -1 0 0 2 0 2 0",
        "c{\nc \"nvars\": 2\nc}\nh 1 2 0\n3 -1 0\n0 2 0\n2 0\n",
        "h 1\n2 1\n0 3\n-1 0\n0\n2 0\n2\n0\n",
        "p wcnf 2 4\nh 1 2 0\n003 -1 -1 0\n0 2 0\n2 0\n",
    ] {
        assert_eq!(rewritten(&[], text), ["h 1 2 0", "3 -1 0", "0 2 0", "2 0"], "{text}");
    }
    assert_eq!(rewritten(&[], "p wcnf 2 2\n99 1 2\n0 -1\n"), ["99 1 2 0", "0 -1 0"]);
    assert_eq!(rewritten(&[], "3 -1 2 0\nh 1 0\n"), ["3 -1 2 0", "h 1 0"]);
    assert_eq!(rewritten(&[], "9223372036854775807 1 0\nh 1 0\n"), ["9223372036854775807 1 0", "h 1 0"]);
    assert_eq!(rewritten(&["--format", "wcnf"], "3 -1 0\n"), ["3 -1 0"]);
}

#[test]
fn faults_have_a_place_and_a_cause() {
    for (text, cause) in [
        ("h 1 2 0\n1 1 2 3 0\n", "line 2, column 3: the clause x1 ∨ x2 ∨ x3 has three literals"),
        ("h 1 0\n-3 1 0\n", "line 2, column 1: expected a weight or `h`, found `-3`"),
        ("h 1 0\n0.5 1 0\n", "found `0.5`"),
        ("h 1 x 0\n", "expected a whole number, found `x`"),
        ("h 1 0\n9223372036854775807 1 0\n1 2 0\n", "line 3, column 1"),
        ("h 1 0\n99999999999999999999999 1 0\n", "weights"),
        ("h 1 0\n3", "a weight with no clause"),
        ("h 1 0\n3 1\n2 -1 0\n", "is the `0` missing"),
        ("p wcnf 2 1 top\n1 1 0\n", "expected TOP"),
        ("p wcnf two 1\n", "expected the number of variables"),
        ("p wcnf 1 1 2\n1 1 0\np wcnf 1 1 2\n", "a second header"),
        ("a | b\nh 1 2 0\n", "only as a whole file"),
        ("3 -1 2 0\n5 1 0\n", "`--format wcnf`"),
    ] {
        run(&["count"], text).assert_refused(cause);
    }
    run(&["count", "--format", "wcnf"], "p cnf 1 1\n1 0\n").assert_refused("no header of WCNF");
}

#[test]
fn plain_clauses_that_look_weighted_keep_their_meaning() {
    let home = Home::new();
    let doubted = home.run(&["count"], "3 -1 0\n5 1 0\n4 2 0\n");
    assert_eq!(doubted.out, "12 models\n");
    assert_has(&doubted.err, "`--format wcnf`");
    assert_eq!(home.run(&["count"], "1 2 0\n2 -3 0\n3 1 0\n").err, "");
    home.write("soft.wcnf", "1 2 0\n");
    assert_has(&home.run(&["count", "soft.wcnf"], "").err, "`--format wcnf`");
    assert_eq!(home.run(&["count", "soft.wcnf", "--format", "text"], "").err, "");
}

#[test]
fn a_wish_of_several_clauses_gets_a_selector_and_reads_back_whole() {
    let text = "a -> b\nprefer a xor c weight 2\nprefer !b\n:assume c\n";
    assert_eq!(rewritten(&[], text), ["h -1 2 0", "h -4 1 3 0", "h -4 -1 -3 0", "2 4 0", "1 -2 0", "h 3 0"]);
    let text =
        "must atmost(1, a, b, c, d, e, f, g)\nprefer atmost(1, !a, b, c, d, e, f, \"x y\") weight 3\nprefer a & b\n";
    let exported = run(&["export", "--to", "wcnf"], text).out;
    assert_eq!(run(&["export", "--to", "wcnf"], &exported).out, exported);
    assert_eq!(run(&["count", "--json"], &exported).last(), run(&["count", "--json"], text).last());
    run(&["count"], &exported.replace("\n3 ", "\nc ")).assert_refused("were changed");
}

#[test]
fn an_export_keeps_unused_variables_and_is_known_without_a_hard_clause() {
    let exported = run(&["export", "--to", "wcnf"], "p wcnf 3 1\n2 1 0\n").out;
    assert_eq!(run(&["count"], &exported).out, "8 models\n");
}

#[test]
fn a_save_loses_nothing() {
    let home = Home::new();
    home.write("in", "p wcnf 4 8 9\n9 1 2 0\n3 -1 0 c why\n0 2 0\n2 0\n1 1 -1 0\n9 3 0\n1 -2 -3 0\n4 2 0\n");
    let list = |script: &str| {
        let listed = home.script(script).last();
        let facts = |it: &Value| json!([it["id"], it["priority"], it["weight"], it["comment"]]);
        (listed["variables"].clone(), listed["list"].as_array().unwrap().iter().map(facts).collect::<Vec<Value>>())
    };
    let loaded = list(":load in\n:save kept\n:export kept.wcnf\n:list\n");
    assert_eq!(loaded.1[1], json!([2, "prefer", 3, "why"]));
    assert_eq!(list(":load kept\n:list\n"), loaded);
    assert_eq!(home.run(&["export", "--to", "wcnf", "kept"], "").out, home.read("kept.wcnf"));
    home.script(":load in\n:save\n").assert_refused("would change its format");
}

#[test]
fn a_wcnf_file_gets_a_line_of_digits() {
    let solved = run(&["solve"], "p wcnf 4 2 9\n9 -1 0\n9 1 3 0\n");
    assert_eq!((solved.code, solved.out.as_str()), (10, "s SATISFIABLE\nv 0010\n"));
    assert_eq!(run(&["solve", "-e", "h 3 0"], "").out, "s SATISFIABLE\nv 001\n");
    let refuted = run(&["solve"], "h 1 0\nh -1 0\n1 2 0\n");
    assert_eq!((refuted.code, refuted.out.as_str()), (20, "s UNSATISFIABLE\n"));
}

#[test]
fn solve_answers_wishes_as_maxsat_solvers_do() {
    let text = "a | b\nprefer !a weight 3\nprefer !b weight 5\n";
    let solved = run(&["solve"], text);
    assert_eq!((solved.code, solved.out.as_str()), (30, "o 3\ns OPTIMUM FOUND\nv a -b 0\n"));
    assert_eq!(run(&["solve", "--json"], text).code, 30);
    assert_eq!(run(&["solve"], "h 1 2 0\n3 -1 0\n5 -2 0\n2 0\n").out, "o 5\ns OPTIMUM FOUND\nv 10\n");
    let mut rng = fastrand::Rng::with_seed(1);
    let mut lit = || rng.i32(1..=150) * if rng.bool() { 1 } else { -1 };
    let dense: String = (0..3_000).map(|_| format!("1 {} {} 0\n", lit(), lit())).collect();
    let cut = run(&["solve", "--format", "wcnf", "--time-limit", "0"], &dense);
    assert_eq!(cut.code, 10);
    assert_has(&cut.out, "\ns SATISFIABLE\nv ");
}

#[test]
fn an_export_tells_of_the_weights_that_it_loses() {
    let export = |text| run(&["export", "--to", "wcnf"], text);
    let weighted = export("a -> b weight 7\nb | c\nc weight 2\nprefer a weight 3\n:off 3\n");
    assert_has(&weighted.err, "makes 1 weighted constraint hard");
    assert_has(&weighted.out, "\nh -1 2 0\n");
    assert_eq!((weighted.code, export("a -> b\nprefer a weight 3\n").err.as_str()), (0, ""));
}
