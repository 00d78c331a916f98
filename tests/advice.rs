//! A suggestion for refused input is right, or absent.

mod common;

use common::{assert_has, pick};
use fastrand::Rng;
use twosat::Solver;

fn refusal(text: &str) -> String {
    Solver::new().add(text).expect_err(text).to_string()
}

fn offer(message: &str) -> Option<&str> {
    message.split_once("did you mean `")?.1.strip_suffix("`?")
}

#[test]
fn a_slip_with_one_meaning_gets_an_offer() {
    for (text, meant) in [
        ("{p ∨ q, ¬p}", "p ∨ q, ¬p"),
        ("KB = {p -> q, p}", "p -> q, p"),
        ("a = b = !c", "same(a, b, !c)"),
        ("neither a nor b", "a nor b"),
        ("a | b) & (c | d)", "(a | b) & (c | d)"),
        ("(a | b)) & c", "(a | b) & c"),
        ("(a | b & (c | d)", "(a | b) & (c | d)"),
        ("!(a & (b | c)", "!(a & (b | c))"),
        ("a(b + c)", "a & (b + c)"),
        ("AtMost(a, b, c, 1)", "AtMost(1, a, b, c)"),
        ("(a + b)c", "(a + b) & c"),
        ("p >> q", "p -> q"),
        ("a ! = b", "a != b"),
        ("a - > b", "a -> b"),
        ("a -> \"Ann comes", "a -> \"Ann comes\""),
        ("a \\wedg b", "a \\wedge b"),
    ] {
        assert_eq!(offer(&refusal(text)), Some(meant), "{text}");
    }
}

#[test]
fn text_with_several_meanings_gets_no_offer() {
    #[rustfmt::skip]
    let texts = [
        "keep 14", "p q", "(p, q)", "{p, ¬p}", "p(x) | q", "likes(ann, bob)", "-> q", "(a)b", "x > 3", "a > b", "a >> b & c",
        "a \\leq b", "a \\nrightarrow b", "a \\subset b", "a \\impliedby b", "\"p | q", "1v2", "ab\u{304}", "(a | b & c",
        "neither a nor b nor c", "(a | b) & c | d)", "(assert a)", "a | | !a", "(a | b | c", "a b c)", "a <-> b <-> c",
        "A'B + AB'", "A'BC + A'", "a(b + cd)", "(a + b)cd", "AtMost(a, 2, 1)",
    ];
    for text in texts {
        assert_eq!(offer(&refusal(text)), None, "{text}");
    }
}

#[test]
fn advice_shows_how_to_write_each_meaning() {
    for (text, advice) in [
        ("Aunt May = bob", "quotes: `\"Aunt May\"`"),
        ("bob -> Great Aunt May", "`\"Great Aunt May\"`"),
        ("use-dark-mode -> icons", "`\"use-dark-mode\"`"),
        ("a -b", "`a | -b` for the clause, or `a & -b` for both"),
        ("rain unless sun", "`a or b`"),
        ("a only if b", "\"a only if b\" is written `a -> b`"),
        ("a -> b -> c", "`a -> b, b -> c`"),
        ("a <-> b <-> c", "`same(a, b, c)`"),
        ("(a) p ∨ q", "if `(a)` is a label, write it as `a:`"),
        ("a) p ∨ q", "`a:`"),
        ("1) p ∨ q", "`1.`"),
        ("(1) p ∨ q", "`1.`"),
        ("[ii] ¬p", "`ii:`"),
        ("a. p ∨ q", "a label is"),
        ("A'B + AB'", "`AB` is one name"),
        ("z3.Or(a, b)", "`Or` without `z3.`"),
        ("Eq(a, b)", "`a <-> b`"),
        ("Xnor(a, b)", "`a <-> b`"),
        ("z3.Distinct(a, b)", "`a != b`"),
        ("If(a, b, c)", "`(a -> b) & (!a -> c)`"),
        ("a ? b : c", "`(a -> b) & (!a -> c)`"),
        ("p << q", "`(b -> a)`"),
        ("p >> q & r", "`(a -> b)`"),
        ("p ↑ q", "`nand`"),
        ("p ⋄ q", "the operators are"),
        ("ann@home | q", "double quotes"),
        ("p → q ∴ q", "`:why q`"),
        ("C1 = (p ∨ q)", "`:=`"),
        ("F = p ∨ q", "`:=`"),
        ("qv¬p", "`q v ¬p`"),
    ] {
        assert_has(&refusal(text), advice);
    }
}

#[test]
fn whatever_is_offered_reads_and_says_something() {
    #[rustfmt::skip]
    let pieces = [
        "a", "b", "c", "a", "b", "1", "2nd", "!", "-", " ", " ", " | ", " & ", "+", " -> ", " = ", ">", ">>", ",", "(", "(",
        ")", ")", "{", "}", "]", "\"", "'", "neither ", " nor ", "\\lnto ", "b\u{304}", "atmots(1,", "true",
    ];
    let mut offers = 0;
    for seed in 0..8000 {
        let mut rng = Rng::with_seed(seed);
        let text: String = (0..rng.usize(2..8)).map(|_| pick(&mut rng, &pieces).to_string()).collect();
        let Err(error) = Solver::new().add(&text) else { continue };
        let message = error.to_string();
        let Some(meant) = offer(&message) else { continue };
        let mut solver = Solver::new();
        assert!(solver.add(meant).is_ok(), "{text} is offered {meant}");
        let variables = solver.model().map(|model| model.literals().count());
        let is_trivial = variables.is_none_or(|count| solver.count().to_u128() == Some(1 << count));
        assert!(!is_trivial, "{text} is offered {meant}");
        offers += 1;
    }
    assert!(offers > 50, "only {offers} offers");
}
