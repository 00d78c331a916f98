//! Finds the constraints of a file's old text again in its new one.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use foldhash::HashMap;
use similar::{Algorithm, DiffOp};

use crate::language::spell;
use crate::logic::{Bits, Constraint, ConstraintId, Formula, Line};

/// A diff that takes longer settles for less, and the texts decide the rest.
const PATIENCE: Duration = Duration::from_secs(1);

/// A text, and the formula that holds its constraints from `first` on.
pub struct Version<'a> {
    pub text: &'a str,
    pub formula: &'a Formula,
    pub first: ConstraintId,
}

/// The new number of each old constraint that is still there.
///
/// A diff of the lines tells equal constraints apart by their neighbours. What it leaves over has been moved, or has
/// another comment or spacing, and is matched in order: by text and comment, and then by text.
pub fn find_again(old: &Version<'_>, new: &Version<'_>) -> Vec<Option<ConstraintId>> {
    let new_line = new_lines(old.text, new.text);
    let mut matches = Matches { old, new, found: vec![None; old.formula.len()], taken: Bits::default() };
    matches.by(|it| new_line.get(it.origin.line.0 as usize - 1).copied().flatten(), |it| Some(it.origin.line));
    matches.by(|it| it.comment().map(String::from), |it| it.comment().map(String::from));
    matches.by(|_| (), |_| ());
    matches.found
}

fn new_lines(old: &str, new: &str) -> Vec<Option<Line>> {
    let (old, new): (Vec<&str>, Vec<&str>) = (old.lines().collect(), new.lines().collect());
    let mut lines = vec![None; old.len()];
    for step in similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(Instant::now() + PATIENCE)) {
        if let DiffOp::Equal { old_index, new_index, len } = step {
            (0..len).for_each(|offset| lines[old_index + offset] = Some(Line::FIRST.plus(new_index + offset)));
        }
    }
    lines
}

struct Matches<'a> {
    old: &'a Version<'a>,
    new: &'a Version<'a>,
    found: Vec<Option<ConstraintId>>,
    taken: Bits,
}

impl Matches<'_> {
    /// Matches those that are left over and agree in their text and in a key.
    fn by<Key: Eq + std::hash::Hash>(
        &mut self,
        old_key: impl Fn(&Constraint<'_>) -> Key,
        new_key: impl Fn(&Constraint<'_>) -> Key,
    ) {
        let (old, new) = (self.old.formula, self.new.formula);
        let mut free: HashMap<_, VecDeque<ConstraintId>> = HashMap::default();
        for it in new.constraints_from(self.new.first).filter(|it| !self.taken.get(it.id.index())) {
            free.entry((new_key(&it), spell::text(&new.vars, &it))).or_default().push_back(it.id);
        }
        for (it, found) in
            old.constraints_from(self.old.first).zip(&mut self.found).filter(|(_, found)| found.is_none())
        {
            *found = free.get_mut(&(old_key(&it), spell::text(&old.vars, &it))).and_then(VecDeque::pop_front);
            found.iter().for_each(|id| self.taken.set(id.index(), true));
        }
    }
}
