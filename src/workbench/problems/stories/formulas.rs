//! The problems with no story: a formula in signed numbers, and four ways to answer it.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign, choices, ordinal};
use crate::logic::{Clause, Lit};

pub const VERDICT: Problem = Problem {
    name: "boj-11280",
    title: "2-SAT - 3",
    input: "`N M`, then M clauses `i j`; a negative number is a negated variable",
    cases: Cases::One,
    rows: Rows::ANY,
    story: verdict,
};

pub const VALUES: Problem = Problem { name: "boj-11281", title: "2-SAT - 4", story: values, ..VERDICT };

pub const DIMACS: Problem = Problem {
    name: "library-checker",
    title: "2 SAT (Library Checker)",
    input: "`p cnf N M`, then M clauses `a b 0`",
    cases: Cases::One,
    rows: Rows::ANY,
    story: dimacs,
};

pub const SEVERAL: Problem = Problem {
    name: "rosalind-2sat",
    title: "2-Satisfiability (Rosalind)",
    input: "the number of formulas; each is `n m`, then m clauses `i j`",
    cases: Cases::Counted,
    rows: Rows::ANY,
    story: literals,
};

fn verdict(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    read(input, case, None)?;
    case.verdict("1", "0")
}

fn values(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let vars = read(input, case, None)?;
    let digit = |lit| by_sign(lit, '1', '0');
    case.arrangement(
        "0",
        |model, out| {
            out.line("1");
            out.row(" ", choices(model, vars).map(digit));
        },
        |answer| answer.text("1\n")?.row(0..vars, digit),
    )
}

fn literals(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let vars = read(input, case, None)?;
    case.arrangement(
        "0",
        |model, out| out.row(" ", std::iter::once(1).chain(choices(model, vars).map(signed))),
        |answer| answer.text("1")?.row(0..vars, signed),
    )
}

fn signed(lit: Lit) -> i64 {
    by_sign(lit, 1, -1) * ordinal(lit.var()) as i64
}

fn dimacs(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    input.keyword("p")?;
    input.keyword("cnf")?;
    let vars = read(input, case, Some("0"))?;
    case.arrangement(
        "s UNSATISFIABLE",
        |model, out| {
            out.text("s SATISFIABLE\nv ");
            out.row(" ", choices(model, vars).map(signed).chain([0]));
        },
        |answer| answer.text("s SATISFIABLE\nv")?.choices(0..vars, signed, "")?.text("0\n").map(drop),
    )
}

/// Reads the two counts and the clauses, and returns the number of variables.
fn read(input: &mut Reader, case: &mut Case, terminator: Option<&str>) -> Result<usize, Diagnostic> {
    let vars = input.size("the number of variables")?;
    case.declare_numbers(vars)?;
    for _ in 0..input.count("the number of clauses")? {
        let clause = Clause::new(input.signed("a literal", vars)?, input.signed("a literal", vars)?);
        case.number_line(input.line(), clause)?;
        terminator.map_or(Ok(()), |word| input.keyword(word))?;
    }
    Ok(vars)
}
