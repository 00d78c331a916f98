//! A new variable that was likely meant as a command, or as a known variable, is pointed out.
#![cfg(feature = "cli")]

mod common;

use common::assert_has;
use common::program::{Home, run};
use serde_json::json;

/// The help of the warning about a script's last line.
fn advice(script: &str) -> Option<String> {
    Home::new().script(script).last()["warnings"][0]["help"].as_str().map(String::from)
}

#[test]
fn a_lone_word_that_looks_like_a_command_is_pointed_out() {
    let words = "q quit,ls list,reset clear,scc components,Help help,explian explain,cls clear,unto ";
    for (word, command) in words.split(',').filter_map(|pair| pair.split_once(' ')) {
        let named = advice(&format!("a | b\n{word}\n")).map(|help| help.contains(&format!("`:{command}`")));
        assert_eq!(named, (!command.is_empty()).then_some(true), "{word}");
    }
    for script in ["p\nq", "a | q\nq", "(reset)", "!reset", "reset | a", "w", "a | b\nu", "rain", "quiet", "safe"] {
        assert_eq!(advice(script), None, "{script}");
    }
}

#[test]
fn a_new_name_close_to_a_known_one_is_pointed_out_once() {
    for line in ["mum_brid", "a | !Mum_bride", "a ->\n mum_birde", ":edit 2 mum_brid"] {
        assert_has(&advice(&format!("mum_bride\nb\n{line}\n")).expect(line), "write `mum_bride`");
    }
    for line in ["\"mum_brid\"", "mum_brid\n!mum_brid", ":undo\nmum_brid", ":edit 1 mum_brid", "dad_bride"] {
        assert_eq!(advice(&format!("mum_bride\n{line}\n")), None, "{line}");
    }
    let strict = run(&["repl", "--json", "--strict"], "mum_bride\na |\n mum_brid\nq\n:list\n").replies();
    assert_eq!((&strict[1]["error"]["line"], &strict[1]["error"]["column"]), (&json!(3), &json!(2)));
    assert_eq!((&strict[2]["error"]["line"], &strict[3]["variables"]), (&json!(4), &json!(1)));
}

#[test]
fn a_priority_for_a_number_among_names_points_to_the_command() {
    for (line, command) in
        [("prefer 3", ":prefer 3"), ("prefer 3\nMust: 1 2", ":must 1 2"), ("1 weight 5", ":weigh 1 5")]
    {
        assert_has(&advice(&format!("ann | bob\n{line}\n")).expect(line), &format!("`{command}`"));
    }
    for script in ["1 2\nprefer 3", "ann\nprefer x3", "ann\nprefer -3", "ann\n3\nprefer 3", "ann\n3 # why"] {
        assert_eq!(advice(script), None, "{script}");
    }
}

#[test]
fn a_command_and_a_statement_that_are_mixed_up_point_to_each_other() {
    for (line, meant) in [
        ("weight 2 3", ":weigh 2 3"),
        ("wish ann", "prefer ann"),
        ("keep !ann", "must !ann"),
        ("weigh ann 3", "ann weight 3"),
    ] {
        let reply = Home::new().script(&format!("ann | bob\n{line}\n")).last();
        assert_has(&reply["error"]["help"].to_string(), &format!("`{meant}`"));
    }
}
