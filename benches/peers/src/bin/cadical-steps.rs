//! CaDiCaL, clause by clause. Prints the mean nanoseconds for one clause and its verdict, and the last verdict.
//!
//! A verdict after each of a million clauses would take hours, so it times a few at even distances.

use std::time::{Duration, Instant};

const SAMPLES: usize = 5;
const CLAUSES_PER_SAMPLE: usize = 4;

fn main() {
    let text = twosat_peers::text();
    let clauses: Vec<[i32; 2]> = twosat_peers::parse(&text).1.collect();
    let mut solver: cadical::Solver = cadical::Solver::new();
    let mut spent = Duration::ZERO;
    for stretch in clauses.chunks(clauses.len().div_ceil(SAMPLES)) {
        let (before, rest) = stretch.split_at(stretch.len() / 2);
        let (timed, after) = rest.split_at(CLAUSES_PER_SAMPLE);
        before.iter().for_each(|&clause| solver.add_clause(clause));
        solver.solve();
        let started = Instant::now();
        for &clause in timed {
            solver.add_clause(clause);
            solver.solve();
        }
        spent += started.elapsed();
        after.iter().for_each(|&clause| solver.add_clause(clause));
    }
    println!("{} {}", spent.as_nanos() / (SAMPLES * CLAUSES_PER_SAMPLE) as u128, solver.solve() == Some(true));
}
