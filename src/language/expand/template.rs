//! Makes the text of a rule's instances: its body and comment, with holes for the values.

use std::ops::Range;

use super::expression::{Expression, Operation};
use super::instance::Generic;
use super::scope::Slot;
use super::variable::{Segment, Variable};
use crate::language::Statement;
use crate::logic::Piece;

/// The places of a body at which an instance shows a value.
pub struct Holes<'g> {
    /// From left to right. One may lie within the one before it, which then covers it.
    holes: Vec<(Range<usize>, Piece)>,
    /// What a row holds after the bound values.
    pub computed: Vec<&'g Expression>,
    bound: usize,
}

impl<'g> Holes<'g> {
    /// `uses` are the places that name one of the rule's `bound` values.
    pub fn new(generic: &'g Generic<'_>, uses: &[(Range<usize>, Slot)], bound: usize) -> Self {
        let mut found = Self { holes: Vec::new(), computed: Vec::new(), bound };
        for literals in &generic.literals {
            match &literals.variable {
                Variable::Value(value) if value.is_constant() || value.as_slot().is_some_and(|slot| slot.0 < bound) => {
                    found.add(value, Piece::Variable)
                }
                Variable::Indexed(segments) if literals.loops.is_empty() => found.add_indices(segments),
                _ => {}
            }
        }
        for (operation, _) in generic.chains.iter().flat_map(|chain| &chain.sides).flat_map(|side| &side.code) {
            if let Operation::Indexed(segments) = operation {
                found.add_indices(segments);
            }
        }
        generic.bounds.values().for_each(|bound| found.add(bound, Piece::Value));
        found.holes.extend(uses.iter().map(|(span, slot)| (span.clone(), Piece::Value(slot.0))));
        found.holes.sort_by_key(|(span, _)| span.start);
        found
    }

    fn add_indices(&mut self, segments: &'g [Segment]) {
        for segment in segments {
            if let Segment::Index(index) = segment {
                self.add(index, Piece::Value);
            }
        }
    }

    fn add(&mut self, expression: &'g Expression, piece: fn(usize) -> Piece) {
        let place = expression.as_slot().map_or(self.bound + self.computed.len(), |slot| slot.0);
        if place >= self.bound {
            self.computed.push(expression);
        }
        self.holes.push((expression.span.clone(), piece(place)));
    }

    /// The text of the constraint that these bytes of the statement make.
    pub fn body(&self, statement: &Statement, bytes: Range<usize>) -> Vec<Piece> {
        let (mut pieces, mut at) = (vec![Piece::Text(statement.labelled("".into()).into())], bytes.start);
        let first = self.holes.partition_point(|(span, _)| span.start < bytes.start);
        for (span, hole) in self.holes[first..].iter().take_while(|(span, _)| span.start < bytes.end) {
            if span.start >= at {
                pieces.extend([Piece::Text(statement.on_one_line(at..span.start).into()), hole.clone()]);
                at = span.end;
            }
        }
        pieces.push(Piece::Text(statement.on_one_line(at..bytes.end).into()));
        pieces
    }
}

/// A comment, with a hole for each `{name}` that is bound.
pub fn comment(text: &str, bound: &[Box<str>]) -> Vec<Piece> {
    let (mut pieces, mut at) = (Vec::new(), 0);
    for (open, _) in text.match_indices('{') {
        let is_here = |name: &str| text[open + 1..].strip_prefix(name).is_some_and(|rest| rest.starts_with('}'));
        if let Some(place) = bound.iter().position(|name| is_here(name)) {
            pieces.extend([Piece::Text(text[at..open].into()), Piece::Value(place)]);
            at = open + bound[place].len() + 2;
        }
    }
    pieces.push(Piece::Text(text[at..].into()));
    pieces
}
