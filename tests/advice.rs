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

#[test]
fn what_bounds_cannot_say_gets_the_nearest_that_they_can() {
    for (text, cause, nearest) in [
        ("a != b", "graph colouring", ["a < b", "a > b"]),
        ("!(a + 1 = b)", "graph colouring", ["a + 1 < b", "a + 1 > b"]),
        ("a = tue -> b = wed", "a choice between `a < tue` and `a > tue`", ["a <= tue", "a >= tue"]),
        ("rain -> a != tue", "a choice between `a < tue` and `a > tue`", ["a < tue", "a > tue"]),
    ] {
        let declared = |text: &str| format!("a, b in {{mon, tue, wed, thu}}\n{text}");
        let message = refusal(&declared(text));
        assert_has(&message, cause);
        assert_has(&message, &format!("`{}` or `{}`", nearest[0], nearest[1]));
    }
    for (text, advice) in [
        ("rain -> a < b", "compare each variable with a value"),
        ("a + 2 <= b | b + 2 <= a", "`a + 2 <= b` is a choice between two bounds already"),
        ("a > 2 | b > 2 | rain", "a choice may have two at most"),
        ("atmost(1, p, !(a > 2))", "give a bound a name"),
        ("atmost(1, a > 2, b > 2)", "give a bound a name"),
        ("atmost(1, a > i for i in 1..2)", "give a bound a name"),
        ("p\np < a", "declare its values"),
    ] {
        assert_has(&refusal(&format!("a, b in 1..5\n{text}")), advice);
    }
}

#[test]
fn a_wish_for_more_than_two_values_is_pointed_to_declarations() {
    for (text, advice) in [
        ("exactly(1, mon, tue, wed)", "`choice in {mon, tue, wed}`"),
        ("exactly(1, d[i] for i in 1..3)", "`day in {mon, tue, wed}`"),
        ("(colour = red) | (colour = blue)", "`colour in {red, blue}`"),
        ("a < b", "`a, b in 1..9`"),
        ("a <= b", "`a, b in 1..9`"),
        ("a >= 2", "`a, b in 1..9`"),
    ] {
        assert_has(&refusal(text), advice);
    }
}
