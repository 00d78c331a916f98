//! Runs nested loops, and counts their steps.

use std::ops::Range;
use std::rc::Rc;

use super::evaluate::{Binding, Bindings};
use super::header::{Loop, OrderedList, Source};
use crate::language::diagnostic::{Diagnostic, ErrorKind, Fault};
use crate::logic::{Progress, Signal, Value, limits};

const STEPS_BETWEEN_CHECKS: u64 = 1 << 12;

/// Counts the steps of all loops of a statement. A step is one row of one loop, whatever its condition says.
pub struct Steps<'a> {
    signal: Option<&'a Signal>,
    /// Those of the loops that were entered, which are counted on entry.
    begun: u64,
    done: u64,
    /// How many were counted beforehand.
    expected: u64,
    /// Where a sample ends.
    most: Option<u64>,
}

impl<'a> Steps<'a> {
    pub fn new(signal: Option<&'a Signal>, most: Option<u64>) -> Self {
        Self { signal, begun: 0, done: 0, expected: 0, most }
    }

    pub fn are_spent(&self) -> bool {
        self.most.is_some_and(|most| self.done > most)
    }

    /// Refuses the loops if they are past the limit, before anything is made. The innermost need not run for that.
    /// `inner` is how many steps each binding is known to take in its body.
    pub fn count_ahead<'t>(
        &mut self,
        loops: &[Loop<'t>],
        inner: u64,
        bindings: &mut Bindings<'t>,
    ) -> Result<(), Fault> {
        let Some((last, outer)) = loops.split_last() else { return Ok(()) };
        if certain_steps(loops, inner) > limits::LOOP_STEPS {
            return Err(too_many(loops[0].span.start..last.span.end));
        }
        if self.most.is_some() {
            return Ok(());
        }
        let mut walk = Walk::new(outer);
        let weight = if last.condition.is_none() { inner.saturating_add(1) } else { 1 };
        while walk.advance(bindings, self)? {
            self.begin(Rows::of(last, bindings)?.len.saturating_mul(weight), last)?;
        }
        *self = Self { expected: self.begun, ..Self::new(self.signal, None) };
        Ok(())
    }

    fn begin(&mut self, steps: u64, of: &Loop<'_>) -> Result<(), Fault> {
        self.begun = self.begun.saturating_add(steps);
        if self.begun > limits::LOOP_STEPS { Err(too_many(of.span.clone())) } else { Ok(()) }
    }

    fn take(&mut self, of: &Loop<'_>) -> Result<(), Fault> {
        self.done += 1;
        if self.are_spent() {
            return Err(too_many(of.span.clone()));
        }
        let Some(signal) = self.signal.filter(|_| self.done.is_multiple_of(STEPS_BETWEEN_CHECKS)) else {
            return Ok(());
        };
        signal.report(Progress::Expanding { done: self.done, total: self.expected.max(self.begun) });
        if signal.is_cancelled() { Err(Fault::new(of.span.clone(), Diagnostic::stopped().message)) } else { Ok(()) }
    }
}

/// The steps that the loops take whatever is bound around them, if each binding takes `inner` more.
pub fn certain_steps(loops: &[Loop<'_>], inner: u64) -> u64 {
    loops.iter().rev().fold(inner, |inner, each| {
        let is_constant = match &each.source {
            Source::Range(first, last) => first.is_constant() && last.is_constant(),
            source => matches!(source, Source::List(_)),
        };
        let rows = if is_constant { Rows::of(each, &mut Bindings::default()).map_or(0, |rows| rows.len) } else { 0 };
        if each.condition.is_some() { rows } else { rows.saturating_mul(inner.saturating_add(1)) }
    })
}

fn too_many(span: Range<usize>) -> Fault {
    let most = limits::LOOP_STEPS / 1_000_000;
    Fault::new(span, format!("this loop is too long: the limit is {most} million steps for one statement"))
        .of_kind(ErrorKind::TooLarge)
        .help("steps that `where` rejects count too, so narrow the ranges: `for i in 1..n, j in i+1..i+3`")
}

/// The rows of a loop that was entered.
struct Rows {
    values: RowValues,
    len: u64,
    taken: u64,
}

enum RowValues {
    From(i64),
    List(Rc<OrderedList>),
}

impl Rows {
    fn of(each: &Loop<'_>, bindings: &mut Bindings<'_>) -> Result<Self, Fault> {
        let list = match &each.source {
            Source::Range(first, last) => {
                let (first, last) = (bindings.number(first)?, bindings.number(last)?);
                return Ok(Self { values: RowValues::From(first), len: range_len(first, last), taken: 0 });
            }
            Source::List(list) => Rc::clone(list),
            Source::Computed { arity, values } => bindings.list(*arity, values)?,
        };
        Ok(Self { len: list.list.len() as u64, values: RowValues::List(list), taken: 0 })
    }

    fn bind_next<'t>(&mut self, each: &Loop<'t>, bound: &mut Vec<Binding<'t>>) {
        for (place, name) in each.names.iter().enumerate() {
            let Some(name) = *name else { continue };
            bound.push(match &self.values {
                RowValues::From(first) => Binding { name, value: Value::Number(first + self.taken as i64), list: None },
                RowValues::List(ordered) => {
                    let value = ordered.list.values()[self.taken as usize * each.names.len() + place].clone();
                    Binding { name, value, list: Some(Rc::clone(ordered)) }
                }
            });
        }
        self.taken += 1;
    }
}

/// How many numbers `first..last` has. It saturates.
pub fn range_len(first: i64, last: i64) -> u64 {
    if last < first { 0 } else { last.abs_diff(first).saturating_add(1) }
}

/// Goes through the bindings that the conditions let pass. No loops at all have one binding.
pub struct Walk<'l, 't> {
    loops: &'l [Loop<'t>],
    entered: Vec<Rows>,
    /// Whether the loops that were entered have a binding that is still to be used.
    is_fresh: bool,
}

impl<'l, 't> Walk<'l, 't> {
    pub fn new(loops: &'l [Loop<'t>]) -> Self {
        Self { loops, entered: Vec::new(), is_fresh: true }
    }

    /// Passes over the rest of the innermost loop unless it has a condition, and returns how many bindings that is.
    pub fn skip_innermost(&mut self) -> u64 {
        let is_unfiltered = self.loops.last().is_some_and(|each| each.condition.is_none());
        let rows = self.entered.last_mut().filter(|_| is_unfiltered);
        rows.map_or(0, |rows| rows.len - std::mem::replace(&mut rows.taken, rows.len))
    }

    /// Binds the next values. After the last it unbinds them, and gives `false`.
    #[inline]
    pub fn advance(&mut self, bindings: &mut Bindings<'t>, steps: &mut Steps<'_>) -> Result<bool, Fault> {
        // Most mentions have no loops of their own.
        if self.loops.is_empty() { Ok(std::mem::take(&mut self.is_fresh)) } else { self.step(bindings, steps) }
    }

    fn step(&mut self, bindings: &mut Bindings<'t>, steps: &mut Steps<'_>) -> Result<bool, Fault> {
        loop {
            if std::mem::take(&mut self.is_fresh) {
                let Some(next) = self.loops.get(self.entered.len()) else { return Ok(true) };
                let rows = Rows::of(next, bindings)?;
                steps.begin(rows.len, next)?;
                self.entered.push(rows);
            }
            let Some(level) = self.entered.len().checked_sub(1) else { return Ok(false) };
            let (each, rows) = (&self.loops[level], &mut self.entered[level]);
            bindings.bound.truncate(each.first.0);
            if rows.taken == rows.len {
                self.entered.pop();
                continue;
            }
            rows.bind_next(each, &mut bindings.bound);
            steps.take(each)?;
            self.is_fresh = match &each.condition {
                Some(condition) => bindings.number(condition)? != 0,
                None => true,
            };
        }
    }
}
