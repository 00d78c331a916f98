//! What to write for a sign that the language lacks.

use crate::language::spell::continues_name;

pub const QUOTE_IT: &str = "a name may hold any character if it is in double quotes";

const OPERATORS: &[(&[&str], &str)] = &[
    (&[">>"], "SymPy's `a >> b` is written `(a -> b)`, with the brackets, or `Implies(a, b)`"),
    (&["<<"], "SymPy's `a << b` is written `(b -> a)`, with the brackets, or `Implies(b, a)`"),
    (&["↑"], "\"not both\" is written `nand`"),
    (&["↓"], "\"neither\" is written `nor`"),
    (&["⊙", "⇄", "⇆"], "\"same\" is written `<->`"),
    (&["≢", "↮", "⇎"], "\"differs from\" is written `!=`"),
    (&["↛", "⇏"], "\"a, but not b\" is written `a & !b`"),
    (&["∀", "∃"], "there are no quantifiers, but a loop states each case: `for i in 1..n: p[i]`"),
    (
        &["<", "≤", "≥"],
        "variables are true or false, and have no size to compare, unless they are declared: `a, b in 1..9`",
    ),
];

/// The advice for an operator of another notation, if `rest` starts with one.
pub fn help_for_operator(rest: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|(signs, _)| signs.iter().any(|sign| rest.starts_with(sign))).map(|&(_, help)| help)
}

/// The advice for any other sign, by the text around it.
pub fn help_by_place(before: &str, sign: &str, after: &str) -> &'static str {
    let follows_operand = before.trim_end().ends_with(|c| continues_name(c) || matches!(c, ')' | ']' | '"'));
    let stands_apart = before.ends_with([' ', ')']) && after.starts_with([' ', '(']) && !after.trim().is_empty();
    if sign == "?" && follows_operand && after.contains(':') {
        "`a ? b : c` is written `(a -> b) & (!a -> c)`"
    } else if follows_operand && stands_apart {
        "the operators are `!`, `&`, `|`, `->`, `<->`, `xor`, `nand` and `nor`"
    } else {
        QUOTE_IT
    }
}
