//! The manual's tables are true.

use std::fs;

use super::{is_satisfiable, load};
use crate::workbench::problems::ALL;

const MANUAL: &str = include_str!("../../../../docs/problems.md");

#[test]
fn the_manual_lists_every_problem() {
    for problem in ALL {
        assert!(MANUAL.contains(&format!("| `{}` | {} |", problem.name, problem.title)), "{}", problem.name);
    }
}

#[test]
fn each_example_has_the_verdict_that_the_manual_gives() {
    let files: Vec<_> = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/problems")).unwrap().collect();
    assert_eq!(files.len(), MANUAL.matches(".in` | ").count());
    for path in files.into_iter().map(|file| file.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let formula = load(name, &fs::read_to_string(&path).unwrap(), 0).unwrap();
        let verdict = if is_satisfiable(&formula) { "satisfiable" } else { "unsatisfiable" };
        assert!(MANUAL.contains(&format!("| `{name}.in` | {verdict} |")), "{name} is {verdict}");
    }
}
