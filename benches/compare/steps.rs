//! The library, clause by clause, with a verdict after each.

use std::time::Instant;

use twosat::Solver;

use crate::measure::{Job, median, race, table};
use crate::peer;
use crate::workloads::{Clause, Family, MILLION, Workload};

#[derive(Clone, Copy)]
enum Move {
    Add(Clause),
    Undo,
}

/// A name, the moves for a size, and the last verdict.
type Hard = (&'static str, fn(i32) -> Vec<Move>, bool);

fn adding(clauses: impl IntoIterator<Item = Clause>) -> Vec<Move> {
    clauses.into_iter().map(Move::Add).collect()
}

fn chain(last: i32) -> impl DoubleEndedIterator<Item = Clause> {
    (1..last).map(|k| [-k, k + 1])
}

fn trying(clauses: impl Iterator<Item = Clause>) -> impl Iterator<Item = Move> {
    clauses.flat_map(|clause| [Move::Add(clause), Move::Undo])
}

const HARD: [Hard; 8] = [
    ("a chain, forwards", |n| adding([[1, 1]].into_iter().chain(chain(n))), true),
    ("a chain, backwards", |n| adding(chain(n).rev().chain([[1, 1]])), true),
    ("a chain of xor", |n| adding((1..n / 2).flat_map(|k| [[k, k + 1], [-k, -k - 1]])), true),
    ("a hub", |n| adding((1..n / 2).map(|k| [-1, 2 * k]).chain((1..n / 2).map(|k| [1, 2 * k + 1]))), true),
    (
        "a chain that fails at its end",
        |n| adding(chain(n / 2).chain([[-n / 2, -1]]).chain((n / 2 + 1..n).map(|k| [1, k]))),
        true,
    ),
    ("already unsatisfiable", |n| adding([[1, 1], [-1, -1]].into_iter().chain(chain(n))), false),
    (
        "add, then undo",
        |n| adding(chain(n / 2)).into_iter().chain(trying((1..n / 4).map(|k| [k, n - k]))).collect(),
        true,
    ),
    (
        "add a conflict, then undo",
        |n| {
            adding([[1, 1]].into_iter().chain(chain(n / 2)))
                .into_iter()
                .chain(trying((n / 4..n / 2).rev().map(|k| [-k, -k])))
                .collect()
        },
        true,
    ),
];

/// The median nanoseconds for a move, and the last verdict.
fn time(moves: &[Move]) -> (f64, bool) {
    let mut verdict = true;
    let mut run = || {
        let (mut solver, started) = (Solver::new(), Instant::now());
        for &step in moves {
            match step {
                Move::Add([a, b]) => _ = solver.add_clause(a, b).expect("within the limits"),
                Move::Undo => assert!(solver.undo()),
            }
            verdict = std::hint::black_box(solver.is_satisfiable());
        }
        started.elapsed().as_secs_f64() * 1e9 / moves.len() as f64
    };
    (median((0..5).map(|_| run()).collect()), verdict)
}

pub fn compare() {
    table(&["A million clauses", "twosat, a clause", "CaDiCaL, a clause", "Faster by"]);
    for workload in [Workload::new(Family::Random(9), MILLION / 9 * 10), Workload::new(Family::Planted, MILLION / 4)] {
        let (ours, verdict) = time(&adding(workload.clauses.iter().copied()));
        let [theirs] = race([Job::new(peer("cadical-steps"), &[], &workload.dimacs())], 1);
        let (theirs, their_verdict) = theirs.output.trim().split_once(' ').expect("a time and a verdict");
        assert_eq!(verdict.to_string(), their_verdict);
        let theirs: f64 = theirs.parse().expect("nanoseconds");
        println!("| {} | {ours:.0} ns | {:.1} ms | {:.0}× |", workload.name, theirs / 1e6, theirs / ours);
    }
    println!();
    table(&["Family", "A move, of 100,000", "A move, of a million"]);
    for (name, moves, is_satisfiable) in HARD {
        let [small, large] = [MILLION / 10, MILLION].map(|size| time(&moves(size as i32)));
        assert_eq!([small.1, large.1], [is_satisfiable; 2], "{name}");
        println!("| {name} | {:.0} ns | {:.0} ns |", small.0, large.0);
    }
}
