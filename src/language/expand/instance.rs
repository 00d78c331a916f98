//! Lowers one parsed body under one binding after another.

use std::ops::Range;

use foldhash::HashMap;

use super::body::Literals;
use super::chain::{self, Chain};
use super::evaluate::Bindings;
use super::expression::Expression;
use super::recent::RecentVariables;
use super::walk::{Steps, Walk, certain_steps};
use crate::language::Grouping;
use crate::language::diagnostic::{ErrorKind, Fault};
use crate::language::lower::{self, Leaves, Reduced};
use crate::language::parse::priority::WrittenPriority;
use crate::language::parse::tree::{self, Cardinality, NodeKind, Shape, Tree, TreeNode};
use crate::language::warnings::values::has_name_of_value;
use crate::logic::{Draft, Lit, Priority, Var, Vars, Weight, limits};

/// With more mentions than this, comparing two instances costs more than it saves.
const MOST_COMPARED: usize = 16;

/// A body, parsed.
pub struct Generic<'t> {
    pub tree: Tree<'t>,
    /// For each mention.
    pub literals: Vec<Literals<'t>>,
    /// The computed `k` of each count, by the byte at which the count starts.
    pub bounds: HashMap<usize, Expression>,
    pub chains: Vec<Chain>,
    pub weight: Option<Expression>,
}

impl Generic<'_> {
    /// Whether every instance has the nodes of the tree.
    pub fn has_one_shape(&self) -> bool {
        self.bounds.is_empty() && self.literals.iter().all(|literals| literals.loops.is_empty())
    }

    /// The steps that the loops among its literals are known to take in each instance.
    pub fn certain_steps(&self) -> u64 {
        self.literals.iter().map(|literals| certain_steps(&literals.loops, 0)).fold(0, u64::saturating_add)
    }

    pub fn priority(&self, bindings: &mut Bindings<'_>) -> Result<Priority, Fault> {
        let Some(weight) = &self.weight else { return Ok(self.tree.priority.priority()) };
        let negative = || Fault::new(weight.span.clone(), "a weight cannot be negative");
        let weight = u64::try_from(bindings.number(weight)?).ok().and_then(Weight::new).ok_or_else(negative)?;
        Ok(WrittenPriority { weight: Some(weight), ..self.tree.priority }.priority())
    }
}

/// The clauses of the body under the latest binding. The buffers serve one instance after another.
#[derive(Default)]
pub struct InstanceClauses {
    pub reduced: Reduced,
    /// The first true/false variable of any instance that has a value's name, and its mention.
    pub value_as_truth: Option<(Var, usize)>,
    /// The literals that `reduced` is about, which may be those of an earlier instance.
    reduced_lits: Vec<Lit>,
    is_renamed: bool,
    lits: Vec<Lit>,
    /// For each mention, where its literals start; and then where the last ends.
    starts: Vec<usize>,
    recent: RecentVariables,
}

impl InstanceClauses {
    pub fn lower<'t>(
        &mut self,
        generic: &Generic<'t>,
        bindings: &mut Bindings<'t>,
        steps: &mut Steps<'_>,
        vars: &mut Vars,
        grouping: Grouping<'_>,
    ) -> Result<(), Fault> {
        self.find_lits(generic, bindings, steps, vars)?;
        self.is_renamed = generic.has_one_shape() && generic.chains.is_empty() && self.is_like_reduced();
        if self.is_renamed {
            return Ok(());
        }
        let mut comparisons = Vec::new();
        for chain in &generic.chains {
            chain.compute(bindings, vars, &mut comparisons)?;
        }
        let (tree, leaves) = (&generic.tree, Leaves { lits: &self.lits, comparisons: &comparisons, vars });
        self.reduced = match &tree.shape {
            Shape::Formulas(nodes) if !generic.has_one_shape() => {
                let shape = Shape::Formulas(self.spread_out(generic, nodes, bindings)?);
                lower::constraints(tree, &shape, leaves, grouping)?
            }
            shape => lower::constraints(tree, shape, leaves, grouping)?,
        };
        self.reduced_lits.clone_from(&self.lits);
        Ok(())
    }

    /// Drafts these conjuncts of `reduced`.
    pub fn draft(&self, conjuncts: Range<usize>, draft: &mut Draft<'_>) {
        let rename = |lit: Lit| match self.is_renamed {
            true => self.lits[first_place(&self.reduced_lits, lit)].var().is(lit.is_positive()),
            false => lit,
        };
        self.reduced.conjuncts[conjuncts].iter().for_each(|conjunct| conjunct.draft_renamed(draft, rename));
    }

    fn find_lits<'t>(
        &mut self,
        generic: &Generic<'t>,
        bindings: &mut Bindings<'t>,
        steps: &mut Steps<'_>,
        vars: &mut Vars,
    ) -> Result<(), Fault> {
        self.lits.clear();
        self.starts.clear();
        for (place, (literals, mention)) in generic.literals.iter().zip(&generic.tree.mentions).enumerate() {
            self.starts.push(self.lits.len());
            let mut walk = Walk::new(&literals.loops);
            while walk.advance(bindings, steps)? {
                if self.lits.len() == limits::LIST {
                    return Err(too_many_literals(generic.tree.input.span(mention.token)));
                }
                let lit = self.recent.lit(&generic.literals, place, bindings, vars)?;
                if !vars.all_ordered().is_empty() {
                    chain::check_is_truth(lit, vars, generic.tree.input.span(mention.token))?;
                    if self.value_as_truth.is_none() && has_name_of_value(lit.var(), vars) {
                        self.value_as_truth = Some((lit.var(), place));
                    }
                }
                self.lits.push(if literals.is_positive == mention.is_positive { lit } else { !lit });
            }
        }
        self.starts.push(self.lits.len());
        Ok(())
    }

    /// Whether the literals repeat and are negated just as those that were reduced, so that only names differ.
    fn is_like_reduced(&self) -> bool {
        let is_alike = |(&new, &old): (&Lit, &Lit)| {
            new.is_positive() == old.is_positive()
                && first_place(&self.lits, new) == first_place(&self.reduced_lits, old)
        };
        (1..=MOST_COMPARED).contains(&self.reduced_lits.len()) && self.lits.iter().zip(&self.reduced_lits).all(is_alike)
    }

    /// The nodes with a mention for each literal, and with the bounds of counts computed.
    fn spread_out(
        &self,
        generic: &Generic<'_>,
        nodes: &[TreeNode],
        bindings: &mut Bindings<'_>,
    ) -> Result<Vec<TreeNode>, Fault> {
        let (mut spread, mut places) = (Vec::new(), Vec::with_capacity(nodes.len()));
        for node in nodes {
            places.push(spread.len());
            let (first, tokens) = (places[places.len() - node.size], node.tokens.clone());
            let lits = self.starts[node.mentions().start]..self.starts[node.mentions().end];
            let kind = match node.kind {
                NodeKind::Var { .. } => {
                    let var = |mention| TreeNode { kind: NodeKind::Var { mention }, size: 1, tokens: tokens.clone() };
                    spread.extend(lits.map(var));
                    continue;
                }
                NodeKind::Count(Cardinality { bound, mut k, .. }) => {
                    if let Some(computed) = generic.bounds.get(&generic.tree.input.span(tokens.start).start) {
                        let negative = |_| Fault::new(computed.span.clone(), "a count cannot be negative");
                        k = bindings.number(computed)?.try_into().map_err(negative)?;
                    }
                    NodeKind::Count(Cardinality { bound, k, mentions: lits })
                }
                NodeKind::AllSame { .. } => NodeKind::AllSame { operands: tree::formulas(&spread[first..]).len() },
                ref kind => kind.clone(),
            };
            spread.push(TreeNode { kind, size: spread.len() - first + 1, tokens });
        }
        Ok(spread)
    }
}

/// Where the literal's variable first stands.
fn first_place(lits: &[Lit], lit: Lit) -> usize {
    lits.iter().position(|other| other.var() == lit.var()).unwrap_or(0)
}

pub fn too_many_literals(span: Range<usize>) -> Fault {
    let message = format!("this has too many values: the limit is {} million", limits::LIST / 1_000_000);
    Fault::new(span, message).of_kind(ErrorKind::TooLarge)
}
