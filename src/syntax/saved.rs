//! The saved session: text in our own language that reads back as the same formula, number for number.

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::HashSet;

use super::error::{Diagnostic, Fault, span_of};
use super::statement::{Grouping, Statement};
use super::{Kind, clean, lexer, spell};
use crate::logic::{Clause, Constraint, Formula, Line, Lit, Name, NameRef, Part, SourceId, State, Var, Vars, Words};

const SIGNATURE: &str = "# twosat session, format ";
/// Raise this only for what an older release would misread, and keep reading every older format.
const VERSION: u32 = 1;
/// Names on one line of a list.
const ROW: usize = 12;

/// Whether the text is a saved session. One from a newer release is an error.
pub fn is_saved(text: &str) -> Result<bool, Diagnostic> {
    let Some(rest) = text.trim_start().strip_prefix(SIGNATURE) else { return Ok(false) };
    let version = &rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())];
    if version.is_empty() || version.parse().is_ok_and(|version: u32| version <= VERSION) {
        return Ok(true);
    }
    let message =
        format!("this session was saved by a newer twosat, in format {version}; this one reads format {VERSION}");
    Err(Fault::new(span_of(text, version), message).help("upgrade twosat to open it").locate(text, Line::FIRST))
}

pub fn write(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    let vars = &formula.vars;
    writeln!(out, "{SIGNATURE}{VERSION}")?;
    write_variables(formula, out)?;
    let mut remarks = formula.remarks().iter().peekable();
    let mut next = 0;
    for constraint in formula.constraints() {
        while let Some((_, remark)) = remarks.next_if(|(before, _)| *before <= constraint.id) {
            writeln!(out, "{}", format!("# {remark}").trim_end())?;
        }
        if constraint.id.index() != next {
            writeln!(out, ":next {}", constraint.id.number())?;
        }
        next = constraint.id.index() + 1;
        write_constraint(vars, &constraint, out)?;
    }
    remarks.try_for_each(|(_, remark)| writeln!(out, "{}", format!("# {remark}").trim_end()))?;
    if formula.next_id().index() != next {
        writeln!(out, ":next {}", formula.next_id().number())?;
    }
    let off = formula.constraints().filter(|constraint| constraint.state == State::Off);
    write_list(":off", off.map(|constraint| constraint.id.number().to_string()), out)?;
    write_list(":assume", formula.assumptions().iter().map(|&lit| spell::lit(vars, lit)), out)
}

fn write_list(directive: &str, items: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    items.collect::<Vec<String>>().chunks(ROW).try_for_each(|row| writeln!(out, "{directive} {}", row.join(" ")))
}

fn write_variables(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    let vars = &formula.vars;
    if vars.prefix() > 0 {
        writeln!(out, ":declare x1..x{}", vars.prefix())?;
    }
    let mut seen = HashSet::default();
    let declared: Vec<Var> = vars.pinned().iter().copied().filter(|&var| seen.insert(var)).collect();
    // Named variables count in the order of first mention, which a dropped or edited constraint may have set.
    let named: Vec<Var> =
        vars.shown().skip(vars.prefix()).filter(|&var| matches!(vars.name(var), NameRef::Text(_))).collect();
    if !named.is_empty()
        && !named.iter().map(|&var| vars.name(var).to_string()).eq(names_as_written(formula, &declared))
    {
        write_list(":order", named.iter().map(|&var| spell::name(vars, var)), out)?;
    }
    write_list(":declare", declared.iter().map(|&var| spell::name(vars, var)), out)
}

/// The named variables in the order in which the saved text mentions them.
fn names_as_written(formula: &Formula, declared: &[Var]) -> Vec<String> {
    let vars = &formula.vars;
    let mut names: Vec<Name> = declared.iter().map(|&var| lexer::name(&spell::name(vars, var))).collect();
    for constraint in formula.constraints() {
        let text: Cow<'_, str> = match constraint.words {
            Some(words) if words.is_prose() => spell::clauses(vars, constraint.clauses).into(),
            _ => spell::text(vars, &constraint),
        };
        let tokens = lexer::tokens(&text, 0, false).flatten().filter(|token| token.kind == Kind::Name);
        names.extend(tokens.map(|token| lexer::name(&text[token.span()])));
    }
    let mut seen = HashSet::default();
    names.retain(|name| matches!(name, Name::Text(_)) && seen.insert(name.clone()));
    names.iter().map(|name| name.as_ref().to_string()).collect()
}

fn write_constraint(vars: &Vars, constraint: &Constraint<'_>, out: &mut dyn Write) -> io::Result<()> {
    let text = spell::text(vars, constraint);
    let reads_back =
        |grouping| constraint.words.is_none_or(|words| reads_back(vars, words, constraint.clauses, grouping));
    if reads_back(Grouping::Conjuncts) {
        write!(out, "{text}")?;
    } else if reads_back(Grouping::Whole) {
        write!(out, ":whole\n{text}")?;
    } else {
        write!(out, ":told {}\n{}", one_line(&text), spell::clauses(vars, constraint.clauses))?;
    }
    match constraint.comment() {
        Some(comment) => writeln!(out, "  # {}", one_line(comment)),
        None => writeln!(out),
    }
}

fn one_line(text: &str) -> String {
    clean(text).replace(['\r', '\n'], " ")
}

/// Whether the words, cut from their statement, still give the same text and clauses. A `^`, for one, may not.
fn reads_back(vars: &Vars, words: &Words, clauses: &[Clause], grouping: Grouping<'_>) -> bool {
    let (mut statement, mut copy) = (Statement::default(), Formula::default());
    if words.is_prose() || Statement::continues_another(words.text()) {
        return false;
    }
    statement.push(words.text(), Line::FIRST);
    if statement.add_to(&mut copy, SourceId::TYPED, grouping).is_err() || copy.len() != 1 {
        return false;
    }
    if copy.constraints().any(|constraint| spell::text(&copy.vars, &constraint) != words.text()) {
        return false;
    }
    let translate = |lit: Lit| vars.find(copy.vars.name(lit.var())).map(|var| var.is(lit.is_positive()));
    let canonical = |mut parts: Vec<Vec<Option<Lit>>>| {
        parts.iter_mut().for_each(|part| part.sort_unstable());
        parts.sort_unstable();
        parts
    };
    let read = copy.active_clauses();
    let read = Part::all(&read, &copy.vars).map(|part| part.lits().into_iter().map(translate).collect());
    canonical(read.collect())
        == canonical(Part::all(clauses, vars).map(|part| part.lits().into_iter().map(Some).collect()).collect())
}
