//! Which literals occur in some clauses: a bit for each, so that the whole set stays in the cache.

use std::borrow::Cow;

use crate::logic::{Bits, Clause, Lit, Var};

/// The bits of a word that belong to positive literals.
const POSITIVE: u64 = 0x5555_5555_5555_5555;

/// A set of literals.
#[derive(Clone)]
pub struct LitSet(Vec<u64>);

impl LitSet {
    pub fn new(vars: usize) -> Self {
        Self(vec![0; (2 * vars).div_ceil(64)])
    }

    /// The literals of the clauses; `None` if one is empty.
    pub fn of(vars: usize, clauses: &[Clause]) -> Option<Self> {
        let mut set = Self::new(vars);
        for clause in clauses {
            clause.pair()?.into_iter().for_each(|lit| set.insert(lit));
        }
        Some(set)
    }

    /// Both literals of each variable that occurs exactly once with each sign.
    pub fn of_links(vars: usize, clauses: &[Clause]) -> Self {
        let mut counts = vec![[0u64; 2]; (2 * vars).div_ceil(64)];
        for lit in clauses.iter().filter_map(|clause| clause.pair()).flatten() {
            let ([once, twice], bit) = (&mut counts[lit.index() / 64], 1 << (lit.index() % 64));
            (*once, *twice) = (*once | bit, *twice | *once & bit);
        }
        Self(
            counts
                .iter()
                .map(|[once, twice]| once & !twice)
                .map(|single| 3 * (single & single >> 1 & POSITIVE))
                .collect(),
        )
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline(always)]
    pub fn insert(&mut self, lit: Lit) {
        self.0[lit.index() / 64] |= 1 << (lit.index() % 64);
    }

    #[inline(always)]
    pub fn has(&self, lit: Lit) -> bool {
        self.0[lit.index() / 64] >> (lit.index() % 64) & 1 == 1
    }

    /// How many variables have a literal in the set.
    pub fn var_count(&self) -> usize {
        self.0.iter().map(|word| ((word | word >> 1) & POSITIVE).count_ones() as usize).sum()
    }

    /// How many have just one.
    pub fn pure_count(&self) -> usize {
        self.0.iter().map(|word| ((word ^ word >> 1) & POSITIVE).count_ones() as usize).sum()
    }

    /// Adds the positive literals that are in `other` without their negations.
    pub fn add_pure_positives(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours |= theirs & !(theirs >> 1) & POSITIVE);
    }

    /// The indices of the variables whose positive literals are in the set.
    pub fn positives(&self) -> Bits {
        const STEPS: [(u32, u64); 5] = [
            (1, 0x3333_3333_3333_3333),
            (2, 0x0f0f_0f0f_0f0f_0f0f),
            (4, 0x00ff_00ff_00ff_00ff),
            (8, 0x0000_ffff_0000_ffff),
            (16, 0x0000_0000_ffff_ffff),
        ];
        let squeeze =
            |word: u64| STEPS.iter().fold(word & POSITIVE, |bits, &(shift, mask)| (bits | bits >> shift) & mask);
        Bits::from_words(
            self.0
                .chunks(2)
                .map(|words| words.iter().rev().fold(0, |bits, &word| bits << 32 | squeeze(word)))
                .collect(),
        )
    }

    /// Numbers the set's variables from zero in the clauses, which have no others. Returns what each was before.
    pub fn renumber(&self, clauses: &mut [Clause]) -> Vec<Var> {
        let present: Vec<u64> = self.0.iter().map(|word| (word | word >> 1) & POSITIVE).collect();
        let totals = present.iter().scan(0, |total, word| Some(std::mem::replace(total, *total + word.count_ones())));
        let before: Vec<u32> = totals.collect();
        for clause in clauses {
            *clause = clause.map(|lit| {
                let (word, bit) = (lit.index() / 64, lit.var().positive().index() % 64);
                let rank = before[word] + (present[word] & ((1 << bit) - 1)).count_ones();
                Var::from_index(rank as usize).is(lit.is_positive())
            });
        }
        Bits::from_words(present).iter().map(|index| Lit::from_index(index).var()).collect()
    }
}

/// A formula on its way through the tuned solver.
pub struct Residual<'a> {
    pub vars: usize,
    pub clauses: Cow<'a, [Clause]>,
    pub occurs: LitSet,
}

impl Residual<'_> {
    /// No clause may be empty.
    pub fn replace(&mut self, clauses: Vec<Clause>) {
        self.occurs = LitSet::of(self.vars, &clauses).unwrap_or_else(|| LitSet::new(self.vars));
        self.clauses = clauses.into();
    }
    /// Renumbers the variables if most are gone, and then returns what each was before.
    pub fn compact(&mut self) -> Option<Vec<Var>> {
        (2 * self.occurs.var_count() < self.vars).then(|| {
            let mut clauses = std::mem::take(&mut self.clauses).into_owned();
            let kept = self.occurs.renumber(&mut clauses);
            self.vars = kept.len();
            self.replace(clauses);
            kept
        })
    }
}
