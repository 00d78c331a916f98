//! Shrinks an unsatisfiable core to a minimal unsatisfiable subset (MUS), which users read as a "conflict".
//!
//! It deletes one group at a time, with clause-set refinement and model rotation.

mod rotate;
mod smallest;

use crate::explain::cnf::{CoreFinder, Group, GroupCnf, Merge};
use crate::graph::ClauseIndex;
use crate::logic::{Bits, Budget, Random, Stop, in_time};
use rotate::rotate;
pub use smallest::SmallestMus;

/// Rotations among groups of several clauses before their clauses are tried singly.
const GROUP_ROTATIONS: usize = 3;
/// Trying clauses singly stops once the spare ones outnumber the needed ones by this many.
const SPARE_CLAUSES: usize = 4;

/// Minimising may take these steps for each clause, and these besides, whatever the time limit. Most needs far fewer.
const GRACE_PER_CLAUSE: u64 = 128;
const GRACE: u64 = 1 << 20;

/// The labels of groups that cannot all hold.
pub struct Core {
    pub groups: Vec<Group>,
    /// Whether it is proved that they can without any one.
    pub is_minimal: bool,
}

/// Some of the CNF's groups that are unsatisfiable, if it is. Linear time.
pub fn find_core(cnf: &GroupCnf, budget: &Budget) -> Result<Option<GroupCnf>, Stop> {
    budget.spend(cnf.clauses().len())?;
    let core = CoreFinder::new(cnf).next_core(budget)?;
    budget.check()?;
    Ok(core.map(|core| cnf.select(core)))
}

/// The labels of a MUS of a CNF that is unsatisfiable, in its order.
///
/// Every round is linear. A few rounds do in practice, but the only proved bound is one for each group.
pub fn minimise(cnf: GroupCnf, budget: &Budget) -> Result<Vec<Group>, Stop> {
    let (groups, ended) = delete_spare(cnf, budget);
    ended.map(|()| groups)
}

/// Like [`minimise`], but after linear work the time limit ends it with the core so far. Fails only if cancelled.
pub fn minimise_in_time(cnf: GroupCnf, budget: &Budget) -> Result<Core, Stop> {
    let budget = budget.with_grace(GRACE + GRACE_PER_CLAUSE * cnf.clauses().len() as u64);
    let (groups, ended) = delete_spare(cnf, &budget);
    Ok(Core { groups, is_minimal: in_time(ended)?.is_some() })
}

/// The labels of a core, which is minimal unless the search was stopped.
fn delete_spare(mut cnf: GroupCnf, budget: &Budget) -> (Vec<Group>, Result<(), Stop>) {
    let labels = cnf.relabel();
    let (mut needed, mut merges, mut random) = (Bits::new(labels.len()), Vec::new(), Random::default());
    let labels_of = |cnf: &GroupCnf| cnf.groups().map(|group| cnf.label(group).index()).collect::<Bits>();
    let mut kept = labels_of(&cnf);
    let rounds = || {
        while cnf.group_count() > 1 {
            // Merges count only together with the CNF that they led to.
            let mut new = Vec::new();
            cnf = cnf.simplified(budget, |merge| new.push(merge))?;
            merges.append(&mut new);
            kept = labels_of(&cnf);
            let Some(smaller) = find_smaller(&cnf, &mut needed, &mut random, budget)? else { break };
            cnf = cnf.select(smaller);
            kept = labels_of(&cnf);
        }
        Ok(())
    };
    let ended = rounds();
    unmerge(&mut kept, &merges);
    (kept.iter().map(|place| labels[place]).collect(), ended)
}

/// Adds the labels that merged into those of the set.
fn unmerge(labels: &mut Bits, merges: &[Merge]) {
    for merge in merges.iter().rev() {
        labels.set(merge.gone.index(), labels.get(merge.into.index()));
    }
}

/// Tries leaving out each group, and returns a core without the first that is spare. It skips `needed` labels.
fn find_smaller(
    cnf: &GroupCnf,
    needed: &mut Bits,
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<Vec<Group>>, Stop> {
    let mut trials = Trials::new(cnf, cnf.groups().collect());
    for count in 0.. {
        if count == GROUP_ROTATIONS && !cnf.is_plain() {
            mark_by_clauses(cnf, needed, random, budget)?;
        }
        match trials.next(needed, random, budget)? {
            Some(Trial::Needed) => {}
            Some(Trial::Spare(smaller)) => return Ok(Some(smaller)),
            None => break,
        }
    }
    Ok(None)
}

/// Marks groups that have a clause which is needed by itself. Rotation among whole groups stalls where
/// their clauses lie far apart, since leaving one out then cuts the conflict in several places.
fn mark_by_clauses(cnf: &GroupCnf, needed: &mut Bits, random: &mut Random, budget: &Budget) -> Result<(), Stop> {
    let label_of = |clause: usize| cnf.label(cnf.owner(ClauseIndex::new(clause))).index();
    let mut merges = Vec::new();
    let singles = cnf.split().simplified(budget, |merge| merges.push(merge))?;
    let mut in_doubt: Bits = (0..singles.group_count()).filter(|&clause| !needed.get(label_of(clause))).collect();
    for merge in &merges {
        in_doubt.set(merge.into.index(), in_doubt.get(merge.into.index()) || in_doubt.get(merge.gone.index()));
    }
    let doubtful = singles.groups().filter(|&group| in_doubt.get(singles.label(group).index()));
    let mut trials = Trials::new(&singles, doubtful.collect());
    let (mut needed_clauses, mut credit) = (Bits::default(), SPARE_CLAUSES);
    while credit > 0 {
        match trials.next(&mut needed_clauses, random, budget)? {
            Some(Trial::Needed) => credit += 1,
            Some(Trial::Spare(_)) => credit -= 1,
            None => break,
        }
    }
    unmerge(&mut needed_clauses, &merges);
    needed_clauses.iter().for_each(|clause| needed.set(label_of(clause), true));
    Ok(())
}

/// What came of leaving a group out.
enum Trial {
    Needed,
    /// A core without it.
    Spare(Vec<Group>),
}

/// Groups to leave out, one at a time.
struct Trials<'a> {
    cnf: &'a GroupCnf,
    finder: CoreFinder<'a>,
    untried: Vec<Group>,
}

impl<'a> Trials<'a> {
    fn new(cnf: &'a GroupCnf, untried: Vec<Group>) -> Self {
        Self { cnf, finder: CoreFinder::new(cnf), untried }
    }

    /// Tries a group whose label is not yet `needed`, if one is left, and marks all that this proves needed.
    fn next(&mut self, needed: &mut Bits, random: &mut Random, budget: &Budget) -> Result<Option<Trial>, Stop> {
        let Self { cnf, finder, untried } = self;
        untried.retain(|&group| !needed.get(cnf.label(group).index()));
        if untried.is_empty() {
            return Ok(None);
        }
        let group = untried.swap_remove(random.below(untried.len()));
        budget.spend(cnf.clauses().len())?;
        finder.restart();
        finder.drop_group(group);
        if let Some(smaller) = finder.next_tight_core(budget)? {
            return Ok(Some(Trial::Spare(smaller)));
        }
        let mark = |group| needed.set(cnf.label(group).index(), true);
        rotate(cnf, finder.graph(), finder.model(), group, mark, budget)?;
        Ok(Some(Trial::Needed))
    }
}
