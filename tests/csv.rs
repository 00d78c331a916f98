//! Models as CSV.
#![cfg(feature = "cli")]

mod common;

use common::assert_has;
use common::program::{Home, run};

#[test]
fn one_model_is_a_row_for_each_variable() {
    let solved = run(&["solve", "--csv"], "north[ann]\n!cell[2][b]\np[1, 2]\nrain\n");
    assert_eq!(
        solved.out,
        "variable,index 1,index 2,value\nnorth,ann,,true\ncell,2,b,false\np,1,2,true\nrain,,,true\n"
    );
    assert_eq!(solved.code, 10);
}

#[test]
fn the_best_model_keeps_its_exit_code() {
    let text = "a != b\nprefer a\nprefer b weight 2\n";
    for (command, code) in [("solve", 30), ("best", 0)] {
        let best = run(&[command, "--csv"], text);
        assert_eq!((&*best.out, best.code), ("variable,value\na,false\nb,true\n", code));
    }
}

#[test]
fn several_models_are_a_row_each() {
    assert_eq!(run(&["models", "--csv"], "a != \"b, c\"\n").out, "a,\"b, c\"\nfalse,true\ntrue,false\n");
    let script = Home::new().script("a | b\nmodels 1 --csv\n");
    assert_eq!(script.last()["text"], "a,b\nfalse,true\n");
}

#[test]
fn no_model_is_a_header_alone() {
    let solved = run(&["solve", "--csv"], "a\n!a\n");
    assert_eq!((&*solved.out, solved.code), ("variable,value\n", 20));
    assert_has(&solved.err, "there is no model");
}

#[test]
fn no_cell_runs_as_a_formula() {
    let text = "\"=1+1\"\n\"p[@sum(a1)]\"\n\"p[-3]\"\n\" -a\\u{1b}\"\n";
    let out = run(&["solve", "--csv"], text).out;
    assert_has(&out, "variable,index,value\n'=1+1,,true\np,'@sum(a1),true\np,-3,true\n' -a");
    assert!(!out.contains('\u{1b}'));
    assert!(run(&["models", "--csv"], text).out.starts_with("'=1+1,"));
}

#[test]
fn a_session_exports_the_best_model() {
    let home = Home::new();
    home.write("mine.csv", "mine\n");
    let rules = "a != b\nprefer a\nprefer b weight 2\n";
    let script = home.script(&format!("{rules}:export csv one\n:export two.CSV\n:export mine.csv\n:export csv\n"));
    let sheet = "variable,value\na,false\nb,true\n";
    assert_eq!([home.read("one"), home.read("two.CSV"), home.read("mine.csv")], [sheet, sheet, "mine\n"]);
    assert_eq!(script.last()["text"], sheet);
    assert_has(&run(&["repl"], "a\nbest --csv > out.csv\n").err, "`:export csv FILE`");
}

#[test]
fn nothing_overwrites_a_table() {
    let (home, rows) = (Home::new(), "title\nOpening\nClosing\n");
    home.write("talks.csv", rows);
    for start in ["", "let talks = {a, b}\n"] {
        for command in [":save", ":save!", ":export", ":export!", ":export! text"] {
            let lines = format!("{start}:table talks talks.csv\nx\n{command} ./talks.csv\n");
            let said = home.run(&["repl"], lines).err;
            assert_has(&said, "holds the table `talks`");
            assert!(!said.contains("!`"), "{said}");
            assert_eq!(home.read("talks.csv"), rows);
        }
    }
}

#[test]
fn a_save_under_the_name_of_a_sheet_warns() {
    let home = Home::new();
    for name in ["out.csv", "out.tsv"] {
        let said = home.run(&["repl"], format!("a -> b\n:save {name}\n")).err;
        assert_has(&said, "is no spreadsheet");
        assert_has(&said, ":export csv FILE");
        assert_has(&home.read(name), "a -> b");
    }
}
