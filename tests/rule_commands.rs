//! What a session does with rules and `let`s: lists them, changes them whole or by instance, and undoes that.
#![cfg(feature = "cli")]

mod common;

use common::assert_has;
use common::program::{Home, column, run};
use fastrand::Rng;
use serde_json::{Value, json};

const QUARRELS: &str = "let pairs = {(ann, bob), (bob, \"Aunt May\"), (ann, cy)}\nhost\n\
    for (a, b) in pairs: north[a] != north[b]  # {a} and {b} quarrelled\n";

fn text(script: &str) -> String {
    run(&["repl"], script).out
}

fn list(script: &str) -> Value {
    Home::new().script(&format!("{script}:list\n")).last()
}

#[test]
fn an_instance_is_cited_with_its_values() {
    let replies = Home::new().script(&format!("{QUARRELS}for i in -1..0: p[i+1]\n:list\n")).replies();
    assert_eq!(column(&json!(replies[..4]), "added"), json!([[], [1], [2, 3, 4], [5, 6]]));
    let all = &replies[4];
    let instance = &all["list"][2];
    assert_eq!(instance["text"], "north[bob] != north[\"Aunt May\"]");
    assert_eq!(instance["comment"], "bob and Aunt May quarrelled");
    assert_eq!((&instance["for"], &instance["line"]), (&json!({"a": "bob", "b": "Aunt May"}), &json!(3)));
    assert_eq!((&all["list"][4]["for"], &all["list"][4]["text"]), (&json!({"i": -1}), &json!("p[0]")));
    assert_eq!(all["definitions"], json!([{"name": "pairs", "kind": "let", "rows": 3, "columns": 2}]));
    assert_eq!((column(&all["rules"], "first"), column(&all["rules"], "instances")), (json!([2, 5]), json!([3, 2])));
}

#[test]
fn the_library_cites_an_instance_too() {
    let solver = common::solver(QUARRELS);
    let last = solver.constraints().last().unwrap();
    assert_eq!((&*last.text, last.comment.as_deref()), ("north[ann] != north[cy]", Some("ann and cy quarrelled")));
}

#[test]
fn a_rule_is_one_row_until_it_is_opened() {
    let script = "let n = 1000\na\nfor i in 1..n: p[i]  # all of them\nlet m = n / 2\nb\n:off 3\n:drop 4-5\n";
    let listed = text(&format!("{script}:list\n"))[text(script).len()..].to_owned();
    let rows = [
        "         let n = 1000",
        "#1       a",
        "#2-1001  for i in 1..n: p[i]  # all of them   1,000 instances (1 off, 2 dropped)",
        "         let m = n / 2   500",
        "#1002    b",
        "1,000 variables · 1,000 constraints (1 off) · `:list rule 2` opens a rule",
    ];
    assert_eq!(listed.lines().collect::<Vec<&str>>(), rows);
    for (opening, count) in [("rule 4", 998), ("1-6", 4), ("--all", 1000)] {
        let reply = Home::new().script(&format!("{script}:list {opening}\n")).last();
        assert_eq!(reply["list"].as_array().unwrap().len(), count, "{opening}");
    }
}

#[test]
fn a_let_and_a_rule_are_answered_in_words() {
    let said = text("let n = 2 * 5\nundo\nredo\nfor i in 1..n: p[i]\n:off rule 7\nfor i in 1..0: q[i]\n");
    for part in [
        "n = 10",
        "Undid `let n = 2 * 5`: removed the definition of n.",
        "Redid `let n = 2 * 5`: defined n.",
        "10 instances: #1 to #10, beginning with\n#1  p[1]\n",
        "Switched off the rule of #1 to #10.",
        "The rule has no instances.",
    ] {
        assert_has(&said, part);
    }
}

#[test]
fn an_edited_instance_has_words_of_its_own_until_that_is_undone() {
    for (new, wanted) in [("north[ann]", "north[ann]"), ("1 -2", "1 -2")] {
        let edited = &list(&format!("{QUARRELS}:edit 2 {new}\n"))["list"][1];
        assert_eq!((&edited["text"], &edited["for"]), (&json!(wanted), &Value::Null));
        assert_eq!(edited["comment"], "ann and bob quarrelled");
        assert_eq!(list(&format!("{QUARRELS}:edit 2 {new}\nundo\n")), list(QUARRELS));
    }
    assert_eq!(list("for i in 1..2: p[i]\n:edit 1 1 -2\n")["list"][0]["text"], "1 -2");
}

#[test]
fn editing_a_rule_keeps_its_comment_and_what_was_made_of_its_instances() {
    let before = format!("{QUARRELS}:off 2\n:drop 3\n:wish 4\n");
    let after = list(&format!("{before}:edit rule 3 for (a, b) in pairs: north[a] nand north[b]\n"));
    assert_eq!(column(&after["list"], "id"), json!([1, 2, 4]));
    assert_eq!(column(&after["list"], "on"), json!([true, false, true]));
    assert_eq!(column(&after["list"], "priority"), json!(["plain", "plain", "prefer"]));
    assert_eq!(after["list"][2]["comment"], "ann and cy quarrelled");
    assert_eq!(column(&after["rules"], "first"), json!([2]));
    let two_bodies = list("for i in 1..1: p[i] -> q, !r[i]\n:off 2\n:edit rule 1 for i in 1..2: p[i] -> q, !r[i]\n");
    assert_eq!(column(&two_bodies["list"], "on"), json!([true, false, true, true]));
    assert_eq!(list(&format!("{QUARRELS}:edit rule 2 # not {{b}}\n"))["list"][1]["comment"], "not bob");
    assert_eq!(list("for i in 1..1: prefer p[i]\n:edit rule 1 for i in 1..1: p[i]\n")["list"][0]["priority"], "plain");
}

#[test]
fn the_draft_of_a_rule_reads_back_as_that_rule() {
    let draft = Home::new().script(&format!("{QUARRELS}:edit rule 4\n")).last();
    let again = list(&format!("{QUARRELS}{}", draft["text"].as_str().unwrap()));
    for field in ["id", "text", "comment", "for"] {
        assert_eq!(column(&again["list"], field), column(&list(QUARRELS)["list"], field));
    }
}

#[test]
fn a_refused_change_changes_nothing() {
    let unchanged = list(QUARRELS);
    for (line, reason) in [
        (":off rule 1", "#1 comes from no rule"),
        (":off rule 9", "there is no constraint #9"),
        (":edit 1 let k = 2", "one constraint belongs here"),
        (":edit 2 for i in 1..2: p[i]", "one constraint belongs here"),
        (":edit 2-4 a", "one constraint at a time"),
        (":edit rule 2 a | b", "must be a rule too"),
        (":edit rule 2 for i in 0..2: p[2 / i]", "zero"),
        (":drop pairs", "`pairs` cannot go while `for (a, b) in pairs"),
        (":drop let host", "no `let` or table is called `host`"),
        (":drop pairs 1", "one at a time"),
        (":drop empty 1", "there is no empty rule 1"),
        (":edit pairs 3", "expected `=`"),
        (":edit let pairs = 3", "fails after this change"),
        (":edit let pairs = 1 / 0", "zero"),
        (":assume north[pairs]", "is a list"),
    ] {
        let replies = Home::new().script(&format!("{QUARRELS}{line}\n:list\n")).replies();
        assert_has(replies[3]["error"]["message"].as_str().unwrap(), reason);
        assert_eq!(replies[4], unchanged, "{line}");
    }
}

#[test]
fn undo_and_redo_retrace_any_changes_to_rules() {
    for seed in 0..12 {
        let (mut rng, home) = (Rng::with_seed(seed), Home::new());
        let mut talk = home.talk(&[]);
        let mut states = vec![talk.ask(":list")];
        for step in 0..30 {
            let (id, last) = (rng.usize(1..12), rng.usize(0..5));
            let body = ["p[i] != p[i+1]", "p[i] -> q", "prefer !p[i]", "p[i] | p[2]"][rng.usize(..4)];
            let line = match rng.usize(..24) {
                0..4 => format!("for i in 1..{last}: {body}"),
                4..6 => format!("let n{step} = {last}"),
                6..9 => format!(":edit rule {id} for i in 1..{last}: {body}"),
                9..11 => format!(":edit {id} q | p[{last}]"),
                20 => format!(":drop n{}", rng.usize(..=step)),
                21 => format!(":edit let n{} = {last}", rng.usize(..=step)),
                22 => ":drop empty 1".into(),
                23 => format!(":edit empty 1 for i in 1..{last}: {body}"),
                11 => ":clear".into(),
                12 => "q | r".into(),
                _ => {
                    let command = ["on", "off", "drop", "keep", "wish"][rng.usize(..5)];
                    format!(":{command} {}{id}", if rng.bool() { "rule " } else { "" })
                }
            };
            if talk.ask(&line).get("error").is_none() {
                states.push(talk.ask(":list"));
            }
        }
        for (line, walk) in [("undo", Vec::from_iter(states.iter().rev())), ("redo", Vec::from_iter(&states))] {
            for &state in &walk[1..] {
                talk.ask(line);
                assert_eq!(&talk.ask(":list"), state, "seed {seed}, {line}");
            }
        }
    }
}

#[test]
fn literals_in_commands_see_the_lets() {
    let before = "let n = 2\nlet k = -1\nfor i in 1..3: p[i] -> p[i+1]\n\"p[n]\" | x1\n";
    for (typed, meant) in [("p[n]", "p[2]"), ("!p[n - 1] p[2*n]", "!p[1] p[4]"), ("k", "-1"), ("!k", "1")] {
        assert_eq!(list(&format!("{before}:assume {typed}\n")), list(&format!("{before}:assume {meant}\n")));
        assert_eq!(list(&format!("{before}:assume {meant}\n:unassume {typed}\n")), list(before));
    }
    assert_eq!(list(&format!("{before}:assume \"p[n]\"\n"))["assumptions"], json!(["p[n]"]));
    for command in ["why", "flip", "graph"] {
        assert_eq!(text(&format!("{before}:{command} p[n]\n")), text(&format!("{before}:{command} p[2]\n")));
    }
}

#[test]
fn what_uses_a_let_follows_its_edit() {
    let script =
        |n: usize| format!("let n = {n}  # size\nlet m = n + 1\nq[m]\nfor i in 1..n: p[i] | q[m]\n:off 3\nr\n");
    for n in [2, 3, 5] {
        let (edited, fresh) = (format!("{}:edit let n = {n}\n", script(3)), script(n));
        for field in ["text", "on", "for"] {
            assert_eq!(column(&list(&edited)["list"], field), column(&list(&fresh)["list"], field));
        }
        assert_eq!(list(&edited)["list"][n + 1]["id"], 5.max(n + 2));
        assert_has(&text(&format!("{edited}:why q[{}]\n:edit n\n", n + 1)), &format!(":edit let n = {n}  # size"));
        assert_eq!(list(&format!("{edited}undo\n")), list(&script(3)));
    }
}

#[test]
fn what_has_no_number_is_dropped_by_name() {
    let before = "let n = 0\na\nfor i in 1..n: p[i]\nfor i in 1..0: q[i]\nb\n";
    assert_has(&text(&format!("{before}:list\n")), "empty 2  for i in 1..0: q[i]");
    let after = list(&format!("{before}:drop empty 1\n:drop n\n:edit empty 1 for i in 1..2: q[i]\nlet n = 7\n"));
    assert_eq!(column(&after["list"], "text"), json!(["a", "b", "q[1]", "q[2]"]));
    assert_eq!((column(&after["rules"], "first"), column(&after["definitions"], "value")), (json!([3]), json!([7])));
}

#[test]
fn a_variable_is_not_taken_for_a_priority() {
    for name in ["must", "prefer", "weight"] {
        let script = format!("for i in 1..2: p[i] | {name}\n:wish 1\n:edit rule 1 for i in 1..2: p[i] -> {name}\n");
        assert_eq!(column(&list(&script)["list"], "priority"), json!(["prefer", "plain"]));
    }
}

#[test]
fn an_instance_has_the_label_of_its_rule() {
    let listed = list("C1: for i in 1..2: p[i]\nfor i in 1..1: q[i]\n:edit 2 r\n");
    assert_eq!(column(&listed["list"], "label"), json!(["C1", "C1", null]));
    assert_eq!(column(&listed["list"], "text"), json!(["C1: p[1]", "C1: r", "q[1]"]));
}

#[test]
fn an_edited_let_is_saved_and_kept_on_reload() {
    let (home, file) = (Home::new(), "let n = 2  # size\nlet k = 1\nfor i in 1..0: q[i]\nfor i in 1..n: p[i]\nz\n");
    home.write("f", file);
    let mut talk = home.talk(&[]);
    for line in [":load f", ":edit n = 3", ":drop k", ":drop empty 1"] {
        assert_eq!(talk.ask(line).get("error"), None, "{line}");
    }
    home.write("f", format!("{file}y\n"));
    assert_eq!(talk.ask(":reload")["constraints"], 5);
    assert_eq!(talk.ask(":save").get("error"), None);
    assert_eq!(home.read("f"), "let n = 3  # size\nfor i in 1..n: p[i]\nz\ny\n");
}

#[test]
fn an_assumption_in_a_file_sees_its_lets_and_is_saved_as_it_is_meant() {
    let (home, file) = (Home::new(), "let n = 2\nfor i in 1..3: p[i] | \"p[n]\"\n:assume p[n]\n");
    let assumed = |script: &str| home.script(&format!("{script}:list\n")).last()["assumptions"].clone();
    home.write("f", file);
    assert_eq!(assumed(":load f\n:assume \"p[n]\"\n:save\n"), json!(["p[2]", "p[n]"]));
    assert_eq!(home.read("f"), format!("{file}:assume \"p[n]\"\n"));
    assumed(":load f\n:edit let n = 3\n:save\n:save g\n");
    for name in ["f", "g"] {
        let mut both = assumed(&format!(":load {name}\n")).as_array().unwrap().clone();
        both.sort_by_key(ToString::to_string);
        assert_eq!(both, ["p[2]", "p[n]"]);
    }
}

#[test]
fn a_let_called_rule_does_not_hide_the_rules() {
    let after = list("let rule = 2\nfor i in 1..rule: p[i]\n:edit rule = 3\n:drop rule 3\n:drop rule\n");
    assert_eq!((&after["list"], after.get("definitions")), (&json!([]), None));
}

#[test]
fn a_spreadsheet_in_the_wrong_command_is_shown_the_right_one() {
    let home = Home::new();
    for name in ["guests.csv", "guests.txt"] {
        home.write(name, format!("Name,Age\n{}", "Ann Adler,59\n".repeat(9)));
    }
    let help = |line: &str| home.script(line).last()["error"]["help"].to_string();
    assert_has(&help(":load guests.csv\n"), ":table NAME FILE");
    assert!(!help(":load guests.txt\n").contains(":table"));
    assert_has(&help("a\nbest --csv > plan.csv\n"), ":export csv FILE");
}

#[test]
fn a_rule_that_kept_its_numbers_is_saved_in_its_place() {
    let file = |first: &str| format!("a\n# about p\nfor i in 1..2: {first}\nfor i in 1..2: q[i]\nz\n");
    let home = Home::new();
    home.write("f", file("p[i]"));
    home.script(":load f\n:edit rule 2 for i in 1..2: !p[i]\n:save\n");
    assert_eq!(home.read("f"), file("!p[i]"));
    let before = home.script(":load f\n:off 3\n:edit rule 2 for i in 1..2: r[i]\n:save\n:list\n").last();
    let after = home.script(":load f\n:list\n").last();
    for field in ["id", "text", "on"] {
        assert_eq!(column(&after["list"], field), column(&before["list"], field));
    }
}

#[test]
fn a_failed_declaration_is_not_buried() {
    let errors = |text: &str| common::program::run(&["solve"], text).err;
    let uses = "prefer slot[Closing] <= 5\nslot[a] < slot[b]\nfor t in talks: slot[t] >= 2\nroom > 3\n";
    for start in ["", "day in 1..3\n"] {
        let said = errors(&format!("{start}for t in talks: slot[t] in 1..5\n{uses}"));
        assert_eq!(said.matches("error:").count(), 2, "{said}");
        assert_has(&said, "there is no list `talks`");
        assert_has(&said, "`room` is not declared");
    }
    for sign in ["<", "<=", ">", ">="] {
        assert_has(&errors(&format!("prefer slot[Closing] {sign} 5")), "`slot[Closing]` is not declared");
    }
}

#[test]
fn an_index_with_spaces_is_told_its_quotes() {
    for text in ["slot[Rust 101]", "slot[Rust 101] <= 3", "a in 1..3\nslot[1, Rust 101] = a"] {
        common::program::run(&["solve"], text).assert_refused("with spaces goes in double quotes: `\"Rust 101\"`");
    }
}
