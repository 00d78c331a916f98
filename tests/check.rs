//! `twosat check`, from the command line.
#![cfg(feature = "cli")]

mod common;

use common::assert_has;
use common::program::{Home, column, run};
use serde_json::json;

#[test]
fn whatever_solve_prints_is_right() {
    let home = Home::new();
    for formula in [
        "v -> c\nc xor s\no | SAT\nv\nstatus | model\n",
        "\"Ann comes\" xor north[\"Aunt May\"]\n\"a=\\\"b\" & p[1, 2] & !\"-x\" & ui.dark & \"7\" & q[\"Lee, Bo\"]\n",
        "math in {mon, \"day two\"}\nn in -2..4\nmath > mon\nn < 0\n3 7\n",
        "atmost(1, a, b, c, d, e, f, g, h)\nprefer a\nprefer b\n",
        "h 1 0\n3 -1 4 0\n2 -4 0\n",
        "1\n",
        "a\n!a\n",
    ] {
        home.write("formula", formula);
        for options in [&[][..], &["--json"], &["--csv"]] {
            let answer = home.run(&[&["solve", "formula"], options].concat(), "").out;
            let checked = home.run(&["check", "formula", "-"], &answer);
            assert_eq!(checked.code, 0, "{formula}{answer}{checked:?}");
        }
    }
}

#[test]
fn a_wrong_answer_gets_its_evidence() {
    let ask = |formula, more: &[&str], answer: &str| {
        let checked = run(&[&["check", "--json", "-e", formula, "-"], more].concat(), answer);
        assert_eq!(checked.code, if checked.last()["right"] == true { 0 } else { 3 });
        checked.last()
    };
    assert_eq!(column(&ask("a\na -> b", &[], "a !b")["broken"], "text"), json!(["a -> b"]));
    assert_eq!(ask("a\na -> b", &[], "UNSAT")["model"], json!({"a": true, "b": true}));
    assert_eq!(column(&ask("a\nb\n!a", &[], "a b")["core"], "id"), json!([1, 3]));
    assert_eq!(ask("a | b", &["--assume", "!b"], "a b")["broken_assumptions"], json!(["-b"]));
    assert_eq!(ask("a | b", &[], "a\nz")["fault"]["line"], 2);
    let wished = ask("a\nprefer !a", &[], "a");
    assert_eq!((&wished["right"], column(&wished["broken_wishes"], "id")), (&json!(true), json!([2])));
}

#[test]
fn a_problem_names_the_case_and_the_line() {
    let home = Home::new();
    home.write("in", "2 1\n1w 1w\n2 2\n1w 0w\n1h 1h\n0 0\n");
    let check = |answer| home.run(&["check", "--problem", "poj-3648", "in", "-"], answer);
    assert_eq!(check("1w\n1h\n").code, 0);
    ["Wrong in case 2", "(in:5)"].iter().for_each(|part| assert_has(&check("1w\n1w\n").out, part));
    assert_has(&check("1w\nbad luck\n").out, "does it:\n1h\n");
    assert_has(&check("1w\n1h\n1h\n").out, "line 3, column 1: expected the end of the answer");
}

#[test]
fn an_answer_is_decoded_and_a_missing_one_is_bad_input() {
    let utf16: Vec<u8> = "\u{feff}SAT\r\n¬a b\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(run(&["check", "-e", "!a & b", "-"], utf16).code, 0);
    assert_eq!(run(&["check", "-e", "a", "missing"], "").code, 1);
    for misuse in [&["check", "one"][..], &["check", "-", "-"], &["check", "-e", "a", "one", "two"]] {
        assert_eq!(run(misuse, "").code, 2);
    }
}

#[test]
fn a_file_called_check_still_opens() {
    let home = Home::new();
    home.write("check", "a\n!a\n");
    assert_eq!(home.run(&["check", "--json"], "explain\n").last()["core"][0]["file"], "check");
    assert_eq!(home.run(&["check", "check", "-"], "UNSAT").code, 0);
}

#[test]
fn a_file_called_best_or_redundant_opens_unless_the_command_has_an_input() {
    for name in ["best", "redundant"] {
        let home = Home::new();
        let answer = |arguments: &[&str]| home.run(arguments, "x | y\n").out;
        let expected = answer(&[name]);
        assert!(!expected.is_empty());
        home.write(name, "");
        assert_eq!(answer(&[name]), expected);
        home.write(name, "a\n!a\n");
        for arguments in [&[name, "--json"][..], &["--json", name], &[name, "--watch", "--json"]] {
            assert_eq!(home.run(arguments, "explain\n").last()["core"][0]["file"], name);
        }
        assert_eq!(answer(&[name, "-"]), expected);
        assert_eq!(answer(&[name, "-e", "x | y"]), expected);
    }
}

#[test]
fn letters_are_values_unless_they_are_names() {
    let code = |formula, answer| run(&["check", "-e", formula, "-"], answer).code;
    assert_eq!(["TFTF", "t f t f", "TFTT", "TFT"].map(|answer| code("a, !b, c, !d", answer)), [0, 0, 3, 3]);
    assert_eq!([code("T, F", "T F"), code("FF", "FF")], [0, 0]);
}

#[test]
fn a_misplaced_answer_or_command_gets_a_hint() {
    let home = Home::new();
    home.write("hw.txt", "1 2\n-1 3\n");
    home.run(&["check", "hw.txt", "x1 !x2"], "").assert_refused("ANSWER is a file, or `-`");
    home.run(&["graph", "hw.txt"], "").assert_refused("twosat export --to svg FILE");
    for (line, is_hinted) in
        [("check x1 !x2", true), ("check a/b.txt c", true), (":check", true), ("check or ?", false)]
    {
        assert_eq!(home.run(&["repl"], line).err.contains("twosat check FILE ANSWER"), is_hinted, "{line}");
    }
    for (answer, is_hinted) in [("YES\n1 0 1 1", true), ("3\n1 0 1", true), ("1 0", false), ("SAT\n1 0", false)] {
        let checked = home.run(&["check", "hw.txt", "-"], answer);
        assert_eq!((checked.out + &checked.err).contains("--problem"), is_hinted, "{answer}");
    }
}
