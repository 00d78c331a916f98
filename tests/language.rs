//! The input language: every spelling, what a statement means, and the messages for bad input.

mod common;

use common::{assert_has, meaning, pick, solver, strings, texts};
use fastrand::Rng;
use twosat::Solver;

const NOT: &[&str] = &["¬", "!", "~", "-", "not ", "NOT ", "\\neg ", "\\lnot "];

/// A binary operator: how tightly it binds, its values at 00, 01, 10 and 11, and its spellings.
type Operator = (u8, [u8; 4], &'static [&'static str]);
const IMPLIES: u8 = 2;
const OPERATORS: [Operator; 8] = [
    (5, [0, 0, 0, 1], &["∧", "&", "&&", "/\\", "*", "·", "and", "AND", "\\land", "\\wedge", "∙", "×", "\\text{ and }"]),
    (5, [1, 1, 1, 0], &["nand", "NAND"]),
    (4, [0, 1, 1, 0], &["⊕", "xor", "Xor", "\\oplus"]),
    (3, [0, 1, 1, 1], &["∨", "|", "||", "\\/", "+", "or", "OR", "\\lor", "\\vee", "v", "V", "˅"]),
    (3, [1, 0, 0, 0], &["nor"]),
    (IMPLIES, [1, 1, 0, 1], &["→", "⇒", "->", "=>", "implies", "\\to", "\\rightarrow", "\\Rightarrow", "\\implies"]),
    (1, [1, 0, 0, 1], &["↔", "⇔", "≡", "<->", "<=>", "=", "==", "===", "iff", "\\leftrightarrow", "\\iff"]),
    (1, [0, 1, 1, 0], &["!=", "≠", "!==", "<>"]),
];

/// The models, in a form that does not depend on the order of the variables.
#[track_caller]
fn assert_mean(pairs: &[(&str, &str)]) {
    for (written, meant) in pairs {
        assert_eq!(meaning(written), meaning(meant), "{written}");
    }
}

#[track_caller]
fn refusal(statements: &str) -> String {
    Solver::new().add(statements).expect_err(statements).to_string()
}

#[test]
fn every_operator_has_its_truth_table_in_every_spelling() {
    for (_, values, spellings) in OPERATORS {
        for spelling in spellings {
            let mut found = [0; 4];
            for model in solver(&format!("p {spelling} q")).models() {
                found[2 * usize::from(model.value("p").unwrap()) + usize::from(model.value("q").unwrap())] = 1;
            }
            assert_eq!(found, values, "{spelling}");
        }
    }
    for negation in NOT.iter().map(|not| format!("{not}p")).chain(strings(["p'", "\\overline{p}", "\\bar{p}"])) {
        assert_eq!(meaning(&negation), [["¬p"]], "{negation}");
    }
}

#[test]
fn a_number_line_is_one_clause() {
    for line in ["-4 7", "-4 +7", "-4 7 0", "-4\t7", "-4,7", "-4; 7", "−4 7", "‑4 7", "- 4 + 7", "-4 -4 7", "[-4, 7]"]
    {
        assert_mean(&[(line, "x4 -> x7")]);
    }
    assert_eq!(meaning("2147483647"), [["x2147483647"]]);
    for line in ["4 5 6", "4 5; -4 6", "4 -4 5"] {
        assert_has(&refusal(line), "beyond 2-SAT");
    }
}

#[test]
fn lists_hold_a_clause_each() {
    for lists in [
        "[[4, -5], [6]]",
        "[(4, -5), (6,)]",
        "[[4, -5, 0], [6, 0]];",
        "[\n  [4, -5],\n  [6],\n]",
        "clauses = [[4, -5], [6]]",
        "{{x4, ¬x5}, {x6}}",
        "{x4, ¬x5}, {x6}",
    ] {
        assert_mean(&[(lists, "x4 | !x5, x6")]);
        assert_eq!(texts(&solver(lists)).len(), 2);
    }
    assert!(!solver("[[4], []]").is_satisfiable());
}

#[test]
fn a_constraint_is_a_top_level_conjunct_with_its_text_comment_and_line() {
    let solver = solver("(p | q) & r xor s & false -> true\n\n(p+q)(q+r); p xor r,  // both\n,\nq # last");
    assert_eq!(texts(&solver), ["(p | q) & r xor s & false -> true", "p+q", "q+r", "p xor r", "q"]);
    let places: Vec<_> = solver.constraints().map(|it| (it.line, it.comment.unwrap_or_default())).collect();
    assert_eq!(places[2..], [(3, "both".into()), (3, "both".into()), (5, "last".into())]);
}

#[test]
fn names_are_told_apart_as_people_would() {
    assert_eq!(meaning("x5, \"x5\", x_5, x_{5}, x₅\n5"), [["x5"]]);
    assert_eq!(meaning("n\u{e9}e, ne\u{301}e"), [["née"]]);
    assert_eq!(
        meaning("Sun, !sun, 눈, m[1][2], \"a # b\", x05"),
        [["\"a # b\"", "Sun", "m[1][2]", "x05", "¬sun", "눈"]]
    );
    assert_mean(&[("v v w", "v | w"), ("\"or\" or nora", "nora | \"or\""), ("\\alpha \\lor \\beta", "α | β")]);
}

#[test]
fn statements_go_on_over_lines() {
    for lines in ["p |\nq", "(p\n| q)", "(\np | q\n)", "p\n∨ q", "p # why\n\n  or q", "p\nv q", "p |\n# note\nq"] {
        assert_mean(&[(lines, "p | q")]);
    }
    assert_mean(&[("p\n-q", "p & !q"), ("4\n+5 -6", "x4 & (x5 | !x6)"), ("(p | q)\n∧ (r | s)", "p | q, r | s")]);
}

#[test]
fn markup_and_titles_are_skipped() {
    for marked in [
        "$(p \\lor q) \\land r$",
        "$$\\left(p \\vee q\\right)\\,\\wedge\\quad r$$",
        "\\((p \\lor q) \\land r.\\)",
        "\\begin{equation*}\n(p \\lor q) \\land r\n\\end{equation*}",
        "\\begin{align}\nf &= (p \\lor q) \\\\\n  &\\land r\n\\end{align}",
        "(p | q) \\\n  & r",
        "`(p | q) & r`",
        "```text\np | q\nr\n```",
        "f = (p | q) & r",
        "F(p, q, r) = (p + q).(r)",
        "φ = [p ∨ q] ∧ {r}",
        "rules := r & (p | q)",
    ] {
        assert_mean(&[(marked, "p | q, r")]);
    }
    assert_mean(&[("f = p", "f <-> p"), ("s = {{p}}", "s <-> p")]);
}

#[test]
fn values_go_to_what_stands_before_them() {
    assert_mean(&[
        ("p=1 or q=0", "p | !q"),
        ("p != 1", "!p"),
        ("(p & q) == 0", "!p | !q"),
        ("p=0 and q=0", "!p, !q"),
        ("p -> q=0", "!p | !q"),
        ("p AND q=0", "!p | !q"),
        ("p or !q = 0", "!p, q"),
        ("p xor q = 0", "p <-> q"),
        ("p == True and q == False", "p, !q"),
        ("p = false || q", "!p | q"),
        ("p -> q = false", "p, !q"),
    ]);
    let warnings = Solver::new().read("p & 1".as_bytes()).unwrap();
    assert_eq!(warnings, ["`1` is read as the variable x1"]);
}

#[test]
fn a_caret_is_and_only_beside_a_vee() {
    assert_mean(&[("(p v q) ^ r", "p | q, r"), ("r ^ (p ∨ q)", "p | q, r")]);
    for ambiguous in ["p ^ q", "(p | q) ^ r", "v ^ q", "p v q\nr ^ s"] {
        assert_has(&refusal(ambiguous), "`&` or `xor`");
    }
}

fn names(stem: &str, count: usize, between: &str) -> String {
    strings((0..count).map(|index| format!("{stem}{index}"))).join(between)
}

#[test]
fn counts_work_wherever_two_sat_can_say_them() {
    assert_mean(&[
        ("exactly(1, p, !q)", "p <-> q"),
        ("atleast(2, p, q, r)", "p | q, p | r, q | r"),
        ("atmost(0, p, q)", "!p, !q"),
        ("atmost(1, p, p, q)", "!p, q | !q"),
        ("r -> atmost(0, p, q)", "r -> !p, r -> !q"),
    ]);
    let list = names("p", 40, ", ");
    for (count, models) in [("atmost(1", 41), ("atleast(39", 41), ("exactly(40", 1), ("atleast(41", 0)] {
        assert_eq!(solver(&format!("{count}, {list})")).count().to_u128(), Some(models), "{count}");
    }
    for count in ["atmost(2", "atleast(1", "exactly(1"] {
        assert_has(&refusal(&format!("{count}, {list})")), "beyond 2-SAT");
    }
    let mut dimacs = Vec::new();
    solver(&format!("atmost(1, {})", names("p", 1000, ","))).write_dimacs(&mut dimacs).unwrap();
    assert!(String::from_utf8(dimacs).unwrap().lines().filter(|line| line.ends_with(" 0")).count() < 4000);
}

#[test]
fn meaning_is_exact_up_to_sixteen_variables_and_distributed_beyond() {
    // Distribution alone leaves clauses of three literals here.
    let disguised = |count| format!("!!((p | q | r) & (p | q | !r) & {})", names("s", count, " & "));
    assert_eq!(solver(&disguised(13)).count().to_u128(), Some(6));
    let either_row = format!("({}) | ({})", names("p", 12, " & "), names("q", 12, " & "));
    assert_eq!(solver(&either_row).count().to_u128(), Some((1 << 13) - 1));
    assert_eq!(solver(&format!("p -> !({})", names("q", 30, " | "))).count().to_u128(), Some((1 << 30) + 1));
    assert_eq!(solver(&format!("{} | !p3", names("p", 30, " | "))).count().to_u128(), Some(1 << 30));
    assert_has(&refusal(&names("p", 6000, " | ")), "6000 literals, which is beyond 2-SAT");
}

/// A formula over `x1` to `x5`: its text, how tightly its top binds, and a bit for each assignment.
fn random_formula(rng: &mut Rng, depth: u8) -> (String, u8, u32) {
    let bracketed = |rng: &mut Rng, (text, strength, _): &(String, u8, u32), least: u8| {
        let (open, close) = pick(rng, &[("(", ")"), ("[ ", " ]"), ("{", "}"), ("\\left(", "\\right)")]);
        if *strength < least || rng.u8(..8) == 0 { format!("{open}{text}{close}") } else { text.clone() }
    };
    match rng.u8(..if depth == 0 { 1 } else { 8 }) {
        0 if rng.u8(..24) == 0 => ("⊤".into(), 9, u32::MAX),
        0 if rng.u8(..24) == 0 => ("⊥".into(), 9, 0),
        0 => {
            let var = rng.u32(..5);
            let rows = (0..32).filter(|row| row >> var & 1 == 1).map(|row| 1 << row).sum();
            (pick(rng, &["xK", "x_K", "x_{K}", "\"xK\""]).replace('K', &(var + 1).to_string()), 9, rows)
        }
        1 => {
            let inner = random_formula(rng, depth - 1);
            let text = bracketed(rng, &inner, 9);
            (if rng.bool() { format!("{text}'") } else { format!("{}{text}", pick(rng, NOT)) }, 9, !inner.2)
        }
        2 | 3 => random_call(rng, depth - 1),
        _ => {
            let (strength, values, spellings) = pick(rng, &OPERATORS);
            let (left, right) = (random_formula(rng, depth - 1), random_formula(rng, depth - 1));
            let value = |row: u32| u32::from(values[(2 * (left.2 >> row & 1) + (right.2 >> row & 1)) as usize]);
            let text = [
                bracketed(rng, &left, strength + u8::from(strength == IMPLIES)),
                format!("{}{}", pick(rng, spellings), pick(rng, &["", "", "\n"])),
                bracketed(rng, &right, strength + u8::from(strength != IMPLIES)),
            ];
            (text.join(" "), strength, (0..32).map(|row| value(row) << row).sum())
        }
    }
}

/// The same for a function of any number of arguments.
fn random_call(rng: &mut Rng, depth: u8) -> (String, u8, u32) {
    let name = pick(rng, &["And", "Or", "Xor", "Nand", "Nor", "Implies", "Equivalent", "same"]);
    let count = match name {
        "Implies" => 2,
        "same" => rng.usize(2..5),
        _ => rng.usize(..4),
    };
    let arguments: Vec<_> = (0..count).map(|_| random_formula(rng, depth)).collect();
    let holds = |row: &u32| {
        let values: Vec<bool> = arguments.iter().map(|argument| argument.2 >> row & 1 == 1).collect();
        let ones = values.iter().filter(|&&value| value).count();
        match name {
            "And" => ones == count,
            "Or" => ones > 0,
            "Xor" => ones % 2 == 1,
            "Nand" => ones < count,
            "Nor" => ones == 0,
            "Implies" => values != [true, false],
            _ => ones == 0 || ones == count,
        }
    };
    let rows = (0..32).filter(holds).map(|row| 1 << row).sum();
    // Right after `same` or `Equivalent`, a square bracket may be an index.
    let square = if count > 1 { (" [", "]") } else { ("(", ")") };
    let (open, close) = pick(rng, &[("(", ")"), ("([", "])"), square]);
    let list = strings(arguments.iter().map(|argument| &argument.0)).join(pick(rng, &[", ", ",\n  "]));
    (format!("{name}{open}{list}{close}"), 9, rows)
}

/// A set of models is that of a 2-CNF exactly if it holds the majority of any three.
fn is_two_cnf(rows: u32) -> bool {
    let models: Vec<u32> = (0..32).filter(|row| rows >> row & 1 == 1).collect();
    let each = || models.iter();
    each().all(|a| each().all(|b| each().all(|c| rows >> (a & b | a & c | b & c) & 1 == 1)))
}

#[test]
fn random_formulas_are_accepted_exactly_when_they_mean_a_two_cnf() {
    let mut refused = 0;
    for seed in 0..1500 {
        let (text, _, rows) = random_formula(&mut Rng::with_seed(seed), 3);
        let mut solver = solver("1 -1\n2 -2\n3 -3\n4 -4\n5 -5");
        // The double negation makes one constraint of it, since each is judged by itself.
        match solver.add(&format!("!!({text})")) {
            Ok(_) => {
                let row = |model: twosat::Model<'_>| -> u32 {
                    (0..5).filter(|var| model.value(var + 1) == Some(true)).map(|var| 1 << var).sum()
                };
                assert_eq!(solver.models().map(|model| 1 << row(model)).sum::<u32>(), rows, "{text}");
            }
            Err(error) => {
                assert!(!is_two_cnf(rows) && error.message().ends_with("beyond 2-SAT"), "{text}: {error}");
                refused += 1;
            }
        }
    }
    assert!((100..1000).contains(&refused), "{refused} were refused");
}

#[test]
fn messages_for_bad_input() {
    #[rustfmt::skip]
    let inputs = [
        "p | q | r", "p -> q -> r", "4 5 6", "4 5 0 6 7 0", "0 4", "4 2147483648", "4 5.5", "p ^ q", "p q", "p &",
        "& p", "p | | q", "(p | q & (r | s)", "p &\n(q |\nr", "p | q)", "(p | q]", "(p, q)", "\"p | q", "\"\"", "2nd | p",
        "p <- q", "p > q", "p >> q", "\\lnto p", "if p then q", "well-known", "'p' | q", "(p + q)r", "or(p)",
        "p | q -- why", "R1:", "must:", "S = (p | q) & (r | s)", "p != q && r != s", "atmots(1, p, q)", "atmost(p, q)",
        "atmost(1, p & q)", "p\u{304} | q", "\u{1b}[1mp", "p \u{7} q", "p | \u{fffd}", ":load other",
    ];
    insta::assert_snapshot!(inputs.map(refusal).join("\n\n"));
}

fn count(text: &str) -> u128 {
    let mut solver = Solver::new();
    solver.read(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert!(solver.warnings().is_empty(), "{text}\n{:?}", solver.warnings());
    solver.count().to_u128().unwrap()
}

#[test]
fn a_comparison_holds_for_the_values_that_it_says() {
    type Meaning = fn(i64, i64) -> bool;
    let cases: &[(&str, Meaning)] = &[
        ("A < B", |a, b| a < b),
        ("A ≥ B + 1", |a, b| a > b),
        ("A \\leq 2", |a, _| a <= 2),
        ("A<-1", |a, _| a < -1),
        ("A != 2", |a, _| a != 2),
        ("A = 2", |a, _| a == 2),
        ("A - B >= 1", |a, b| a - b >= 1),
        ("A -1 >= 0", |a, _| a >= 1),
        ("A -1 = B", |a, b| a - 1 == b),
        ("A + B <= 4", |a, b| a + b <= 4),
        ("3 <= 2*A + B <= 7", |a, b| (3..=7).contains(&(2 * a + b))),
        ("-(A - 1) > B", |a, b| 1 - a > b),
        ("!(A < B)", |a, b| a >= b),
        ("A > 0 -> B = 3", |a, b| a <= 0 || b == 3),
        ("A = 4/2 |  # either\n B = 7 % 4 # or", |a, b| a == 2 || b == 3),
        ("A <=\n B -\n 2", |a, b| a <= b - 2),
        ("(A\n + B <= 1)", |a, b| a + b <= 1),
        ("A <= 0\n | B >= 3", |a, b| a <= 0 || b >= 3),
        ("C1: must A > B", |a, b| a > b),
        ("must: A = B", |a, b| a == b),
        ("A > 0, B > 1 weight 3", |a, b| a > 0 && b > 1),
        ("prefer -A < 0 weight 2", |_, _| true),
        ("for i in 1..2: A != i", |a, _| a != 1 && a != 2),
        ("same(A > 0, B > 1)", |a, b| (a > 0) == (b > 1)),
    ];
    #[rustfmt::skip]
    let names = [
        ["a", "b"], ["c", "d"], ["p", "e"], ["v", "w"], ["w", "v"], ["h", "n"], ["e", "s"], ["x", "in"], ["x_{1}", "x2"],
        ["v[1]", "v[2]"], ["\"my talk\"", "ui.size"], ["count", "weight"],
    ];
    for [a, b] in names {
        for (rule, holds) in cases {
            let rule = rule.replace('A', a).replace('B', b);
            let wanted = (-2..=3).flat_map(|a| [0, 1, 3, 4].into_iter().filter(move |&b| holds(a, b))).count() as u128;
            for between in ["", "true\n"] {
                let text = format!("{a} in -2..3\n{b} in\n {{4, 0, # low\n 1, 3}}\n{between}{rule}\n");
                assert_eq!(count(&text), wanted, "{text}");
            }
        }
    }
}

#[test]
fn declarations_take_lists_ranges_and_loops() {
    for (text, models) in [
        ("a, b ∈ {mon, \"late tue\", wed}\na < b\nb != \"late tue\"", 2),
        ("D: a, b in {mon, tue, wed};\na + 2 <= b", 1),
        ("let n = 3\nlet days = {mon, tue}\na in 0..n - 1\nb in days", 6),
        ("for i in 1..3: s[i] in 1..i + 1\nfor i in 1..2: s[i] < s[i+1]", 4),
        ("for t in {a, b}: t in 1..3\nfor t in {a, b}: t != 2", 4),
        ("side in {left, right}\nother in {left, right}\nside != other", 2),
        ("a in 1..3\na > 9", 0),
        ("c in 1..3\nc >= 2", 2),
    ] {
        assert_eq!(count(text), models, "{text}");
    }
}

#[test]
fn a_bad_declaration_or_comparison_is_refused_with_its_cause() {
    for (text, cause) in [
        ("a in 1..2", "`a` is declared already"),
        ("p\np in 1..2", "a true/false variable already"),
        ("let n = 2\nn in 1..2", "`n` is the name of a `let`"),
        ("let a = 2", "a variable already"),
        ("z in [1, 2]", "a range or a list"),
        ("a = true", "a word of logic is no value"),
        ("z in 3..1", "no values"),
        ("z in 0..1000000", "the limit is 1 million"),
        ("z in {1, one}", "mix numbers and names"),
        ("z in {y, y}", "twice"),
        ("must z in 1..2", "with no priority"),
        ("p -> a in 1..2", "a statement of its own"),
        ("a | p", "`a` has values"),
        ("day = thu", "no value of `day`"),
        ("day = 1", "compare with no number"),
        ("day < a", "different values"),
        ("a < z", "`z` is not declared"),
        ("a * b < 3", "only by a number"),
        ("a / 2 < b", "cannot be divided"),
        ("a + b < x1", "three or more variables"),
        ("1 -2", "`x1` has values"),
        ("p | 1", "`x1` has values"),
        ("[[1, 2]]", "`x1` has values"),
        (":declare x1", "`x1` has values"),
        (":declare a", "has values"),
    ] {
        assert_has(&refusal(&format!("a, b, x1 in 1..3\nday in {{mon, tue}}\n{text}")), cause);
    }
    assert_has(&refusal("must z in 1..2"), "with no priority");
}

#[test]
fn no_way_in_makes_a_truth_value_of_an_ordered_variable() {
    let mut solver = solver("x1, a, c in 1..3");
    assert!(solver.add_clause(1, -2).is_err());
    assert!(solver.add_clause("a", "p").is_err());
    for file in ["p cnf 2 1\n1 -2 0\n", "p cnf 1 0\n", "1 -2\n", "c twosat names, format 1\nc var 1 a\np cnf 1 0\n"] {
        assert_has(&solver.read(file.as_bytes()).expect_err(file).to_string(), "has values");
    }
    assert_eq!(solver.count().to_u128(), Some(27));
    solver.add("2 3\nc a remark\nc >= 2").unwrap();
    assert_eq!(solver.count().to_u128(), Some(3 * 18));
}

#[test]
fn a_hundred_thousand_values_are_within_the_limits() {
    let mut solver = solver("a, b, c in 1..100000\na + 5 <= b\n!(b >= c | a > c)\nb = c - 1\nrain -> a != 1");
    assert!(solver.is_satisfiable());
    assert_has(&solver.add("a != b").unwrap_err().to_string(), "graph colouring");
    solver.add("a >= 99995").unwrap();
    assert!(!solver.is_satisfiable());
}

#[cfg(feature = "cli")]
#[test]
fn an_ordered_variable_may_have_the_name_of_a_command() {
    let script = "count in 1..4\nlist in {1, 2, 3}\ncount < list\nlist - 1 >= 2\ncount\n";
    let run = common::program::Home::new().run(&["repl", "--json"], script);
    assert_eq!((run.code, run.last()["count"].to_string().trim_matches('"')), (0, "2"), "{run:?}");
}
