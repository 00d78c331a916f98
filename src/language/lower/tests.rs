//! Formulas with comparisons, against brute force over the values.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::comparison::{Comparison, Term};
use super::distribute;
use super::reduce::{Leaves, Lowered, Refusal, reduce};
use crate::language::lex::Binary;
use crate::language::parse::tree::{NodeKind, TreeNode};
use crate::logic::{Clause, Domain, Lit, Name, OrderedId, Relation, Vars};

const VALUES: [&[i64]; 3] = [&[1, 2, 3, 4, 5], &[-1, 0, 2, 3], &[0, 1]];
type Test = fn(&i64, &i64) -> bool;

const RELATIONS: [(Relation, Test); 6] = [
    (Relation::Less, i64::lt),
    (Relation::AtMost, i64::le),
    (Relation::Equal, i64::eq),
    (Relation::Unequal, i64::ne),
    (Relation::AtLeast, i64::ge),
    (Relation::Greater, i64::gt),
];

/// The ranks of the three ordered variables, and then a truth value.
type Point = [usize; 4];

#[derive(Default)]
struct Sample {
    nodes: Vec<TreeNode>,
    comparisons: Vec<Comparison>,
}

fn grid() -> impl Iterator<Item = Point> {
    (0..80).map(|n| [n % 5, n / 5 % 4, n / 20 % 2, n / 40])
}

impl Sample {
    /// Adds a random tree, and returns the points at which it holds.
    fn grow(&mut self, rng: &mut Rng, ids: &[OrderedId], depth: u32) -> BTreeSet<Point> {
        let first = self.nodes.len();
        let (kind, points) = match rng.u8(if depth == 0 { 0..4 } else { 2..10 }) {
            0 => (NodeKind::Var { mention: 0 }, grid().filter(|point| point[3] == 1).collect()),
            1..4 => {
                let start = self.comparisons.len();
                let links: Vec<_> = (0..1 + rng.usize(..4) / 3).map(|_| self.comparison(rng, ids)).collect();
                let points = grid().filter(|point| links.iter().all(|link| link.contains(point))).collect();
                (NodeKind::Comparison { links: start..self.comparisons.len() }, points)
            }
            4 => {
                let inner = self.grow(rng, ids, depth - 1);
                (NodeKind::Is(false), grid().filter(|point| !inner.contains(point)).collect())
            }
            choice => {
                let (a, b) = (self.grow(rng, ids, depth - 1), self.grow(rng, ids, depth - 1));
                match choice {
                    5 => (NodeKind::Binary(Binary::And), &a & &b),
                    6 => (NodeKind::Binary(Binary::Xor), &a ^ &b),
                    _ => (NodeKind::Binary(Binary::Or), &a | &b),
                }
            }
        };
        self.nodes.push(TreeNode { kind, size: self.nodes.len() - first + 1, tokens: 0..0 });
        points
    }

    fn comparison(&mut self, rng: &mut Rng, ids: &[OrderedId]) -> BTreeSet<Point> {
        let (count, constant, (relation, test)) =
            (rng.usize(1..=7) / 4 + rng.usize(..9).min(1), rng.i64(-3..7), RELATIONS[rng.usize(..6)]);
        let terms: Vec<_> =
            rng.choose_multiple(0..3, count).into_iter().map(|of| ([-2, -1, 1, 1, 3][rng.usize(..5)], of)).collect();
        let sum = |point: &Point| terms.iter().map(|&(factor, of)| factor * VALUES[of][point[of]]).sum();
        let points = grid().filter(|point| test(&sum(point), &constant)).collect();
        let terms = terms.iter().map(|&(factor, of)| Term { factor, of: ids[of] }).collect();
        self.comparisons.push(Comparison { terms, relation, constant });
        points
    }
}

/// The relations that clauses of two bounds can state are those that hold the median of any three of their points.
fn has_its_medians(points: &BTreeSet<Point>) -> bool {
    let median =
        |a: &Point, b: &Point, c: &Point| std::array::from_fn(|i| a[i].max(b[i]).min(a[i].min(b[i]).max(c[i])));
    points
        .iter()
        .all(|a| points.range(*a..).all(|b| points.range(*b..).all(|c| points.contains::<Point>(&median(a, b, c)))))
}

#[test]
fn just_what_two_bounds_can_state_is_accepted_and_keeps_its_meaning() {
    let mut vars = Vars::default();
    let declare = |(name, values): (&str, &[i64])| {
        vars.declare_ordered(Name::new(name), Arc::new(Domain::Numbers(values.into()))).unwrap()
    };
    let ids: Vec<OrderedId> = ["a", "b", "c"].into_iter().zip(VALUES).map(declare).collect();
    let lits = [vars.intern(&Name::new("p")).positive()];
    let holds = |point: &Point, lit: Lit| {
        let of = ids
            .iter()
            .map(|&id| vars.ordered(id).bounds)
            .zip(point)
            .find(|(it, _)| it.indices().contains(&lit.var().index()));
        of.map_or(point[3] == 1, |(bounds, &rank)| rank >= bounds.rank_of(lit.var()).index()) == lit.is_positive()
    };
    let points_of = |clauses: &[Clause]| -> BTreeSet<Point> {
        grid().filter(|point| clauses.iter().all(|clause| clause.lits().any(|lit| holds(point, lit)))).collect()
    };
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for round in 0..600 {
        let mut sample = Sample::default();
        let points = sample.grow(&mut rng, &ids, round % 3);
        let leaves = Leaves { lits: &lits, comparisons: &sample.comparisons, vars: &vars };
        match reduce(&sample.nodes, leaves) {
            Ok(Lowered::Clauses(clauses)) => assert_eq!(points_of(&clauses), points, "round {round}"),
            Err(Refusal::BeyondBounds) if !has_its_medians(&points) => refused += 1,
            _ => panic!("round {round} is refused: {:?}", sample.comparisons),
        }
        if let Ok(clauses) = distribute::reduce(&sample.nodes, leaves) {
            assert_eq!(points_of(&clauses), points, "round {round}, by distribution");
        }
    }
    assert!((50..400).contains(&refused), "{refused} were refused");
}
