//! Reads a claim: a statement about variables that exist, which adds nothing to the formula.

use super::TokenKind;
use super::diagnostic::{Diagnostic, Fault, span_of};
use super::directive::unknown_variable;
use super::parse::lexer;
use super::statement::{Grouping, Statement};
use crate::logic::{Clause, Formula, Line, Name, NameRef, SourceId, Var, Vars};

/// The clauses of the claim `text`, which is a part of `line`, over the variables `vars`.
pub fn claim(line: &str, text: &str, number: Line, vars: &Vars) -> Result<Vec<Clause>, Diagnostic> {
    let (span, mut claimed) = (span_of(line, text), Formula::default());
    let statement = Statement::within(line, span.start, number);
    if statement.is_blank() {
        return Err(Fault::new(span, "expected a claim, such as `a`, `!a` or `a -> b`").locate(line, number));
    }
    statement.add_to(&mut claimed, SourceId::TYPED, Grouping::Whole)?;
    let find = |var: Var| match claimed.vars.name(var) {
        NameRef::Helper => {
            Err(Fault::new(span.clone(), "this claim is too large; ask about two of its literals at a time"))
        }
        name => vars.find(name).ok_or_else(|| {
            let spells_it = |kind: TokenKind, spelling: &str| match kind {
                TokenKind::Number(k) => Name::indexed(k).as_ref() == name,
                _ => kind == TokenKind::Name && lexer::name(spelling).as_ref() == name,
            };
            let token = lexer::tokens(line, span.start, false)
                .flatten()
                .find(|token| spells_it(token.kind, &line[token.span()]));
            unknown_variable(line, token.map_or(span.clone(), |token| token.span()), name, vars)
        }),
    };
    let found = (0..claimed.vars.slots()).map(Var::from_index).map(find).collect::<Result<Vec<Var>, Fault>>();
    let found = found.map_err(|fault| fault.locate(line, number))?;
    Ok(claimed
        .active_clauses()
        .iter()
        .map(|clause| clause.map(|lit| found[lit.var().index()].is(lit.is_positive())))
        .collect())
}
