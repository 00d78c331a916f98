//! Statements that may have been meant otherwise get a warning, and plain ones get none.

mod common;

#[cfg(feature = "cli")]
use common::program::Home;
use common::{assert_has, pick, solver, strings};
use fastrand::Rng;
use twosat::Solver;

/// Each warning's message and help.
#[track_caller]
fn warnings(text: &str) -> Vec<String> {
    let mut solver = Solver::new();
    solver.read(text.as_bytes()).expect(text);
    solver.warnings().iter().map(|warning| format!("{}; {}", warning.message(), warning.help().unwrap_or(""))).collect()
}

/// Each text gets one warning, which has these words.
#[track_caller]
fn assert_warned(cases: &[(&str, &str)]) {
    let is_wrong = |(text, words): &&(&str, &str)| !matches!(&warnings(text)[..], [one] if one.contains(words));
    let wrong: Vec<_> = cases.iter().filter(is_wrong).map(|(text, _)| (text, warnings(text))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn assert_quiet(texts: &[&str]) {
    let warned: Vec<_> = texts.iter().map(|text| (text, warnings(text))).filter(|(_, all)| !all.is_empty()).collect();
    assert!(warned.is_empty(), "{warned:#?}");
}

#[test]
fn a_name_before_a_formula_is_a_variable() {
    assert_warned(&[
        ("KB = (p ∨ q) ∧ ¬p ∧ ¬q", "`KB :=`"),
        ("G = p ∧ ¬p", "`G :=`"),
        ("F = x1 ∧ (¬x1 ∨ x2) ∧ ¬x2", "`F :=`"),
        ("F = ¬(p ∨ ¬p)", "`F :=`"),
        ("rules = (a or b) and not a and not b", "`rules :=`"),
        ("A = (p → q) ↔ (¬q → ¬p)", "`A :=`"),
        ("\\varphi \\equiv p \\land \\neg p", ":="),
        ("E == (p && !p)", "`E :=`"),
        ("KB = p, p -> q", "`KB :=`"),
        ("ψ₁ = ¬p", "`ψ₁ :=`"),
        ("S = {p}", "`S :=`"),
        ("q, H = p & !p", "`H :=`"),
    ]);
    assert_quiet(&[
        "rain = wet",
        "f = !g",
        "phi = psi",
        "KB = 1",
        "KB = true",
        "KB := p & !p",
        "KB <-> p & !p",
        "f = (p | q) & !p",
        "ida = (!ida & !jon)",
        "alarm | b\nalarm = (p & !p)",
        "F(x, y) = x & !y",
        "a = true and b = false",
    ]);
}

#[test]
fn a_formula_and_a_variable_of_one_name_are_unrelated() {
    assert_warned(&[
        ("KB := p | q\n!KB", "not as the formula"),
        ("φ = (p ∨ q)\nφ → r", "not as the formula"),
        ("f | e\nf = (!e)", "`f <->`"),
        ("c | d\nc := a & b", "`c <->`"),
    ]);
    assert_quiet(&["f = (a | b)\nf = (c | d)", "F = (A | B) & (E | F)\n!F"]);
}

#[test]
fn comparisons_and_arrows_bind_loosely() {
    assert_warned(&[
        ("a == b && a != b", "`(a == b) && (a != b)`"),
        ("a==b and a!=b", "`(a==b) and (a!=b)`"),
        ("a = b ∧ a ≠ b", "`(a = b) ∧ (a ≠ b)`"),
        ("a == b && a", "`(a == b) && a`"),
        ("a && a != b", "`a && (a != b)`"),
        ("a || b == 0", "`a || (b == 0)`"),
        ("a && b == false", "`a && (b == false)`"),
        ("c & (a == b || a != b)", "`(a == b) || (a != b)`"),
        ("a == b &&  # same\n a != b", "`(a == b) && (a != b)`"),
        ("a -> b & b -> a", "`(a -> b) & (b -> a)`"),
        ("p ↔ q ∧ p ↔ ¬q", "`(p ↔ q) ∧ (p ↔ ¬q)`"),
    ]);
    assert_quiet(&[
        "(a == b) && (a != b)",
        "a == (b && a)",
        "x1 = 1 && x2 = 0",
        "a == 1 || b == 0",
        "a AND b = 0",
        "a && b == 1",
        "a == True and b == False",
        "p ∧ q = q ∧ p",
        "a | (a & b) = a",
        "ida <-> !ida & !jon",
        "!a == b",
        "a -> b & c",
        "a = 1 -> b = 0",
        "p → q ↔ ¬q → ¬p",
        "a = 0 <-> b = 1",
        "(a | b) = 0",
        "!(a & b) = !a | !b",
    ]);
}

#[test]
fn operators_do_not_chain() {
    assert_warned(&[
        ("x1 = x2 = 0", "`x1 = 0, x2 = 0`"),
        ("a == b == 1", "`a = 1, b = 1`"),
        ("a = b = False", "`a = False, b = False`"),
        ("a = 1 = b", "`a = 1, b = 1`"),
        ("a != b != a", "`a != b, b != a`"),
        ("a <-> b <-> a", "`a <-> b, b <-> a`"),
        ("x → y → ¬x", "`x → y, y → ¬x`"),
        ("c & (a = b = 0)", "`(a = 0) & (b = 0)`"),
        ("a nor b nor c", "`!(a | b | c)`"),
    ]);
    assert_quiet(&["a = (b = 0)", "(a = b) = 0", "p -> (q -> p)", "p <-> q = 1", "a = 0 != b = 1", "a -> a -> a"]);
}

fn models(text: &str) -> Vec<Vec<String>> {
    let mut all: Vec<_> =
        solver(&format!("a | !a, b | !b\n{text}")).models().map(|it| strings(it.literals())).collect();
    all.sort();
    all
}

#[test]
fn both_readings_are_as_the_warning_says() {
    let (mut rng, mut warned) = (Rng::with_seed(1), 0);
    for _ in 0..600 {
        let mut text = String::from(pick(&mut rng, &["a", "!a", "(a | b)"]));
        for _ in 0..rng.usize(2..5) {
            let operator = pick(&mut rng, &["==", "!=", "=", "&&", "||", "->", "<->", "nor"]);
            let values = if operator.ends_with('=') { 6 } else { 4 };
            text += &format!(" {operator} {}", pick(&mut rng, &["a", "b", "!b", "(a & b)", "0", "1"][..values]));
        }
        let row = text.as_str();
        for warning in warnings(&text).iter().filter(|warning| warning.contains("so this is read as")) {
            let cited: Vec<&str> = warning.split('`').skip(1).step_by(2).collect();
            let [.., read, meant] = cited[..] else { panic!("{warning}") };
            let bare = |text: &str| text.replace(['(', ')'], "");
            // The warning may be about a part of the row.
            if bare(read) == bare(row) {
                assert_eq!(models(read), models(row), "{row}: {warning}");
                assert_ne!(models(meant), models(row), "{row}: {warning}");
                warned += 1;
            }
        }
    }
    assert!(warned > 60, "{warned}");
}

#[test]
fn letters_and_words_are_no_truth_values() {
    assert_warned(&[
        ("a = T, a = F", "`true`"),
        ("rain == F", "`false`"),
        ("S = T, S = F", "`true`"),
        ("p ∧ F", "`false`"),
        ("T → p", "`true`"),
        ("rain <-> T", "`true`"),
        ("light = OFF", "`false`"),
        ("a != yes", "`true`"),
        ("a = t\na = f", "`false`"),
    ]);
    assert_quiet(&[
        "S = T",
        "E | G\nA = F",
        "T | B\nA = T",
        "A | F",
        "a = \"T\"",
        "x = y",
        "a = f",
        "on -> light",
        "yes | no",
    ]);
}

#[test]
fn quotes_make_any_text_a_name() {
    assert_warned(&[
        (r#"[["~a", "b"]]"#, "`¬a`"),
        (r#"[["1", "1"], ["-1", "-1"]]"#, "`¬x1`"),
        (r#"[["-rain", "wet"]]"#, "`¬rain`"),
        (r#""!a" | b"#, "`¬a`"),
        (r#""not x2" | b"#, "`¬x2`"),
        ("rain\n\"-rain\" | b", "`¬rain`"),
        ("\"not Ann comes\" | b\nc\n\"Ann comes\"", "`¬\"Ann comes\"`"),
        ("\"a'\" | b\na", "`¬a`"),
        ("x1\n\"1\" | b", "`x1`"),
        (r#""a | !b""#, "a formula"),
        ("\"rain -> wet\"\nrain\n!wet", "`rain -> wet`"),
    ]);
    assert_quiet(&[
        r#""-g" -> "-O0""#,
        r#""--verbose" | "~/.config""#,
        r#""!important" | "not sure""#,
        r#""R&D" | "C++""#,
        r#""1" | "2""#,
        r#""salt and pepper" -> salt & pepper"#,
        r#""Tom & Jerry" | "Paris -> Rome""#,
    ]);
}

#[test]
fn a_v_needs_its_spaces() {
    assert_warned(&[
        ("{¬pvq}, {p}, {¬q}", "`p v q`"),
        ("AvB", "`A v B`"),
        ("x1vx2", "`x1 v x2`"),
        ("PVQVR", "`P v Q v R`"),
        ("mvk\n!m\n!k", "`m v k`"),
        ("!rain, !snow\nrainvsnow", "`rain v snow`"),
    ]);
    assert_quiet(&[
        "have | give",
        "eve | e",
        "ivy | i, y",
        "svg | dvd, d",
        "Eva | PvP",
        "avx2 -> avx",
        "ipv4 | v1",
        "p v q",
    ]);
}

#[test]
fn a_letter_with_a_bar_is_another_variable() {
    assert_warned(&[
        ("(ā ∨ b) ∧ a ∧ ¬b", "`¬a`"),
        ("Ā | b\nc\nA", "`¬A`"),
        ("y1\nȳ1 | b", "`¬y1`"),
        ("aʼ | a", "prime"),
    ]);
    assert_quiet(&["māori | maori", "ō | ū", "é | e", "kō | ko"]);
}

#[test]
fn a_turnstile_is_or_not() {
    assert_warned(&[
        ("p -> q, p |- q", "`:why q`"),
        ("p->q,p|-q", "`:why q`"),
        ("p → q, ¬q |-- ¬p", "`:why ¬p`"),
        ("~p & q|-q", "`:why q`"),
        ("p -> q\np\n|- q", "`:why q`"),
    ]);
    assert_quiet(&[
        "a|-b",
        "a |-b",
        "!a|-b",
        "a | - b",
        "(1|-2)&(-1|2)",
        "-a|-b, a->b",
        "- a |- b",
        "a|~b, ~a|~c",
        "a|b, a|-c",
    ]);
}

#[cfg(feature = "cli")]
#[test]
fn a_refused_turnstile_points_to_why() {
    for text in ["p -> q, p ⊢ q | r", "p ⊨ q | r  # so", "p |= q | r", "|= q | r", "p,\nq ||= q | r"] {
        Home::new().run(&["solve", "-e", text], "").assert_refused("`:why q | r`");
    }
}

#[test]
fn a_statement_may_have_several_warnings_and_a_file_has_few_of_a_kind() {
    assert_eq!(warnings("pvq | \"~a\", b = T").len(), 3);
    let mut text: String = (0..100).map(|index| format!("a{index} = b{index} = 0\n")).collect();
    text += "p |- q";
    let all = warnings(&text);
    assert_eq!(all.len(), 4);
    assert_has(&all[2], "not shown");
    assert_has(&all[3], "turnstile");
}

#[cfg(feature = "cli")]
#[test]
fn a_session_remembers_its_lines_and_its_files() {
    let home = Home::new();
    home.write("first.2sat", "ā | b\n");
    assert_has(&home.run(&["repl", "first.2sat"], "!a\n").err, "`¬a`");
    assert_has(&home.script("KB := p | q\n!KB\n").err, "not as the formula");
    assert_eq!(home.script("KB := p | q\n:clear\n!KB\n").err, "");
    assert_eq!(home.script("ā | b\n:undo\na\n").err, "");
}

#[test]
fn a_label_in_brackets_is_a_fact() {
    assert_warned(&[
        ("(a) (p ∨ q) ∧ (¬p ∨ q)", "for a label, write `a:`; for the fact, write `a &`"),
        ("(b) (¬a ∨ c) ∧ (¬c ∨ ¬a)", "`b:`"),
        ("(a) (p ∨ q)", "`a:`"),
        ("(a). p ∨ ¬p", "`a:`"),
        ("(c) (a → b)", "`c:`"),
        ("(b) (a + c)(a' + d)", "`b:`"),
        ("(a) (b ∨ c)\n(b) (¬a ∨ c)", "`b:`"),
        ("(i) (p ∨ q)", "`i:`"),
        ("(iv) (p ∨ q)", "`iv:`"),
        ("(C1) (p ∨ q)", "`C1:`"),
        ("(1) (p ∨ q)", "write `1.`; for the fact, write `x1 &`"),
        ("[2] (p ∨ q) ∧ r", "`2.`"),
    ]);
    assert_quiet(&[
        "(a) (b ∨ c)",
        "(a)(p ∨ q)",
        "(a) (¬a ∨ b) (¬b ∨ c)",
        "(a) ∧ (p ∨ q)",
        "(p) (q ∨ r) ∧ s",
        "(x1) (x2 ∨ x3)",
        "(1) (2 ∨ 3)",
        "(i) (j ∨ k)",
        "(rain) (p ∨ q) ∧ r",
        "1. (a) (p ∨ q)",
    ]);
}

#[test]
fn a_label_that_sounds_like_a_priority_is_only_a_label() {
    assert_warned(&[
        ("wish: ann", "`prefer:`"),
        ("Soft : ann weight 3", "`prefer:`"),
        ("should: a, b", "`prefer:`"),
        ("optional: 1 -2", "`prefer:`"),
        ("HARD: a -> b", "`must:`"),
    ]);
    assert_quiet(&["soft: prefer a", "must hard: a", "rule: a", "wish1: a", "soft -> hard"]);
    assert_eq!(warnings(&"soft: a\n".repeat(5)).len(), 3);
}

#[test]
fn a_value_is_no_truth_value() {
    assert_warned(&[
        ("art, math in {mon, tue}\nmth = tue", "`math = tue`"),
        ("math in {mon, tue}\nmath = mon | tue", "not as the value of `math`"),
        ("tue\nmath in {mon, tue}\n!tue | p", "not as the value of `math`"),
        ("math in {mon, tue}\nfor d in {p, tue}: d -> q", "`tue` is read as"),
        ("math in {mon, tue}\natmost(1, d for d in {p, mon})", "`mon` is read as"),
        ("light in {off, on}\nlihgt = off", "`light = off`"),
        ("a in 1..3\na = 1 | 2", "its own comparison"),
        ("colour = red, colour = blue", "`colour in {red, blue}`"),
        ("c in 1..3\n1 -2\nc >= 2", "declares nothing"),
        ("c in 1..3\n1 -2\nc | x1", "declares nothing"),
    ]);
    assert_quiet(&[
        "math in {mon, tue}\nfor mon in {p, q}: mon -> r",
        "math in {mon, tue}\nfor d in {mon, tue}: math >= d",
        "a = b, a = c",
        "ann | bob\nann = bob, ann = cid",
        "c in this file, 1 is rain\n1 -2",
    ]);
}

#[test]
fn a_comparison_is_one_operand() {
    assert_warned(&[("a in 1..5\na > 2 -> p & p -> a > 2", "`(a > 2 -> p) & (p -> a > 2)`")]);
    assert_quiet(&[
        "a, b in 1..5\na == 1 && b != 2",
        "a, b in 1..5\na = 1 || b = 5",
        "a, b in 1..5\na > 2 <-> b > 2",
        "a in 1..5\na > 2 -> a > 2 -> a > 2",
        "a, b in 1..5\na = b = 2",
    ]);
}
