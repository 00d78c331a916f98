//! An irredundant equivalent subset, by deletion: each constraint, newest first, goes if the rest implies it.

mod entailment;
mod pendant;
#[cfg(all(test, feature = "cli"))]
mod tests;

use super::backbone::Backbone;
use crate::logic::{Bits, Budget, Constraint, ConstraintId, Formula, Part, Priority, State, Stop};
use entailment::Entailer;

/// Reasons together cite at most this many constraints. Along one chain they would grow with its square.
const MOST_CITED: usize = 1 << 24;

/// Deletions open rings into trees. Those are sought again after this many steps for each clause and variable.
const PEEL_STEPS: u64 = 8;

/// Constraints that can all go at once without changing the models.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Redundancy {
    /// By number.
    pub redundant: Vec<Redundant>,
    /// How many constraints a limit left unexamined. If none, no other constraint can go, musts apart.
    pub unexamined: usize,
    /// What left them so.
    pub(crate) stop: Option<Stop>,
}

/// A constraint that others imply.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Redundant {
    /// Its number.
    pub id: ConstraintId,
    /// By number; none if it holds whatever the values. These stay, unless a limit cut the search: then some may be
    /// redundant themselves, though never in a circle.
    pub implied_by: Vec<ConstraintId>,
}

/// `None` if the constraints have no model, as all but one conflict could then go.
///
/// Musts stay, and wishes and assumptions play no part. O(constraints × clauses) at worst.
/// Once the linear work is done, even cancelling gives what was found.
pub fn redundant(formula: &Formula, budget: &Budget) -> Result<Option<Redundancy>, Stop> {
    let mut instance = formula.instance();
    instance.premises.retain(|premise| premise.assumption().is_none());
    instance.clauses.truncate(instance.premises.len());
    let Some(backbone) = Backbone::find(&instance, budget)? else { return Ok(None) };
    let owners: Vec<Option<ConstraintId>> = instance.premises.iter().map(|premise| premise.constraint()).collect();
    let none = Bits::default();
    let pendant = if backbone.complete { pendant::constraints(formula, &backbone, &owners, &none) } else { none };
    let is_open = |it: &Constraint<'_>| {
        it.state == State::On && matches!(it.priority, Priority::Plain(_)) && !pendant.get(it.id.index())
    };
    let mut open: Vec<ConstraintId> = formula.constraints().filter(is_open).map(|it| it.id).collect();
    let entailer = Entailer::new(&backbone, &owners, pendant, budget);
    let mut search = Deletion { formula, entailer, found: Vec::new(), cited: 0 };
    let peel_every = backbone.complete.then_some(PEEL_STEPS * (instance.vars + instance.clauses.len()) as u64);
    let stop = search.delete(&mut open, peel_every, budget).err();
    if stop.is_none() {
        // Should this be stopped, the reasons that it leaves as they were still hold.
        _ = search.cite_what_stays();
    }
    search.found.reverse();
    Ok(Some(Redundancy { redundant: search.found, unexamined: open.len(), stop }))
}

struct Deletion<'a> {
    formula: &'a Formula,
    entailer: Entailer<'a>,
    /// Newest first.
    found: Vec<Redundant>,
    cited: usize,
}

impl Deletion<'_> {
    /// Takes constraints off the end of `open` as it settles them.
    fn delete(&mut self, open: &mut Vec<ConstraintId>, peel_every: Option<u64>, budget: &Budget) -> Result<(), Stop> {
        let (total, mut peeled_at) = (open.len(), budget.spent());
        while let Some(&id) = open.last() {
            budget.examining(total - open.len(), total);
            self.entailer.leave_out(id);
            match self.implicants(id)? {
                Some(implied_by) => self.found.push(Redundant { id, implied_by }),
                None => self.entailer.put_back(id),
            }
            open.pop();
            if peel_every.is_some_and(|steps| budget.spent() - peeled_at > steps) {
                let needed = self.entailer.pendant(self.formula);
                open.retain(|id| !needed.get(id.index()));
                peeled_at = budget.spent();
            }
        }
        Ok(())
    }

    /// Replaces the reasons that cite a constraint which went later.
    fn cite_what_stays(&mut self) -> Result<(), Stop> {
        for place in (0..self.found.len()).rev() {
            if self.found[place].implied_by.iter().any(|&id| self.entailer.is_left_out(id))
                && let Some(implied_by) = self.implicants(self.found[place].id)?
            {
                self.found[place].implied_by = implied_by;
            }
        }
        Ok(())
    }

    fn implicants(&mut self, id: ConstraintId) -> Result<Option<Vec<ConstraintId>>, Stop> {
        if self.cited > MOST_CITED {
            return Err(Stop::Cap);
        }
        let clauses = self.formula.get(id).map_or(&[][..], |constraint| constraint.clauses);
        let found = self.entailer.implicants(Part::all(clauses, &self.formula.vars))?;
        self.cited += found.as_ref().map_or(0, Vec::len);
        Ok(found)
    }
}
