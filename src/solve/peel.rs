//! Removes pure literals in rounds, before any graph is built. Most of a sparse formula goes this way.
//!
//! A round touches only the clauses, in order, and a bit for each literal, which stays in the cache.

use std::borrow::Cow;

use crate::logic::{Bits, Clause, Lit, Model, Var};

/// The bits of a word that belong to positive literals.
const POSITIVE: u64 = 0x5555_5555_5555_5555;
/// A round pays while one variable in this many is pure. That also keeps all rounds together linear.
const FIRST_YIELD: usize = 8;
const LATER_YIELD: usize = 24;

pub struct Peeled<'a> {
    /// Satisfies the clauses that were removed, whatever values the rest gives its own variables.
    pub model: Model,
    pub rest: Cow<'a, [Clause]>,
    /// If `rest` was renumbered, the variable that each of its variables stands for.
    pub kept: Option<Vec<Var>>,
}

/// `None` if a clause is empty.
pub fn peel(vars: usize, clauses: &[Clause]) -> Option<Peeled<'_>> {
    let words = (2 * vars).div_ceil(64);
    let mut occurs = vec![0u64; words];
    for clause in clauses {
        clause.pair()?.into_iter().for_each(|lit| mark(&mut occurs, lit));
    }
    let mut made_true = vec![0u64; words];
    let mut rest = Cow::Borrowed(clauses);
    let mut next = Vec::new();
    loop {
        let (pure, present) = census(&occurs);
        let pays = pure * if let Cow::Borrowed(_) = rest { FIRST_YIELD } else { LATER_YIELD } > present;
        if !pays || rest.len() < words / 4 {
            let model = Model::from_true(Bits::from_words(made_true.chunks(2).map(positive_bits).collect()));
            let kept = (2 * present < vars).then(|| renumber(rest.to_mut(), &occurs));
            return Some(Peeled { model, rest, kept });
        }
        made_true.iter_mut().zip(&occurs).for_each(|(made, word)| *made |= word & !(word >> 1));
        next.clear();
        next.resize(words, 0);
        rest = Cow::Owned(round(rest, &occurs, &mut next));
        std::mem::swap(&mut occurs, &mut next);
    }
}

#[inline(always)]
fn mark(bits: &mut [u64], lit: Lit) {
    bits[lit.index() / 64] |= 1 << (lit.index() % 64);
}

#[inline(always)]
fn has(bits: &[u64], lit: Lit) -> bool {
    bits[lit.index() / 64] >> (lit.index() % 64) & 1 == 1
}

/// How many variables occur with one sign only, and how many at all.
fn census(occurs: &[u64]) -> (usize, usize) {
    let count = |word: u64| (word & POSITIVE).count_ones() as usize;
    occurs
        .iter()
        .fold((0, 0), |(pure, present), &word| (pure + count(word ^ word >> 1), present + count(word | word >> 1)))
}

/// Keeps the clauses that have no pure literal, and marks their literals in `next`.
fn round(clauses: Cow<'_, [Clause]>, occurs: &[u64], next: &mut [u64]) -> Vec<Clause> {
    const BATCH: usize = 256;
    // Writing every clause and advancing only past those that stay leaves no branch to mispredict.
    let mut sift = |batch: &[Clause], staying: &mut [Clause; BATCH]| {
        let mut count = 0;
        for &clause in batch {
            staying[count % BATCH] = clause;
            count += usize::from(clause.pair().is_some_and(|[a, b]| has(occurs, !a) & has(occurs, !b)));
        }
        staying[..count].iter().filter_map(|clause| clause.pair()).flatten().for_each(|lit| mark(next, lit));
        count
    };
    let mut staying = [Clause::EMPTY; BATCH];
    match clauses {
        Cow::Borrowed(clauses) => {
            let mut rest = Vec::with_capacity(clauses.len());
            for batch in clauses.chunks(BATCH) {
                let count = sift(batch, &mut staying);
                rest.extend_from_slice(&staying[..count]);
            }
            rest
        }
        Cow::Owned(mut rest) => {
            let mut len = 0;
            for start in (0..rest.len()).step_by(BATCH) {
                let count = sift(&rest[start..rest.len().min(start + BATCH)], &mut staying);
                rest[len..len + count].copy_from_slice(&staying[..count]);
                len += count;
            }
            rest.truncate(len);
            rest
        }
    }
}

/// One bit for each variable, from the positive literals of up to two words.
fn positive_bits(words: &[u64]) -> u64 {
    const STEPS: [(u32, u64); 5] = [
        (1, 0x3333_3333_3333_3333),
        (2, 0x0f0f_0f0f_0f0f_0f0f),
        (4, 0x00ff_00ff_00ff_00ff),
        (8, 0x0000_ffff_0000_ffff),
        (16, 0x0000_0000_ffff_ffff),
    ];
    let squeeze = |word: u64| STEPS.iter().fold(word & POSITIVE, |bits, &(shift, mask)| (bits | bits >> shift) & mask);
    words.iter().rev().fold(0, |bits, &word| bits << 32 | squeeze(word))
}

/// Numbers the variables that occur from zero, and returns what each was before.
fn renumber(clauses: &mut [Clause], occurs: &[u64]) -> Vec<Var> {
    let present: Vec<u64> = occurs.iter().map(|word| (word | word >> 1) & POSITIVE).collect();
    let mut total = 0;
    let before: Vec<u32> = present
        .iter()
        .map(|word| {
            total += word.count_ones();
            total - word.count_ones()
        })
        .collect();
    for clause in clauses {
        *clause = clause.map(|lit| {
            let (word, bit) = (lit.index() / 64, lit.var().positive().index() % 64);
            let rank = before[word] + (present[word] & ((1 << bit) - 1)).count_ones();
            Var::from_index(rank as usize).is(lit.is_positive())
        });
    }
    Bits::from_words(present).iter().map(|index| Lit::from_index(index).var()).collect()
}
