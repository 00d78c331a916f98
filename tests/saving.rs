//! Saved sessions: all comes back, old files still open, and no file is lost.
#![cfg(feature = "cli")]

mod common;

use common::oracle::Known;
use common::pick;
use common::program::{Home, column};
use fastrand::Rng;
use serde_json::json;

const FORMAT_1: &str = include_str!("fixtures/format-1.2sat");

/// Statements whose text, cut out and put on a line of its own, could read differently.
#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "(p v q) ^ (r ^ s v s)", "(undo)", "\"a \\\"b\\\" # c\" | p", "c", "p, v v q", "3, +4, 5 | 6", "2 1", "[[1, -2], [3]]",
    "{{p, q}, {}}", "{p, q}, {r}", "f = (q | r)", "p, f = (q)", "r |\n s", "p AND q = 0", "true", "p & 1", "눈 -> é",
    "p = true or q", "p = true | p, q | r = false", "p=0 & q=0", "$\\overline{p} \\lor q$", "\"x\\u{1b}\" | s",
];

fn random_line(rng: &mut Rng) -> String {
    let (id, comment) = (rng.usize(1..9), pick(rng, &["", "", " # it's \"so\"", " // :off 1"]));
    match rng.u8(..12) {
        0..3 => Known::any(rng).text + comment,
        3..7 => [pick(rng, AWKWARD), comment].concat(),
        7 => format!(":drop {id}"),
        8 => format!(":off {id}"),
        9 => format!(":edit {id} {}{comment}", pick(rng, &["s & (q | p)", "[[1], [2, 3]]", "r, s", "-3 4"])),
        10 => format!(":assume {}", pick(rng, &["p", "!q", "s", "-3", "v"])),
        _ => pick(rng, &[":undo", ":load declared"]).into(),
    }
}

#[test]
fn a_saved_session_comes_back_whole() {
    const QUESTIONS: &str = ":list\n:count\n:models 3\nnext\n";
    for seed in 0..80 {
        let (home, rng) = (Home::new(), &mut Rng::with_seed(seed));
        home.write("declared", "p cnf 9 1\n-8 2 0\n");
        let work: String = (0..14).map(|_| random_line(rng) + "\n").collect();
        let answers = |script: String| {
            let out = home.script(&script).out;
            let mut lines: Vec<String> = out.lines().rev().take(4).map(String::from).collect();
            let list: serde_json::Value = serde_json::from_str(&lines.pop().unwrap()).unwrap();
            let columns = ["id", "text", "comment", "on"].map(|field| column(&list["list"], field));
            (columns, list["assumptions"].clone(), lines)
        };
        let before = answers(format!("{work}:save work\n{QUESTIONS}"));
        assert_eq!(answers(format!(":load work\n{QUESTIONS}")), before, "{work}\n{}", home.read("work"));
    }
}

#[test]
fn format_1_opens_with_every_directive() {
    let home = Home::new();
    home.write("old", FORMAT_1);
    let script = home.script(":load old\n:list\n:count\nnew\n:undo\n:save again\n");
    let replies = script.replies();
    let list = |field| column(&replies[1]["list"], field);
    assert_eq!(script.err, "");
    assert_eq!(list("id"), json!([1, 2, 5, 6, 7, 8]));
    assert_eq!(list("on"), json!([true, true, true, true, false, true]));
    assert_eq!(list("text")[2], "(soup | tea) & !\"the grill\"");
    assert_eq!(list("text")[3], "the oven and the grill share a fuse");
    assert_eq!(list("comment")[0], "the kettle is broken");
    assert_eq!((&replies[1]["assumptions"], &replies[1]["variables"]), (&json!(["-x2"]), &json!(9)));
    assert_eq!((&replies[2]["count"], &replies[3]["added"]), (&json!("0"), &json!([12])));
    for file in ["old", "again"] {
        let first = home.run(&["repl", file], ":unassume\n:off 8\n:models 1\n").out;
        common::assert_has(&first, "¬x1 ¬x2 x3 ¬x9 ¬oven ¬\"the grill\" ¬tea ¬spare soup");
    }
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let home = Home::new();
    for start in ["", "\u{feff}", "\n"] {
        home.run(&["solve"], format!("{start}# twosat session, format 2\np\n"))
            .assert_refused("newer twosat, in format 2");
    }
    let remarked = home.run(&["count", "--json"], "\n# twosat session, format 1 (mine)\n2 1\n1 2\n").last();
    assert_eq!(remarked["constraints"], 2);
}

#[test]
fn no_other_file_is_overwritten_unasked() {
    let home = Home::new();
    let dimacs = "p cnf 2 1\n1 2 0\n";
    home.write("other", dimacs);
    for script in ["p\n:save other\n", "p\n:export text other\n", ":load other\n:save\n"] {
        home.script(script).assert_refused("already exists");
    }
    home.run(&["solve", "other", "--proof", "./other"], "").assert_refused("would overwrite");
    assert_eq!(home.read("other"), dimacs);
    assert_eq!(home.script("p\n:save! other # on purpose\nq\n:save\n").code, 0);
    assert_eq!(home.script(":load other\nr\n:save\n").code, 0);
    assert_eq!(home.read("other"), "# twosat session, format 1\np\nq\nr\n");

    let mut talk = home.talk(&[]);
    talk.ask(":load other");
    home.write("other", "edited elsewhere\n");
    common::assert_has(&talk.ask(":save")["error"].to_string(), "has changed");
    assert_eq!(home.read("other"), "edited elsewhere\n");
}

#[test]
fn a_failed_save_leaves_the_old_file_and_the_session() {
    let home = Home::new();
    home.write("work", "old\n");
    let script = format!("{}:save! work\n:count\n", "first | second\n".repeat(500));
    let cramped = home.shell("ulimit -f 1 && \"$0\" repl --json", script);
    cramped.assert_refused("cannot write `work`");
    assert_eq!((cramped.last()["count"].as_str(), home.read("work").as_str()), (Some("3"), "old\n"));
    assert_eq!(home.path("").read_dir().unwrap().count(), 1);
    home.script("p\n:save nowhere/work\n").assert_refused("cannot write");
}
