//! Warnings reach whoever gave the input, and `--strict` refuses it.
#![cfg(feature = "cli")]

mod common;

use common::assert_has;
use common::program::{Home, column, run};
use serde_json::json;
use twosat::Solver;

const DOUBTFUL: &str = "a | b\nrain | 1\n";

#[test]
fn every_question_has_the_warnings_in_its_json_or_refuses_the_input() {
    let home = Home::new();
    home.write("f", DOUBTFUL);
    let questions = "solve,explain,fix,why a,components,forced,count,models,trace,export --to dot,repl";
    for question in questions.split(',') {
        let arguments: Vec<&str> = question.split(' ').chain(["f", "--json"]).collect();
        let warnings = home.run(&arguments, "").last()["warnings"].clone();
        let warning = json!({
            "message": "`1` is read as the variable x1", "line": 2, "column": 8, "file": "f",
            "help": "the constant is `true`",
        });
        assert_eq!(warnings, json!([warning]), "{question}");
        let strict = home.run(&[&["--strict"], &arguments[..]].concat(), "");
        strict.assert_refused("error: f:2:8");
        assert_eq!(strict.replies(), [json!({"error": warning})], "{question}");
    }
    let plain = run(&["solve", "--json", "--strict"], "a | b\n");
    assert_eq!((plain.code, plain.last().get("warnings")), (10, None));
}

#[test]
fn a_warning_is_in_one_reply_of_a_script() {
    let replies = Home::new().script("a | b\nrain | 1\nc\n:edit 1 a | 2\n").replies();
    let lines: Vec<_> = replies.iter().map(|reply| reply.get("warnings").map(|all| column(all, "line"))).collect();
    assert_eq!(lines, [None, Some(json!([2])), None, Some(json!([4]))]);
}

#[test]
fn a_strict_session_stays_as_it_was() {
    let home = Home::new();
    home.write("doubtful", DOUBTFUL);
    home.write("f", "a | b\n");
    let mut talk = home.talk(&["--strict", "--watch", "f"]);
    let before = talk.ask(":list");
    for line in ["rain | 1", ":edit 1 rain | 1", ":load doubtful"] {
        assert_has(&talk.ask(line)["error"].to_string(), "read as the variable");
        assert_eq!(talk.ask(":list"), before, "{line}");
    }
    home.write("f", DOUBTFUL);
    assert_eq!(talk.ask(":list"), before);
    assert_eq!(talk.ask(":reload")["error"]["line"], 2);
    assert_eq!(talk.ask(":list"), before);
    assert_eq!(talk.ask(":undo")["constraints"], 0);
}

#[test]
fn the_library_keeps_the_warnings_of_the_last_text() {
    let mut solver = Solver::new();
    solver.add(DOUBTFUL).unwrap();
    let warning = solver.warnings()[0].clone();
    assert_eq!((warning.position(), warning.help()), (Some((2, 8)), Some("the constant is `true`")));
    assert_has(&warning.to_string(), "line 2, column 8: `1` is read");
    assert_eq!(solver.read(DOUBTFUL.as_bytes()).unwrap(), [warning.message()]);
    assert_eq!(solver.warnings(), [warning]);
    assert!(solver.add("a &&& b").is_err() && solver.warnings().is_empty());
}
