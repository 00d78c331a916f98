//! Which literal reaches which, as a square of bits.

use std::ops::Range;

use crate::logic::{Clause, Lit, Var};

/// A row and a column for each literal of some variables.
#[derive(Clone, Debug)]
pub struct Matrix {
    /// In the order of the rows.
    lits: Vec<Lit>,
    /// The place of each variable among those given.
    places: Vec<u32>,
    row_words: usize,
    words: Vec<u64>,
}

impl Matrix {
    /// Nothing reaches anything. Only literals of `vars` may be asked about.
    pub fn new(vars: &[Var]) -> Self {
        let lits: Vec<Lit> = vars.iter().flat_map(|var| [var.positive(), var.negative()]).collect();
        let mut places = vec![0; vars.iter().max().map_or(0, |var| var.index() + 1)];
        vars.iter().zip(0..).for_each(|(var, place)| places[var.index()] = place);
        let row_words = lits.len().div_ceil(64);
        Self { words: vec![0; lits.len() * row_words], lits, places, row_words }
    }

    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// The row, and the column, of `lit`.
    #[inline]
    pub fn place(&self, lit: Lit) -> usize {
        2 * self.places[lit.var().index()] as usize + usize::from(!lit.is_positive())
    }

    #[inline]
    pub fn reaches(&self, from: Lit, to: Lit) -> bool {
        let (word, bit) = self.cell(from, to);
        self.words[word] & bit != 0
    }

    /// All that `from` reaches.
    pub fn row(&self, from: Lit) -> impl Iterator<Item = Lit> {
        self.lits.iter().copied().filter(move |&to| self.reaches(from, to))
    }

    pub fn add_implications(&mut self, clause: Clause) {
        for (from, to) in clause.arcs() {
            let (word, bit) = self.cell(from, to);
            self.words[word] |= bit;
        }
    }

    /// What [`join`](Self::join) would add to the row of `from`.
    pub fn gains(&self, from: Lit, via: Lit) -> impl Iterator<Item = Lit> {
        let [own, other] = [from, via].map(|lit| &self.words[self.row_range(lit)]);
        let news = own.iter().zip(other).map(|(own, other)| other & !own);
        news.zip(self.lits.chunks(64)).filter(|&(new, _)| new != 0).flat_map(|(new, lits)| {
            lits.iter().enumerate().filter(move |(bit, _)| new >> bit & 1 == 1).map(|(_, &lit)| lit)
        })
    }

    /// Lets `from` reach all that `via` does. Returns whether any of that is new.
    #[inline]
    pub fn join(&mut self, from: Lit, via: Lit) -> bool {
        let rows = [from, via].map(|lit| self.row_range(lit));
        // The rows overlap only if they are the same, and then nothing is new.
        let Ok([from, via]) = self.words.get_disjoint_mut(rows) else { return false };
        let mut gained = 0;
        for (own, &other) in from.iter_mut().zip(&*via) {
            gained |= other & !*own;
            *own |= other;
        }
        gained != 0
    }

    #[inline]
    fn row_range(&self, lit: Lit) -> Range<usize> {
        let start = self.place(lit) * self.row_words;
        start..start + self.row_words
    }

    #[inline]
    fn cell(&self, from: Lit, to: Lit) -> (usize, u64) {
        let column = self.place(to);
        (self.row_range(from).start + column / 64, 1 << (column % 64))
    }
}
