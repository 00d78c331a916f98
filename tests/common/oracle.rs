//! Random constraints over `x1` to `x7`, and their meaning as truth tables.
//!
//! A row is an assignment, with `x1` as its highest bit, so that rows ascend in counting order.

use fastrand::Rng;
use twosat::{Literal, Model};

pub const VARIABLES: i32 = 7;

/// A bit for each row.
pub type Table = u128;

/// A constraint.
#[derive(Clone, Debug)]
pub struct Known {
    pub text: String,
    pub table: Table,
    pub lits: Vec<i32>,
    /// Its clauses, if it is no count.
    pub clauses: Option<Vec<[i32; 2]>>,
}

pub fn holds(lit: i32, row: u32) -> bool {
    (row >> (VARIABLES - lit.abs()) & 1 == 1) == (lit > 0)
}

pub fn table_of(test: impl Fn(u32) -> bool) -> Table {
    (0..Table::BITS).filter(|&row| test(row)).map(|row| 1 << row).sum()
}

pub fn table(lit: i32) -> Table {
    table_of(|row| holds(lit, row))
}

pub fn all(tables: impl IntoIterator<Item = Table>) -> Table {
    tables.into_iter().fold(Table::MAX, |all, table| all & table)
}

pub fn random_lit(rng: &mut Rng) -> i32 {
    rng.i32(1..=VARIABLES) * if rng.bool() { 1 } else { -1 }
}

/// `x3` or `-x3`.
pub fn spell(lit: i32) -> String {
    format!("{}x{}", if lit < 0 { "-" } else { "" }, lit.abs())
}

/// Panics on any other name, such as a helper's.
pub fn parse(lit: &str) -> i32 {
    lit.replace('¬', "-").replace('x', "").parse().expect(lit)
}

pub fn number(literal: &Literal) -> i32 {
    parse(&literal.to_string())
}

/// The row in which these literals hold and all other variables are false.
pub fn row(lits: impl IntoIterator<Item = i32>) -> u32 {
    lits.into_iter().filter(|&lit| lit > 0).map(|lit| 1 << (VARIABLES - lit)).sum()
}

pub fn row_of(model: &Model<'_>) -> u32 {
    row(model.literals().map(|literal| number(&literal)))
}

/// The variables that these constraints mention, in order.
pub fn variables<'a>(constraints: impl IntoIterator<Item = &'a Known>) -> Vec<i32> {
    let mut variables: Vec<i32> = constraints.into_iter().flat_map(|known| &known.lits).map(|lit| lit.abs()).collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// The models over these variables, in counting order.
pub fn models(table: Table, variables: &[i32]) -> Vec<u32> {
    let mask = row(variables.iter().copied());
    (0..Table::BITS).filter(|row| row & !mask == 0 && table >> row & 1 == 1).collect()
}

impl Known {
    fn of(text: String, clauses: Vec<[i32; 2]>) -> Self {
        let table = all(clauses.iter().map(|&[a, b]| table(a) | table(b)));
        Self { text, table, lits: clauses.concat(), clauses: Some(clauses) }
    }

    /// One clause, in one of several spellings.
    pub fn clause(rng: &mut Rng) -> Self {
        let (a, b) = (random_lit(rng), random_lit(rng));
        match rng.u8(..10) {
            0 => Self::of(spell(a), vec![[a, a]]),
            1..4 => Self::of(format!("{} -> {}", spell(-a), spell(b)), vec![[a, b]]),
            _ => Self::of(format!("{a} {b}"), vec![[a, b]]),
        }
    }

    /// A clause, two of them, or an "at most one" long enough to need helpers.
    pub fn any(rng: &mut Rng) -> Self {
        match rng.u8(..8) {
            0 => {
                let mut lits: Vec<i32> = (1..=VARIABLES).map(|var| if rng.u8(..4) == 0 { -var } else { var }).collect();
                rng.shuffle(&mut lits);
                lits.extend((rng.u8(..4) == 0).then(|| random_lit(rng)));
                let list: Vec<String> = lits.iter().map(|&lit| spell(lit)).collect();
                let table = table_of(|row| lits.iter().filter(|&&lit| holds(lit, row)).count() <= 1);
                Self { text: format!("atmost(1, {})", list.join(", ")), table, lits, clauses: None }
            }
            1 => {
                let a = rng.i32(1..VARIABLES);
                let b = rng.i32(a + 1..=VARIABLES);
                Self::of(format!("x{a} xor x{b}"), vec![[a, b], [-a, -b]])
            }
            _ => Self::clause(rng),
        }
    }
}

pub fn statements(constraints: &[Known]) -> String {
    constraints.iter().map(|known| format!("{}\n", known.text)).collect()
}

/// Checks that these are the implication graph's components, each before those that it implies.
pub fn check_components(components: &[Vec<i32>], variables: &[i32], constraints: &[&Known]) {
    let mut listed = components.concat();
    listed.sort_by_key(|&lit| (lit.abs(), lit));
    assert_eq!(listed, variables.iter().flat_map(|&var| [-var, var]).collect::<Vec<i32>>());
    let clauses = |known: &Known| {
        let pairs = known.lits.iter().enumerate().flat_map(|(at, &a)| known.lits[..at].iter().map(move |&b| [-a, -b]));
        known.clauses.clone().unwrap_or_else(|| pairs.collect())
    };
    let edges: Vec<[i32; 2]> =
        constraints.iter().flat_map(|known| clauses(known)).flat_map(|[a, b]| [[-a, b], [-b, a]]).collect();
    let place = |lit: i32| components.iter().position(|component| component.contains(&lit));
    assert!(edges.iter().all(|&[from, to]| place(from) <= place(to)), "{components:?} are out of order");
    for component in components {
        for &start in component {
            let mut reached = vec![start];
            while let Some(&[_, to]) = edges.iter().find(|[from, to]| reached.contains(from) && !reached.contains(to)) {
                reached.push(to);
            }
            assert!(component.iter().all(|lit| reached.contains(lit)), "{component:?} is not strongly connected");
        }
    }
}
