//! The sequential encoding of "at most one", and how to recognise it again among a constraint's clauses.
//!
//! Helper `s[i]` means "one of the first `i` literals holds". Among the users' literals the encoding
//! implies just what the clauses for all pairs would, but a helper's value is not determined by theirs.

use super::{Clause, Lit, NameRef, Var, Vars};

/// From this many literals on, the encoding has fewer clauses than the pairs.
pub const WORTHWHILE: usize = 7;

pub fn encode(lits: &[Lit], vars: &mut Vars, clauses: &mut Vec<Clause>) {
    let mut seen: Option<Lit> = None;
    for (place, &lit) in lits.iter().enumerate() {
        clauses.extend(seen.map(|seen| Clause::new(!seen, !lit)));
        if place + 1 < lits.len() {
            let next = vars.helper().positive();
            clauses.push(Clause::new(!lit, next));
            clauses.extend(seen.map(|seen| Clause::new(!seen, next)));
            seen = Some(next);
        }
    }
}

/// The lists that are encoded in any clauses at all. Each clause that a list rests on is checked.
pub fn lists(clauses: &[Clause], is_helper: impl Fn(Var) -> bool) -> Vec<Vec<Lit>> {
    let pair = |place: usize| clauses.get(place).and_then(|clause| clause.pair());
    let (mut lists, mut place) = (Vec::new(), 0);
    while place < clauses.len() {
        let opening = pair(place).filter(|[_, seen]| is_helper(seen.var()));
        place += 1;
        let Some([first, mut seen]) = opening else { continue };
        let mut lits = vec![!first];
        while let Some([_, denied]) = pair(place).filter(|&[from, _]| from == !seen) {
            lits.push(!denied);
            place += 1;
            match pair(place) {
                Some([from, next]) if from == denied && pair(place + 1) == Some([!seen, next]) => seen = next,
                _ => break,
            }
            place += 2;
        }
        lists.push(lits);
    }
    lists
}

/// A piece of a constraint, as users may see it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Clause(Clause),
    AtMostOne(Vec<Lit>),
}

impl Part {
    pub fn lits(&self) -> Vec<Lit> {
        match self {
            Self::Clause(clause) => clause.lits().collect(),
            Self::AtMostOne(lits) => lits.clone(),
        }
    }

    /// What a constraint's clauses say, without helper variables.
    pub fn all<'a>(clauses: &'a [Clause], vars: &'a Vars) -> impl Iterator<Item = Self> + 'a {
        let is_helper = |lit: Lit| vars.name(lit.var()) == NameRef::Helper;
        let mut rest = clauses.iter();
        std::iter::from_fn(move || {
            let clause = *rest.next()?;
            let Some([first, mut seen]) = clause.pair().filter(|&[_, b]| is_helper(b)) else {
                return Some(Self::Clause(clause));
            };
            let mut lits = vec![!first];
            while let Some([_, lit]) = rest.next().and_then(|clause| clause.pair()) {
                lits.push(!lit);
                // The next encoding opens alike, but only this one goes on with its own helper after that.
                let goes_on = rest.clone().nth(1).and_then(|clause| clause.pair());
                match goes_on {
                    Some([from, next]) if from == !seen => seen = next,
                    _ => break,
                }
                rest.nth(1);
            }
            Some(Self::AtMostOne(lits))
        })
    }
}
