//! Compares two readings of a piece of text, so that a warning is given only where they differ.

use crate::language::Statement;
use crate::language::lower::truth_table::{self, MOST_VARIABLES};
use crate::language::parse::tree::{Mention, Shape};
use crate::logic::{Line, Lit, Var, Vars};

/// Whether the two are known to hold in the same cases. With too many variables, that is not known.
pub fn mean_the_same(one: &str, other: &str) -> bool {
    let statements = [one, other].map(|text| Statement::within(text, 0, Line::FIRST));
    let mut vars = Vars::default();
    let mut read = |statement: &Statement| {
        let tree = statement.parse().ok()?;
        let lit =
            |mention: &Mention<'_>| Some(vars.intern(&mention.name.normalise(0..0).ok()?).is(mention.is_positive));
        let lits: Vec<Lit> = tree.mentions.iter().map(lit).collect::<Option<_>>()?;
        match tree.shape {
            Shape::Formulas(nodes) => Some((nodes, lits)),
            Shape::Lists(_) => None,
        }
    };
    let (Some(one), Some(other)) = (read(&statements[0]), read(&statements[1])) else { return false };
    let all: Vec<Var> = (0..vars.slots()).map(Var::from_index).collect();
    all.len() <= MOST_VARIABLES
        && truth_table::rows(&one.0, &one.1, &all) == truth_table::rows(&other.0, &other.1, &all)
}
