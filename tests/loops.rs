//! `let`, loops and ranges, against the same constraints written out.

mod common;

use common::{assert_has, meaning, pick, solver, texts};
use fastrand::Rng;
use twosat::{ErrorKind, Solver};

/// The lines of its WCNF, each with its words sorted: the order within a clause means nothing.
fn clauses(solver: &Solver) -> Vec<Vec<String>> {
    let mut out = Vec::new();
    solver.write_wcnf(&mut out).unwrap();
    let sorted = |line: &str| {
        let mut words = common::strings(line.split(' '));
        words[1..].sort();
        words
    };
    String::from_utf8(out).unwrap().lines().map(sorted).collect()
}

#[track_caller]
fn assert_expands(text: &str, written_out: &str) {
    let (expanded, plain) = (solver(text), solver(written_out));
    assert_eq!(clauses(&expanded), clauses(&plain), "{text}");
    assert_eq!(expanded.constraints().count(), plain.constraints().count(), "{text}");
}

/// An expression in `i` and `j`, and what it computes.
type Term = (String, Box<dyn Fn(i64, i64) -> i64>);

fn term(rng: &mut Rng, depth: usize) -> Term {
    let k = rng.i64(1..5);
    if depth == 0 {
        return match rng.u8(..4) {
            0 => ("i".into(), Box::new(|i, _| i)),
            1 => ("j".into(), Box::new(|_, j| j)),
            2 => ("n".into(), Box::new(|_, _| 3)),
            _ => (k.to_string(), Box::new(move |_, _| k)),
        };
    }
    let ((a, f), (b, g)) = (term(rng, depth - 1), term(rng, depth - 1));
    let floor = |x: i64, y: i64| (x as f64 / y as f64).floor() as i64;
    match rng.u8(..7) {
        0 => (format!("({a} + {b} * {k})"), Box::new(move |i, j| f(i, j) + g(i, j) * k)),
        1 => (format!("({a}-{b}-{k})"), Box::new(move |i, j| f(i, j) - g(i, j) - k)),
        2 => (format!("(-{a} / {k})"), Box::new(move |i, j| floor(-f(i, j), k))),
        3 => (format!("({a} / -{k})"), Box::new(move |i, j| floor(f(i, j), -k))),
        4 => (format!("({a} % {k})"), Box::new(move |i, j| f(i, j) - k * floor(f(i, j), k))),
        5 => (format!("abs({a} - {b})"), Box::new(move |i, j| (f(i, j) - g(i, j)).abs())),
        _ => (a, f),
    }
}

fn condition(rng: &mut Rng) -> Term {
    let [(a, f), (b, g), (c, h)] = [(); 3].map(|()| term(rng, 1));
    let (text, holds): (String, fn(i64, i64, i64) -> bool) = match rng.u8(..4) {
        0 => (format!("{a} <= {b}"), |a, b, _| a <= b),
        1 => (format!("{a} < {b} or {b} = {c} and {a} != {c}"), |a, b, c| a < b || b == c && a != c),
        2 => (format!("not {a} > {b} and {b} >= {c}"), |a, b, c| a <= b && b >= c),
        _ => (format!("not ({a} == {b} or {c} < {a})"), |a, b, c| !(a == b || c < a)),
    };
    (text, Box::new(move |i, j| holds(f(i, j), g(i, j), h(i, j)).into()))
}

#[test]
fn a_rule_means_its_instances_written_out() {
    const BODIES: [&str; 7] = [
        "A -> B",
        "A != B",
        "A | !B, !A",
        "(A & B) | (!A & q)",
        "must atmost(1, A, !B, q)",
        "prefer A & B weight W",
        "same(A, !B, q)",
    ];
    for mut rng in (0..400).map(Rng::with_seed) {
        let ((a, f), (b, g), (test, holds)) = (term(&mut rng, 2), term(&mut rng, 1), condition(&mut rng));
        let (low, high, body) = (rng.i64(-2..2), rng.i64(-1..4), pick(&mut rng, &BODIES));
        let fill = |a: &str, b: &str, weight: &str| body.replace('A', a).replace('B', b).replace('W', weight);
        let rule = fill(&format!("p[{a}]"), &format!("p[{b}]"), "j - i + 2");
        let joint = pick(&mut rng, &[", ", ": for ", ":\n  for "]);
        let rule = format!("let n = 3\nfor i in {low}..{high}{joint}j in i-1..n where {test}: {rule}");
        let pairs = (low..=high).flat_map(|i| (i - 1..=3).map(move |j| (i, j))).filter(|&(i, j)| holds(i, j) == 1);
        let name = |index: i64| format!("\"p[{index}]\"");
        let lines = pairs.map(|(i, j)| fill(&name(f(i, j)), &name(g(i, j)), &(j - i + 2).to_string()) + "\n");
        assert_expands(&rule, &lines.collect::<String>());
    }
}

#[test]
fn each_form_means_what_it_says() {
    for (text, written_out) in [
        ("for a, b in {z, y, w} where a < b: a -> b", "z -> y, z -> w, y -> w"),
        ("for (a, _, c) in {(p, 1, 2),\n (q, 2, -3)}: a | c", "p | x2, q | !x3"),
        ("for g in {ann, bob} where g != ann: h[g, 1].up", "h[bob,1].up"),
        ("for i in 0..2 where i != 0 and 4 / i > 2: p[i]", "p[1]"),
        ("for i in 2..2, j in {i - 1, (i + 1) * 2}: p[j]", "p[1], p[6]"),
        ("let r = 1..2\nlet s = r\nFOR i IN s WHERE i > 1: p[i]", "p[2]"),
        ("let k = 1 // one at most\natmost(k, a, !f[i] for i in 1..2, b)", "atmost(1, a, !f[1], !f[2], b)"),
        ("atmost(1, f[i][j]\n  for i in 1..2, j in 1..i)", "atmost(1, f[1][1], f[2][1], f[2][2])"),
        ("atleast(2, !y1..!y3), exactly(1, 1..2)", "atleast(2, !y1, !y2, !y3), exactly(1, x1, x2)"),
        ("same(!p[i] for i in 1..3)", "same(!p[1], !p[2], !p[3])"),
        ("for i in {-1}: same(i, a, b)", "same(!x1, a, b)"),
        ("for g in {a}: g = (b & b)", "a <-> b"),
        ("for v in {a}: prefer v weight 2", "prefer a weight 2"),
        ("let w = 4\nlet n = 2\np[n] weight w", "p[2] weight 4"),
        ("north[\"Aunt May\"], north[\"ann\"]", "\"north[Aunt May]\", north[ann]"),
    ] {
        assert_expands(text, written_out);
    }
}

#[test]
fn the_new_words_stay_names() {
    assert_expands("for v in\nlet | where\nw[i]\na v[b + b]", "\"for\" | \"in\", \"let\" | \"where\", \"w[i]\", a | b");
}

#[test]
fn values_that_differ_name_variables_that_differ() {
    assert_eq!(solver("for g in {\"a,b\", \"a][b\"}: p[g]\n!p[a,b], !p[a][b]").forced().len(), 4);
}

#[test]
fn an_instance_is_cited_with_its_values() {
    let solver = solver("R: for i in 1..1, g in {\"Aunt May\"}:\n  p[i+1] -> g, atmost(1, c[g][j] for j in i..2), i");
    assert_eq!(texts(&solver), ["R: p[2] -> \"Aunt May\"", "R: atmost(1, c[\"Aunt May\"][j] for j in 1..2)", "R: x1"]);
}

#[test]
fn an_error_gives_its_place_and_the_values_and_adds_nothing() {
    for (text, place, message) in [
        ("for i in -1..1: p[6 / i]", (1, 21), "divides by zero, for i = 0"),
        ("for g in {1, \"a b\"}: p[g + 1]", (1, 26), "is a name, for g = \"a b\""),
        ("for i in 1..2: p[9223372036854775806 + i]", (1, 38), "for i = 2"),
        ("for i in 1..2:\n  p[1] | p[i] | r", (2, 3), "for i = 2"),
        ("for i in 1..2: a weight 1 - i", (1, 25), "cannot be negative, for i = 2"),
        ("for a in {p}, b in {q} where a < b: a", (1, 32), "have no order"),
        ("for i in 1..3 where i != m: p[i]", (1, 26), "gives `m` a value"),
        ("for i in 1..3 where 1 < i < 3: p[i]", (1, 27), "do not chain"),
        ("for i, i in 1..2: p[i]", (1, 8), "binds `i` already"),
        ("for i in 1..2:\n  p[i]\n  1 2", (3, 3), "indented like"),
        ("let n = 8\nlet h = n // 2", (2, 11), "does not divide"),
        ("p[n]\nlet n = 2", (2, 5), "an index of `p[n]`"),
        ("n\nlet n = 2", (2, 5), "a variable already"),
        ("let g = {(a, b), c}", (1, 18), "first row has 2"),
        ("m[1..2]", (1, 4), "expected `,` or `]`"),
        ("atmost(1, x1..y3)", (1, 11), "ends of a range"),
        ("Or(p[i] for i in 1..2)", (1, 9), "a loop starts its statement"),
    ] {
        let mut solver = Solver::new();
        let error = solver.add(text).expect_err(text);
        assert_has(error.message(), message);
        assert_eq!((error.position(), solver.constraints().count()), (Some(place), 0), "{text}");
    }
}

#[test]
fn what_is_past_the_limit_is_refused_before_it_starts() {
    for text in [
        "for i, j in 1..1000000, k in 1..2: p[i]",
        "for i in 1..1000000, j in i..1000000: p[i]",
        "for i in -9223372036854775807..9223372036854775807: p",
        "for i in 1..100000: atmost(1, p[j] for j in 1..100000)",
        "atmost(1, x1..x99999999)",
        "let r = 1..99999999",
    ] {
        assert_eq!(Solver::new().add(text).expect_err(text).kind(), ErrorKind::TooLarge, "{text}");
    }
}

#[test]
fn a_file_sees_only_its_own_lets() {
    let mut solver = solver("let n = 2");
    solver.add("p[n]").unwrap();
    solver.read("q[n]".as_bytes()).unwrap();
    assert_eq!(common::strings(solver.forced()), ["p[2]", "q[n]"]);
    assert!(solver.why("p[n]").is_ok());
}

#[test]
fn a_name_that_hides_a_bound_one_warns() {
    for text in ["for i in 1..2: x_i", "for i in 1..2: p[2i]"] {
        assert_has(solver(text).warnings()[0].message(), "the same for every `i`");
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_quoted_index_can_be_assumed() {
    let script = "for g in {\"Aunt May\"}: !north[g][-1]\n:assume north[\"Aunt May\"][-1]\n";
    assert_eq!(common::program::run(&["repl", "--json"], script).last()["status"], "unsat");
}

#[test]
fn an_answer_spells_a_text_index_as_it_is_typed() {
    for name in [r#"north["Aunt May"]"#, r#"seat["Lee, Bo",-2][ann].up"#, r#"p["a\"]\u{1b}"]"#] {
        assert_eq!(common::strings(solver(name).forced()), [name]);
    }
}

#[test]
fn any_name_with_brackets_is_spelled_so_that_it_reads_back() {
    const PARTS: [&str; 14] = ["[", "]", "][", ",", "\\\"", " ", "a", "-", "0", "1", ".", "é", "+", "\\\\"];
    for mut rng in (0..3000).map(Rng::with_seed) {
        let stem = pick(&mut rng, &["p", "v", "x1", "not", "must", "atmost", "same", "Or", "a.b", "a b", "for", ""]);
        let inside: String = (0..rng.usize(..5)).map(|_| pick(&mut rng, &PARTS)).collect();
        let quoted = format!("\"{stem}[{inside}]\"");
        let spelled = solver(&quoted).forced()[0].to_string();
        assert_eq!(meaning(&format!("{quoted}\n{spelled}")), [[spelled]], "{quoted}");
    }
}

#[test]
fn a_line_that_starts_with_an_indexed_letter_is_no_dimacs_and_no_or() {
    for stem in ["v", "V", "c", "p", "s", "h"] {
        for (text, written_out) in [
            ("let n = 3\n@[n+1]\n1 2\n@[n*2] -> a", "@[4]\n1 2\n@[6] -> a"),
            ("for i in 1..2: q[i]\n@[1+1]", "q[1], q[2], @[2]"),
            ("@[1+1]\n1 2", "@[2]\n1 2"),
            ("a\n(@[1+1])", "a, @[2]"),
        ] {
            assert_expands(&text.replace('@', stem), &written_out.replace('@', stem));
        }
    }
}

#[test]
fn a_vee_that_joined_two_lines_still_does_and_warns() {
    for (text, meant) in [("a\nv[2*3]", "a | x2 & x3"), ("a\nV[\"Aunt May\"]", "a | \"Aunt May\"")] {
        assert_eq!(meaning(text), meaning(meant));
        assert_has(solver(text).warnings()[0].message(), "joins this line to the one before");
    }
    assert!(solver("a\nv [b & c]").warnings().is_empty());
}

#[test]
fn a_long_loop_names_the_variables_that_its_lines_do() {
    let rule = "for i in -2..40, j in 0..99: atmost(1, g[i][j], g[i+1][j-1], g[i][j].up, g[j,i], h[i][j][i][2*j], h[1][j][i][2*j+1])";
    let line = |(i, j): (i32, i32)| {
        let names = [
            format!("g[{i}][{j}]"),
            format!("g[{}][{}]", i + 1, j - 1),
            format!("g[{i}][{j}].up"),
            format!("g[{j},{i}]"),
            format!("h[{i}][{j}][{i}][{}]", 2 * j),
            format!("h[1][{j}][{i}][{}]", 2 * j + 1),
        ];
        format!("atmost(1, \"{}\")\n", names.join("\", \""))
    };
    let lines: String = (-2..=40).flat_map(|i| (0..=99).map(move |j| (i, j))).map(line).collect();
    let [expanded, written] = [rule, &lines].map(|text| {
        let mut dimacs = Vec::new();
        solver(text).write_dimacs(&mut dimacs).unwrap();
        String::from_utf8(dimacs).unwrap()
    });
    assert!(expanded == written && expanded.lines().count() > 60_000);
}
