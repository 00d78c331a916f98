//! The last stage: a tree's names become variables, and its formulas become constraints of 2-CNF clauses.

mod distribute;
mod reduce;
pub(super) mod truth_table;

use std::ops::Range;

use self::reduce::{Lowered, Refusal};
use super::diagnostic::{BEYOND, ErrorKind, Fault, WIDE_CLAUSE};
use super::lex::WrittenName;
use super::number_line::ClauseBuilder;
use super::parse::advice;
use super::parse::tree::{self, ClauseList, Mention, Shape, Tree, TreeNode};
use super::{Statement, spell};
use crate::logic::{Formula, Lit, NameRef, Origin, SourceId, Words, limits};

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

/// Adds the constraints of a statement's tree, which can be lowered any number of times.
pub fn lower(
    statement: &Statement,
    tree: &Tree<'_>,
    formula: &mut Formula,
    source: SourceId,
    grouping: Grouping<'_>,
) -> Result<(), Fault> {
    let mut lowering = Lowering { statement, tree, formula, source, grouping, copied: 0 };
    let parts: Vec<Conjunct> = match &tree.shape {
        Shape::Lists(lists) => lists.iter().map(|list| lowering.list(list)).collect::<Result<_, _>>()?,
        Shape::Formulas(nodes) => {
            let lits =
                tree.mentions.iter().map(|mention| lowering.lit(mention)).collect::<Result<Vec<Lit>, Fault>>()?;
            if matches!(grouping, Grouping::Conjuncts) && tree.priority.joins_conjuncts() {
                return tree::formulas(nodes).into_iter().try_for_each(|nodes| {
                    let parts = lowering.conjuncts(nodes, &lits)?;
                    lowering.constraint(&nodes[nodes.len() - 1].tokens, &parts)
                });
            }
            lowering.conjuncts(nodes, &lits)?
        }
    };
    match grouping {
        Grouping::Conjuncts => parts.chunks(1).try_for_each(|part| lowering.constraint(&part[0].tokens, part)),
        _ if parts.len() == 1 => lowering.constraint(&parts[0].tokens, &parts),
        _ => lowering.constraint(&(tree.start..tree.input.tokens.len()), &parts),
    }
}

/// A top-level conjunct or a list, and its clauses.
struct Conjunct {
    tokens: Range<usize>,
    lowered: Lowered,
}

struct Lowering<'a> {
    statement: &'a Statement,
    tree: &'a Tree<'a>,
    formula: &'a mut Formula,
    source: SourceId,
    grouping: Grouping<'a>,
    /// Bytes of comment so far.
    copied: usize,
}

impl Lowering<'_> {
    /// The only place where a mention meets the variables. A new name gets the next one.
    fn lit(&mut self, mention: &Mention<'_>) -> Result<Lit, Fault> {
        // A known name is in normal form already, and is found without a copy.
        if let WrittenName::Text(text) = &mention.name
            && let Some(var) = self.formula.vars.find(NameRef::Text(text))
        {
            return Ok(var.is(mention.is_positive));
        }
        let name = mention.name.normalise(self.tree.input.span(mention.token))?;
        Ok(self.formula.vars.intern(&name).is(mention.is_positive))
    }

    fn list(&mut self, list: &ClauseList) -> Result<Conjunct, Fault> {
        let mut builder = ClauseBuilder::default();
        for mention in &self.tree.mentions[list.mentions.clone()] {
            builder.push(self.lit(mention)?);
        }
        let clause = builder.clause().map_err(|lits| self.too_wide(&list.tokens, &lits))?;
        Ok(Conjunct { tokens: list.tokens.clone(), lowered: Lowered::Clauses(vec![clause]) })
    }

    fn conjuncts(&self, nodes: &[TreeNode], lits: &[Lit]) -> Result<Vec<Conjunct>, Fault> {
        tree::conjuncts(nodes).iter().map(|nodes| self.conjunct(nodes, lits)).collect()
    }

    fn conjunct(&self, nodes: &[TreeNode], lits: &[Lit]) -> Result<Conjunct, Fault> {
        let tokens = nodes.last().map_or(0..0, |root| root.tokens.clone());
        match reduce::reduce(nodes, lits) {
            Ok(lowered) => Ok(Conjunct { tokens, lowered }),
            Err(Refusal::Wide(lits)) => Err(self.too_wide(&tokens, &lits)),
            Err(Refusal::TooLarge) => {
                let most = limits::EXPANSION / 1_000_000;
                let message = format!("this expands too far: the limit is {most} million clauses for one constraint");
                Err(Fault::new(self.tree.input.bytes(&tokens), message)
                    .of_kind(ErrorKind::TooLarge)
                    .help("write it as several smaller constraints"))
            }
        }
    }

    fn too_wide(&self, tokens: &Range<usize>, lits: &[Lit]) -> Fault {
        let shown: Vec<String> = lits.iter().take(5).map(|&lit| spell::lit(&self.formula.vars, lit)).collect();
        let more = if lits.len() > shown.len() { " ∨ …" } else { "" };
        let many = if lits.len() == 3 { "three".into() } else { lits.len().to_string() };
        let message = format!("this needs {WIDE_CLAUSE} {}{more} of {many} literals, {BEYOND}", shown.join(" ∨ "));
        let fault = Fault::new(self.tree.input.bytes(tokens), message).of_kind(ErrorKind::NotTwoSat);
        advice::for_wide(self.tree.input, tokens.clone(), fault)
    }

    fn constraint(&mut self, tokens: &Range<usize>, parts: &[Conjunct]) -> Result<(), Fault> {
        let statement = self.statement;
        let bytes = self.tree.input.bytes(tokens);
        let (first, last) = (statement.line_at(bytes.start), statement.line_at(bytes.end));
        let comment = if self.copied < COMMENT_COPIES { statement.comment(first..last + 1) } else { "".into() };
        self.copied += comment.len();
        let words = match self.grouping {
            Grouping::Told(sentence) => Words::prose(&statement.labelled(sentence.into()), &comment),
            _ => Words::typed(&statement.labelled(self.tree.input.wording(tokens)), &comment),
        };
        let origin = Origin { source: self.source, line: statement.line_number(first) };
        let priority = self.tree.priority.priority();
        let added = self.formula.add_with_priority(origin, words, priority, |draft| {
            parts.iter().for_each(|part| part.lowered.draft(draft))
        });
        added.map(drop).map_err(|full| Fault::overflow(bytes, full))
    }
}
