//! What the tests from the outside share: a brute-force oracle, and a way to run the program.

// Each test file uses a part of this.
#![allow(dead_code)]

pub mod oracle;
#[cfg(feature = "cli")]
pub mod program;

use twosat::Solver;

/// A solver that holds these statements.
#[track_caller]
pub fn solver(statements: &str) -> Solver {
    let mut solver = Solver::new();
    if let Err(error) = solver.add(statements) {
        panic!("{statements:?} was refused: {error}");
    }
    solver
}

/// The models of these statements, in an order that does not depend on how they are written.
#[track_caller]
pub fn meaning(statements: &str) -> Vec<Vec<String>> {
    let sorted = |mut lits: Vec<String>| {
        lits.sort();
        lits
    };
    let mut models: Vec<_> = solver(statements).models().map(|model| sorted(strings(model.literals()))).collect();
    models.sort();
    models
}

/// The text of each constraint.
pub fn texts(solver: &Solver) -> Vec<String> {
    solver.constraints().map(|constraint| constraint.text).collect()
}

pub fn strings(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

pub fn pick<T: Copy>(rng: &mut fastrand::Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is missing from:\n{text}");
}
