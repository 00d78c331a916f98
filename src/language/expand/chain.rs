//! Finds and parses a chain of comparisons, such as `math < art` or `3 <= a + b <= 7`.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::Parser;
use super::expression::{Dialect, Expression, is_arithmetic};
use super::scan::SymbolKind;
use crate::language::diagnostic::{Fault, cite};
use crate::language::{lex, spell};
use crate::logic::{Lit, Name, Rank, Relation, Value, Vars};

/// How many operands are looked at to tell a comparison, so that a long `a + b + …` is not read again at each.
const MOST_LOOKED_AT: usize = 128;

/// Sums, with a relation between each two neighbours.
pub struct Chain {
    pub sides: Vec<Expression>,
    pub relations: Vec<Relation>,
}

/// Whether a name as it is spelled is that of an ordered variable, or has the stem of some.
pub fn is_declared(spelling: &str, vars: &Vars) -> bool {
    let text = lex::name_text(spelling);
    match text.split('[').next().filter(|_| spelling.contains('[')) {
        Some(stem) => vars.ordered_with_stem(&stem.nfc().collect::<String>()).is_some(),
        None => vars.find_ordered(&Name::new(&text)).is_some(),
    }
}

/// Refuses the literal if an ordered variable has its name.
pub fn check_is_truth(lit: Lit, vars: &Vars, span: Range<usize>) -> Result<(), Fault> {
    let Some(id) = vars.name(lit.var()).to_name().and_then(|name| vars.find_ordered(&name)) else { return Ok(()) };
    let name = spell::lit(vars, lit.var().positive());
    let least = spell::value(&vars.ordered(id).domain.value(Rank::LEAST));
    Err(Fault::new(span, format!("{} has values, and is neither true nor false", cite(&name)))
        .help(format!("compare it, as in {}", cite(&format!("{name} = {least}")))))
}

impl Parser<'_> {
    /// Whether the name is that of an ordered variable, or a loop's name that runs through some.
    pub(super) fn is_ordered(&self, spelling: &str, vars: &Vars) -> bool {
        let Some(slot) = self.slot(spelling) else { return is_declared(spelling, vars) };
        let is_ordered =
            |value: &Value| matches!(value, Value::Name(it) if vars.find_ordered(&Name::new(it)).is_some());
        self.bound[slot.0].list.iter().any(|it| it.list.values().iter().any(is_ordered))
    }

    /// Whether arithmetic with a relation outside its brackets is next, which has no meaning as a formula:
    /// it names an ordered variable, or compares by size.
    pub(super) fn is_at_chain(&self, vars: &Vars) -> bool {
        if vars.all_ordered().is_empty() {
            return false;
        }
        let (mut ahead, mut depth, mut names) = (self.cursor, 0, Vec::new());
        let (mut has_relation, mut has_inequality) = (false, false);
        for _ in 0..MOST_LOOKED_AT {
            let next = ahead.peek();
            if matches!(next.text, "(" | "-" | "−") || next.is("abs") && ahead.skipped().peek().is("(") {
                depth += usize::from(ahead.take().is("("));
                continue;
            }
            match ahead.skip_name() {
                Some(name) => names.push(name),
                None if next.kind == SymbolKind::Digits => _ = ahead.take(),
                None => break,
            }
            while depth > 0 && ahead.eat(")") {
                depth -= 1;
            }
            let operator = ahead.take();
            let relates = depth == 0 && operator.relation().is_some();
            if !relates && !is_arithmetic(operator) {
                break;
            }
            has_relation |= relates;
            has_inequality |= relates && operator.is_inequality() && !ahead.peek().is(">");
        }
        let is_ordered = |name: Range<usize>| self.is_ordered(&self.cursor.text[name], vars);
        has_inequality || has_relation && depth == 0 && names.into_iter().any(is_ordered)
    }

    pub(super) fn chain(&mut self) -> Result<Chain, Fault> {
        let mut chain = Chain { sides: vec![self.expression_in(Dialect::Sum)?], relations: Vec::new() };
        while let Some(relation) = self.cursor.peek().relation() {
            self.cursor.take();
            chain.relations.push(relation);
            chain.sides.push(self.expression_in(Dialect::Sum)?);
        }
        if chain.relations.is_empty() { Err(self.cursor.expected("a comparison")) } else { Ok(chain) }
    }
}
