//! Finds the constraints of a file's old text again in its new one.

use std::collections::{BTreeSet, VecDeque};
use std::time::{Duration, Instant};

use foldhash::HashMap;
use similar::{Algorithm, DiffOp};

use crate::language::{self, TokenKind, spell};
use crate::logic::{Bits, Constraint, ConstraintId, Formula, Line, Rule};

/// A diff that takes longer settles for less, and the texts decide the rest.
const PATIENCE: Duration = Duration::from_secs(1);

/// A text, and the formula that holds its constraints from `first` on.
pub struct Version<'a> {
    pub text: &'a str,
    pub formula: &'a Formula,
    pub first: ConstraintId,
}

/// What became of an old constraint, with its new number.
#[derive(Clone, Copy)]
pub enum Match {
    Same(ConstraintId),
    /// Its place has another text, about some of the same variables.
    Rewritten(ConstraintId),
}

/// The match of each old constraint that is still there. Instances of rules are left out.
///
/// A diff of the lines tells equal constraints apart by their neighbours. What it leaves over has been moved, or has
/// another comment or spacing, and is matched in order: by text and comment, and then by text.
pub fn find_again(old: &Version<'_>, new: &Version<'_>) -> Vec<Option<Match>> {
    let new_line = new_lines(old.text, new.text);
    let mut matches = Matches { old, new, found: vec![None; old.formula.len()], taken: Bits::default() };
    new.formula.rules().iter().flat_map(Rule::ids).for_each(|id| matches.taken.set(id.index(), true));
    matches.by(|it| new_line.get(it.origin.line.0 as usize - 1).copied().flatten(), |it| Some(it.origin.line));
    matches.by(|it| it.comment().map(String::from), |it| it.comment().map(String::from));
    matches.by(|_| (), |_| ());
    matches.by_place(&new_line);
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
    found: Vec<Option<Match>>,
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
        for (it, found) in old
            .constraints_from(self.old.first)
            .zip(&mut self.found)
            .filter(|(it, found)| found.is_none() && old.rule_of(it.id).is_none())
        {
            let twin = free.get_mut(&(old_key(&it), spell::text(&old.vars, &it))).and_then(VecDeque::pop_front);
            twin.iter().for_each(|id| self.taken.set(id.index(), true));
            *found = twin.map(Match::Same);
        }
    }

    /// Matches those that are left over between the same two unchanged lines. If they are as many as before, they go
    /// in order and need one name in common; otherwise they need the same names.
    fn by_place(&mut self, new_line: &[Option<Line>]) {
        let (old, new) = (self.old.formula, self.new.formula);
        let unchanged: Vec<(Line, Line)> =
            new_line.iter().enumerate().filter_map(|(at, line)| Some((Line::FIRST.plus(at), (*line)?))).collect();
        let mut gaps: HashMap<usize, (Vec<_>, Vec<_>)> = HashMap::default();
        for (at, it) in old
            .constraints_from(self.old.first)
            .enumerate()
            .filter(|(at, it)| self.found[*at].is_none() && old.rule_of(it.id).is_none())
        {
            let gap = unchanged.partition_point(|(line, _)| line.0 < it.origin.line.0);
            gaps.entry(gap).or_default().0.push((at, names(old, &it)));
        }
        for it in new.constraints_from(self.new.first).filter(|it| !self.taken.get(it.id.index())) {
            if let Some((_, after)) = gaps.get_mut(&unchanged.partition_point(|(_, line)| line.0 < it.origin.line.0)) {
                after.push((it.id, names(new, &it)));
            }
        }
        for (before, after) in gaps.into_values() {
            let is_in_step = before.len() == after.len()
                && before.iter().zip(&after).all(|((_, was), (_, now))| !was.is_disjoint(now));
            let mut free: HashMap<_, VecDeque<ConstraintId>> = HashMap::default();
            for (id, names) in after {
                free.entry((!is_in_step).then_some(names)).or_default().push_back(id);
            }
            for (at, names) in before {
                let successor = free.get_mut(&(!is_in_step).then_some(names)).and_then(VecDeque::pop_front);
                self.found[at] = successor.map(Match::Rewritten);
            }
        }
    }
}

/// The names and numbers in a constraint's text, after any label.
fn names(formula: &Formula, constraint: &Constraint<'_>) -> BTreeSet<String> {
    let text = spell::text(&formula.vars, constraint);
    let body = language::split_label(&text).1;
    let tokens = language::tokens(body, 0, false).map_while(Result::ok);
    let names = tokens.filter(|token| matches!(token.kind, TokenKind::Name | TokenKind::Number(_)));
    names.map(|token| body[token.span()].into()).collect()
}
