//! Computes expressions under the values that the loops have bound.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::expression::{Arithmetic, Expression, Operation, Unary};
use super::header::OrderedList;
use super::scope::Slot;
use super::variable::{Segment, spell_indexed};
use crate::language::diagnostic::{ErrorKind, Fault, cite};
use crate::language::spell;
use crate::logic::{List, Relation, Value};

pub struct Binding<'a> {
    pub name: &'a str,
    pub value: Value,
    /// The list that the value is from.
    pub list: Option<Rc<OrderedList>>,
}

#[derive(Default)]
pub struct Bindings<'a> {
    /// By slot.
    pub bound: Vec<Binding<'a>>,
    stack: Vec<Value>,
}

impl Bindings<'_> {
    #[inline(always)]
    pub fn value(&mut self, expression: &Expression) -> Result<Value, Fault> {
        self.simple_number(expression).map_or_else(|| self.run(expression), |number| Ok(Value::Number(number)))
    }

    /// Nearly every index is a number `i` or `i + 1`, which need no stack.
    #[inline(always)]
    fn simple_number(&self, expression: &Expression) -> Option<i64> {
        let [(Operation::Bound(Slot(slot)), _), rest @ ..] = &expression.code[..] else { return None };
        let Value::Number(left) = self.bound[*slot].value else { return None };
        match rest {
            [] => Some(left),
            [(Operation::Constant(Value::Number(right)), _), (Operation::Arithmetic(how), _)] => match how {
                Arithmetic::Add => left.checked_add(*right),
                Arithmetic::Subtract => left.checked_sub(*right),
                _ => None,
            },
            _ => None,
        }
    }

    fn run(&mut self, expression: &Expression) -> Result<Value, Fault> {
        let mut next = 0;
        while let Some((operation, span)) = expression.code.get(next) {
            next += 1;
            let value = match *operation {
                Operation::Constant(ref value) => value.clone(),
                Operation::Bound(Slot(slot)) => self.bound[slot].value.clone(),
                Operation::Indexed(ref segments) => self.indexed(segments)?,
                Operation::Unary(unary) => Value::Number(apply_unary(unary, self.pop_number(span)?, span)?),
                Operation::Arithmetic(arithmetic) => {
                    let (right, left) = (self.pop_number(span)?, self.pop_number(span)?);
                    Value::Number(apply(arithmetic, left, right, span)?)
                }
                Operation::Compare(comparison, slots) => Value::Number(self.compare(comparison, slots, span)?.into()),
                Operation::JumpIf { truth, to } => {
                    if (self.pop_number(span)? != 0) != truth {
                        continue;
                    }
                    next = to;
                    Value::Number(truth.into())
                }
            };
            self.stack.push(value);
        }
        Ok(self.pop())
    }

    /// An index has no indices of its own, so this goes one call deep.
    pub fn indexed(&mut self, segments: &[Segment]) -> Result<Value, Fault> {
        let mut name = String::new();
        spell_indexed(segments, self, &mut name)?;
        Ok(Value::Name(name.into()))
    }

    pub fn number(&mut self, expression: &Expression) -> Result<i64, Fault> {
        as_number(self.value(expression)?, &expression.span)
    }

    pub fn list(&mut self, arity: usize, values: &[Expression]) -> Result<Rc<OrderedList>, Fault> {
        let values = values.iter().map(|value| self.value(value)).collect::<Result<_, _>>()?;
        Ok(OrderedList::new(Arc::new(List::new(arity, values))))
    }

    /// Adds the loops' values to the message.
    pub fn explain(&self, mut fault: Fault) -> Fault {
        for (place, binding) in self.bound.iter().enumerate() {
            fault.message.extend([if place == 0 { ", for " } else { ", " }, binding.name, " = "]);
            spell::push_value(&mut fault.message, &binding.value);
        }
        fault
    }

    fn pop(&mut self) -> Value {
        debug_assert!(!self.stack.is_empty());
        self.stack.pop().unwrap_or(Value::Number(0))
    }

    fn pop_number(&mut self, span: &Range<usize>) -> Result<i64, Fault> {
        as_number(self.pop(), span)
    }

    fn compare(&mut self, how: Relation, slots: [Option<Slot>; 2], span: &Range<usize>) -> Result<bool, Fault> {
        let (right, left) = (self.pop(), self.pop());
        if matches!(how, Relation::Equal | Relation::Unequal) {
            return Ok((left == right) == (how == Relation::Equal));
        }
        if let (Value::Number(left), Value::Number(right)) = (&left, &right) {
            return Ok(how.admits(left.cmp(right)));
        }
        let mut lists = slots.into_iter().flatten().flat_map(|Slot(slot)| &self.bound[slot].list);
        let order = lists.find_map(|list| Some(list.place(&left)?.cmp(&list.place(&right)?)));
        order.map(|order| how.admits(order)).ok_or_else(|| {
            let (left, right) = (cite(&left.to_string()), cite(&right.to_string()));
            Fault::new(span.clone(), format!("{left} and {right} have no order"))
                .help("names compare by their place in the list that their loop runs through")
        })
    }
}

fn as_number(value: Value, span: &Range<usize>) -> Result<i64, Fault> {
    match value {
        Value::Number(number) => Ok(number),
        Value::Name(name) => {
            Err(Fault::new(span.clone(), format!("this needs a number, but {} is a name", cite(&name))))
        }
    }
}

pub fn apply_unary(unary: Unary, operand: i64, span: &Range<usize>) -> Result<i64, Fault> {
    match unary {
        Unary::Negate => operand.checked_neg().ok_or_else(|| overflow(span)),
        Unary::Abs => operand.checked_abs().ok_or_else(|| overflow(span)),
        Unary::Not => Ok((operand == 0).into()),
        Unary::Truth => Ok((operand != 0).into()),
    }
}

pub fn apply(arithmetic: Arithmetic, left: i64, right: i64, span: &Range<usize>) -> Result<i64, Fault> {
    let result = match arithmetic {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        _ if right == 0 => return Err(Fault::new(span.clone(), "this divides by zero")),
        Arithmetic::Divide => {
            left.checked_div(right).map(|quotient| quotient - i64::from(left % right != 0 && (left < 0) != (right < 0)))
        }
        Arithmetic::Remainder => Some(left.wrapping_rem_euclid(right)),
    };
    result.ok_or_else(|| overflow(span))
}

pub fn overflow(span: &Range<usize>) -> Fault {
    Fault::new(span.clone(), "this overflows: numbers stay below 2^63 in size").of_kind(ErrorKind::TooLarge)
}
