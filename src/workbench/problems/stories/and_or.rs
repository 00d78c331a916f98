//! AND and OR: rules that ask for both of two values, or for one of them.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, last_row, wishes};
use crate::logic::Var;

pub const PROBLEM: Problem = Problem {
    name: "and-or",
    title: "AND and OR",
    input: "`N M`, then M rules `k x y`: x AND y if k is 0, else x OR y; values count from 0",
    cases: Cases::One,
    rows: Rows::Own(|text| matches!(last_row(text).collect::<Vec<_>>()[..], ["0" | "1", _, _])),
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let values = input.size("the number of values")?;
    case.declare(values, name)?;
    for rule in 1..=input.count("the number of rules")? {
        let needs_both = input.integer("the kind of a rule")? == 0;
        let (x, y) = (input.var("a value", 0, values)?.positive(), input.var("a value", 0, values)?.positive());
        let clauses: &[_] = if needs_both { &[(x, x), (y, y)] } else { &[(x, y)] };
        for &(a, b) in clauses {
            let sentence = || format!("rule {rule} needs {}", wishes::one_of(a, b, |lit| name(lit.var())));
            case.rule(input.line(), |draft| draft.either(a, b), sentence)?;
        }
    }
    case.verdict("YES", "NO")
}

fn name(value: Var) -> String {
    format!("v{}", value.index())
}
