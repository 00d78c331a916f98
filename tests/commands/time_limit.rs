//! What explanations say when the time limit cuts them. A limit of 0 leaves a fixed number of steps, so no clock counts.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::ask;
use crate::common::assert_has;
use crate::common::program::{column, run};

/// The text, with its lines joined and its numbers ungrouped, and the JSON.
fn within(seconds: &str, command: &[&str], input: &str) -> (String, Value) {
    let arguments = [command, &["--time-limit", seconds]].concat();
    let text = run(&arguments, input).out.split_whitespace().collect::<Vec<_>>().join(" ");
    (text.replace(',', ""), ask(&arguments, input))
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// `x1` implies `x2`, and so on.
fn path(last: usize) -> String {
    (1..last).map(|n| format!("x{n} -> x{}\n", n + 1)).collect()
}

#[test]
fn a_cut_list_of_conflicts_says_that_there_are_more() {
    let facts = |count| (1..=count).map(|n| format!("x{n}\n!x{n}\n")).collect::<String>();
    let (text, cut) = within("0", &["explain", "--all"], &facts(12_000));
    let found = items(&cut["conflicts"]).len();
    assert!((1..12_000).contains(&found));
    assert_eq!(cut["complete"], false);
    assert_has(&text, &format!("These {found} conflicts share no constraint. There are more but the time limit"));

    let (text, whole) = within("0", &["explain", "--all"], &facts(50));
    assert_eq!((items(&whole["conflicts"]).len(), whole.get("complete")), (50, None));
    assert_has(&text, "and the rest is satisfiable");
}

#[test]
fn a_cut_list_of_reasons_names_the_wishes_without_one() {
    // Each wish sets off the whole path, though a fact excludes it.
    let wishes: String = (1..=200).map(|n| format!("!w{n}\nw{n} -> x1\nprefer w{n}\n")).collect();
    let input = path(2_500) + &wishes;
    let (text, cut) = within("0", &["best", "--why"], &input);
    let (explained, missing) = (column(&cut["reasons"], "wish"), items(&cut["unexplained"]));
    assert!(!items(&explained).is_empty() && !missing.is_empty());
    assert_eq!([items(&explained), missing].concat(), items(&cut["broken"]));
    assert_has(&text, &format!("The time limit ended the list before the reason for the other {}.", missing.len()));

    let whole = ask(&["best", "--why", "--time-limit", "1e9"], &input);
    assert_eq!((items(&whole["reasons"]).len(), whole.get("unexplained")), (200, None));
}

#[test]
fn a_claim_that_is_cut_gets_no_verdict_that_is_not_proved() {
    let claim = (1..=200).map(|n| format!("(x{n} -> x1000)")).collect::<Vec<_>>().join(" & ");
    let input = path(1_000) + "!y\n";
    let (text, cut) = within("0", &["why", &claim], &input);
    let unchecked = 200 - items(&cut["chains"]).len();
    assert_eq!((cut.get("holds"), &cut["complete"], &cut["unchecked"]), (None, &json!(false), &json!(unchecked)));
    assert_has(&text, &format!("may or may not hold. The time limit left {unchecked} of its 200 clauses unchecked."));
    let script = format!("{input}:why {claim} --time-limit 0\n");
    assert_eq!(run(&["repl", "--json"], script).last()["unchecked"], unchecked);
    assert_eq!(ask(&["why", &format!("{claim} & y"), "--time-limit", "0"], &input)["holds"], false);

    let whole = ask(&["why", &claim, "--time-limit", "1e9"], &input);
    assert_eq!((&whole["holds"], items(&whole["chains"]).len(), whole.get("complete")), (&json!(true), 200, None));
}

/// A twisted ladder with many clauses twice, two to a constraint, of which a round of minimising finds few spare.
fn slow_to_minimise() -> String {
    let (mut rng, rungs) = (Rng::with_seed(12), 200);
    let (mut clauses, mut vars) = (Vec::new(), 2 * rungs);
    for rung in 1..=rungs {
        let (u, v) = (2 * rung - 1, 2 * rung);
        let (next_u, next_v) = if rung < rungs { (u + 2, v + 2) } else { (2, 1) };
        for (mut from, to) in [(-u, v), (v, -next_u), (u, -next_v)] {
            for _ in 0..rng.usize(..3) {
                vars += 1;
                clauses.push([-from, vars]);
                from = vars;
            }
            clauses.push([-from, to]);
        }
    }
    let detours: Vec<[i32; 2]> = clauses.iter().copied().step_by(3).collect();
    rng.shuffle(&mut clauses);
    clauses.extend(detours);
    clauses.extend_from_within(..clauses.len() / 2);
    rng.shuffle(&mut clauses);
    let name = |lit: i32| format!("{}x{}", if lit < 0 { "!" } else { "" }, lit.abs());
    let written: Vec<String> = clauses.iter().map(|&[a, b]| format!("({} | {})", name(a), name(b))).collect();
    // A plain `&` would make two constraints.
    written.chunks(2).map(|pair| format!("!(!{})\n", pair.join(" | !"))).collect()
}

#[test]
fn a_conflict_whose_minimising_is_cut_is_not_called_minimal() {
    let (text, cut) = within("0", &["explain"], &slow_to_minimise());
    assert_eq!((&cut["minimal"], &cut["smallest"]), (&json!(false), &json!(false)));
    assert_has(&text, "The time limit ended the search so some of them may not be needed.");
    let core: String = items(&cut["core"]).iter().map(|it| format!("{}\n", it["text"].as_str().unwrap())).collect();
    assert_eq!(run(&["solve"], &core).code, 20);
    assert_eq!(ask(&["explain", "--time-limit", "0"], "p\n!p\n").get("minimal"), None);
}
