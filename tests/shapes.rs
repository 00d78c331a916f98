//! Files whose shape suggests another meaning: contest inputs, Markdown lists and tables of names.
#![cfg(feature = "cli")]

mod common;

use common::program::{Home, run};
use common::{assert_has, texts};
use twosat::Solver;

const TWO_FORMULAS: &str = "2\n\n3 3\n1 2\n-1 3\n-2 -3\n\n2 3\n1 1\n-1 2\n-2 -1\n";

fn warnings(text: &str) -> Vec<String> {
    Solver::new().read(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn assert_warned_once(texts: &[&str], word: &str) {
    for text in texts {
        let said = warnings(text);
        assert_eq!(said.iter().filter(|warning| warning.contains(word)).count(), 1, "{text}: {said:?}");
    }
}

#[test]
fn bullets_keep_their_meaning_and_warn() {
    let lists = [
        "- p ∨ q\n- ¬p\n- ¬q\n",
        "# Rules\n\n- a -> b  # why\n- a <-> c\n",
        "Rules\n- a\n- b\n",
        "```\n- `a | b`\n- `c`\n```\n",
        "- a | b\n  - c\n  * d\n",
        "– a\n– b\n",
        "a -> b\n- not a\n- b | c\nc\n",
        "- 1 2\n- 2 3\n",
        "Rules\n* a\n* b\n",
        "a\n\n+ b\n+ a\n",
    ];
    assert_warned_once(&lists, "bullet");
    assert_warned_once(&["a | b\n---\nc\n", "~~~\na\n~~~\nb\n"], "rule or a fence");
    let mut solver = Solver::new();
    solver.read("- a\n- b\n".as_bytes()).unwrap();
    assert_eq!(texts(&solver), ["- a", "- b"]);
    assert_has(&run(&["count"], "- p ∨ q\n- r\n").err, "take the bullets off: `p ∨ q`; to negate, write `¬p ∨ q`");
}

#[test]
fn a_table_of_names_warns() {
    let tables = [
        "a,b\n-a,b\n-b,c\n",
        "a, b\n!a, c\n",
        "lit1,lit2\nrain,wet\n-sun,hot\n",
        "a;b\r\n~a;c\r\nd;\r\n",
        "\"a\",\"b\"\n\"Aunt May\",\"b\"\n",
        "# rules\nx[1],x[2]  # first\nnot x[1],x[3]\n",
    ];
    assert_warned_once(&tables, "a clause in each row");
    assert_has(&run(&["count"], "\"a\",\"b\"\n\"-a\",\"c\"\n").err, "write `¬\"a\" | \"c\"`");
    assert_has(&run(&["count"], "a,b\n-a,c\n").err, "for \"or\", write `-a | c`; for \"and\", write `-a & c`");
}

#[test]
fn lists_and_tables_that_have_no_meaning_get_one_error() {
    let lists =
        ["* a | b\n* !a\n", "+ a\n+ b\n", "• a\n• b\n", "- [ ] a | b\n- [x] !a\n"].map(|text| (text, "bullets"));
    let tables =
        ["a\tb\n-a\tc\n", "literal 1,literal 2\na,b\n-a,c\n", "sep=;\na;b\n-a;c\n"].map(|text| (text, "table"));
    for (text, word) in lists.into_iter().chain(tables) {
        let err = run(&["count"], text).err;
        assert_eq!(err.matches("error:").count(), 1, "{err}");
        assert_has(&err, word);
    }
}

#[test]
fn plain_input_stays_quiet() {
    for text in [
        "- a | b\n",
        "-a | b\n-b | c\n",
        "- a | - b\n- b | c\n",
        "a | b\n- a\n- b | c\n",
        "(a + b)\n* (c + d)\n* (e + f)\n",
        "a\n* b\n* c\n",
        "+ 1 + 2\n+ 2 - 3\n",
        "- 1 - 2\n- 2 + 3\n",
        "```text\na | b\n```\n",
        "# ---\na\n",
        "a,b\n",
        "a, b\n!c, d\n",
        "a,b\na,c\nc -> d\n",
        "a;\n!b;\n",
        "1,2\n-1,2\n",
        "1\n2 3\n-1 2\n",
        "3 0\n2 0\n1 2 0\n",
        "# twosat session, format 1\n- a\n- b\n",
        "# twosat session, format 1\na,b\n-a,b\n",
    ] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
    for text in ["1 2\n-1 2\n", "1 2\n3 4\n", "2 3\n1 2\n-1 3\n", "2 1\n1 3\n"] {
        assert_eq!(run(&["count"], text).err, "", "{text}");
    }
}

#[test]
fn counted_formulas_are_refused_only_beyond_doubt() {
    assert_has(&Solver::new().read(TWO_FORMULAS.as_bytes()).unwrap_err().to_string(), "several counted formulas");
    run(&["count"], TWO_FORMULAS).assert_refused("`--problem rosalind-2sat`");
    assert_eq!(run(&["count", "--format", "text"], TWO_FORMULAS).err, "");
    assert_eq!(run(&["judge", "rosalind-2sat"], "2\n1 2\n1 1\n-1 -1\n2 2\n1 1\n-1 -2\n").out, "0\n1 1 -2\n");
    assert_warned_once(&["1\n\n3 2\n-1 2\n-1 -2\n", "2\n2 1\n1 2\n3 0\n"], "looks like a count of cases");
    let miscounted = TWO_FORMULAS.replacen('2', "3", 1);
    assert_warned_once(&[&miscounted, &format!("{miscounted}4 4\n1 2\n")], "starts like");
}

#[test]
fn rows_of_a_problems_own_kind_are_refused_from_five_on() {
    let pizza = |people: usize| format!("{people} 3\n{}", "+ 1 - 2\n".repeat(people));
    assert_has(&run(&["count"], pizza(4)).err, "warning: line 1");
    run(&["count"], pizza(5)).assert_refused("`--problem cses-1684`");
    run(&["count"], "1\n08:00 09:00 30\n").assert_refused("`--problem poj-3683`");
}

#[test]
fn a_session_that_holds_counted_formulas_resumes_and_reloads_whole() {
    let home = Home::new();
    let load = serde_json::json!({"load": {"text": TWO_FORMULAS}});
    std::fs::create_dir_all(home.path("state/twosat")).unwrap();
    home.write("state/twosat/1-1.journal", format!("{{\"twosat journal\":1}}\n{load}\n{{\"statement\":\"last\"}}\n"));
    let resumed = home.run(&["repl", "--resume"], ":list\n");
    assert_eq!(resumed.err, "");
    assert_has(&resumed.out, "last");

    home.write("cases", "1 2\n");
    let mut talk = home.talk(&[]);
    talk.ask(":load cases");
    home.write("cases", TWO_FORMULAS);
    assert_eq!(talk.ask(":reload")["constraints"], 9);
}

#[test]
fn a_failed_cell_among_numbers_stays_a_comment_and_warns() {
    assert_warned_once(&["#N/A,2\n-1,3\n", "-1;2\r\n3;#DIV/0!\r\n#REF!;4\r\n", "-1\t2\n3\t#VALUE!\n"], "failed cell");
    for text in ["#N/A\n-1,2\n", "# N/A,2\n-1,2\n", "-1,2 #N/A\n", "-1,2,#why\n"] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
    assert_eq!(texts(&common::solver("3,#N/A")).len(), 1);
}
