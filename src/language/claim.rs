//! Reads a claim: a statement about variables that exist, which adds nothing to the formula.

use std::ops::Range;

use super::diagnostic::{Diagnostic, Fault, span_of};
use super::directive::unknown_variable;
use super::{Grouping, Statement};
use crate::logic::{Clause, Definition, Formula, Line, Lit, NameRef, SourceId, Var};

/// The clauses of the claim `text`, which is a part of `line`, over the variables and definitions of `formula`.
pub fn claim(line: &str, text: &str, number: Line, formula: &Formula) -> Result<Vec<Clause>, Diagnostic> {
    let (span, mut claimed) = (span_of(line, text), Formula::default());
    claimed.vars = formula.vars.only_ordered();
    for definition in formula.definitions() {
        claimed.define(Definition { before: claimed.next_id(), ..definition.clone() });
    }
    let vars = &formula.vars;
    let statement = Statement::within(line, span.start, number);
    if statement.is_blank() {
        return Err(Fault::new(span, "expected a claim, such as `a`, `!a` or `a -> b`").locate(line, number));
    }
    if statement.has_priority() {
        let fault = Fault::new(span, "a claim has no priority");
        return Err(fault.help("leave out `must`, `prefer` and `weight`").locate(line, number));
    }
    statement.add_to(&mut claimed, SourceId::TYPED, Grouping::Whole)?;
    let find = |var: Var| match claimed.vars.name(var) {
        NameRef::Helper => {
            Err(Fault::new(span.clone(), "this claim is too large; ask about two of its literals at a time"))
        }
        NameRef::Bound(of, _) => {
            let same = vars.find_ordered(&of.name).map_or(of, |id| vars.ordered(id));
            Ok(same.bounds.at_least(of.bounds.rank_of(var)).var())
        }
        name => vars
            .find(name)
            .ok_or_else(|| unknown_variable(line, first_mention(&statement, name).unwrap_or(span.clone()), name, vars)),
    };
    let mut clauses = Vec::new();
    for clause in claimed.constraints().flat_map(|constraint| constraint.clauses) {
        let found = clause.lits().map(|lit| Ok((lit, find(lit.var())?))).collect::<Result<Vec<(Lit, Var)>, Fault>>();
        let found = found.map_err(|fault| fault.locate(line, number))?;
        let translate =
            |lit: Lit| found.iter().find(|(it, _)| *it == lit).map_or(lit, |(_, var)| var.is(lit.is_positive()));
        clauses.push(clause.map(translate));
    }
    Ok(clauses)
}

fn first_mention(statement: &Statement, name: NameRef<'_>) -> Option<Range<usize>> {
    let tree = statement.parse().ok()?;
    let mut written = tree.mentions.iter().map(|mention| (&mention.name, tree.input.span(mention.token)));
    written.find(|(it, span)| it.normalise(span.clone()).is_ok_and(|it| it.as_ref() == name)).map(|(_, span)| span)
}
