//! Whole runs of the command line.

use serde_json::Value;

use crate::measure::{Cost, Job, race, table};
use crate::workloads::{FAMILIES, Family, MILLION, Workload};
use crate::{TWOSAT, peer};

/// Races `twosat solve` and these peers, whose verdicts must all agree.
fn solvers<const N: usize>(workload: &Workload, programs: [&str; N], rounds: usize) -> [Cost; N] {
    let file = workload.dimacs();
    let job =
        |name| if name == TWOSAT { Job::new(TWOSAT, &["solve"], &file) } else { Job::new(peer(name), &[], &file) };
    let costs = race(programs.map(job), rounds);
    let answers = programs.iter().zip(&costs).filter(|(name, _)| **name != "parse");
    let verdicts: Vec<bool> = answers.map(|(_, cost)| workload.check(&cost.output)).collect();
    assert!(verdicts.iter().all(|&verdict| verdict == verdicts[0]), "the verdicts on {} differ", workload.name);
    costs
}

pub fn solve() {
    table(&["Workload", "twosat", "ac-library-rs", "Faster by", "Share of memory", "Parsing alone is faster by"]);
    for workload in FAMILIES.into_iter().map(|family| Workload::new(family, MILLION)) {
        let [ours, theirs, parsing] = solvers(&workload, [TWOSAT, "acl", "parse"], 11);
        let (faster, share, limit) =
            (theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes, theirs.seconds / parsing.seconds);
        println!("| {} | {ours} | {theirs} | {faster:.1}× | {share:.2} | {limit:.0}× |", workload.name);
    }
}

pub fn other_peers() {
    table(&[
        "Workload",
        "Faster than petgraph by",
        "Share of its memory",
        "Faster than CaDiCaL by",
        "Share of its memory",
    ]);
    for workload in FAMILIES.into_iter().map(|family| Workload::new(family, MILLION)) {
        let [ours, petgraph, cadical] = solvers(&workload, [TWOSAT, "petgraph", "cadical"], 3);
        let ratios = [petgraph, cadical]
            .map(|theirs| format!("{:.1}× | {:.2}", theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes));
        println!("| {} | {} |", workload.name, ratios.join(" | "));
    }
}

pub fn scale() {
    table(&[
        "Workload",
        "At ten million variables",
        "Time grows by",
        "Memory grows by",
        "The time of ac-library-rs grows by",
    ]);
    for family in FAMILIES {
        let [small, their_small] = solvers(&Workload::new(family, MILLION), [TWOSAT, "acl"], 5);
        let workload = Workload::new(family, 10 * MILLION);
        let [_, their_large] = solvers(&workload, [TWOSAT, "acl"], 1);
        let [large] = solvers(&workload, [TWOSAT], 3);
        std::fs::remove_file(workload.dimacs()).expect("our own file");
        let (time, memory, theirs) = (
            large.seconds / small.seconds,
            large.megabytes / small.megabytes,
            their_large.seconds / their_small.seconds,
        );
        println!("| {} | {large} | {time:.1}× | {memory:.1}× | {theirs:.1}× |", workload.name);
    }
}

pub fn repl() {
    table(&["A million lines", "twosat repl", "With --json", "ac-library-rs, once", "Ratio", "With --json"]);
    for workload in
        [Family::Random(12), Family::Planted, Family::Ring].map(|family| Workload::new(family, MILLION).cut())
    {
        let script = |arguments: &[&str]| Job::new(TWOSAT, arguments, &workload.script()).piped();
        let [text, json, theirs] =
            race([script(&["repl"]), script(&["repl", "--json"]), Job::new(peer("acl"), &[], &workload.dimacs())], 5);
        for (ours, word) in [(&text, "✓ satisfiable"), (&json, "\"sat\"")] {
            assert_eq!(ours.output.lines().count(), workload.clauses.len());
            assert_eq!(
                ours.output.lines().next_back().is_some_and(|last| last.contains(word)),
                workload.check(&theirs.output)
            );
        }
        println!(
            "| {} | {text} | {json} | {theirs} | {:.2} | {:.2} |",
            workload.name,
            text.seconds / theirs.seconds,
            json.seconds / theirs.seconds
        );
    }
}

pub fn explain() {
    table(&[
        "Workload",
        "A minimal core",
        "ac-library-rs, the verdict",
        "Ratio",
        "With the default time limit",
        "Core",
    ]);
    for workload in
        [Family::Random(12), Family::Ring, Family::ShuffledRing].map(|family| Workload::new(family, MILLION))
    {
        let file = workload.dimacs();
        let ours = |arguments: &[&str]| Job::new(TWOSAT, arguments, &file);
        let [minimal, theirs] = race([ours(&["explain", "--time-limit", "0"]), Job::new(peer("acl"), &[], &file)], 5);
        let [first, best] = race([ours(&["explain", "--json", "--time-limit", "0"]), ours(&["explain", "--json"])], 1);
        let cores = [&first, &best].map(|cost| checked_core(&workload, &cost.output)).join(", then ");
        println!(
            "| {} | {minimal} | {theirs} | {:.2} | {best} | {cores} |",
            workload.name,
            minimal.seconds / theirs.seconds
        );
    }
}

/// Describes a core, which the peer must find unsatisfiable, and satisfiable without its middle constraint.
fn checked_core(workload: &Workload, output: &str) -> String {
    let reply: Value = serde_json::from_str(output).expect("JSON");
    let ids =
        reply["core"].as_array().expect("a core").iter().map(|entry| entry["id"].as_u64().expect("a number") as usize);
    let mut core = Workload {
        name: "core".into(),
        vars: workload.vars,
        clauses: ids.map(|id| workload.clauses[id - 1]).collect(),
    };
    let size = core.clauses.len();
    for is_satisfiable in [false, true] {
        let [theirs] = race([Job::new(peer("acl"), &[], &core.dimacs())], 1);
        assert_eq!(core.check(&theirs.output), is_satisfiable);
        core.clauses.remove(size / 2);
    }
    format!("{size} {}", if reply["smallest"] == true { "smallest" } else { "minimal" })
}

pub fn start() {
    let [ours, theirs] = solvers(&Workload::new(Family::Random(9), 20), [TWOSAT, "acl"], 201);
    println!(
        "A formula of 20 variables takes {:.1} ms (ac-library-rs: {:.1} ms).",
        ours.seconds * 1e3,
        theirs.seconds * 1e3
    );
}
