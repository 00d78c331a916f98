//! How the commands word ordered values.

use serde_json::json;

use crate::ask;
use crate::common::assert_has;
use crate::common::program::run;

const WEEK: &str = "math, art, music in {mon, tue, wed}\nn in 1..9\nmath < art\nmusic = tue\nn >= 9\nrain\n";

#[test]
fn models_and_ranges_are_in_values() {
    assert_has(&run(&["solve", "--first"], WEEK).out, "v math=mon art=tue music=tue n=9 rain 0");
    assert_has(&run(&["models"], WEEK).out, "math = mon, art = wed, music = tue, n = 9, rain\n");
    assert_has(&run(&["models", "--csv"], WEEK).out, "math,art,music,n,rain\nmon,tue,tue,9,true\n");
    let first = json!({"math": "mon", "art": "tue", "music": "tue", "n": 9, "rain": true});
    assert_eq!(ask(&["solve", "--first"], WEEK)["model"], first);
    assert_has(&run(&["forced"], WEEK).out, "  math from mon to tue\n  art from tue to wed\n  music = tue\n");
    let forced = ask(&["forced"], WEEK);
    assert_eq!((&forced["variables"], &forced["forced"]), (&json!(5), &json!(["rain"])));
    assert_eq!((&forced["ranges"]["art"], &forced["ranges"]["n"]), (&json!(["tue", "wed"]), &json!([9, 9])));
}

#[test]
fn proofs_speak_of_bounds_and_pass_over_weaker_ones() {
    let week = "math, art, music in {mon, tue, wed}\nmath < art\nart < music\nmusic <= tue\n";
    let proof = run(&["explain"], week).out;
    for part in ["by its range", "art ≥ tue", "So music would be both at least wed and at most tue."] {
        assert_has(&proof, part);
    }
    assert_has(&run(&["explain"], "a in 1..3\na > 3\n").out, "So a would be above 3, where its range ends.");

    let apart = "a in 1..9\na >= 7\na <= 2\n";
    let proof = run(&["explain"], apart).out;
    assert_has(&proof, "So a would be both at least 7 and at most 2.");
    assert!(!proof.contains("then"), "{proof}");
    for chain in ask(&["explain"], apart)["chains"].as_array().unwrap() {
        assert!(chain.as_array().unwrap().len() == 1 && chain[0]["by"].is_number(), "{chain}");
    }
}

#[test]
fn why_takes_a_comparison_and_proves_few_of_its_cases() {
    let rules = "a, b, c in 1..100\na < b\nb < c\n";
    let proof = run(&["why", "a", "<", "c"], rules).out;
    assert_has(&proof, "a < c holds in every model.");
    assert_has(&proof, "other cases follow from the ranges, with #1 and #2");
    assert!(proof.lines().count() < 20, "{proof}");
    assert!(run(&["why", "a < c", "--unfold"], rules).out.lines().count() > 200);
    assert_has(&run(&["why", "a", "=", "1"], rules).out, "a = 1 need not hold. It fails in this model:\n  a = ");
}

#[test]
fn constraints_that_chase_each_other_fold_into_rounds() {
    let rules = "a, b, c in 1..100\na < b\nb < c\nc < a\n";
    let (folded, whole) = (run(&["explain"], rules).out, run(&["explain", "--unfold"], rules).out);
    let steps = |proof: &str| proof.lines().filter(|line| line.starts_with("  then")).count();
    assert_has(&folded, "⋮ 32 more rounds of #");
    assert_eq!((steps(&folded) + 32 * 3, steps(&whole)), (100, 100), "{folded}");
    assert_eq!(whole.matches("a < b").count(), 1);
}

#[test]
fn fix_says_why_assumptions_cannot_hold() {
    let error = |assumed: &str| run(&["repl"], format!("a in 1..9\n:assume {assumed}\n:fix\n")).err;
    assert_has(&error("a > 9"), "an assumption is outside the declared range");
    assert_has(&error("a > 5, a < 3"), "the assumptions contradict each other");
}
