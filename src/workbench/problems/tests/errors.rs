//! What is refused and where, and what is let through.

use super::{judge, load};
use crate::workbench::problems::ALL;

#[test]
fn errors_name_the_place_and_what_was_expected() {
    let faults = [
        ("boj-11280", "", (1, 1), "the number of variables (0 to 100000000), found the end of the input"),
        ("boj-11280", "2 2\n1 2\n-1\n", (3, 3), "a literal (1 to 2, or -1 to -2), found the end of the input"),
        ("boj-11280", "2 1\r\n\r\n1 0\r\n", (3, 3), "a literal (1 to 2, or -1 to -2), found `0`"),
        ("boj-11280", "2 1\n1-2\n", (2, 1), "a literal (1 to 2, or -1 to -2), found `1-2`"),
        ("boj-11280", "0 1\n1 1\n", (2, 1), "a literal (but the header declares none), found `1`"),
        ("boj-11281", "2 1\n1 2\n2 1\n", (3, 1), "the end of the input, found `2`"),
        ("boj-11281", "2 9000000000\n", (1, 3), "the number of clauses (0 to 200000000), found `9000000000`"),
        ("boj-7535", "2\n2 1\n1 2\n2 1\n1 two\n", (5, 3), "a bug (1 to 2), found `two`"),
        ("hdu-3062", "2\n1\n0 2 1 1\n", (3, 3), "a couple (0 to 1), found `2`"),
        ("library-checker", "p cnf 3 1\n1 2 3 0\n", (2, 5), "`0`, found `3`"),
        ("cses-1684", "1 2\n+ 1 2\n", (2, 5), "a sign (`+` or `-`), found `2`"),
        ("tv-show-game", "4 1\n1 R 2 Red 3 B\n", (2, 7), "a colour (`R` or `B`), found `Red`"),
        ("poj-3648", "2 1\n0h 1w\n", (2, 6), "a case or the closing `0 0`, found the end of the input"),
        ("poj-3683", "1\n08:00 08:60 5\n", (2, 7), "a wedding's end (hh:mm), found `08:60`"),
        ("poj-3683", "1\n00:00 00:10 11\n", (2, 13), "the minutes of a ceremony (0 to 10), found `11`"),
        ("boj-2519", "10001\n", (1, 1), "the number of students (0 to 10000), found `10001`"),
        ("boj-3153", "2 3\nT.n\n.n\n", (3, 1), "row 2 of the map (3 of `T`, `n`, `#` and `.`), found `.n`"),
        ("atcoder-practice2-h", "1 2.5\n", (1, 3), "the distance (a whole number within ±10^18), found `2.5`"),
    ];
    for (name, text, (line, column), expected) in faults {
        let error = judge(name, text).unwrap_err();
        assert_eq!(load(name, text, 0).unwrap_err(), error);
        assert_eq!(error.message, format!("expected {expected}"));
        assert_eq!(error.place.map(|place| (place.line.0, place.column)), Some((line, column)), "{text:?}");
    }
}

#[test]
fn a_header_that_claims_billions_is_refused_on_its_line() {
    for problem in ALL {
        let lead = if problem.name == "library-checker" { "p cnf " } else { "" };
        let error = judge(problem.name, &format!("{lead}5000000000 5000000000\n1 1\n")).unwrap_err();
        assert_eq!(error.place.unwrap().line.0, 1, "{}", problem.name);
    }
}

#[test]
fn huge_headers_cost_nothing_or_meet_a_cap() {
    let cases = "100000000 2\n100000000 100000000 -100000000 7\n".repeat(2000);
    assert_eq!(judge("boj-3747", &cases).unwrap(), "1\n".repeat(2000));
    assert_eq!(judge("boj-3648", "100000000 2\n-1 99999999\n-1 -99999999").unwrap(), "no\n");
    let unnamed = load("boj-3747", &cases, 0).unwrap_err();
    assert_eq!(unnamed.message, "too many variables to name: the limit is 5 million");
    assert_eq!(unnamed.place.unwrap().line.0, 1);
    let unprinted = judge("poj-3648", "100000000 0\n0 0").unwrap_err();
    assert_eq!(unprinted.message, "too many values to print: the limit is 20 million");
}

#[test]
fn harmless_habits_are_accepted() {
    assert_eq!(judge("boj-11281", "1 1\r\n−1\u{3000}−1\r\n\x1a").unwrap(), "1\n0\n");
    assert_eq!(judge("cses-1684", "2 2\n− 1 −1\n+2\t+ 2").unwrap(), "- +\n");
    assert_eq!(judge("poj-3648", "1 0 0 0").unwrap(), "\n");
    assert_eq!(judge("boj-1739", "0").unwrap(), "");
}
