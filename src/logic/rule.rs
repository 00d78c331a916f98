//! A rule: a `for` statement, whose instances are constraints that share its text.

use std::ops::Range;

use foldhash::HashMap;

use super::{ConstraintId, Origin, Value, Words};

/// A part of an instance's text or comment. A hole has the place of its value in the instance's row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(Box<str>),
    /// A value as an index or a list has it: `3`, `ann`, `"Aunt May"`.
    Value(usize),
    /// A value where a variable belongs: `x3`, `ann`, `"Aunt May"`.
    Variable(usize),
}

/// What all instances of a rule share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    /// The whole statement as it was written, priorities included, and its comment.
    pub words: Words,
    /// The names that the loops bind. A row starts with their values, and goes on with those of the other holes.
    pub bound: Vec<Box<str>>,
    /// Whether it says `must`, `prefer` or a weight.
    pub states_priority: bool,
    /// An instance's text, without its priority. A binding makes one instance of each, in turn.
    /// The first piece is the label, or empty.
    pub bodies: Vec<Vec<Piece>>,
    pub comment: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub template: Template,
    pub origin: Origin,
    /// How many of the formula's definitions came before it.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only saving reads it"))]
    pub definitions: usize,
    first: ConstraintId,
    len: usize,
    /// A row for each instance, all of one length.
    cells: Vec<Cell>,
    /// The values that fit in no cell, each once.
    pool: Vec<Value>,
    /// Where each value is in the pool, while instances are being added.
    pooled: HashMap<Value, Cell>,
}

/// A number from 0 up as itself, or else the complement of a place in the pool.
#[derive(Clone, Copy, Debug)]
struct Cell(i32);

impl Rule {
    pub(super) fn new(template: Template, origin: Origin, first: ConstraintId, definitions: usize) -> Self {
        let (cells, pool, pooled) = Default::default();
        Self { template, origin, definitions, first, len: 0, cells, pool, pooled }
    }

    /// How many instances it made, whatever became of them.
    #[cfg(feature = "cli")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The numbers of its instances. If it made none, this starts at the constraint that it stands before.
    pub fn range(&self) -> Range<ConstraintId> {
        self.first..ConstraintId::from_index(self.first.index() + self.len)
    }

    /// The numbers of its instances, those that were dropped or edited included.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ConstraintId> + ExactSizeIterator + use<> {
        (self.first.index()..self.first.index() + self.len).map(ConstraintId::from_index)
    }

    /// The instance that was made with this number, which must be in its range.
    #[inline]
    pub fn instance(&self, id: ConstraintId) -> RuleInstance<'_> {
        debug_assert!(self.range().contains(&id));
        RuleInstance { rule: self, row: id.index() - self.first.index() }
    }

    pub(super) fn push(&mut self, row: &[Value]) {
        debug_assert!(row.len() >= self.template.bound.len() && self.cells.len() == self.len * row.len());
        for value in row {
            let cell = self.cell(value);
            self.cells.push(cell);
        }
        self.len += 1;
    }

    /// Frees what only adding needs.
    pub(super) fn finish(&mut self) {
        self.pooled = HashMap::default();
        self.cells.shrink_to_fit();
    }

    fn cell(&mut self, value: &Value) -> Cell {
        if let Value::Number(small @ 0..=0x7fff_ffff) = value {
            return Cell(*small as i32);
        }
        if let Some(&cell) = self.pooled.get(value) {
            return cell;
        }
        let cell = Cell(!(self.pool.len() as i32));
        self.pool.push(value.clone());
        self.pooled.insert(value.clone(), cell);
        cell
    }
}

/// A view of one instance of a rule.
#[derive(Clone, Copy, Debug)]
pub struct RuleInstance<'a> {
    pub rule: &'a Rule,
    row: usize,
}

impl<'a> RuleInstance<'a> {
    /// The value at this place of its row.
    pub fn value(self, place: usize) -> Value {
        let Rule { cells, pool, len, .. } = self.rule;
        match cells[self.row * (cells.len() / len) + place] {
            Cell(number @ 0..) => Value::Number(number.into()),
            Cell(pooled) => pool[!pooled as usize].clone(),
        }
    }

    /// All the values of its row.
    #[cfg(feature = "cli")]
    pub fn row(self) -> impl Iterator<Item = Value> {
        (0..self.rule.cells.len() / self.rule.len).map(move |place| self.value(place))
    }

    pub fn body(self) -> &'a [Piece] {
        let bodies = &self.rule.template.bodies;
        &bodies[self.row % bodies.len()]
    }

    /// Each bound name, with its value.
    pub fn bindings(self) -> impl Iterator<Item = (&'a str, Value)> {
        self.rule.template.bound.iter().enumerate().map(move |(place, name)| (&**name, self.value(place)))
    }

    /// The rule's comment, with the values in place.
    pub fn comment(self) -> Option<String> {
        let mut comment = String::new();
        for piece in &self.rule.template.comment {
            match piece {
                Piece::Text(text) => comment.push_str(text),
                // A comment is one line, whatever a cell holds.
                Piece::Value(place) | Piece::Variable(place) => {
                    comment.push_str(&self.value(*place).to_string().replace(['\n', '\r'], " "));
                }
            }
        }
        Some(comment).filter(|comment| !comment.is_empty())
    }
}
