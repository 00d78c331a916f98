//! `best` on the everyday problems, with the default time limit.

use std::path::PathBuf;

use serde_json::Value;

use crate::TWOSAT;
use crate::everyday::{Problem, guests, labels, packages};
use crate::measure::{Job, median, race, table};
use crate::workloads::Clause;

const SEEDS: u64 = 5;

pub fn measure() {
    table(&["Problem", "Proved optimal", "Median", "Slowest"]);
    let families: [fn(u64) -> Problem; 3] =
        [|seed| labels(1500, seed), |seed| packages(5000, seed), |seed| guests(300, seed)];
    for family in families {
        let (mut proved, mut times) = (0, Vec::new());
        for problem in (1..=SEEDS).map(family) {
            let [run] = race([Job::new(TWOSAT, &["best", "--json"], &write(&problem))], 1);
            let answer: Value = serde_json::from_str(&run.output).expect("JSON");
            check(&problem, &answer);
            proved += u64::from(answer["optimal"] == true);
            times.push(run.seconds);
        }
        let slowest = times.iter().copied().fold(0.0, f64::max);
        println!("| {} | {proved} of {SEEDS} | {:.2} s | {slowest:.2} s |", family(1).name, median(times));
    }
}

fn write(problem: &Problem) -> PathBuf {
    let lit = |lit: &i32| format!("{}x{}", if *lit < 0 { "!" } else { "" }, lit.abs());
    let clause = |[a, b]: &Clause| if a == b { lit(a) } else { format!("({} | {})", lit(a), lit(b)) };
    let musts = problem.musts.iter().map(|[a, b]| format!("must {} | {}\n", lit(a), lit(b)));
    let lists = problem.at_most_one.iter().map(|list| list.iter().map(lit).collect::<Vec<_>>().join(", "));
    let wishes = problem.wishes.iter().map(|(clauses, weight)| {
        format!("prefer {} weight {weight}\n", clauses.iter().map(clause).collect::<Vec<_>>().join(" & "))
    });
    let text: String = musts.chain(lists.map(|list| format!("must atmost(1, {list})\n"))).chain(wishes).collect();
    let path = crate::scratch().join(format!("{}.2sat", problem.name.replace(' ', "-")));
    std::fs::write(&path, text).expect("a writable scratch folder");
    path
}

/// The model must keep every must, and cost what the answer says.
fn check(problem: &Problem, answer: &Value) {
    let value = |var: i32| answer["model"][format!("x{var}")].as_bool().expect("a value for each variable");
    let values: Vec<bool> = (1..=problem.vars).map(value).collect();
    let holds = |lit: &i32| values[lit.unsigned_abs() as usize - 1] == (*lit > 0);
    let satisfied = |clauses: &[Clause]| clauses.iter().all(|clause| clause.iter().any(holds));
    assert!(satisfied(&problem.musts), "{}", problem.name);
    assert!(problem.at_most_one.iter().all(|list| list.iter().filter(|lit| holds(lit)).count() <= 1));
    let cost: u64 = problem.wishes.iter().filter(|(clauses, _)| !satisfied(clauses)).map(|(_, weight)| weight).sum();
    assert_eq!(answer["cost"], cost, "{}", problem.name);
    assert_eq!(answer["at_least"] == cost, answer["optimal"] == true, "{}", problem.name);
}
