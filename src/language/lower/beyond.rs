//! Says why a formula with comparisons is beyond 2-SAT, and what comes nearest to it.

use super::comparison::Comparison;
use super::distribute::{FAILS, HOLDS, wanted_forms};
use super::grid;
use super::reduce::{Leaves, Refusal};
use crate::language::diagnostic::cite;
use crate::language::expand::Cursor;
use crate::language::lex::TokenSlice;
use crate::language::parse::tree::{NodeKind, TreeNode};
use crate::logic::Relation;

/// How many comparisons of a formula are looked at.
const MOST_LINKS: usize = 16;

pub struct Reason {
    pub cause: String,
    pub help: String,
}

impl Default for Reason {
    fn default() -> Self {
        Self {
            cause: "this needs a choice among three or more bounds and variables".into(),
            help: "a choice may have two at most, as in `a <= 2 | b >= 3` or `rain -> a >= 2`".into(),
        }
    }
}

/// One relation of a chain.
struct Link<'a> {
    comparison: &'a Comparison,
    /// Its two sides as they are written.
    sides: [&'a str; 2],
    /// Whether the formula has a use for the two sides being different.
    differs: bool,
}

impl Reason {
    /// `None` if no one comparison is to blame.
    pub fn find(input: TokenSlice<'_>, nodes: &[TreeNode], leaves: Leaves<'_>) -> Option<Self> {
        let links = links(input, nodes, leaves);
        let of_two = |link: &&Link<'_>| link.comparison.terms.len() == 2;
        if let Some(link) = links.iter().filter(of_two).find(|link| link.differs && link.is_colouring(leaves)) {
            return Some(Self {
                cause: format!("with three or more values, {} is graph colouring", link.with("!=")),
                help: format!("say which is less: {} or {}", link.with("<"), link.with(">")),
            });
        }
        if let Some(link) = links.iter().find(of_two) {
            let written = link.with(link.comparison.relation.ascii());
            return Some(Self {
                cause: format!("{written} is a choice between two bounds already, and this adds a third"),
                help: "state it outright, or as a wish with `prefer`; \
                       under a condition, compare each variable with a value: `rain -> a <= 2 & b >= 3`"
                    .into(),
            });
        }
        let link = links.iter().find(|link| link.differs && link.is_in_the_middle(leaves))?;
        let (less, greater) = (link.with("<"), link.with(">"));
        let (choice, help) = match link.comparison.relation {
            Relation::Equal => (
                format!("the opposite of {}", link.with("=")),
                format!("as a condition, one bound works: {} or {}", link.with("<="), link.with(">=")),
            ),
            _ => (link.with("!="), format!("state it outright, or choose one side: {less} or {greater}")),
        };
        Some(Self { cause: format!("{choice} is a choice between {less} and {greater}, and this adds a third"), help })
    }
}

fn links<'a>(input: TokenSlice<'a>, nodes: &[TreeNode], leaves: Leaves<'a>) -> Vec<Link<'a>> {
    let mut found = Vec::new();
    for (node, wanted) in nodes.iter().zip(wanted_forms(nodes)) {
        let NodeKind::Comparison { links } = &node.kind else { continue };
        let sides = sides(input.spelling(node.tokens.start));
        for (comparison, sides) in leaves.comparisons[links.clone()].iter().zip(sides.windows(2)) {
            let differs = match comparison.relation {
                Relation::Unequal => wanted[HOLDS],
                Relation::Equal => wanted[FAILS],
                _ => false,
            };
            found.push(Link { comparison, sides: [sides[0], sides[1]], differs });
        }
    }
    found.truncate(MOST_LINKS);
    found
}

/// The texts between the relations of a chain.
fn sides(chain: &str) -> Vec<&str> {
    let (mut cursor, mut start, mut sides) = (Cursor { text: chain, at: 0 }, 0, Vec::new());
    loop {
        let (end, symbol) = (cursor.at, cursor.take());
        if symbol.relation().is_some() || symbol.text.is_empty() {
            sides.push(&chain[start.min(end)..end]);
            start = cursor.peek().start;
        }
        if symbol.text.is_empty() {
            return sides;
        }
    }
}

impl Link<'_> {
    fn with(&self, sign: &str) -> String {
        cite(&format!("{} {sign} {}", self.sides[0], self.sides[1]))
    }

    /// Whether the sides' being different is beyond 2-SAT by itself.
    fn is_colouring(&self, leaves: Leaves<'_>) -> bool {
        let comparisons = &[Comparison { relation: Relation::Unequal, ..self.comparison.clone() }];
        let alone = [TreeNode { kind: NodeKind::Comparison { links: 0..1 }, size: 1, tokens: 0..0 }];
        grid::reduce(&alone, Leaves { comparisons, ..leaves }) == Some(Err(Refusal::BeyondBounds))
    }

    /// Whether its one variable has values on both sides of the one that makes the sides equal.
    fn is_in_the_middle(&self, leaves: Leaves<'_>) -> bool {
        let [term] = self.comparison.terms[..] else { return false };
        let end = leaves.vars.ordered(term.of).bounds.end();
        let crossings = self.comparison.crossings(leaves.vars, term.of, |_| end);
        crossings.is_some_and(|[reached, passed]| reached.0 > 0 && reached < passed && passed < end)
    }
}
