//! Reads what is assumed: literals, and comparisons that set bounds on one variable, such as `math <= tue`.

use std::ops::Range;

use super::diagnostic::{Fault, cite, span_of};
use super::directive::{WrittenLit, literals_after};
use super::expand::{Cursor, is_declared};
use super::{claim, lex, spell};
use crate::logic::{Definition, Formula, Line, Lit, Ordered, Value, Vars};

pub enum Assumption {
    Literal(WrittenLit),
    /// Its bytes, and its bounds.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the workbench points at a comparison"))]
    Comparison(Range<usize>, Vec<Lit>),
}

/// The assumptions in `arguments`, a part of `line`, where these definitions are seen. There is at least one.
pub fn read(
    line: &str,
    arguments: &str,
    definitions: &[Definition],
    formula: &Formula,
) -> Result<Vec<Assumption>, Fault> {
    let literals = |text| Ok(literals_after(definitions, line, text)?.into_iter().map(Assumption::Literal).collect());
    let items = items(line, arguments, &formula.vars);
    if !items.iter().any(|item| item.is_comparison) {
        return literals(arguments);
    }
    let mut all = Vec::new();
    for Item { span, is_comparison } in items {
        if is_comparison {
            all.push(Assumption::Comparison(span.clone(), bounds(line, span, definitions, formula)?));
        } else {
            all.append(&mut literals(&line[span])?);
        }
    }
    Ok(all)
}

/// The same in a formula whose definitions they see, and in which their variables must exist.
#[cfg(feature = "cli")]
pub fn known_lits(line: &str, arguments: &str, formula: &Formula) -> Result<Vec<Lit>, Fault> {
    let mut lits = Vec::new();
    for assumption in read(line, arguments, formula.definitions(), formula)? {
        match assumption {
            Assumption::Literal(literal) => lits.push(literal.find(line, &formula.vars)?),
            Assumption::Comparison(_, bounds) => lits.extend(bounds),
        }
    }
    Ok(lits)
}

/// What stands between two commas or "and"s.
pub struct Item {
    pub span: Range<usize>,
    /// Whether it names an ordered variable.
    pub is_comparison: bool,
}

/// None, if there are no ordered variables.
pub fn items(line: &str, arguments: &str, vars: &Vars) -> Vec<Item> {
    let whole = span_of(line, arguments);
    let mut cursor = Cursor { text: &line[..whole.end], at: whole.start };
    let (mut items, mut depth, mut is_new) = (Vec::<Item>::new(), 0usize, true);
    while !vars.all_ordered().is_empty() && !cursor.peek().text.is_empty() {
        let (symbol, mut ahead) = (cursor.take(), cursor);
        let mut end = cursor.at;
        if depth == 0 && [",", ";", "&", "&&", "∧", "and"].iter().any(|joint| symbol.is(joint)) {
            is_new = true;
            continue;
        }
        depth = (depth + usize::from(symbol.opens())).saturating_sub(usize::from(symbol.closes()));
        ahead.at = symbol.start;
        let name = ahead.skip_name();
        if name.is_some() {
            (cursor, end) = (ahead, ahead.at);
        }
        let is_comparison = name.is_some_and(|name| is_declared(&line[name], vars));
        match items.last_mut().filter(|_| !is_new) {
            Some(item) => (item.span.end, item.is_comparison) = (end, item.is_comparison || is_comparison),
            None => items.push(Item { span: symbol.start..end, is_comparison }),
        }
        is_new = false;
    }
    items
}

/// The ordered variable that `text`, a part of `line`, starts with, and the rest.
pub fn leading_variable<'a, 'v>(
    line: &str,
    text: &'a str,
    definitions: &[Definition],
    vars: &'v Vars,
) -> Option<(&'v Ordered, &'a str)> {
    let span = Cursor { text, at: 0 }.skip_name()?;
    let name = literals_after(definitions, line, &text[span.clone()]).ok()?.pop()?.name;
    Some((vars.ordered(vars.find_ordered(&name)?), text[span.end..].trim_start()))
}

fn bounds(line: &str, span: Range<usize>, definitions: &[Definition], formula: &Formula) -> Result<Vec<Lit>, Fault> {
    let (text, vars) = (&line[span.clone()], &formula.vars);
    if let Some(lits) = leading_variable(line, text, definitions, vars).and_then(|(of, rest)| with_value(of, rest)) {
        return Ok(lits);
    }
    let clauses = claim(line, text, Line::FIRST, formula).map_err(|error| {
        if let Some((end, next)) = missing_comma(line, span.clone()) {
            let fault =
                Fault::new(next.clone(), format!("a comma is missing before {}", cite(&line[next.start..span.end])));
            return fault.help("beside a comparison, commas part the assumptions").offer(line, end..end, ",");
        }
        let fault = Fault::new(span.clone(), error.message.to_string());
        fault.help(error.help.as_deref().unwrap_or("put a comma between two assumptions"))
    })?;
    let mut lits = Vec::new();
    for clause in clauses.into_iter().filter(|clause| !clause.is_tautology()) {
        match clause.lits().collect::<Vec<Lit>>()[..] {
            [lit] => lits.push(lit),
            [] => return Err(Fault::new(span, format!("{} holds for none of the values", cite(text)))),
            _ => {
                return Err(Fault::new(span, format!("{} cannot be assumed: it leaves a choice", cite(text)))
                    .help("an assumption bounds one variable, as `a <= 3` and `a = 3` do; add this as a constraint"));
            }
        }
    }
    Ok(lits)
}

/// Where one operand ends and the next starts with nothing between them: that byte, and the next one's first symbol.
fn missing_comma(line: &str, span: Range<usize>) -> Option<(usize, Range<usize>)> {
    let (mut cursor, mut operand_end) = (Cursor { text: &line[..span.end], at: span.start }, None);
    while !cursor.peek().text.is_empty() {
        let next = cursor.peek();
        let is_name = !next.is("v") && cursor.skip_name().is_some();
        let is_operand = is_name || cursor.take().text.starts_with(|c: char| c.is_ascii_digit());
        let is_negation = ["!", "¬", "~", "not"].iter().any(|sign| next.is(sign));
        if let Some(end) = operand_end.filter(|&end| end < next.start && (is_operand || is_negation)) {
            return Some((end, next.span()));
        }
        operand_end = is_operand.then_some(cursor.at);
    }
    None
}

/// The bounds of `<= tue`. Those that the range gives are kept, so `= wed` still means that when the range has grown.
fn with_value(of: &Ordered, text: &str) -> Option<Vec<Lit>> {
    let mut cursor = Cursor { text, at: 0 };
    let relation = cursor.take().relation()?;
    let written = text[cursor.at..].trim();
    if let Ok(number) = written.parse() {
        return of.lits(relation, &Value::Number(number));
    }
    let value = Value::Name(lex::name_text(written).into());
    if spell::value(&value) == written { of.lits(relation, &value) } else { None }
}
