//! Decides exactly whether a formula of few variables means a 2-CNF.
//!
//! It does if and only if the clauses of at most two literals that follow from it say all that it says.

use std::ops::Range;

use super::reduce::Refusal;
use crate::language::lex::{Binary, Bound};
use crate::language::parse::tree::{Cardinality, NodeKind, TreeNode};
use crate::logic::{Clause, Lit, Var};

pub const MOST_VARIABLES: usize = 16;

/// The values of the first six variables in the 64 rows of one word.
const COLUMNS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

struct TruthTable<'a> {
    vars: &'a [Var],
    /// A bit for each assignment: whether the formula holds.
    rows: Vec<u64>,
}

/// A bit for each assignment to `vars`: whether the trees hold.
pub fn rows(nodes: &[TreeNode], lits: &[Lit], vars: &[Var]) -> Vec<u64> {
    let (table, mut stack) = (TruthTable { vars, rows: Vec::new() }, Vec::new());
    // A comparison has no column: a formula with one goes to `grid`.
    let rows = |word| evaluate(nodes, |mention| table.column(lits[mention], word), |_| u64::MAX, &mut stack);
    (0..1 << vars.len().saturating_sub(COLUMNS.len())).map(rows).collect()
}

/// The shortest clauses that follow from the trees, whose variables are `vars`.
pub fn reduce(nodes: &[TreeNode], lits: &[Lit], vars: &[Var]) -> Result<Vec<Clause>, Refusal> {
    let table = TruthTable { vars, rows: rows(nodes, lits, vars) };
    if table.implies(&[]) {
        return Ok(vec![Clause::EMPTY]);
    }
    let lits = || vars.iter().flat_map(|var| [var.positive(), var.negative()]);
    let mut clauses: Vec<Clause> = lits().filter(|&lit| table.implies(&[lit])).map(Clause::unit).collect();
    let units = clauses.len();
    for (place, a) in lits().enumerate() {
        for b in lits().skip(place / 2 * 2 + 2) {
            let is_settled = clauses[..units]
                .iter()
                .flat_map(|unit| unit.lits())
                .any(|unit| [a.var(), b.var()].contains(&unit.var()));
            if !is_settled && table.implies(&[a, b]) {
                clauses.push(Clause::new(a, b));
            }
        }
    }
    table.missing_clause(&clauses).map_or(Ok(clauses), |wide| Err(Refusal::Wide(wide)))
}

impl TruthTable<'_> {
    /// The rows of one word in which the literal holds.
    fn column(&self, lit: Lit, word: usize) -> u64 {
        let place = self.vars.iter().position(|&var| var == lit.var()).unwrap_or(0);
        let values = COLUMNS.get(place).copied().unwrap_or_else(|| all(word >> (place - COLUMNS.len()) & 1 == 1));
        values ^ all(!lit.is_positive())
    }

    fn any_of(&self, lits: impl Iterator<Item = Lit>, word: usize) -> u64 {
        lits.fold(0, |rows, lit| rows | self.column(lit, word))
    }

    fn implies(&self, clause: &[Lit]) -> bool {
        self.rows.iter().enumerate().all(|(word, rows)| rows & !self.any_of(clause.iter().copied(), word) == 0)
    }

    /// A clause that follows from the formula but not from `clauses`, and has no literal to spare.
    fn missing_clause(&self, clauses: &[Clause]) -> Option<Vec<Lit>> {
        let (word, row) = self.rows.iter().enumerate().find_map(|(word, rows)| {
            let let_through = clauses.iter().fold(!rows, |rest, clause| rest & self.any_of(clause.lits(), word));
            (let_through != 0).then(|| (word, let_through.trailing_zeros()))
        })?;
        let mut wide: Vec<Lit> =
            self.vars.iter().map(|var| var.is(self.column(var.positive(), word) >> row & 1 == 0)).collect();
        for place in (0..wide.len()).rev() {
            let lit = wide.remove(place);
            if !self.implies(&wide) {
                wide.insert(place, lit);
            }
        }
        Some(wide)
    }
}

/// The trees' value in 64 assignments at once, given that of each mention and each chain of comparisons.
pub fn evaluate(
    nodes: &[TreeNode],
    column: impl Fn(usize) -> u64,
    chain: impl Fn(Range<usize>) -> u64,
    stack: &mut Vec<u64>,
) -> u64 {
    for node in nodes {
        let mut pop = || stack.pop().unwrap_or(0);
        let rows = match &node.kind {
            NodeKind::Var { mention } => column(*mention),
            NodeKind::Comparison { links } => chain(links.clone()),
            NodeKind::Constant(value) => all(*value),
            NodeKind::Count(count) => count_holds(count, &column),
            NodeKind::Is(value) => pop() ^ all(!value),
            NodeKind::Binary(operator) => {
                let (right, left) = (pop(), pop());
                apply(*operator, left, right)
            }
            NodeKind::AllSame { operands } => {
                let each = (0..*operands).map(|_| pop());
                let (every, some) = each.fold((u64::MAX, 0), |(every, some), rows| (every & rows, some | rows));
                every | !some
            }
        };
        stack.push(rows);
    }
    stack.drain(..).fold(u64::MAX, |all, rows| all & rows)
}

/// Adds up the literals in all 64 rows at once, with a word for each binary digit of the sums.
fn count_holds(count: &Cardinality, column: impl Fn(usize) -> u64) -> u64 {
    let mut digits = [0u64; usize::BITS as usize];
    for mut carry in count.mentions.clone().map(column) {
        for digit in &mut digits {
            (*digit, carry) = (*digit ^ carry, *digit & carry);
            if carry == 0 {
                break;
            }
        }
    }
    let (mut equal, mut more) = (u64::MAX, 0);
    for (place, &digit) in digits.iter().enumerate().rev() {
        let wanted = all(count.k >> place & 1 == 1);
        more |= equal & digit & !wanted;
        equal &= !(digit ^ wanted);
    }
    match count.bound {
        Bound::AtMost => !more,
        Bound::AtLeast => more | equal,
        Bound::Exactly => equal,
    }
}

pub fn all(value: bool) -> u64 {
    if value { u64::MAX } else { 0 }
}

fn apply(operator: Binary, left: u64, right: u64) -> u64 {
    match operator {
        Binary::And => left & right,
        Binary::Nand => !(left & right),
        Binary::Or => left | right,
        Binary::Nor => !(left | right),
        Binary::Xor | Binary::Differ => left ^ right,
        Binary::Same => !(left ^ right),
        Binary::Implies => !left | right,
    }
}
