//! A session under random changes, held against brute force; and files that change beside it.
#![cfg(feature = "cli")]

mod common;

use std::collections::BTreeMap;

use common::oracle::{self, Known, Table};
use common::program::{Home, column, run};
use common::{assert_has, pick};
use fastrand::Rng;
use serde_json::{Value, json};
use twosat::{ConstraintId, Solver};

#[derive(Clone, Debug)]
enum Change {
    Add(Known),
    Load(Vec<Known>),
    Drop(usize),
    Edit(usize, Known),
    Switch(usize, bool),
    Assume(i32),
    Unassume,
    Clear,
    Undo,
    Redo,
}

#[derive(Clone, Default)]
struct State {
    constraints: BTreeMap<usize, (Known, bool)>,
    numbers_used: usize,
    assumptions: Vec<i32>,
}

impl State {
    fn active(&self) -> impl Iterator<Item = (usize, &Known)> {
        self.constraints.iter().filter(|(_, (_, is_on))| *is_on).map(|(&id, (known, _))| (id, known))
    }

    fn table(&self) -> Table {
        let assumed = self.assumptions.iter().map(|&lit| oracle::table(lit));
        oracle::all(self.active().map(|(_, known)| known.table).chain(assumed))
    }

    fn variables(&self) -> Vec<i32> {
        let mentioned = oracle::variables(self.constraints.values().map(|(known, _)| known));
        let exists = |var: &i32| mentioned.contains(var) || self.assumptions.iter().any(|lit| lit.abs() == *var);
        (1..=oracle::VARIABLES).filter(exists).collect()
    }

    /// The constraint with which it turns unsatisfiable, assumptions aside.
    fn since(&self) -> Option<usize> {
        let mut table = Table::MAX;
        let ends_it = |(_, known): &(usize, &Known)| {
            table &= known.table;
            table == 0
        };
        self.active().find(ends_it).map(|(id, _)| id)
    }

    fn add(&mut self, known: &Known) {
        self.numbers_used += 1;
        self.constraints.insert(self.numbers_used, (known.clone(), true));
    }

    fn check_components(&self, components: &[Vec<i32>]) {
        if self.assumptions.is_empty() {
            let active: Vec<&Known> = self.active().map(|(_, known)| known).collect();
            oracle::check_components(components, &self.variables(), &active);
        }
    }
}

/// Forty changes, each with the state that it leads to.
fn history(seed: u64, is_possible: fn(&Change) -> bool) -> Vec<(Change, State)> {
    let rng = &mut Rng::with_seed(seed);
    let (mut state, mut undo, mut redo, mut steps) = (State::default(), Vec::new(), Vec::new(), Vec::new());
    while steps.len() < 40 {
        let ids: Vec<usize> = state.constraints.keys().copied().collect();
        let change = match rng.u8(..if ids.is_empty() { 22 } else { 40 }) {
            0..12 => Change::Add(Known::any(rng)),
            12..14 => Change::Load(vec![Known::any(rng), Known::any(rng), Known::any(rng)]),
            14..19 => Change::Undo,
            19..22 => Change::Redo,
            22..26 => Change::Drop(pick(rng, &ids)),
            26..29 => Change::Edit(pick(rng, &ids), Known::any(rng)),
            29..35 => Change::Switch(pick(rng, &ids), rng.u8(..3) == 0),
            35..37 => Change::Assume(pick(rng, &state.variables()) * pick(rng, &[1, -1])),
            37..39 => Change::Unassume,
            _ => Change::Clear,
        };
        if !is_possible(&change) {
            continue;
        }
        if !matches!(change, Change::Undo | Change::Redo) {
            undo.push(state.clone());
            redo.clear();
        }
        match &change {
            Change::Add(known) => state.add(known),
            Change::Load(file) => file.iter().for_each(|known| state.add(known)),
            Change::Drop(id) => _ = state.constraints.remove(id),
            Change::Edit(id, known) => state.constraints.get_mut(id).unwrap().0 = known.clone(),
            Change::Switch(id, is_on) => state.constraints.get_mut(id).unwrap().1 = *is_on,
            Change::Assume(lit) => state.assumptions.push(*lit),
            Change::Unassume => state.assumptions.clear(),
            Change::Clear => state = State::default(),
            Change::Undo => redo.extend(undo.pop().map(|earlier| std::mem::replace(&mut state, earlier))),
            Change::Redo => undo.extend(redo.pop().map(|later| std::mem::replace(&mut state, later))),
        }
        steps.push((change, state.clone()));
    }
    steps
}

/// A file that starts with no line that could be a header.
fn file(constraints: &[Known]) -> String {
    format!("# twosat session, format 1\n{}", oracle::statements(constraints))
}

fn typed(change: &Change, home: &Home) -> String {
    match change {
        Change::Add(known) => known.text.clone(),
        Change::Load(constraints) => {
            let name = format!("{}.2sat", home.path("").read_dir().unwrap().count());
            home.write(&name, file(constraints));
            format!(":load {name}")
        }
        Change::Drop(id) => format!(":drop #{id}"),
        Change::Edit(id, known) => format!(":edit {id} {}", known.text),
        Change::Switch(id, is_on) => format!("{} {id}", if *is_on { "on" } else { "off" }),
        Change::Assume(lit) => format!(":assume {lit}"),
        other => format!("{other:?}").to_lowercase(),
    }
}

#[test]
fn the_library_agrees_with_brute_force_after_every_change() {
    for seed in 0..100 {
        let mut solver = Solver::new();
        let id = |number| ConstraintId::new(number).unwrap();
        for (change, state) in history(seed, |change| !matches!(change, Change::Edit(..) | Change::Clear)) {
            match change {
                Change::Add(known) => _ = solver.add(&known.text).unwrap(),
                Change::Load(constraints) => _ = solver.read(file(&constraints).as_bytes()).unwrap(),
                Change::Drop(number) => solver.remove(id(number)).unwrap(),
                Change::Switch(number, is_on) => solver.set_enabled(id(number), is_on).unwrap(),
                Change::Assume(lit) => solver.assume(lit).unwrap(),
                Change::Unassume => solver.clear_assumptions(),
                Change::Undo => _ = solver.undo(),
                Change::Redo => _ = solver.redo(),
                Change::Edit(..) | Change::Clear => unreachable!(),
            }
            let models = oracle::models(state.table(), &state.variables());
            assert_eq!(solver.is_satisfiable(), !models.is_empty(), "seed {seed}");
            assert!(solver.model().is_none_or(|model| models.contains(&oracle::row_of(&model))), "seed {seed}");
            assert_eq!(solver.count().to_u128(), Some(models.len() as u128), "seed {seed}");
            assert!(solver.constraints().map(|it| it.id.number()).eq(state.constraints.keys().copied()));
            let numbers = |lits: &Vec<_>| lits.iter().map(oracle::number).collect();
            state.check_components(&solver.components().iter().map(numbers).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_script_agrees_with_brute_force_after_every_change() {
    for seed in 0..40 {
        let (home, steps) = (Home::new(), history(seed, |_| true));
        let lines: Vec<String> = steps.iter().map(|(change, _)| typed(change, &home)).collect();
        let script: String = lines.iter().map(|line| format!("{line}\nmodel\ncomponents\nlist\n")).collect();
        let (json, plain) = (home.script(&script), home.run(&["repl"], lines.join("\n")));
        assert_eq!((json.code, json.replies().len()), (0, 4 * steps.len()), "{}", json.err);
        let verdicts: Vec<&str> = plain
            .out
            .lines()
            .filter(|line| line.contains(['✓', '✗']) || line.starts_with("There is nothing"))
            .collect();
        assert_eq!(verdicts.len(), steps.len(), "{}", plain.out);
        for (((_, state), replies), verdict) in steps.iter().zip(json.replies().chunks(4)).zip(verdicts) {
            let models = oracle::models(state.table(), &state.variables());
            assert_eq!(replies[0]["status"], if models.is_empty() { "unsat" } else { "sat" }, "seed {seed}");
            assert_eq!(replies[0]["variables"], state.variables().len(), "seed {seed}");
            assert_eq!(replies[0]["constraints"], state.constraints.len(), "seed {seed}");
            if let Some(model) = replies[1]["model"].as_object() {
                let row = oracle::row(model.iter().filter(|(_, value)| **value == true).map(|(x, _)| oracle::parse(x)));
                assert!(models.contains(&row) && model.len() == state.variables().len(), "seed {seed}");
            }
            let components: Vec<Vec<String>> = serde_json::from_value(replies[2]["components"].clone()).unwrap();
            let numbers = |lits: &Vec<String>| lits.iter().map(|lit| oracle::parse(lit)).collect();
            state.check_components(&components.iter().map(numbers).collect::<Vec<_>>());
            let texts: Value = state.constraints.values().map(|(known, _)| known.text.as_str()).collect();
            assert_eq!(column(&replies[3]["list"], "text"), texts, "seed {seed}");
            let since = verdict.split_once("since #").and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
            assert!(since == state.since() || verdict.starts_with("There is nothing"), "seed {seed}: {verdict}");
        }
    }
}

#[test]
fn a_bad_line_changes_nothing_and_the_script_goes_on() {
    let script = Home::new().script("p\nq & (r | s | t)\n:drop 1 5\n:edit 1 u |\n:assume p w\nwhy w\n:lod\nz\n");
    let replies = script.replies();
    assert_eq!(script.code, 1);
    assert!((1..7).all(|at| replies[at]["error"]["line"] == at + 1), "{}", script.out);
    assert_eq!(replies[7], json!({"status": "sat", "variables": 2, "constraints": 2, "added": [2]}));
}

#[test]
fn the_colon_is_optional_where_the_line_is_no_formula() {
    let list = Home::new().script("(undo)\ncount | list\ngone\nundo\nlist\nquit\nnever\n");
    assert_eq!(column(&list.replies()[4]["list"], "text"), json!(["undo", "count | list"]));
    assert_eq!(list.replies().len(), 6);
}

#[test]
fn ranges_pass_over_dropped_constraints() {
    let list = Home::new().script("p, q, r, s, t\n:drop 2\n:off 1-3, #5\n:list\n").last();
    assert_eq!(column(&list["list"], "on"), json!([false, false, true, false]));
}

#[test]
fn a_line_is_echoed_as_its_clauses_with_what_it_brought() {
    let echo = run(&["repl"], "p ->\n  q\np\nq | r\n").out;
    ["#1  ¬p ∨ q", "forces q", "already implied"].iter().for_each(|part| assert_has(&echo, part));
}

#[test]
fn reloading_keeps_what_was_done_beside_the_file() {
    let home = Home::new();
    home.write("rules", "p -> q\n!q\n");
    let mut talk = home.talk(&["rules"]);
    for line in ["typed", ":off 2", ":assume p"] {
        talk.ask(line);
    }
    home.write("rules", "!q\np -> r\n");
    talk.ask(":reload");
    let list = talk.ask(":list");
    assert_eq!(column(&list["list"], "text"), json!(["!q", "p -> r", "typed"]));
    assert_eq!((column(&list["list"], "on"), &list["assumptions"]), (json!([false, true, true]), &json!(["p"])));
    home.write("rules", "p\nq r\n");
    assert_eq!(talk.ask(":reload")["error"]["line"], 2);
    assert_eq!(talk.ask(":list"), list);
    talk.ask(":undo");
    assert_eq!(talk.ask(":list")["list"][0]["text"], "p -> q");
}

#[test]
fn drops_and_edits_outlast_every_reload() {
    let home = Home::new();
    home.write("rules", "a\na -> b\n!b\nc\n");
    let mut talk = home.talk(&["rules"]);
    assert_eq!(talk.ask(":fix --apply")["drop"], json!([3]));
    talk.ask(":edit 4 !c");
    for (file, texts) in [
        ("d\na\na -> b\n!b\nc\n", ["d", "a", "a -> b", "!c"]),
        ("d\nc\na\n!b  # moved\na -> b\n", ["d", "!c", "a", "a -> b"]),
    ] {
        home.write("rules", file);
        assert_eq!(talk.ask(":reload")["status"], "sat");
        assert_eq!(column(&talk.ask(":list")["list"], "text"), json!(texts));
    }
}

#[test]
fn a_watched_file_is_read_again_and_a_broken_edit_keeps_the_last_good_formula() {
    let home = Home::new();
    home.write("rules", "p | q\n");
    let mut talk = home.talk(&["--watch", "rules"]);
    assert_eq!(talk.ask("count")["count"], "3");
    for (edit, count) in [("p xor q\n", "2"), ("p xor xor q\n", "2"), ("p & q\n", "1")] {
        home.write("rules", edit);
        assert_eq!(talk.ask("count")["count"], count, "{edit}");
    }
}
