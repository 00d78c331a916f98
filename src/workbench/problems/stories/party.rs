//! Party: one partner of each couple comes, and no two guests may have quarrelled.

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, by_sign};
use crate::logic::Lit;

pub const PROBLEM: Problem = Problem {
    name: "hdu-3062",
    title: "Party",
    input: "cases to the end; each is `n m`, then m quarrels `A1 A2 C1 C2`: couples from 0, then 0 wife or 1 husband",
    cases: Cases::UntilEnd,
    rows: Rows::OF_FOUR,
    story,
};

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let couples = input.size("the number of couples")?;
    case.declare(couples, |couple| format!("couple {} sends the husband", couple.index()))?;
    for _ in 0..input.count("the number of quarrels")? {
        let (first, second) = (input.var("a couple", 0, couples)?, input.var("a couple", 0, couples)?);
        let mut is_husband = || input.within("a partner", 0..=1).map(|partner| partner == 1);
        let (a, b) = (first.is(is_husband()?), second.is(is_husband()?));
        case.rule(input.line(), |draft| draft.not_both(a, b), || format!("{} quarrelled with {}", guest(a), guest(b)))?;
    }
    case.verdict("YES", "NO")
}

fn guest(sent: Lit) -> String {
    format!("the {} of couple {}", by_sign(sent, "husband", "wife"), sent.var().index())
}
