//! A tree stands apart from any formula.

use super::{Grouping, Statement, lower::lower, spell};
use crate::logic::{Formula, Line, Name, SourceId};

#[test]
fn one_tree_keeps_its_spans_and_lowers_into_any_formula() {
    let statement = Statement::within("f := (b -> \"a\") & atmost(1, !x_2, b)", 0, Line::FIRST);
    let tree = statement.parse().unwrap();
    assert!(tree.mentions.iter().map(|mention| tree.input.spelling(mention.token)).eq(["b", "\"a\"", "x_2", "b"]));
    for (declared, order) in [("z", "x2zba"), ("a", "x2ab")] {
        let mut formula = Formula::default();
        formula.vars.declare(&Name::new(declared));
        lower(&statement, &tree, &mut formula, SourceId::TYPED, Grouping::Conjuncts).unwrap();
        let vars = &formula.vars;
        assert_eq!(vars.shown().map(|var| spell::name(vars, var)).collect::<String>(), order);
        assert_eq!(spell::clauses(vars, &formula.active_clauses()), "(¬b ∨ a) ∧ (x2 ∨ ¬b)");
    }
}
