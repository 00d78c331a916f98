//! The command line that scripts rely on: exit codes, JSON fields, exports, examples, and safe output.
#![cfg(feature = "cli")]

mod common;
#[path = "commands/options.rs"]
mod options;
#[path = "commands/time_limit.rs"]
mod time_limit;
#[path = "commands/values.rs"]
mod values;

use common::assert_has;
use common::oracle::{self, Known};
use common::program::{Home, column, run};
use fastrand::Rng;
use serde_json::{Value, json};

const SATISFIABLE: &str = "-1 2\n1\n-2 3\n3 4\n";
const UNSATISFIABLE: &str = "p | q\n\np -> r\n!r\n!q\nfree\n";

fn ask(arguments: &[&str], input: &str) -> Value {
    let mut replies = run(&[arguments, &["--json"]].concat(), input).replies();
    assert_eq!(replies.len(), 1);
    replies.remove(0)
}

#[test]
fn exit_codes_tell_the_verdict_bad_input_and_bad_usage() {
    let others = ["fix", "components", "forced", "count", "models", "trace", "repl"].map(|command| (command, [0, 0]));
    for (command, codes) in [("solve", [10, 20]), ("explain", [10, 20])].into_iter().chain(others) {
        assert_eq!([SATISFIABLE, UNSATISFIABLE].map(|input| run(&[command], input).code), codes, "{command}");
        let bad = run(&[command], "p | q | r\n");
        bad.assert_refused("beyond 2-SAT");
        assert_eq!(bad.out, "");
    }
    for usage in [&["solve", "--nonsense"][..], &["export"], &["solve", "file", "-e", "p"], &["count", "--case", "2"]] {
        assert_eq!(run(usage, "").code, 2, "{usage:?}");
    }
}

#[test]
fn solve_prints_as_sat_solvers_do() {
    assert_eq!(run(&["solve", "--first", "-"], SATISFIABLE).out, "s SATISFIABLE\nv 1 2 3 -4 0\n");
    assert_eq!(run(&["solve", "--first", "-e", "z | y, 9 | 3"], "").out, "s SATISFIABLE\nv -3 9 -z y 0\n");
    assert_eq!(run(&["solve"], UNSATISFIABLE).out, "s UNSATISFIABLE\n");
    assert_eq!(run(&[], "-1 2\n").out, run(&["repl"], "-1 2\n").out);
}

#[test]
fn json_of_a_satisfiable_formula() {
    let model = |x4: bool| json!({"x1": true, "x2": true, "x3": true, "x4": x4});
    let step = |from: &str, to: &str, by: usize| json!({"from": from, "to": to, "by": by});
    for (arguments, fields) in [
        (&["solve", "--first"][..], json!({"status": "sat", "variables": 4, "constraints": 4, "model": model(false)})),
        (&["count"], json!({"count": "2", "exact": true})),
        (&["models"], json!({"models": [model(false), model(true)]})),
        (&["models", "--limit", "1"], json!({"models": [model(false)]})),
        (&["forced"], json!({"forced": ["x1", "x2", "x3"]})),
        (&["fix"], json!({"drop": [], "fewest": true})),
        (&["why", "-4"], json!({"holds": false, "model": model(true)})),
        (&["why", "x1 -> x3"], json!({"holds": true, "chains": [[step("x1", "x2", 1), step("x2", "x3", 3)]]})),
    ] {
        let reply = ask(arguments, SATISFIABLE);
        fields.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(&reply[name], value, "{arguments:?}"));
    }
    assert_eq!(ask(&["components"], "p\n")["components"], json!([["-p"], ["p"]]));
}

#[test]
fn json_of_an_unsatisfiable_formula() {
    let conflict = ask(&["explain"], UNSATISFIABLE);
    assert_eq!(conflict["core"][1], json!({"id": 2, "line": 3, "text": "p -> r"}));
    assert_eq!((column(&conflict["core"], "id"), &conflict["smallest"]), (json!([1, 2, 3, 4]), &json!(true)));
    assert_eq!(ask(&["explain", "--all"], UNSATISFIABLE)["conflicts"][0]["core"], conflict["core"]);
    assert_eq!(ask(&["solve"], UNSATISFIABLE), json!({"status": "unsat", "variables": 4, "constraints": 5}));
    assert_eq!(ask(&["why", "-free"], UNSATISFIABLE)["holds"], true);
    assert_eq!(ask(&["forced"], UNSATISFIABLE)["forced"], json!([]));
    assert_eq!(ask(&["explain"], "p\nfalse\n")["chains"], json!([]));
    let assumed = Home::new().script("p -> q\nr | p\n:assume -q r p\n:explain\n").last();
    assert_eq!(assumed["assumptions"], json!(["-q", "p"]));
    assert!((0..2).any(|half| column(&assumed["chains"][half], "by").as_array().unwrap().contains(&Value::Null)));
}

#[test]
fn json_of_an_error_has_nothing_else() {
    let reply = ask(&["solve"], "p\n¬é | ?\n");
    assert_eq!(reply.as_object().unwrap().len(), 1);
    assert_eq!([&reply["error"]["line"], &reply["error"]["column"]], [2, 6]);
    assert_eq!(reply["error"]["message"], "`?` has no meaning in a formula");
}

#[test]
fn the_three_algorithms_agree_with_brute_force() {
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let constraints: Vec<Known> = (0..9).map(|_| Known::any(rng)).collect();
        let table = oracle::all(constraints.iter().map(|known| known.table));
        let statements = oracle::statements(&constraints);
        for algorithm in ["tarjan", "marking", "closure"] {
            let reply = ask(&["solve", "--algorithm", algorithm, "-e", &statements], "");
            let row = reply["model"].as_object().map(|model| {
                oracle::row(model.iter().filter(|(_, value)| **value == true).map(|(name, _)| oracle::parse(name)))
            });
            assert!(row.map_or(table == 0, |row| table >> row & 1 == 1), "{algorithm}: {statements}");
        }
    }
}

#[test]
fn exports_read_back_as_the_same_formula() {
    for statements in
        [SATISFIABLE, "x7 | \"two words\"\n\"and\" xor é\natmost(1, p, q, r, s, t, u, w, é)\n", "3 1\n1 2\n"]
    {
        for kind in ["dimacs", "text"] {
            let exported = run(&["export", "--to", kind], statements).out;
            assert_eq!(run(&["models"], &exported).out, run(&["models"], statements).out, "{exported}");
        }
    }
    for (kind, sign) in [("latex", "\\lor"), ("dot", "digraph"), ("svg", "</svg>")] {
        assert_has(&run(&["export", "--to", kind], UNSATISFIABLE).out, sign);
    }
}

#[test]
fn a_contest_input_is_judged_or_opened_in_its_own_terms() {
    assert_eq!(run(&["judge", "cses-1684"], "2 2\n+ 1 + 1\n- 1 - 2\n").out, "+ -\n");
    let impossible = "2 1\n+ 1 + 1\n- 1 - 1\n";
    assert_eq!(run(&["judge", "cses-1684"], impossible).out, "IMPOSSIBLE\n");
    assert_has(&run(&["explain", "--problem", "cses-1684"], impossible).out, "person 2 wants topping 1 off");
    run(&["judge", "cses-1684"], "2 2\n+ 1 + 1\n- 1").assert_refused("line 3");
    assert_has(&run(&["judge"], "").out, "Giant Pizza");
    let bugs = "2\n3 3\n1 2\n2 3\n3 1\n2 1\n1 2\n";
    let codes = ["1", "2", "3"].map(|case| run(&["solve", "--problem", "boj-7535", "--case", case], bugs).code);
    assert_eq!(codes, [20, 10, 1]);
}

#[test]
fn the_examples_are_what_their_comments_claim() {
    let home = Home::new();
    let after = |example: &str, lines: &str| home.script(&format!("example {example}\n{lines}\n")).last();
    let listed = home.run(&["examples"], "").out;
    for name in listed.lines().filter_map(|line| line.split(' ').next()) {
        let text = home.run(&["examples", name], "").out;
        let code = match name {
            "conflict" | "party" | "flags" | "ring" | "release" | "banquet" | "conference" | "doors" => 20,
            "seating" | "towns" => 30,
            _ => 10,
        };
        assert_eq!(home.run(&["solve"], &text).code, code, "{name}");
        for suggestion in text.split("Try ").skip(1).flat_map(|advice| advice.split('`').skip(1).step_by(2)) {
            assert_eq!(
                home.run(&["repl"], format!("example {name}\n:{}\n", suggestion.trim_start_matches(':'))).code,
                0,
                "{name}: {suggestion}"
            );
        }
    }
    let length = |list: &Value| list.as_array().unwrap().len();
    assert_eq!(after("first", "")["added"], json!([1, 2, 3, 4, 5]));
    assert_eq!(after("first", "why x5 -> x3")["holds"], true);
    assert_eq!(column(&after("conflict", "explain")["core"], "id"), json!([3, 6, 7, 8]));
    assert_eq!(after("conflict", "off 6")["status"], "sat");
    assert_eq!(length(&after("components", "components")["components"]), 4);
    assert_eq!(length(&after("flags", "explain --all")["conflicts"]), 2);
    assert_eq!(after("party", "fix --apply")["status"], "sat");
    assert_eq!(after("knights", "count")["count"], "1");
    assert_eq!(after("knights", "why !ida")["holds"], true);
    assert_eq!(after("labels", "why Mill -> !Ford")["holds"], true);
    assert_eq!(after("timetable", "why !physics")["holds"], true);
    assert_eq!(after("ring", "drop 5")["status"], "sat");
    assert_eq!(after("release", "fix")["cost"], 7);
    assert_eq!(after("seating", ":best")["broken"], json!([5, 8]));
    assert_eq!(after("towns", ":best")["broken"], json!([7, 11, 12]));
    assert_eq!(after("banquet", "fix")["cost"], 1);
    assert_eq!(after("map", "why up[Mill]")["holds"], true);
    assert_eq!(length(&after("doors", "explain")["core"]), 3);
    assert_eq!(after("conference", "fix")["cost"], 1);
    assert_eq!(after("conference", ":off 6\n:best")["broken"], json!([8]));
    assert_eq!(after("sums", "why red >= 3")["holds"], true);
    let poles = home.run(&["examples", "poles"], "").out;
    assert_eq!(home.run(&["solve"], poles.replace("let d = 2", "let d = 3")).code, 20);
    assert_eq!(after("notation", "")["constraints"], 9);
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    for arguments in [&["completions", "bash"][..], &["completions", "zsh"], &["completions", "fish"], &["man"]] {
        let text = run(arguments, "").out;
        ["explain", "judge", "algorithm"].iter().for_each(|word| assert_has(&text, word));
    }
}

#[test]
fn zsh_looks_for_the_command_in_the_first_word_and_offers_files_there_too() {
    let script = run(&["completions", "zsh"], "").out;
    assert!(!script.contains("$line[2]"));
    ["'files:file:_files'", "(*[./]*) _files"].iter().for_each(|piece| assert_has(&script, piece));
}

#[test]
fn the_synopsis_has_the_values_and_why_tells_how_to_ask_about_not_h() {
    let page = run(&["man"], "").out;
    [r"[\fB\-\-case\fR\~\fIK\fR]", r"[\fB\-\-json\fR]"].iter().for_each(|option| assert_has(&page, option));
    assert_has(&run(&["why", "-h"], "").out, "'!h'");
    for claim in [&["why", "!h"][..], &["why", "--", "-h"]] {
        assert_eq!(run(&[&["--json"], claim].concat(), "!h\n").replies()[0]["holds"], true);
    }
}

#[test]
fn a_trace_in_json_can_be_ascii() {
    for algorithm in ["tarjan", "marking", "closure"] {
        let out =
            run(&["trace", "--json", "--ascii", "--algorithm", algorithm], "¬a → b\natmost(1, a, b, c, d, e, f, g)\n")
                .out;
        assert!(out.is_ascii() && out.contains("!a -> b"), "{out}");
    }
}

#[test]
fn a_trace_labels_components_as_their_list_does() {
    let input = "x3 | x1\n!x1 | x2\nx4\n";
    let (list, trace) = (run(&["components"], input).out, run(&["trace"], input).out);
    let rows: Vec<Vec<&str>> = list.lines().skip(1).map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows.len(), 8);
    for row in rows {
        assert_has(&trace, &format!(" {} (component {})", row[2], row[1]));
    }
}

#[test]
fn graph_all_is_every_literal_unless_a_variable_has_that_name() {
    assert_has(&run(&["repl"], "a | b\n:graph all\n").out, "4 literals, 2 arrows");
    assert_has(&run(&["repl"], "a | all\n:graph all\n").out, "all: 1 implication in");
    assert_has(&run(&["repl"], "a | all\n:graph --all\n").out, "4 literals, 2 arrows");
}

#[test]
#[cfg(unix)]
fn a_closed_pipe_ends_quietly() {
    for command in ["models", "models --json", "repl"] {
        let input = if command == "repl" { "p | q\n".repeat(20_000) } else { "p cnf 60 0\n".into() };
        let piped = Home::new().shell(&format!("\"$0\" {command} | head -c 10"), input);
        assert_eq!((piped.out.is_empty(), piped.err.as_str()), (false, ""), "{command}");
    }
}

#[test]
fn control_characters_are_never_printed_raw() {
    const HAZARD: &str = "\u{1b}[2J\u{7}\u{9b}\u{202e}";
    let (home, file) = (Home::new(), format!("f{HAZARD}"));
    let check = |arguments: &[&str], input: &str| {
        let run = home.run(arguments, input);
        let is_raw = |c: char| c.is_control() && !matches!(c, '\n' | '\t') || c == '\u{202e}';
        assert!(!run.out.contains(is_raw) && !run.err.contains(is_raw), "{arguments:?}: {run:?}");
    };
    let good = format!("\"n{HAZARD}\" -> p # c{HAZARD}\n\"n{HAZARD}\"\n");
    for content in [good.clone(), format!("{good}!p\n"), format!("{good}p {HAZARD}\n")] {
        home.write(&file, content);
        for command in ["solve", "explain", "fix", "components", "forced", "models", "trace"] {
            check(&[command, &file], "");
            check(&[command, "--json", &file], "");
        }
        for kind in ["dimacs", "text", "latex", "dot", "svg"] {
            check(&["export", "--to", kind, &file], "");
        }
        check(
            &["repl"],
            &format!("load {file}\nlist\ngraph\nwhy p\nedit 1\nsave {file}2\n:{HAZARD}\nload no{HAZARD}\n"),
        );
    }
    check(&["examples", HAZARD], "");
    check(&["solve", &format!("--{HAZARD}")], "");
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn a_script_is_read_in_the_named_encoding() {
    let home = Home::new();
    let texts = |options: &str, script: &[u8]| {
        let run = home.run(&words(&format!("repl --json --encoding {options}")), script);
        assert_eq!(run.err, "", "{options}");
        column(&run.last()["list"], "text")
    };
    assert_eq!(texts("koi8-r", b"\xc4\xc1\n:list\n"), json!(["да"]));
    assert_eq!(texts("koi8-r", "\u{feff}p\né\n:list\n".as_bytes()), json!(["p", "é"]));
    assert_eq!(texts("windows-1252", "\"é\"\n:list\n".as_bytes()), json!(["\"Ã©\""]));
    let name = "中".repeat(40);
    let wide: Vec<u8> = format!("{name}\n:list\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(texts("utf-16le", &wide), json!([name]));

    // Named for a file, it leaves a script in UTF-8 alone.
    home.write("narrow", b"\xc4\xc1\n");
    home.write("wide", b"p\0\n\0");
    assert_eq!(texts("koi8-r narrow", b"\xc3\xa9\n\xce\xc5\n:list\n"), json!(["да", "é", "не"]));
    assert_eq!(texts("utf-16le wide", b"q\n:list\n"), json!(["p", "q"]));

    let damaged = home.run(&words("repl --json --encoding euc-kr"), b"p\n\xff\nq\n:list\n");
    damaged.assert_refused("line 2");
    assert_eq!(column(&damaged.last()["list"], "line"), json!([1, 3]));
}

#[test]
fn files_with_no_script_get_their_verdict() {
    let home = Home::new();
    home.write("yes", "p\n");
    home.write("no", "!p\n");
    assert_eq!(home.run(&["yes"], "").out, "✓ satisfiable · 1 variable · 1 constraint\n");
    assert_eq!(home.run(&["repl", "yes", "no"], "\n# nothing\n").out, "✗ unsatisfiable · 1 variable · 2 constraints\n");
    let assumed = home.run(&words("--json - --assume !p"), "p\n").replies();
    assert_eq!(assumed, [json!({"status": "unsat", "variables": 1, "constraints": 1})]);
    assert_eq!(home.run(&["yes"], ":count\n").out, "1 model\n");
    assert_eq!(home.run(&[], "").out, "");
}

#[test]
fn a_trace_that_cannot_run_is_an_error() {
    const WIDE: &str = "p cnf 4000 1\n1 2 0\n";
    let refused = run(&words("trace --algorithm closure"), WIDE);
    refused.assert_refused("at most 3000 variables");
    assert_eq!(refused.out, "");
    assert_has(&ask(&words("trace --algorithm closure"), WIDE)["error"].to_string(), "at most 3000");
    run(&words("solve --first --algorithm closure"), WIDE).assert_refused("at most 3000");
    let home = Home::new();
    home.write("wide", WIDE);
    home.script(":load wide\n:trace closure\n").assert_refused("at most 3000");
}

#[test]
fn a_list_that_the_time_limit_cuts_says_so() {
    let home = Home::new();
    home.write("many", "p cnf 20000 0\n");
    for command in ["models", "trace"] {
        let batch = format!("{command} many --time-limit 0");
        let script = format!(":{command} --time-limit 0\n");
        for (line, input) in [(&*batch, ""), ("repl many", &script)] {
            let (text, json) = (home.run(&words(line), input), home.run(&words(&format!("{line} --json")), input));
            assert_has(&text.err, "warning: the time limit ended");
            assert_eq!((text.code, json.code, &json.err), (0, 0, &text.err), "{line}");
            assert_eq!(json.last()["complete"], false);
        }
        let whole = run(&[command, "--json", "--time-limit", "600"], SATISFIABLE);
        assert_eq!((whole.err.as_str(), &whole.last()["complete"]), ("", &json!(true)));
    }
    assert_eq!(run(&words("models --limit 1"), SATISFIABLE).err, "");
}

#[test]
fn ranges_that_the_time_limit_cuts_hold_and_are_not_called_tight() {
    let chain = "for i in 1..9: s[i] in 1..12\nfor i in 1..8: s[i] < s[i+1]\n";
    assert_has(&run(&["forced"], chain).out, "The least and the greatest value in any model:");
    assert_has(
        &run(&words("forced --time-limit 0"), chain).out,
        "the time limit ended the search, so they may be narrower",
    );
    let (whole, cut) = (ask(&["forced"], chain), ask(&words("forced --time-limit 0"), chain));
    assert_eq!((&whole["complete"], &cut["complete"]), (&json!(true), &json!(false)));
    for i in 1..=9 {
        let name = format!("s[{i}]");
        assert_eq!(whole["ranges"][&name], json!([i, i + 3]));
        let [least, greatest] = [0, 1].map(|end| cut["ranges"][&name][end].as_i64().unwrap());
        assert!(least <= i && i + 3 <= greatest, "{cut}");
    }
}

#[test]
fn a_long_search_for_one_model_fails_at_the_time_limit() {
    for how in ["--first", "--algorithm marking"] {
        let line = format!("solve {how} --time-limit 0");
        run(&words(&line), "p cnf 20000 0\n").assert_refused("the time limit ended");
        assert_eq!(run(&words(&line), SATISFIABLE).code, 10);
    }
    assert_eq!(run(&words("solve --time-limit 0"), "p cnf 20000 0\n").code, 10);
    let mut rng = fastrand::Rng::with_seed(1);
    let mut lit = || rng.i32(1..=100) * if rng.bool() { 1 } else { -1 };
    let dense: String = (0..1000).map(|_| format!("{} {}\n", lit(), lit())).collect();
    assert_eq!(ask(&words("fix --time-limit 0"), &dense).get("stopped_by").unwrap(), "time");
}
