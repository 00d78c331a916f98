//! The names, sentences, lines and cases that a formula gets.

use std::num::NonZeroUsize;

use super::{is_satisfiable, load, load_into};
use crate::language::{Severity, spell};
use crate::logic::{Formula, Line, Lit, Name, SourceId, Var};
use crate::workbench::problems::case::{Case, Purpose};
use crate::workbench::problems::load::Loader;

fn listing(formula: &Formula) -> Vec<String> {
    let vars = &formula.vars;
    let lines = formula.constraints().map(|constraint| {
        let (text, clauses) = (spell::text(vars, &constraint), spell::clauses(vars, constraint.clauses));
        format!("{}: {text}: {clauses}", constraint.origin.line)
    });
    lines.collect()
}

#[test]
fn a_clash_is_told_in_the_storys_terms_at_its_later_line() {
    let formula = load("poj-3683", "2\n08:00 09:05 30\n\n08:15 09:40 20\n", 0).unwrap();
    let sentence = "wedding 2 at its start (08:15–08:35) overlaps wedding 1 at its start (08:00–08:30)";
    assert_eq!(listing(&formula), [format!(r#"4: {sentence}: ¬"wedding 2 at its start" ∨ ¬"wedding 1 at its start""#)]);
}

#[test]
fn number_lines_join_a_formula_that_has_other_variables() {
    let mut formula = Formula::default();
    formula.vars.declare(&Name::new("rain"));
    formula.vars.declare(&Name::new("x2"));
    load_into(&mut formula, "boj-11280", "4 3\n1 -2\n2 3\n\n-3 -3\n", 0).unwrap();
    assert_eq!(listing(&formula), ["2: 1 -2: x1 ∨ ¬x2", "3: 2 3: x2 ∨ x3", "5: -3: ¬x3"]);
    assert_eq!(formula.vars.shown_count(), 5);
    assert!(load_into(&mut formula, "boj-11280", "100000000 0", 0).is_err());
}

#[test]
fn cases_are_picked_by_number() {
    let text = "2 1\n1 2\n3 1\n-1 -1\n";
    let notices = |case| load_into(&mut Formula::default(), "boj-3648", text, case);
    let notice = notices(0).unwrap().pop().unwrap();
    assert_eq!(notice.severity, Severity::Notice);
    assert!(notice.message.contains("2 cases") && notice.message.contains("--case"));
    assert_eq!(notices(1).unwrap(), []);
    assert_eq!(notices(3).unwrap_err().message, "there is no case 3: the input has 2 cases");
    let second = load("boj-3648", text, 2).unwrap();
    assert_eq!(second.vars.shown_count(), 3);
    assert_eq!(second.constraints().map(|constraint| constraint.origin.line.0).collect::<Vec<u32>>(), [3, 4]);
}

#[test]
fn a_rule_may_bring_helper_variables() {
    let mut formula = load("and-or", "2 0", 0).unwrap();
    let lits: Vec<Lit> = (0..40).map(|index| Var::from_index(index).positive()).collect();
    let mut case = Case::new(NonZeroUsize::MIN, Purpose::Load(Loader::new(&mut formula, SourceId::UNNAMED)));
    case.declare_numbers(lits.len()).unwrap();
    case.rule(Line::FIRST, |draft| draft.at_most_one(&lits), String::new).unwrap();
    for (name, satisfiable) in [("x3", true), ("x40", false)] {
        let var = formula.vars.intern(&Name::new(name));
        formula.assume(&[var.positive()]);
        assert_eq!(is_satisfiable(&formula), satisfiable);
    }
    assert!(formula.vars.slots() > formula.vars.shown_count());
}
