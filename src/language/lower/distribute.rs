//! Reduces a formula of many variables to clauses by distributing "or" over "and", within a budget.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::comparison::Comparison;
use super::reduce::{Leaves, Refusal};
use crate::language::lex::{Binary, Bound};
use crate::language::parse::tree::{Cardinality, NodeKind, TreeNode};
use crate::logic::{Clause, Lit, Relation, limits};

/// Literals that may be written in all, on the way to at most [`limits::EXPANSION`] clauses.
const WORK: usize = 8 * limits::EXPANSION;

/// Clauses of any width.
type Cnf = VecDeque<Vec<Lit>>;

/// The clauses of a subtree and of its negation; `None` where they are not wanted.
type Forms = [Option<Cnf>; 2];
pub const FAILS: usize = 0;
pub const HOLDS: usize = 1;

pub fn reduce(nodes: &[TreeNode], leaves: Leaves<'_>) -> Result<Vec<Clause>, Refusal> {
    let mut distributor = Distributor { leaves, work_left: WORK + nodes.len() };
    let mut stack: Vec<Forms> = Vec::new();
    for (node, wanted) in nodes.iter().zip(wanted_forms(nodes)) {
        let operands = match node.kind {
            NodeKind::Is(_) => 1,
            NodeKind::Binary(_) => 2,
            NodeKind::AllSame { operands } => operands,
            _ => 0,
        };
        let mut operands = stack.split_off(stack.len() - operands);
        let mut form = |holds: usize| {
            wanted[holds].then(|| distributor.form(&node.kind, holds == HOLDS, &mut operands)).transpose()
        };
        stack.push([form(FAILS)?, form(HOLDS)?]);
    }
    narrow(stack.into_iter().filter_map(|[_, holds]| holds).flatten().filter_map(tidy))
}

/// For each node, which of its two forms its parent will use.
pub fn wanted_forms(nodes: &[TreeNode]) -> Vec<[bool; 2]> {
    let mut wanted = vec![[false, true]; nodes.len()];
    for (place, node) in nodes.iter().enumerate().rev() {
        let same = wanted[place];
        let (flipped, both) = ([same[HOLDS], same[FAILS]], [true; 2]);
        let (left, right) = match node.kind {
            NodeKind::Is(value) => (None, if value { same } else { flipped }),
            NodeKind::Binary(Binary::And | Binary::Or) => (Some(same), same),
            NodeKind::Binary(Binary::Nand | Binary::Nor) => (Some(flipped), flipped),
            NodeKind::Binary(Binary::Implies) => (Some(flipped), same),
            NodeKind::Binary(_) => (Some(both), both),
            NodeKind::AllSame { operands } => {
                let mut end = place;
                for _ in 0..operands {
                    wanted[end - 1] = both;
                    end -= nodes[end - 1].size;
                }
                continue;
            }
            _ => continue,
        };
        wanted[place - 1] = right;
        if let Some(left) = left {
            wanted[place - 1 - nodes[place - 1].size] = left;
        }
    }
    wanted
}

/// Drops repeats, and wide clauses that contain a narrow one. Any other wide clause is a refusal.
fn narrow(clauses: impl Iterator<Item = Vec<Lit>>) -> Result<Vec<Clause>, Refusal> {
    let (narrow, wide): (Vec<Vec<Lit>>, Vec<Vec<Lit>>) = clauses.partition(|lits| lits.len() <= 2);
    let clause = |lits: &Vec<Lit>| lits.first().zip(lits.last()).map_or(Clause::EMPTY, |(&a, &b)| Clause::new(a, b));
    let mut seen = HashSet::default();
    let narrow: Vec<Clause> = narrow.iter().map(clause).filter(|&clause| seen.insert(clause)).collect();
    if seen.contains(&Clause::EMPTY) {
        return Ok(vec![Clause::EMPTY]);
    }
    let is_covered = |lits: &Vec<Lit>| {
        if lits.len() > narrow.len() {
            return narrow.iter().any(|clause| clause.lits().all(|lit| lits.binary_search(&lit).is_ok()));
        }
        lits.iter().enumerate().any(|(place, &a)| lits[place..].iter().any(|&b| seen.contains(&Clause::new(a, b))))
    };
    wide.into_iter().find(|lits| !is_covered(lits)).map_or(Ok(narrow), |lits| Err(Refusal::Wide(lits)))
}

struct Distributor<'a> {
    leaves: Leaves<'a>,
    work_left: usize,
}

impl Distributor<'_> {
    fn spend(&mut self, literals: usize) -> Result<(), Refusal> {
        self.work_left = self.work_left.checked_sub(literals).ok_or(Refusal::TooLarge)?;
        Ok(())
    }

    /// The clauses that say that the node holds, or fails.
    fn form(&mut self, kind: &NodeKind, holds: bool, operands: &mut [Forms]) -> Result<Cnf, Refusal> {
        let mut take = |operand: usize, holds: bool| operands[operand][usize::from(holds)].take().unwrap_or_default();
        // The operator is a conjunction of its operands with these values, or the negation of one.
        let (left, right, is_conjunction) = match kind {
            NodeKind::Var { mention } => {
                let lit = self.leaves.lits[*mention];
                return Ok([vec![if holds { lit } else { !lit }]].into());
            }
            NodeKind::Comparison { links } => {
                return self.leaves.comparisons[links.clone()].iter().try_fold(constant(holds), |before, link| {
                    let link = self.comparison(link, if holds { link.relation } else { link.relation.negated() })?;
                    if holds { and(before, link) } else { self.or(&before, &link) }
                });
            }
            NodeKind::Constant(value) => return Ok(constant(*value == holds)),
            NodeKind::Count(count) => return self.count(count, holds),
            NodeKind::AllSame { .. } => return self.all_same(holds, operands),
            NodeKind::Is(value) => return Ok(take(0, *value == holds)),
            NodeKind::Binary(Binary::And) => (true, true, true),
            NodeKind::Binary(Binary::Nand) => (true, true, false),
            NodeKind::Binary(Binary::Nor) => (false, false, true),
            NodeKind::Binary(Binary::Or) => (false, false, false),
            NodeKind::Binary(Binary::Implies) => (true, false, false),
            NodeKind::Binary(operator) => return self.parity((*operator == Binary::Same) == holds, operands),
        };
        if is_conjunction == holds {
            and(take(0, left), take(1, right))
        } else {
            let (mut left, right) = (take(0, !left), take(1, !right));
            if (left.len(), right.len()) != (1, 1) {
                return self.or(&left, &right);
            }
            // A long row of "or" grows in place, and is tidied at the end.
            self.spend(right[0].len())?;
            left[0].extend(&right[0]);
            Ok(left)
        }
    }

    /// Without the ends of the ranges, which would only widen the clauses.
    fn comparison(&mut self, comparison: &Comparison, relation: Relation) -> Result<Cnf, Refusal> {
        let vars = self.leaves.vars;
        let Some(clauses) = comparison.clauses(vars, relation) else {
            let (less, greater) =
                (self.comparison(comparison, Relation::Less)?, self.comparison(comparison, Relation::Greater)?);
            return self.or(&less, &greater);
        };
        self.spend(clauses.len())?;
        let is_given =
            |lit: Lit| comparison.terms.iter().any(|it| vars.ordered(it.of).bounds.ends().contains(&Clause::unit(lit)));
        let open = clauses.into_iter().filter(|clause| !clause.lits().any(is_given));
        Ok(open.map(|clause| clause.lits().filter(|&lit| !is_given(!lit)).collect()).collect())
    }

    fn parity(&mut self, same: bool, operands: &[Forms]) -> Result<Cnf, Refusal> {
        let none = Cnf::new();
        let form = |operand: usize, holds: bool| operands[operand][usize::from(holds)].as_ref().unwrap_or(&none);
        and(self.or(form(0, false), form(1, same))?, self.or(form(0, true), form(1, !same))?)
    }

    /// Each operand equals the next; or else one of them holds and one fails.
    fn all_same(&mut self, holds: bool, operands: &[Forms]) -> Result<Cnf, Refusal> {
        if holds {
            return operands.windows(2).try_fold(constant(true), |all, pair| and(all, self.parity(true, pair)?));
        }
        let mut some = |form: usize| {
            operands.iter().flat_map(|forms| &forms[form]).try_fold(constant(false), |any, next| self.or(&any, next))
        };
        and(some(HOLDS)?, some(FAILS)?)
    }

    fn or(&mut self, left: &Cnf, right: &Cnf) -> Result<Cnf, Refusal> {
        if left.len().saturating_mul(right.len()) > limits::EXPANSION {
            return Err(Refusal::TooLarge);
        }
        let mut clauses = Cnf::new();
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            self.spend(a.len() + b.len())?;
            clauses.extend(tidy([a.as_slice(), b].concat()));
        }
        Ok(clauses)
    }

    fn count(&mut self, count: &Cardinality, holds: bool) -> Result<Cnf, Refusal> {
        let lits = &self.leaves.lits[count.mentions.clone()];
        let (k, len) = (count.k.min(lits.len() + 1) as isize, lits.len() as isize);
        let negated: Vec<Lit> = lits.iter().map(|&lit| !lit).collect();
        let (upper, lower) = (count.bound != Bound::AtLeast, count.bound != Bound::AtMost);
        if holds {
            and(
                self.at_most(if upper { k } else { len }, lits)?,
                self.at_most(if lower { len - k } else { len }, &negated)?,
            )
        } else {
            let more = self.at_most(if upper { len - k - 1 } else { -1 }, &negated)?;
            let fewer = self.at_most(if lower { k - 1 } else { -1 }, lits)?;
            self.or(&more, &fewer)
        }
    }

    /// Among any `k + 1` of the literals, one fails.
    fn at_most(&mut self, k: isize, lits: &[Lit]) -> Result<Cnf, Refusal> {
        let Ok(k) = usize::try_from(k) else { return Ok(constant(false)) };
        if k >= lits.len() {
            return Ok(constant(true));
        }
        let pairs =
            lits.iter().enumerate().flat_map(|(place, &a)| lits[place + 1..].iter().map(move |&b| vec![!a, !b]));
        match k {
            0 => Ok(lits.iter().map(|&lit| vec![!lit]).collect()),
            1 if lits.len().saturating_mul(lits.len() - 1) / 2 > limits::EXPANSION => Err(Refusal::TooLarge),
            1 => self.spend(lits.len() * lits.len()).map(|()| pairs.filter_map(tidy).collect()),
            _ => Err(Refusal::Wide(lits[..=k].iter().map(|&lit| !lit).collect())),
        }
    }
}

fn constant(value: bool) -> Cnf {
    if value { Cnf::new() } else { [Vec::new()].into() }
}

/// Moves the shorter list, so that a long chain takes linear time however it is bracketed.
fn and(mut left: Cnf, mut right: Cnf) -> Result<Cnf, Refusal> {
    if left.len() + right.len() > limits::EXPANSION {
        return Err(Refusal::TooLarge);
    }
    if left.len() >= right.len() {
        left.append(&mut right);
        return Ok(left);
    }
    left.into_iter().rev().for_each(|clause| right.push_front(clause));
    Ok(right)
}

/// The clause sorted and without repeats, or `None` if it is always true.
fn tidy(mut lits: Vec<Lit>) -> Option<Vec<Lit>> {
    lits.sort();
    lits.dedup();
    (!lits.windows(2).any(|pair| pair[0] == !pair[1])).then_some(lits)
}
