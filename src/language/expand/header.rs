//! Parses the header of a loop, and the ranges and lists that it runs through.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use super::Parser;
use super::evaluate::Bindings;
use super::expression::{Expression, Operation, name_value};
use super::scan::{Symbol, SymbolKind};
use super::scope::Slot;
use crate::language::diagnostic::{ErrorKind, Fault, cite};
use crate::language::spell::is_reserved;
use crate::logic::{Defined, List, Value, limits};

/// A list, with the order that it gives its names.
pub struct OrderedList {
    pub list: Arc<List>,
    places: OnceCell<HashMap<Value, usize>>,
}

impl OrderedList {
    pub fn new(list: Arc<List>) -> Rc<Self> {
        Rc::new(Self { list, places: OnceCell::new() })
    }

    /// Where the value first stands.
    pub fn place(&self, value: &Value) -> Option<usize> {
        let places = || self.list.values().iter().cloned().enumerate().rev().map(|(at, it)| (it, at)).collect();
        self.places.get_or_init(places).get(value).copied()
    }
}

/// What a loop runs through.
#[derive(Clone)]
pub enum Source {
    Range(Expression, Expression),
    List(Rc<OrderedList>),
    /// A list whose values depend on outer loops.
    Computed {
        arity: usize,
        values: Vec<Expression>,
    },
}

impl Source {
    /// How many values each row has, unless there are no rows.
    fn arity(&self) -> Option<usize> {
        match self {
            Self::Range(..) => Some(1),
            Self::List(ordered) => (!ordered.list.values().is_empty()).then(|| ordered.list.arity()),
            Self::Computed { arity, .. } => Some(*arity),
        }
    }
}

/// One name or tuple of names, and its values. `for i, j in 1..n` is two of these.
pub struct Loop<'a> {
    /// For each place of a row, its name; `None` for `_`.
    pub names: Vec<Option<&'a str>>,
    /// The slot of its first name.
    pub first: Slot,
    pub source: Source,
    pub condition: Option<Expression>,
    pub span: Range<usize>,
}

/// A name that a loop binds at the place being parsed.
pub struct LoopName<'a> {
    pub name: &'a str,
    /// The list that it runs through, if that is known.
    pub list: Option<Rc<OrderedList>>,
}

impl<'a> Parser<'a> {
    pub(super) fn slot(&self, name: &str) -> Option<Slot> {
        self.bound.iter().position(|bound| bound.name == name).map(Slot)
    }

    /// Whether a loop around this place runs through the value.
    pub(super) fn is_listed(&self, value: &Value) -> bool {
        self.bound.iter().flat_map(|bound| &bound.list).any(|list| list.place(value).is_some())
    }

    /// Reads `for NAMES in SOURCE where CONDITION, …`, and binds its names.
    pub(super) fn header(&mut self, loops: &mut Vec<Loop<'a>>) -> Result<(), Fault> {
        self.cursor.take();
        loop {
            self.clause(loops)?;
            if self.cursor.eat("where") {
                let condition = self.expression()?;
                if let Some(last) = loops.last_mut() {
                    last.condition = Some(condition);
                }
            }
            let goes_on = self.cursor.peek().is(",") || self.cursor.peek().is("for");
            if !goes_on || !self.cursor.skipped().is_at_names() {
                return Ok(());
            }
            self.cursor.take();
        }
    }

    /// `NAMES in SOURCE`
    fn clause(&mut self, loops: &mut Vec<Loop<'a>>) -> Result<(), Fault> {
        let start = self.cursor.peek().start;
        let mut tuples = vec![self.tuple_of_names()?];
        while self.cursor.eat(",") {
            tuples.push(self.tuple_of_names()?);
        }
        if !self.cursor.eat("in") {
            return Err(self.cursor.expected("`in`"));
        }
        let Some(source) = self.source()? else { return Err(self.no_source()) };
        let span = start..self.cursor.at;
        for tuple in tuples {
            if let Some(arity) = source.arity().filter(|&arity| arity != tuple.len()) {
                return Err(wrong_arity(span, arity, tuple.len()));
            }
            if loops.len() == limits::NESTING {
                let message = format!("loops are nested too deep: the limit is {}", limits::NESTING);
                return Err(Fault::new(span, message).of_kind(ErrorKind::TooLarge));
            }
            let first = Slot(self.bound.len());
            let names = tuple.into_iter().map(|word| self.bind(word, &source)).collect::<Result<_, _>>()?;
            loops.push(Loop { names, first, source: source.clone(), condition: None, span: span.clone() });
        }
        Ok(())
    }

    fn tuple_of_names(&mut self) -> Result<Vec<Symbol<'a>>, Fault> {
        let (is_tuple, mut names) = (self.cursor.eat("("), Vec::new());
        loop {
            if self.cursor.peek().kind != SymbolKind::Word {
                return Err(self.cursor.expected("a name"));
            }
            names.push(self.cursor.take());
            if !is_tuple || self.cursor.eat(")") {
                return Ok(names);
            }
            if !self.cursor.eat(",") {
                return Err(self.cursor.expected("`,` or `)`"));
            }
        }
    }

    fn bind(&mut self, word: Symbol<'a>, source: &Source) -> Result<Option<&'a str>, Fault> {
        if word.is("_") {
            return Ok(None);
        }
        check_name(word)?;
        if self.slot(word.text).is_some() {
            return Err(word.fault(format!("a loop binds {} already", cite(word.text))).help("choose another name"));
        }
        let list = if let Source::List(list) = source { Some(Rc::clone(list)) } else { None };
        self.bound.push(LoopName { name: word.text, list });
        Ok(Some(word.text))
    }

    /// Reads a range, a list or a list's name. Before anything else it stays where it is.
    pub(super) fn source(&mut self) -> Result<Option<Source>, Fault> {
        let (before, next) = (self.cursor, self.cursor.peek());
        if next.is("{") {
            return self.list().map(Some);
        }
        if let (None, Some(Defined::List(list))) = (self.slot(next.text), self.definitions.find(next.text)) {
            self.cursor.take();
            return Ok(Some(Source::List(OrderedList::new(Arc::clone(list)))));
        }
        let after = before.skipped().peek();
        let is_alone =
            matches!(after.kind, SymbolKind::End | SymbolKind::Word) || matches!(after.text, ":" | "," | ")");
        if is_alone && !self.cursor.skipped().peek_raw().text.starts_with("//") {
            return Ok(None);
        }
        let first = self.expression()?;
        if !self.cursor.eat("..") {
            self.cursor = before;
            return Ok(None);
        }
        Ok(Some(Source::Range(first, self.expression()?)))
    }

    pub(super) fn no_source(&self) -> Fault {
        let next = self.cursor.peek();
        let is_bound = self.slot(next.text).is_some() || self.definitions.find(next.text).is_some();
        match next.kind {
            SymbolKind::Word if !is_bound => next
                .fault(format!("there is no list {}", cite(next.text)))
                .help(format!("write `let {0} = {{…}}` first, or give `--table {0}=FILE`", next.text)),
            SymbolKind::Quoted => next
                .fault("a loop runs through a range or a list, and reads no file")
                .help("`--table NAME=FILE` or `:table NAME FILE` makes a list of a file"),
            _ => self.cursor.expected("a range or a list").help("write it as `1..n` or `{ann, bob}`"),
        }
    }

    /// `{a, b}` or `{(a, 1), (b, 2)}`
    fn list(&mut self) -> Result<Source, Fault> {
        let open = self.cursor.take();
        let (mut values, mut arity) = (Vec::new(), None);
        while !self.cursor.eat("}") {
            if self.cursor.peek().kind == SymbolKind::End {
                return Err(open.fault("this bracket is never closed"));
            }
            let (start, before) = (self.cursor.peek().start, values.len());
            self.row(&mut values)?;
            let (found, wanted) = (values.len() - before, *arity.get_or_insert(values.len() - before));
            if found != wanted {
                let message = format!("this has {}, but the list's first row has {wanted}", counted_values(found));
                return Err(Fault::new(start..self.cursor.at, message));
            }
            let next = self.cursor.peek();
            if !self.cursor.eat(",") && !next.is("}") && next.kind != SymbolKind::End {
                let help = if next.is("..") { "a range has no brackets: `1..n`" } else { QUOTE_IT };
                return Err(self.cursor.expected("`,` or `}`").help(help));
            }
        }
        let arity = arity.unwrap_or(1);
        if !values.iter().all(Expression::is_constant) {
            return Ok(Source::Computed { arity, values });
        }
        Ok(Source::List(Bindings::default().list(arity, &values)?))
    }

    fn row(&mut self, values: &mut Vec<Expression>) -> Result<(), Fault> {
        let (before, first) = (self.cursor, values.len());
        if self.cursor.eat("(") {
            values.push(self.element()?);
            while self.cursor.eat(",") {
                values.push(self.element()?);
            }
            if !self.cursor.eat(")") {
                return Err(self.cursor.expected("`,` or `)`").help(QUOTE_IT));
            }
            if values.len() > first + 1 || matches!(self.cursor.peek().text, "," | "}") {
                return Ok(());
            }
            // The bracket only groups, as in `(i + 1) * 2`.
            values.pop();
            self.cursor = before;
        }
        values.push(self.element()?);
        Ok(())
    }

    /// A word that nothing binds stands for itself.
    fn element(&mut self) -> Result<Expression, Fault> {
        let (word, after) = (self.cursor.peek(), self.cursor.skipped().peek());
        let is_bound = self.slot(word.text).is_some() || self.definitions.find(word.text).is_some();
        let is_operand = matches!(after.text, "+" | "-" | "*" | "/" | "%" | "(");
        if word.kind != SymbolKind::Word || is_bound || is_operand {
            return self.expression();
        }
        if is_reserved(word.text) {
            return Err(word.fault(format!("as a name, {} goes in double quotes", cite(word.text))));
        }
        Ok(Expression::of(Operation::Constant(name_value(word)), self.cursor.take().span()))
    }
}

const QUOTE_IT: &str = "a name with spaces or signs goes in double quotes";

/// Refuses a word that a loop or a `let` cannot bind.
pub fn check_name(word: Symbol<'_>) -> Result<(), Fault> {
    if is_reserved(word.text) || word.is("_") || word.text.contains('.') {
        return Err(word.fault(format!("{} cannot name a value", cite(word.text))).help("choose another name"));
    }
    Ok(())
}

fn counted_values(count: usize) -> String {
    if count == 1 { "one value".into() } else { format!("{count} values") }
}

fn wrong_arity(span: Range<usize>, arity: usize, names: usize) -> Fault {
    let fault = Fault::new(span, format!("each row has {}, but the loop takes {names}", counted_values(arity)));
    match arity {
        1 => fault.help("`for a, b in …` takes every pair of a plain list"),
        _ => fault.help("name each place in brackets, as in `for (a, b) in …`; `_` skips one"),
    }
}
