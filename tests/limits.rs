//! Input past a limit is refused clearly, in little memory; large ordinary input is read.
#![cfg(all(feature = "cli", unix))]

mod common;

use common::program::{Home, Run};
use common::{solver, strings};

/// Counts the models, with this many MiB of address space.
fn count_within(mebibytes: usize, input: impl AsRef<[u8]>) -> Run {
    Home::new().shell(&format!("ulimit -v {} && \"$0\" count", mebibytes << 10), input)
}

fn row(count: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    strings((0..count).map(item)).join(between)
}

/// A zstd frame of blocks that each repeat one byte 128 Ki times.
fn bomb(byte: u8, mebibytes: usize) -> Vec<u8> {
    let blocks = [0x02, 0x00, 0x10, byte].repeat(8 * mebibytes);
    [&[0x28, 0xb5, 0x2f, 0xfd, 0x00, 0x38][..], &blocks, &[0x01, 0x00, 0x00]].concat()
}

#[test]
fn a_claim_of_billions_allocates_nothing() {
    for input in ["p cnf 2000000000 1\n1 2 0\n", "2000000000 1\n1 2\n", ":declare x1..x100000001\n"] {
        count_within(200, input).assert_refused("too many variables: the limit is 100 million");
    }
    count_within(200, ":next 200000002\np\n").assert_refused("too many clauses: the limit is 200 million");
    for input in ["p cnf 2 2000000000\n1 2 0\n", "-1 2000000000\n"] {
        let count = count_within(200, input);
        assert!(count.code == 0 && count.out.starts_with('3'), "{count:?}");
    }
}

#[test]
fn running_out_of_memory_is_an_error_and_no_crash() {
    count_within(100, "p cnf 99000000 1\n1 2 0\n").assert_refused("memory");
    count_within(100, bomb(b'\n', 200)).assert_refused("memory");
}

#[test]
fn brackets_nest_256_deep() {
    let nested = |depth| format!("{}p{}", "(".repeat(depth), ")".repeat(depth));
    assert!(solver(&nested(256)).is_satisfiable());
    for input in [nested(257), nested(50_000), "(\n".repeat(10_000)] {
        count_within(200, input).assert_refused("nested too deep: the limit is 256");
    }
}

#[test]
fn long_rows_of_operators_need_no_stack() {
    assert_eq!(strings(solver(&format!("{}p", "!".repeat(50_001))).forced()), ["¬p"]);
    assert_eq!(strings(solver(&format!("{}q, p", "p -> ".repeat(20_000))).forced()), ["p", "q"]);
}

#[test]
fn a_constraint_that_expands_too_far_is_refused() {
    let [left, right] = ["p", "q"].map(|stem| row(1001, " & ", |index| format!("{stem}{index}")));
    count_within(200, format!("({left}) | ({right})")).assert_refused("the limit is 1 million clauses");
}

#[test]
fn a_compression_bomb_and_an_endless_line_are_refused() {
    count_within(800, bomb(b'\n', 8000)).assert_refused("unpacks too far: past 256 MiB");
    count_within(400, bomb(b'p', 8000)).assert_refused("a line is too long: the limit is 64 MiB");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let home = Home::new();
    std::fs::File::create(home.path("sparse")).unwrap().set_len(5 << 30).unwrap();
    home.shell("ulimit -v 200000 && \"$0\" solve sparse", "").assert_refused("the limit is 4 GiB");
}

#[test]
fn a_long_formula_on_one_line_is_ordinary() {
    const CLAUSES: usize = if cfg!(debug_assertions) { 30_000 } else { 200_000 };
    let line = row(CLAUSES, " ∧ ", |index| format!("(¬p{index} ∨ p{})", index + 1));
    let solver = solver(&format!("{line}\np0"));
    assert_eq!(solver.constraints().count(), CLAUSES + 1);
    assert_eq!(solver.model().unwrap().value(format!("p{CLAUSES}")), Some(true));
}
