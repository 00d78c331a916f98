//! The last stage: a tree's names become variables, and its formulas become constraints of 2-CNF clauses.

mod beyond;
mod comparison;
mod distribute;
mod grid;
mod reduce;
#[cfg(test)]
mod tests;
pub(super) mod truth_table;

use std::ops::Range;

use self::beyond::Reason;
pub use self::comparison::{Comparison, Term};
pub use self::reduce::Leaves;
use self::reduce::{Lowered, Refusal};
use super::diagnostic::{BEYOND, ErrorKind, Fault, WIDE_CLAUSE};
use super::lex::{Binary, WrittenName};
use super::number_line::ClauseBuilder;
use super::parse::advice;
use super::parse::tree::{self, ClauseList, Mention, NodeKind, Shape, Tree, TreeNode};
use super::{Statement, spell};
use crate::logic::{Formula, Lit, NameRef, Origin, Priority, SourceId, Vars, Words, limits};

/// Bytes of comment that the constraints of one statement may copy in all.
const COMMENT_COPIES: usize = 64 << 20;

/// How many constraints a statement makes.
#[derive(Clone, Copy, Debug)]
pub enum Grouping<'a> {
    /// One for each top-level conjunct; under `prefer` or a weight, one for each formula between commas.
    Conjuncts,
    /// One in all.
    Whole,
    /// One in all, which this sentence stands for.
    Told(&'a str),
}

/// The clauses of a statement, before they are added.
#[derive(Default)]
pub struct Reduced {
    /// Those of each top-level conjunct or list.
    pub conjuncts: Vec<Lowered>,
    pub groups: Vec<Group>,
}

/// The part of a statement that is one constraint.
pub struct Group {
    pub tokens: Range<usize>,
    pub conjuncts: Range<usize>,
}

/// Adds the constraints of a statement's tree, which can be lowered any number of times.
pub fn lower(
    statement: &Statement,
    tree: &Tree<'_>,
    formula: &mut Formula,
    source: SourceId,
    grouping: Grouping<'_>,
) -> Result<(), Fault> {
    let lits = tree.mentions.iter().map(|mention| lit(tree, mention, &mut formula.vars));
    let lits = lits.collect::<Result<Vec<Lit>, Fault>>()?;
    let reduced =
        constraints(tree, &tree.shape, Leaves { lits: &lits, comparisons: &[], vars: &formula.vars }, grouping)?;
    add(statement, tree, &reduced, tree.priority.priority(), formula, (source, grouping))
}

/// A new name gets the next variable.
fn lit(tree: &Tree<'_>, mention: &Mention<'_>, vars: &mut Vars) -> Result<Lit, Fault> {
    // A known name is in normal form already, and is found without a copy.
    if let WrittenName::Text(text) = &mention.name
        && let Some(var) = vars.find(NameRef::Text(text))
    {
        return Ok(var.is(mention.is_positive));
    }
    Ok(vars.intern(&mention.name.normalise(tree.input.span(mention.token))?).is(mention.is_positive))
}

/// The trees that are a constraint each under [`Grouping::Conjuncts`].
fn split<'n>(tree: &Tree<'_>, nodes: &'n [TreeNode]) -> Vec<&'n [TreeNode]> {
    if tree.priority.joins_conjuncts() { tree::formulas(nodes) } else { tree::conjuncts(nodes) }
}

fn tokens_of(nodes: &[TreeNode]) -> Range<usize> {
    nodes.last().map_or(0..0, |root| root.tokens.clone())
}

/// The tokens of each constraint that the tree makes under [`Grouping::Conjuncts`].
pub fn constraint_tokens(tree: &Tree<'_>) -> Vec<Range<usize>> {
    match &tree.shape {
        Shape::Lists(lists) => lists.iter().map(|list| list.tokens.clone()).collect(),
        Shape::Formulas(nodes) => split(tree, nodes).into_iter().map(tokens_of).collect(),
    }
}

/// Reduces the tree's shape, or one that was expanded from it.
pub fn constraints(
    tree: &Tree<'_>,
    shape: &Shape,
    leaves: Leaves<'_>,
    grouping: Grouping<'_>,
) -> Result<Reduced, Fault> {
    let (lowering, is_split) = (Lowering { tree, leaves }, matches!(grouping, Grouping::Conjuncts));
    let (mut conjuncts, mut groups) = (Vec::new(), Vec::new());
    match shape {
        Shape::Lists(lists) => {
            for list in lists {
                groups.push(Group { tokens: list.tokens.clone(), conjuncts: conjuncts.len()..conjuncts.len() + 1 });
                conjuncts.push(lowering.list(list)?);
            }
        }
        Shape::Formulas(nodes) => {
            for part in if is_split { split(tree, nodes) } else { tree::conjuncts(nodes) } {
                let first = conjuncts.len();
                if part.last().is_some_and(|root| root.kind == NodeKind::Binary(Binary::And)) {
                    for nodes in tree::conjuncts(part) {
                        conjuncts.push(lowering.conjunct(nodes)?);
                    }
                } else {
                    conjuncts.push(lowering.conjunct(part)?);
                }
                groups.push(Group { tokens: tokens_of(part), conjuncts: first..conjuncts.len() });
            }
        }
    }
    if !is_split && groups.len() != 1 {
        groups = vec![Group { tokens: tree.start..tree.input.tokens.len(), conjuncts: 0..conjuncts.len() }];
    }
    Ok(Reduced { conjuncts, groups })
}

/// Adds each constraint with its own words.
pub fn add(
    statement: &Statement,
    tree: &Tree<'_>,
    reduced: &Reduced,
    priority: Priority,
    formula: &mut Formula,
    (source, grouping): (SourceId, Grouping<'_>),
) -> Result<(), Fault> {
    let mut copied = 0;
    for Group { tokens, conjuncts } in &reduced.groups {
        let bytes = tree.input.bytes(tokens);
        let (first, last) = (statement.line_at(bytes.start), statement.line_at(bytes.end));
        let comment = if copied < COMMENT_COPIES { statement.comment(first..last + 1) } else { "".into() };
        copied += comment.len();
        let words = match grouping {
            Grouping::Told(sentence) => Words::prose(&statement.labelled(sentence.into()), &comment),
            _ => {
                let mut text = tree.input.wording(tokens);
                // A loop among literals is one token, however many lines it takes.
                if first < last && text.contains('\n') {
                    text = statement.on_one_line(bytes.clone()).into();
                }
                Words::typed(&statement.labelled(text), &comment)
            }
        };
        let origin = Origin { source, line: statement.line_number(first) };
        let added = formula.add_with_priority(origin, words, priority, |draft| {
            reduced.conjuncts[conjuncts.clone()].iter().for_each(|conjunct| conjunct.draft(draft))
        });
        added.map_err(|full| Fault::overflow(bytes, full))?;
    }
    Ok(())
}

struct Lowering<'a> {
    tree: &'a Tree<'a>,
    leaves: Leaves<'a>,
}

impl Lowering<'_> {
    fn list(&self, list: &ClauseList) -> Result<Lowered, Fault> {
        let mut builder = ClauseBuilder::default();
        self.leaves.lits[list.mentions.clone()].iter().for_each(|&lit| builder.push(lit));
        let clause = builder.clause().map_err(|lits| self.too_wide(&list.tokens, &lits))?;
        Ok(Lowered::Clauses(vec![clause]))
    }

    fn conjunct(&self, nodes: &[TreeNode]) -> Result<Lowered, Fault> {
        reduce::reduce(nodes, self.leaves).map_err(|refusal| match refusal {
            Refusal::Wide(lits) => self.too_wide(&tokens_of(nodes), &lits),
            Refusal::BeyondBounds => {
                let Reason { cause, help } = Reason::find(self.tree.input, nodes, self.leaves).unwrap_or_default();
                Fault::new(self.tree.input.bytes(&tokens_of(nodes)), format!("{cause}, {BEYOND}"))
                    .of_kind(ErrorKind::NotTwoSat)
                    .help(help)
            }
            Refusal::TooLarge => {
                let reason = Reason::find(self.tree.input, nodes, self.leaves);
                let most = limits::EXPANSION / 1_000_000;
                let message = format!("this expands too far: the limit is {most} million clauses for one constraint");
                Fault::new(self.tree.input.bytes(&tokens_of(nodes)), message)
                    .of_kind(ErrorKind::TooLarge)
                    .help(reason.map_or("write it as several smaller constraints".into(), |it| it.help))
            }
        })
    }

    fn too_wide(&self, tokens: &Range<usize>, lits: &[Lit]) -> Fault {
        let shown: Vec<String> = lits.iter().take(5).map(|&lit| spell::lit(self.leaves.vars, lit)).collect();
        let more = if lits.len() > shown.len() { " ∨ …" } else { "" };
        let many = if lits.len() == 3 { "three".into() } else { lits.len().to_string() };
        let message = format!("this needs {WIDE_CLAUSE} {}{more} of {many} literals, {BEYOND}", shown.join(" ∨ "));
        let fault = Fault::new(self.tree.input.bytes(tokens), message).of_kind(ErrorKind::NotTwoSat);
        advice::for_wide(self.tree.input, tokens.clone(), fault)
    }
}
