//! Commands that go by a name: `:rename`, `:list NAME` and `:help WORD`, and what undo calls a step.
#![cfg(feature = "cli")]

mod common;

use std::collections::BTreeSet;

use common::assert_has;
use common::program::{Home, column, run};
use serde_json::{Value, json};

const PLAN: &str = "# The week\nmath in {mon, tue, wed}  # first\nart in {mon, tue, wed}\nlet n = 2\n\
    rain: rain -> art > mon  # if rain\nmath <= wed\nmath < art\nfor i in 1..n: rain -> seat[i]  # seat {i}\n\
    prefer !seat[n] | north[rain] weight 3\n:assume rain, math <= tue\n";

fn texts(script: &str) -> Value {
    column(&Home::new().script(&format!("{script}:list\n")).last()["list"], "text")
}

#[test]
fn a_renamed_file_is_saved_in_place_and_reads_back() {
    let wet = PLAN.replace("rain ->", "wet ->").replace("assume rain", "assume wet");
    for (names, wanted) in [
        ("rain wet", wet),
        ("math maths", PLAN.replace("math", "maths")),
        ("seat chair", PLAN.replace("seat[", "chair[")),
    ] {
        let home = Home::new();
        home.write("f", PLAN);
        let replies = home.script(&format!(":load f\n:count\n:rename {names}\n:save\n:reload\n:list\n")).replies();
        let again = home.script(":load f\n:count\n:list\n").replies();
        assert_eq!(again[1], replies[1], "{names}");
        assert_eq!(column(&again[2]["list"], "text"), column(&replies[5]["list"], "text"));
        let assumed = |list: &Value| -> BTreeSet<String> {
            list["assumptions"].as_array().unwrap().iter().map(Value::to_string).collect()
        };
        assert_eq!(assumed(&again[2]), assumed(&replies[5]));
        let statements = |text: &str| text.lines().filter(|it| !it.starts_with(':')).collect::<Vec<_>>().join("\n");
        assert_eq!(statements(&home.read("f")), statements(&wanted));
    }
}

#[test]
fn a_rename_outlasts_a_reload() {
    for (old, new) in [("rain", "wet"), ("math", "maths"), ("seat", "chair")] {
        let home = Home::new();
        home.write("f", PLAN);
        let mut talk = home.talk(&["f"]);
        talk.ask(&format!(":rename {old} {new}"));
        let before = talk.ask(":count");
        home.write("f", format!("{PLAN}art >= mon\n"));
        assert_eq!(talk.ask(":reload")["error"], Value::Null, "{old}");
        assert_eq!(talk.ask(":count")["constraints"], 7, "{old}");
        assert_eq!(talk.ask(":count")["count"], before["count"], "{old}");
        assert_eq!(talk.ask(":save")["error"], Value::Null, "{old}");
        assert_eq!(home.script(":load f\n:count\n").last()["count"], before["count"], "{old}");
    }
}

#[test]
fn only_the_variable_is_renamed_and_undo_takes_one_step() {
    for (script, names, wanted) in [
        ("a | ab\n\"a\" -> p[a]\n", "a \"b c\"", json!(["\"b c\" | ab", "\"b c\" -> p[a]"])),
        ("v v w\n", "v u", json!(["u v w"])),
        ("-1 2\nx_1 | 3\n", "x1 sun", json!(["¬sun ∨ x2", "sun | 3"])),
        ("i\nfor i in 1..1: p[i]\n", "i j", json!(["j", "p[1]"])),
        ("gone\n:drop 1\na\n", "a gone", json!(["gone"])),
        ("for i in 1..2: a | p[i]\n:edit 2 !a\n", "a b", json!(["b | p[1]", "!b"])),
    ] {
        assert_eq!(texts(&format!("{script}:rename {names}\n")), wanted);
        assert_eq!(texts(&format!("{script}:rename {names}\n:undo\n")), texts(script));
    }
}

#[test]
fn a_rename_that_cannot_be_is_refused_and_changes_nothing() {
    let script = format!("{PLAN}for g in {{ann, bob}}: g\nfor t in 1..2: at[t] in 1..3\n");
    for (names, reason) in [
        ("seat[1] first", "computes that name"),
        ("ann anna", "computes that name"),
        ("at[1] first", "computes that name"),
        ("rain i", "has its own use for `i`"),
        ("rain art", "there is a variable `art` already"),
        ("rain n", "name of a `let`"),
        ("math tue", "is a value of"),
        ("snow ice", "there is no variable `snow`"),
        ("rain", "and then its new name"),
    ] {
        let renaming = format!("{script}:rename {names}\n");
        Home::new().script(&renaming).last()["error"]["message"]
            .as_str()
            .map(|it| assert_has(it, reason))
            .expect(names);
        assert_eq!(texts(&renaming), texts(&script));
    }
}

#[test]
fn list_shows_the_constraints_of_a_variable() {
    for (name, ids) in
        [("rain", json!([1, 4, 5])), ("art", json!([1, 3])), ("seat[n]", json!([5, 6])), ("seat", json!([4, 5, 6]))]
    {
        assert_eq!(column(&Home::new().script(&format!("{PLAN}:list {name}\n")).last()["list"], "id"), ids, "{name}");
    }
    run(&["repl"], format!("{PLAN}:list rian\n")).assert_refused("did you mean `:list rain`?");
}

#[test]
fn undo_and_redo_name_their_step() {
    let said = run(&["repl"], "a ->\nb\n1 2\noff 1\n:example party\nundo\nundo\nundo\nundo\nredo\nc\nundo\n").out;
    let steps: Vec<&str> =
        said.lines().filter_map(|line| Some(line.split_once("did ")?.1.split_once(": ")?.0)).collect();
    assert_eq!(steps, ["opening party", "`off 1`", "`1 2`", "`a -> b`", "`a -> b`", "`c`"]);
}

#[test]
fn every_example_of_the_help_runs() {
    let help = |word: &str| run(&["repl"], format!("help {word}\n")).out;
    let overview = help("");
    let commands: Vec<&str> = overview.lines().filter_map(|line| line.strip_prefix("  :")?.split(' ').next()).collect();
    assert!(commands.len() > 35, "{overview}");
    // A script has no earlier session to resume.
    for command in commands.into_iter().filter(|&it| it != "resume") {
        let (home, text) = (Home::new(), help(command));
        home.write("rules.2sat", "rain -> wet\nwet -> cold\nsun | coat\n!sun | hat\nhat | cold\n");
        home.write("guests.csv", "name\nann\nbob\n");
        let example = text.split_once("example: ").expect(command).1;
        let ran = home.run(&["repl", "rules.2sat"], format!(":assume rain\n{example}"));
        assert_eq!(ran.code, 0, "{example}{}", ran.err);
    }
    assert_has(&help("language"), "atmost(1, a, b, c)");
    for form in ["atmost", "for", "prefer", "let", "in"] {
        let text = help(form);
        let samples = text.lines().filter_map(|line| line.strip_prefix("  ")).filter(|it| !it.starts_with(' '));
        let samples: Vec<&str> = samples.filter_map(|line| line.split("  ").next()).collect();
        let ran = run(&["repl", "--strict"], samples.join("\n"));
        assert!(samples.len() >= 3 && ran.code == 0, "{text}{}", ran.err);
    }
}
