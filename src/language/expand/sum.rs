//! Computes a chain's sums under the loops' values: what is left is linear in the ordered variables.

use std::ops::Range;
use std::sync::Arc;

use super::chain::Chain;
use super::evaluate::{Bindings, apply, apply_unary};
use super::expression::{Arithmetic, Operation, Unary};
use crate::language::diagnostic::{BEYOND, ErrorKind, Fault, cite, closest};
use crate::language::lower::{Comparison, Term};
use crate::language::spell;
use crate::logic::{Name, Ordered, OrderedId, Value, Vars};

/// More variables than this are refused without a look at whether they cancel.
const MOST_TERMS: usize = 16;

#[derive(Clone, Default)]
struct Sum {
    /// Of different variables, and no factor is zero.
    terms: Vec<Term>,
    constant: i64,
    /// The factors of all named values and variables of such, added up. Only where they cancel is it a number.
    names: i64,
}

impl Sum {
    fn of_number(constant: i64) -> Self {
        Self { constant, ..Self::default() }
    }

    fn number(&self) -> Option<i64> {
        (self.terms.is_empty() && self.names == 0).then_some(self.constant)
    }

    /// This sum and `factor` times the other.
    fn plus(mut self, factor: i64, other: &Self, span: &Range<usize>) -> Result<Self, Fault> {
        let add =
            |to: i64, more: i64| apply(Arithmetic::Add, to, apply(Arithmetic::Multiply, factor, more, span)?, span);
        for term in &other.terms {
            match self.terms.iter_mut().find(|it| it.of == term.of) {
                Some(same) => same.factor = add(same.factor, term.factor)?,
                None => self.terms.push(Term { factor: add(0, term.factor)?, of: term.of }),
            }
        }
        self.terms.retain(|term| term.factor != 0);
        if self.terms.len() > MOST_TERMS {
            return Err(too_many_variables(span.clone()));
        }
        Ok(Self { constant: add(self.constant, other.constant)?, names: add(self.names, other.names)?, ..self })
    }

    fn combine(self, how: Arithmetic, right: Self, span: &Range<usize>) -> Result<Self, Fault> {
        let fault = |message: &str| Fault::new(span.clone(), message);
        match (how, self.number(), right.number()) {
            (_, Some(left), Some(right)) => apply(how, left, right, span).map(Self::of_number),
            (Arithmetic::Add, ..) => self.plus(1, &right, span),
            (Arithmetic::Subtract, ..) => self.plus(-1, &right, span),
            (Arithmetic::Multiply, Some(factor), _) => Self::default().plus(factor, &right, span),
            (Arithmetic::Multiply, _, Some(factor)) => Self::default().plus(factor, &self, span),
            (Arithmetic::Multiply, ..) => {
                Err(fault("a variable can be multiplied only by a number").help("for \"and\", write `&`"))
            }
            _ => Err(fault("a variable cannot be divided").help("multiply the other side: `a <= 2*b` for `a/2 <= b`")),
        }
    }

    fn apply(self, unary: Unary, span: &Range<usize>) -> Result<Self, Fault> {
        match (self.number(), unary) {
            (Some(number), _) => apply_unary(unary, number, span).map(Self::of_number),
            (None, Unary::Negate) => Self::default().plus(-1, &self, span),
            (None, _) => Err(Fault::new(span.clone(), "`abs` takes a number, and no variable")
                .help("\"at most 2 apart\" is `-2 <= a - b <= 2`; for \"at least 2 apart\", say which comes first")),
        }
    }
}

impl Chain {
    /// Adds a comparison for each link.
    pub fn compute(&self, bindings: &mut Bindings<'_>, vars: &Vars, links: &mut Vec<Comparison>) -> Result<(), Fault> {
        let mut operands = Vec::new();
        for (operation, _) in self.sides.iter().flat_map(|side| &side.code) {
            operands.push(match operation {
                Operation::Constant(value) => value.clone(),
                Operation::Bound(slot) => bindings.bound[slot.0].value.clone(),
                Operation::Indexed(segments) => bindings.indexed(segments)?,
                _ => continue,
            });
        }
        let names = Names { vars, subject: subject(&operands, vars) };
        let (mut operands, mut stack) = (operands.into_iter(), Vec::<Sum>::new());
        for (operation, span) in self.sides.iter().flat_map(|side| &side.code) {
            let mut pop = || stack.pop().unwrap_or_default();
            let sum = match *operation {
                Operation::Unary(unary) => pop().apply(unary, span)?,
                Operation::Arithmetic(how) => {
                    let (right, left) = (pop(), pop());
                    left.combine(how, right, span)?
                }
                _ => operands.next().map_or(Ok(Sum::default()), |value| names.read(&value, span))?,
            };
            stack.push(sum);
        }
        // Each side has left its sum.
        for ((sums, sides), &relation) in stack.windows(2).zip(self.sides.windows(2)).zip(&self.relations) {
            let span = sides[0].span.start..sides[1].span.end;
            let Sum { terms, constant, names: named } = sums[0].clone().plus(-1, &sums[1], &span)?;
            if terms.len() > 2 {
                return Err(too_many_variables(span));
            }
            if let Some(subject) = names.subject.filter(|_| named != 0) {
                return Err(no_numbers(vars.ordered(subject), span));
            }
            links.push(Comparison { terms, relation, constant: apply_unary(Unary::Negate, constant, &span)? });
        }
        Ok(())
    }
}

/// The variable whose values the chain speaks of: the first that is not itself a value of another there.
fn subject(operands: &[Value], vars: &Vars) -> Option<OrderedId> {
    let names = operands.iter().filter_map(|value| if let Value::Name(name) = value { Some(name) } else { None });
    let variables = names.filter_map(|name| Some((name, vars.find_ordered(&Name::new(name))?)));
    let found: Vec<(&Arc<str>, OrderedId)> = variables.take(MOST_TERMS).collect();
    let is_value = |name: &str| {
        vars.ordered_with_value(name).is_some()
            && found.iter().any(|&(_, other)| vars.ordered(other).domain.rank_of_name(name).is_some())
    };
    found.iter().find(|(name, _)| !is_value(name)).or(found.first()).map(|&(_, id)| id)
}

/// What the names of one chain mean.
struct Names<'a> {
    vars: &'a Vars,
    subject: Option<OrderedId>,
}

impl Names<'_> {
    fn read(&self, value: &Value, span: &Range<usize>) -> Result<Sum, Fault> {
        let text = match value {
            Value::Number(number) => return Ok(Sum::of_number(*number)),
            Value::Name(text) => text,
        };
        let (name, subject) = (Name::new(text), self.subject.map(|id| self.vars.ordered(id)));
        let variable = self.vars.find_ordered(&name);
        if let Some(rank) = subject.filter(|_| variable != self.subject).and_then(|it| it.domain.rank_of_name(text)) {
            return Ok(Sum { terms: Vec::new(), constant: rank.0.into(), names: 1 });
        }
        let (Some(of), Some(subject)) = (variable, subject) else { return Err(self.unknown(text, span.clone())) };
        let ordered = self.vars.ordered(of);
        let (own, others) = (ordered.domain.names(), subject.domain.names());
        if !std::ptr::eq(own, others) && own != others {
            let message =
                format!("{} and {} have different values, and do not compare", cited(subject), cited(ordered));
            return Err(Fault::new(span.clone(), message)
                .help("a variable with named values compares with those, or with a variable of the same list"));
        }
        Ok(Sum { terms: vec![Term { factor: 1, of }], constant: 0, names: (!own.is_empty()).into() })
    }

    fn unknown(&self, text: &str, span: Range<usize>) -> Fault {
        let subject = self.subject.map(|id| self.vars.ordered(id));
        let ordered = self.vars.all_ordered().iter();
        let declared = ordered.filter_map(|it| if let Name::Text(text) = &it.name { Some(&**text) } else { None });
        let values = subject.iter().flat_map(|it| it.domain.names()).map(|name| &**name);
        let is_truth = self.vars.find(Name::new(text).as_ref()).is_some();
        let meant = closest(text, values.chain(declared)).filter(|_| !is_truth);
        let slip = meant.map(|meant| format!("did you mean {}?", cite(meant)));
        let fault = |what: &str| Fault {
            // A name that a loop computed is not what stands at the span.
            replacement: meant
                .filter(|it| span.len() == text.len() && crate::language::spell::is_bare(it))
                .map(Into::into),
            ..Fault::new(span.clone(), format!("{} {what}", cite(text)))
        };
        if is_truth {
            return fault("is true or false, and has no size to compare")
                .help("join it to a comparison, as in `rain -> a >= 2`; or declare its values before its first use");
        }
        match subject.filter(|it| !it.domain.names().is_empty() && !text.contains('[')) {
            Some(subject) => {
                fault(&format!("is no value of {}", cited(subject))).help(slip.unwrap_or_else(|| its_values(subject)))
            }
            None => fault("is not declared")
                .help(slip.unwrap_or_else(|| format!("give it values first: {}", cite(&format!("{text} in 1..9"))))),
        }
    }
}

fn cited(ordered: &Ordered) -> String {
    cite(&ordered.name.as_ref().to_string())
}

fn its_values(ordered: &Ordered) -> String {
    const MOST_LISTED: usize = 8;
    let (mut text, names) = (String::from("its values are "), ordered.domain.names());
    for (place, name) in names.iter().take(MOST_LISTED).enumerate() {
        text.push_str(if place == 0 { "" } else { ", " });
        spell::push_value(&mut text, &Value::Name(Arc::clone(name)));
    }
    if names.len() > MOST_LISTED { text + ", …" } else { text }
}

fn no_numbers(ordered: &Ordered, span: Range<usize>) -> Fault {
    Fault::new(span, format!("the values of {} are names, and compare with no number", cited(ordered)))
        .help(format!("{}; a number counts places between two, as in `a + 1 <= b`", its_values(ordered)))
}

fn too_many_variables(span: Range<usize>) -> Fault {
    Fault::new(span, format!("this compares three or more variables at once, {BEYOND}"))
        .of_kind(ErrorKind::NotTwoSat)
        .help("a comparison takes two at most: limit each pair, as in `a + b <= 4, b + c <= 4`")
}
