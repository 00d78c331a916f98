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
    "C1: p & (q | r)", "2. -1 2", "R: (p v q) ^ (r ^ s v s)", "Or(p, ui.dark)", "And(Or(q), same(p, r, s))", "[Not(p), Xor(q,\n r)]",
    "p, same(q, q) = p", "Or(s)", "v: v",
    "v, must", "must p & (q | r)", "prefer p & q, v weight 3", "R: 1 2 weight 0", "must: (p) = q", "prefer: (p v q) ^ r",
];

fn random_line(rng: &mut Rng) -> String {
    let (id, comment) = (rng.usize(1..9), pick(rng, &["", "", " # it's \"so\"", " // :off 1"]));
    match rng.u8(..15) {
        0..3 => Known::any(rng).text + comment,
        3..7 => [pick(rng, AWKWARD), comment].concat(),
        7 => format!(":drop {id}"),
        8 => format!(":off {id}"),
        9 => format!(":edit {id} {}{comment}", pick(rng, &["s & (q | p)", "[[1], [2, 3]]", "r, s", "-3 4"])),
        10 => format!(":assume {}", pick(rng, &["p", "!q", "s", "-3", "v"])),
        11 | 12 => format!(":{} {id}", pick(rng, &["keep", "plain", "wish"])),
        13 => format!(":weigh {id} 5"),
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
        home.run(&["solve"], format!("{start}# twosat session, format 3\np\n"))
            .assert_refused("newer twosat, in format 3");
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
#[cfg(unix)]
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

/// The file after it is loaded, changed by the commands, and saved.
fn revised(file: &[u8], commands: &str) -> Vec<u8> {
    let home = Home::new();
    home.write("mine", file);
    let run = home.script(&format!(":load mine\n{commands}\n:save\n"));
    assert_eq!(run.code, 0, "{run:?}");
    std::fs::read(home.path("mine")).unwrap()
}

#[test]
fn a_save_changes_only_what_changed() {
    #[rustfmt::skip]
    let cases = [
        ("## Must\n\na   ->  b   # why\nc", "", "## Must\n\na   ->  b   # why\nc"),
        ("a\r\n\r\nb", "c  # new", "a\r\n\r\nb\r\nc  # new\r\n"),
        ("a\rb\rc\r", "drop 2", "a\rc\r"),
        ("  a -> b     # why\n", "edit 1 a -> c", "  a -> c     # why\n"),
        ("a  # old\nb  # old\n", "edit 1 # new\nedit 2 b #", "a  # new\nb\n"),
        ("a  # why\n", "edit 1 a & b", ":whole\na & b  # why\n"),
        (":whole\na & b\nc\n", "drop 1", "c\n"),
        ("f = (p | q) & (r | s) & (t | u)\n", "drop 2", "f = (p | q) & (t | u)\n"),
        ("a &  # one\n  b &  # two\n  c  # three\n", "drop 2", "a &  # one\n  c  # three\n"),
        ("a &\n# between\nb\n", "drop 2", "# between\na\n"),
        ("a\nb\nc\n:off 2 3  # for now\n", "drop 1", "b\nc\n:off 1 2  # for now\n"),
        ("a\nb\nc\n:off 2-3  # for now\n", "on 2\noff 1", "a\nb\nc\n:off 3  # for now\n:off 1\n"),
        ("a | b\n:assume a, -b  # try\n", "unassume a", "a | b\n:assume !b  # try\n"),
        ("-1 2\n2 3\n", "drop 1\n-3 1", "2 3\n-3 1\n"),
        ("a\n2 1\n1 2\n", "drop 1", "# twosat session, format 1\n:next 2\n2 1\n1 2\n"),
        ("a\nb\n:assume a\n", "drop 1", "# twosat session, format 1\n:next 2\nb\n:assume a\n"),
        ("# twosat session, format 1\n\na\nb\n", "drop 1", "# twosat session, format 1\n\n:next 2\nb\n"),
        ("\u{feff}a\u{a0}| b\n", "c", "\u{feff}a\u{a0}| b\nc\n"),
    ];
    for (file, commands, wanted) in cases {
        assert_eq!(String::from_utf8(revised(file.as_bytes(), commands)).unwrap(), wanted, "{file:?}, {commands:?}");
    }
}

#[test]
fn a_save_keeps_the_encoding_where_it_can() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    assert_eq!(revised(&utf16("\u{feff}¬a | b\r\n"), "c ∨ d"), utf16("\u{feff}¬a | b\r\nc ∨ d\r\n"));
    assert_eq!(revised(b"\xaca | b\n\x1a", "¬c"), b"\xaca | b\n\xacc\n\x1a");
    assert_eq!(revised(b"\xaca | b\n", "c ∨ d"), "¬a | b\nc ∨ d\n".as_bytes());
}

#[test]
fn a_copy_keeps_the_layout_and_both_files_are_followed() {
    let home = Home::new();
    home.write("mine", "## Must\n\na  -> b\ngone\nc\n");
    let mut talk = home.talk(&["mine"]);
    talk.ask(":drop 2");
    talk.ask(":save copy");
    assert_eq!(home.read("copy"), "# twosat session, format 1\n## Must\n\na  -> b\n:next 3\nc\n");
    home.write("mine", "## Must\n\na  -> b\ngone\nc\nfrom_mine\n");
    home.write("copy", home.read("copy").replace("c\n", "!c\n"));
    talk.ask(":reload");
    assert_eq!(column(&talk.ask(":list")["list"], "text"), json!(["a  -> b", "!c", "from_mine"]));
}

#[test]
fn after_a_save_constraints_are_cited_by_their_lines_in_the_file() {
    let home = Home::new();
    home.write("mine", "gone\n\na\n");
    let list = home.script(":load mine\n:drop 1\ntyped\n:save\n:list\n").last();
    assert_eq!(
        [column(&list["list"], "line"), column(&list["list"], "file")],
        [json!([2, 3]), json!(["mine", "mine"])]
    );
}

#[test]
fn what_the_session_has_not_taken_in_is_not_replaced() {
    for commands in [&[":reload", ":undo"][..], &[":reload", ":save", ":undo"], &[":reload", ":save", ":clear", "p"]] {
        let home = Home::new();
        home.write("mine", "a\n");
        let mut talk = home.talk(&["mine"]);
        talk.ask(":list");
        home.write("mine", "a\nfrom_the_editor\n");
        commands.iter().for_each(|command| assert_eq!(talk.ask(command)["error"], json!(null)));
        common::assert_has(&talk.ask(":save")["error"]["help"].to_string(), ":save!");
        assert_eq!(home.read("mine"), "a\nfrom_the_editor\n");
    }
}

#[test]
fn an_export_replaces_only_an_untouched_export() {
    let home = Home::new();
    assert_eq!(home.script("a\n:export dot out\nb\n:export text out\n").code, 0);
    home.script("a\n:export text kept\n:save! kept\n:export dot kept\n").assert_refused("already exists");
    let mut talk = home.talk(&[]);
    talk.ask(":export dot mine");
    talk.ask("a");
    home.write("mine", "edited by hand");
    common::assert_has(&talk.ask(":export dot mine")["error"].to_string(), "already exists");
}

#[test]
#[cfg(unix)]
fn a_watching_script_says_when_it_reloads_and_keeps_numbers_that_were_shown() {
    let home = Home::new();
    home.write("mine", "a\nb\n");
    let run = home.shell(
        r#"(echo :export text up; until [ -s up ]; do sleep 0.05; done; printf 'new\na\nb\n' > mine; printf ':drop 2\n:list\n') |
           "$0" repl --json --watch mine"#,
        "",
    );
    assert_eq!(column(&run.last()["list"], "text"), json!(["new", "a"]));
    common::assert_has(&run.err, "was reloaded");
}
