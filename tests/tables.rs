//! Tables in the program: their names, and how rules follow their files.
#![cfg(feature = "cli")]

mod common;

use common::assert_has;
use common::program::{Home, Talk, column};
use serde_json::{Value, json};

const RULES: &str = "let quarrels = {(p, q)}\nfor (a, b) in quarrels: north[a] != north[b]\n";

fn home() -> Home {
    let home = Home::new();
    home.write("rules.2sat", RULES);
    home.write("q.csv", "who,with\nann,bob\nbob,cy\n");
    home
}

fn texts(talk: &mut Talk) -> Value {
    column(&talk.ask(":list")["list"], "text")
}

#[test]
fn a_table_takes_the_place_of_a_let() {
    let run = home().run(&["solve", "--first", "--csv", "--table", "quarrels=q.csv", "rules.2sat"], "");
    assert_eq!(run.out, "variable,index,value\nnorth,ann,false\nnorth,bob,true\nnorth,cy,false\n");
    assert_has(&run.err, "`quarrels` has 2 rows, with the columns `who` and `with`");
}

#[test]
fn a_cell_stays_text_from_the_table_to_the_answer() {
    let home = home();
    home.write("g.csv", "who\nAunt May\n\"Lee, Bo\"\n=1+1\na | !b # c\nx][y\n");
    let run = home.run(&["solve", "--csv", "--table", "guests=g.csv"], "for g in guests: comes[g]\n");
    let rows =
        "comes,Aunt May,true\ncomes,\"Lee, Bo\",true\ncomes,'=1+1,true\ncomes,a | !b # c,true\ncomes,x][y,true\n";
    assert_eq!(run.out, format!("variable,index,value\n{rows}"));
}

#[test]
fn a_bad_table_or_name_is_refused() {
    let home = home();
    home.write("gap.csv", "who,with\nann,\nbob,cy\n");
    home.write("bare.csv", "ann,bob\nbob,cy\n");
    home.write("q.xlsx", "PK\x03\x04");
    home.script(":table t gap.csv").assert_refused("gap.csv:2");
    home.script(":table t q.xlsx").assert_refused("save it as CSV");
    home.script("a | b\n:table a q.csv").assert_refused("`a` is a variable");
    home.run(&["solve", "--strict", "--table", "t=bare.csv"], "a").assert_refused("looks like data");
    home.run(&["solve", "--table", "t=q.csv", "--proof", "q.csv"], "a").assert_refused("overwrite a table");
    assert_eq!(home.run(&["solve", "--table", "q.csv"], "a").code, 2);
    assert_eq!(home.run(&["solve", "--table", "t=q.csv", "--table", "t=gap.csv"], "a").code, 2);
}

#[test]
fn rules_follow_an_edited_table_and_keep_the_user_s_changes() {
    let home = home();
    let mut talk = home.talk(&["--watch", "--table", "quarrels=q.csv", "rules.2sat"]);
    talk.ask("for (a, b) in quarrels: tea[a] | tea[b]");
    talk.ask(":drop 2");
    let before = texts(&mut talk);
    home.write("q.csv", "who,with\ncy,dev\nbob,cy\n");
    assert_eq!(texts(&mut talk), json!(["north[cy] != north[dev]", "tea[cy] | tea[dev]", "tea[bob] | tea[cy]"]));
    talk.ask(":undo");
    assert_eq!(texts(&mut talk), before);
}

#[test]
fn a_broken_table_changes_nothing() {
    let home = home();
    let mut talk = home.talk(&["--table", "quarrels=q.csv", "rules.2sat"]);
    let before = texts(&mut talk);
    for broken in ["who,with\nann,\nbob,cy\n", "who\nann\n"] {
        home.write("q.csv", broken);
        assert!(talk.ask(":reload")["error"].is_object(), "{broken}");
        assert_eq!(texts(&mut talk), before);
    }
}

#[test]
fn a_table_that_comes_after_its_rules_replaces_the_let_until_it_is_undone() {
    let home = home();
    let mut talk = home.talk(&["rules.2sat"]);
    talk.ask(":table quarrels q.csv");
    assert_eq!(texts(&mut talk), json!(["north[ann] != north[bob]", "north[bob] != north[cy]"]));
    talk.ask(":undo");
    home.write("q.csv", "who,with\ncy,dev\n");
    talk.ask(":reload");
    assert_eq!(texts(&mut talk), json!(["north[p] != north[q]"]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_journal_holds_the_rows_of_a_table_whose_file_is_gone() {
    let journal = r#"{"twosat journal":2}
{"load":{"name":"gone.csv","path":"/gone.csv","table":"t","text":"who\nann\n"}}
{"statement":"for g in t: comes[g]"}
{"reload":[{"name":"gone.csv","path":"/gone.csv","table":"t","text":"who\nbob\n"}]}
"#;
    let home = Home::new();
    std::fs::create_dir_all(home.path("state/twosat")).unwrap();
    home.write("state/twosat/1-1.closed", journal);
    let mut talk = home.talk(&["--resume"]);
    assert_eq!(texts(&mut talk), json!(["comes[bob]"]));
    talk.ask(":undo");
    assert_eq!(texts(&mut talk), json!(["comes[ann]"]));
}

#[test]
fn a_switch_by_number_warns_if_a_table_has_moved_the_numbers() {
    let home = home();
    for (sample, is_moved) in [("{(p, q)}", true), ("{(p, q), (q, r)}", false)] {
        let text = format!("let quarrels = {sample}\nfor (a, b) in quarrels: a != b\nhost\n:off 2\n");
        let run = home.run(&["solve", "--table", "quarrels=q.csv"], text);
        assert_eq!(run.err.contains("may mean other constraints"), is_moved, "{}", run.err);
    }
}

#[test]
fn saved_switches_stay_with_their_constraints_when_a_table_changes_its_length() {
    for rows in ["", "ann,bob\n", "ann,bob\nbob,cy\ncy,dev\ndev,eve\n"] {
        let home = home();
        home.write("own", format!("first\n{RULES}\na, b, c\nd\n"));
        let changes = "e\nf\n:off 1 5 9\n:drop 7\n";
        home.script(&format!(":table quarrels q.csv\n:load own\n{changes}:save copy\n:save own\n"));
        home.script(&format!(":table quarrels q.csv\nfirst\n{RULES}a, b, c\nd\n{changes}:save fresh\n"));
        home.write("q.csv", format!("who,with\n{rows}"));
        for file in ["own", "copy", "fresh"] {
            let run = home.script(&format!(":table quarrels q.csv\n:load {file}\n!first, !b, !f\n"));
            assert!(!run.err.contains("may mean"), "{}", run.err);
            assert_eq!(run.replies()[2]["status"], "sat", "{}", home.read(file));
            for on in ["a", "c", "e"] {
                let run = home.script(&format!(":table quarrels q.csv\n:load {file}\n!{on}\n"));
                assert_eq!(run.last()["status"], "unsat", "{on}: {}", home.read(file));
            }
        }
    }
}

#[test]
fn a_saved_session_keeps_its_layout_and_takes_the_rows_of_its_tables() {
    let rows = "let quarrels = {(\"ann\", \"bob\"), (\"bob\", \"cy\")}";
    let rule = "# apart\nfor (a, b) in quarrels:  a != b\n";
    for (before, after) in [
        (format!("\nlet quarrels = {{(p, q)}}  # few\n\n{rule}"), format!("\n{rows}  # few\n\n{rule}")),
        (format!("\nhost\n\n{rule}"), format!("\nhost\n\n{rows}\n{rule}")),
        ("\nhost\n\n".into(), format!("\nhost\n\n{rows}\n")),
    ] {
        let (home, format) = (home(), "# twosat session, format 2\n");
        home.write("f", format!("{format}{before}"));
        home.script(":table quarrels q.csv\n:load f\n:save copy\n:save f\nz\n:save f\n");
        assert_eq!(home.read("copy"), format!("{format}{after}"));
        assert_eq!(home.read("f"), format!("{format}{after}z\n"));
    }
}
