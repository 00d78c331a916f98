//! The shared options, on either side of the command and beside one another.

use super::*;

#[test]
fn every_shared_option_counts_on_either_side_of_the_command() {
    let bugs = &b"2\n3 3\n1 2\n2 3\n3 1\n2 1\n1 2\n"[..];
    for (option, command, input) in [
        ("-e p", "solve", &b""[..]),
        ("--assume p", "forced", b"p -> q\n"),
        ("--json", "solve", b"p\n"),
        ("--json", "man", b""),
        ("--json", "completions bash", b""),
        ("--ascii", "forced", b"!p\n"),
        ("--ascii", "trace --json", b"!p\n"),
        ("--time-limit 0", "models", b"p | q\n"),
        ("--format text", "count --json", b"2 1\n1 2\n"),
        ("--encoding koi8-r", "solve", b"\xe9\n"),
        ("--encoding koi8-r", "repl", b"\xe9\n"),
        ("--problem boj-7535", "count --case 2", bugs),
        ("--problem boj-7535", "judge", bugs),
        ("--case 2", "solve --problem boj-7535", bugs),
    ] {
        let [without, before, after] = [command.into(), format!("{option} {command}"), format!("{command} {option}")]
            .map(|line: String| run(&words(&line), input));
        assert!(before == after && after.out != without.out && after.code != 2, "{option} {command}: {after:?}");
    }
    assert_eq!(run(&words("-e p -e q solve -e r"), "").out, "s SATISFIABLE\nv p q r 0\n");
    assert_eq!(run(&words("--assume a solve --assume !b -e a->b"), "").code, 20);
    assert_eq!(run(&words("-e a repl -e !a --json"), ":model\n").last()["status"], "unsat");
    assert_eq!(run(&words("--json --format text solve --json --format text"), "p\n").code, 10);
}

#[test]
fn an_option_with_no_effect_draws_a_warning_and_changes_nothing() {
    let compare = |line: &str, without: &str| {
        let [with, without] = [line, without].map(|line| run(&words(line), "1 1\n1 1\n"));
        assert_eq!((with.code, &with.out), (without.code, &without.out), "{line}");
        assert!(with.err.contains("warning: ") && !without.err.contains("warning: "), "{line}: {}", with.err);
        assert_eq!(run(&words(&format!("--strict {line}")), "1 1\n1 1\n").code, 1, "{line}");
    };
    for command in ["examples", "examples party", "completions bash", "man", "judge"] {
        for option in ["--assume 1", "--format text", "-e p", "--encoding utf-8", "--time-limit 1"] {
            compare(&format!("{option} {command}"), command);
            compare(&format!("{command} {option}"), command);
        }
    }
    for (before, command, after) in [
        ("--time-limit 0 ", "count --time-limit 2", ""),
        ("--format text ", "solve --format counted", ""),
        ("--encoding utf-8 ", "count --encoding koi8-r", ""),
        ("--problem boj-11280 ", "judge --problem boj-11281", ""),
        ("", "judge boj-11281", " --problem boj-11280"),
        ("", "judge boj-11281", " --format text"),
        ("", "solve --problem boj-11281", " --format text"),
        ("", "solve -e p", " --encoding koi8-r"),
        ("", "solve --first -e p|q", " --algorithm tarjan"),
        ("", "export --to dot", " --ascii"),
        ("", "repl", " --format dimacs"),
        ("", "repl", " --problem boj-11281"),
    ] {
        compare(&format!("{before}{command}{after}"), command);
    }
    assert_eq!(run(&["repl"], "p | q\n:solve --first tarjan\n"), run(&["repl"], "p | q\n:solve --first\n"));
    assert!(!run(&["judge", "--help"], "").out.contains("--assume"));
}

#[test]
fn options_that_cannot_be_followed_are_bad_usage() {
    for line in ["judge boj-11281 --assume 1", "judge --problem boj-11281 --case 1", "solve --case 1", "--watch solve"]
    {
        let refused = run(&words(line), "1 1\n1 1\n");
        assert_eq!((refused.code, refused.out.as_str()), (2, ""), "{line}");
    }
}

#[test]
fn options_that_agree_are_taken() {
    for line in ["judge boj-11281 --problem boj-11281", "judge boj-11281 --encoding utf-8 --ascii --time-limit 5"] {
        assert_eq!(run(&words(line), "1 1\n1 1\n").out, "1\n1\n", "{line}");
    }
    assert_eq!(run(&["judge", "boj-11281", "-e", "1 1", "-e", "1 1"], "").out, "1\n1\n");
    assert_eq!(run(&words("repl --format text"), "p\n").code, 0);
    for algorithm in ["marking", "closure"] {
        let first = run(&["solve", "--first", "--algorithm", algorithm], SATISFIABLE);
        assert_eq!(first, run(&["solve", "--first"], SATISFIABLE));
    }
}
