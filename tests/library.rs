//! The library as a program uses it: literals, rules, errors, and writers.

mod common;

use std::time::Duration;

use common::{assert_has, solver, strings, texts};
use twosat::{ConstraintId, Entailment, ErrorKind, Literal, Rule, Solver, TwoSat, Why};

#[test]
fn numbers_names_and_statements_meet_in_the_same_variables() {
    let mut solver = solver("x_1 -> wet");
    solver.add_clause(-2, 1).unwrap();
    solver.add_clause("x2", "x2").unwrap();
    solver.add_clause(!Literal::from("wet"), "not dry").unwrap();
    assert_eq!(strings(solver.forced()), ["x1", "x2", "wet", "\"not dry\""]);
    assert_eq!(texts(&solver), ["x_1 -> wet", "-2 1", "2", "¬wet ∨ \"not dry\""]);
    assert_eq!(solver.model().unwrap().value("unknown"), None);
}

#[test]
fn extreme_numbers_are_variables_like_any_other() {
    let mut solver = Solver::new();
    for number in [0, i32::MAX, i32::MIN] {
        solver.add_clause(number, number).unwrap();
        assert_eq!(solver.model().unwrap().value(number), Some(true));
    }
    assert_eq!(solver.count().to_u128(), Some(1));
}

#[test]
fn each_rule_is_one_constraint_that_means_its_statement() {
    for (rule, statement) in [
        (Rule::force(-1), "!x1"),
        (Rule::either(1, "p"), "x1 | p"),
        (Rule::implies("p", "q"), "p -> q"),
        (Rule::differ("p", "q"), "p xor q"),
        (Rule::at_most_one([1, 1, 2]), "atmost(1, 1, 1, 2)"),
        (Rule::at_most_one(1..10), "atmost(1, 1, 2, 3, 4, 5, 6, 7, 8, 9)"),
        (Rule::all_but_one(1..10), "atleast(8, 1, 2, 3, 4, 5, 6, 7, 8, 9)"),
        (Rule::at_most_one(0..0), "true"),
    ] {
        let mut built = Solver::new();
        built.require(rule).unwrap();
        let models = |solver: &Solver| solver.models().map(|model| strings(model.literals())).collect::<Vec<_>>();
        let [text] = &texts(&built)[..] else { panic!("{statement} is not one constraint") };
        assert_eq!(models(&built), models(&solver(statement)));
        assert_eq!(models(&built), models(&solver(text)));
    }
}

#[test]
fn a_conflict_quotes_the_reasons_of_rules() {
    let mut solver = solver("tea\ncoffee");
    let id = solver.require(Rule::at_most_one(["tea", "coffee"]).because("there is one cup")).unwrap();
    assert_has(&solver.explain().unwrap().to_string(), "there is one cup");
    solver.set_enabled(id, false).unwrap();
    assert!(solver.explain().is_none() && !solver.constraint(id).unwrap().enabled);
}

#[test]
fn a_refusal_says_where_and_changes_nothing() {
    let mut solver = solver("p");
    let error = solver.add("q\nr | ?").unwrap_err();
    assert_eq!((error.position(), error.message()), (Some((2, 5)), "`?` has no meaning in a formula"));
    assert_has(solver.assume("q").unwrap_err().message(), "no variable `q`");
    assert_has(solver.why("q").unwrap_err().message(), "no variable `q`");
    assert_has(solver.remove(ConstraintId::new(2).unwrap()).unwrap_err().message(), "no constraint #2");
    assert!(solver.undo() && !solver.undo());
}

#[test]
fn no_fix_helps_against_assumptions_that_contradict() {
    let mut solver = solver("p | q");
    solver.assume("p").unwrap();
    solver.assume(!Literal::from("p")).unwrap();
    assert!(solver.fix().is_none());
    assert_eq!(strings(solver.explain().unwrap().assumptions()), ["p", "¬p"]);
}

#[test]
fn a_count_is_of_any_size_and_a_lower_bound_when_time_runs_out() {
    let mut solver = Solver::new();
    solver.read("p cnf 130 0\n".as_bytes()).unwrap();
    let count = solver.count();
    assert_eq!((count.to_string().as_str(), count.to_u128()), ("1361129467683753853853498429727072845824", None));
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        solver.add_clause(rng.i32(1..1000), rng.i32(1..1000)).unwrap();
    }
    solver.set_time_limit(Duration::ZERO);
    assert!(!solver.count().is_exact());
}

#[test]
fn dimacs_holds_what_is_in_force() {
    let (mut dimacs, mut proof) = (Vec::new(), Vec::new());
    let solver = solver("1 -2\n2\n-1\n:off 3\n:assume 1");
    solver.write_dimacs(&mut dimacs).and_then(|()| solver.write_proof(&mut proof)).unwrap();
    assert_eq!((dimacs.as_slice(), proof.len()), (&b"p cnf 2 3\n1 -2 0\n2 0\n1 0\n"[..], 0));
}

#[test]
fn a_clone_goes_its_own_way_on_another_thread() {
    let original = solver("p");
    let mut copy = original.clone();
    let copy = std::thread::spawn(move || copy.add("!p").map(|_| copy)).join().unwrap().unwrap();
    assert!(original.is_satisfiable() && !copy.is_satisfiable());
}

#[test]
fn the_plain_solver_agrees_with_ac_library() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let vars = rng.usize(1..30);
        let (mut ours, mut theirs, mut clauses) = (TwoSat::new(vars), ac_library::TwoSat::new(vars), Vec::new());
        for _ in 0..2 * vars {
            let (i, f, j, g) = (rng.usize(..vars), rng.bool(), rng.usize(..vars), rng.bool());
            ours.extend([(i, f, j, g)]);
            theirs.add_clause(i, f, j, g);
            clauses.push((i, f, j, g));
            let (verdict, values) = (ours.satisfiable(), ours.answer());
            assert_eq!((verdict, values.len()), (theirs.satisfiable(), if verdict { vars } else { 0 }));
            assert!(!verdict || clauses.iter().all(|&(i, f, j, g)| values[i] == f || values[j] == g));
        }
    }
}

#[test]
fn the_plain_solver_grows_to_the_variables_that_it_is_given() {
    let mut solver = TwoSat::new(0);
    assert!(solver.satisfiable() && solver.answer().is_empty());
    solver.add_clause(2, true, 2, true);
    assert!(solver.satisfiable());
    assert_eq!(solver.answer(), [false, false, true]);
}

#[test]
fn an_interrupter_ends_a_search_that_has_no_time_limit() {
    let (mut solver, rng) = (solver("p"), &mut fastrand::Rng::with_seed(1));
    let easy = solver.count();
    for _ in 0..3000 {
        solver.add_clause(rng.i32(1..1000), rng.i32(1..1000)).unwrap();
    }
    solver.set_time_limit(Duration::MAX);
    let interrupter = solver.interrupter();
    std::thread::spawn(move || interrupter.interrupt());
    assert!(!solver.count().is_exact());
    (0..3000).for_each(|_| assert!(solver.undo()));
    solver.interrupter();
    assert_eq!(solver.count(), easy);
}

#[test]
fn a_vacuous_claim_is_told_from_one_that_follows() {
    let mut solver = solver("p -> q\np");
    assert!(matches!(solver.entailment("q"), Ok(Entailment::Holds(_))));
    solver.add("false").unwrap();
    assert_eq!(solver.entailment("q"), Ok(Entailment::Vacuous(solver.explain().unwrap())));
    assert_eq!(solver.why("q"), Ok(Why::Holds(Vec::new())));
}

#[test]
fn models_compare_by_their_values() {
    let [first, reordered, other, larger] = ["p\n!q", "!q\np", "p\nq", "p\n!q\nr"].map(solver);
    assert_eq!(first.model(), reordered.model());
    assert!(first.model() != other.model() && first.model() != larger.model());
}

#[test]
fn without_history_nothing_is_undone_and_a_refusal_still_changes_nothing() {
    let mut solver = solver("p");
    solver.disable_undo();
    solver.add("q").unwrap();
    assert!(solver.add("r\n?").is_err() && !solver.undo());
    assert_eq!(texts(&solver), ["p", "q"]);
}

#[test]
fn an_error_tells_its_kind() {
    let (mut solver, nested) = (solver("p"), format!("{}p", "(".repeat(300)));
    for (text, kind) in [
        ("p | ?", ErrorKind::Malformed),
        ("p | q | r", ErrorKind::NotTwoSat),
        ("p cnf 3 1\n1 2 3 0", ErrorKind::NotTwoSat),
        ("q\n:assume r", ErrorKind::UnknownVariable),
        ("q\n:off 7", ErrorKind::UnknownConstraint),
        ("p cnf 999999999 0", ErrorKind::TooLarge),
        (&nested, ErrorKind::TooLarge),
    ] {
        assert_eq!(solver.read(text.as_bytes()).unwrap_err().kind(), kind, "{text}");
    }
    assert_eq!(solver.read(&b"\x1f\x8b\x08\0"[..]).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(solver.assume("q").unwrap_err().kind(), ErrorKind::UnknownVariable);
    assert_eq!(solver.remove(ConstraintId::new(2).unwrap()).unwrap_err().kind(), ErrorKind::UnknownConstraint);
}

#[test]
fn ordered_variables_have_values_and_ranges() {
    let mut solver = solver("math, art in {mon, tue, wed}\nx1 in {2, 5}\nmath < art\nrain");
    let ranges = solver.ranges().into_iter().map(|it| format!("{} {} {}", it.variable, it.least, it.greatest));
    assert_eq!(strings(ranges), ["math mon tue", "art tue wed", "x1 2 5"]);
    assert_eq!(strings(solver.forced()), ["rain"]);
    let models: Vec<_> = solver.models().collect();
    assert_eq!(format!("{:?}", models[0]), "[math = mon, art = tue, x1 = 2, rain]");
    assert_eq!((models[1].value_of("x1"), models[1].value_of("rain")), (Some(5.into()), None));
    assert!(models[0] != models[1] && models[0] == models[0].clone());

    for refused in [solver.add_clause(1, 2), solver.require(Rule::force("math"))] {
        assert_has(refused.unwrap_err().message(), "neither true nor false");
    }
    assert!(solver.assume_that("math != tue").is_err());
    solver.assume_that("math = tue").unwrap();
    assert_eq!(solver.model().unwrap().value_of("art"), Some("wed".into()));
}

#[test]
fn a_bound_from_an_answer_is_taken_back_as_that_bound() {
    let mut week = solver("math, art in {mon, tue, wed}\nmath < art");
    let Ok(Why::Holds(chains)) = week.why("math <= tue") else { panic!("it holds") };
    let late = chains[0][0].from.clone();
    assert_eq!(strings([&late, &!&late]), ["math ≥ wed", "math ≤ tue"]);
    assert!(late.is_bound() && late.variable() == "math");
    for other in ["a", "math in 1..3", "math in {wed, thu}"] {
        assert_eq!(solver(other).require(Rule::force(&late)).unwrap_err().kind(), ErrorKind::UnknownVariable);
    }
    week.require(Rule::force(late)).unwrap();
    assert_eq!(week.explain().unwrap().constraints().len(), 2);
    assert!(week.undo() && week.count().to_u128() == Some(3));
}

#[test]
fn a_claim_of_many_clauses_is_answered_whatever_the_time_limit() {
    let mut chain = Solver::new();
    chain.add("for i in 1..599: p[i] -> p[i+1]").unwrap();
    chain.set_time_limit(std::time::Duration::ZERO);
    let all: Vec<String> = (2..=600).map(|i| format!("p[{i}]")).collect();
    let Ok(Why::Holds(chains)) = chain.why(&format!("p[1] -> ({})", all.join(" & "))) else { panic!("it holds") };
    assert_eq!(chains.len(), 599);
}
