//! Counts how many literals of a core fail, with clauses only for the counts that were asked for.

use rustsat::encodings::card::{self, BoundUpper, BoundUpperIncremental};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::types;

use super::oracle::Oracle;
use crate::logic::{Lit, Stop, Var};

pub struct Totalizer(card::Totalizer);

impl Totalizer {
    pub fn of_failures(core: &[Lit]) -> Self {
        Self(core.iter().map(|&lit| theirs(!lit)).collect())
    }

    /// A literal that lets at most `failures` fail. `None` if that is all of them.
    pub fn at_most(&mut self, failures: usize, oracle: &mut Oracle) -> Result<Option<Lit>, Stop> {
        let mut clauses = Cnf::new();
        let mut vars = BasicVarManager::from_next_free(types::Var::new(oracle.vars() as u32));
        self.0.encode_ub_change(failures..=failures, &mut clauses, &mut vars).map_err(|_| Stop::Cap)?;
        oracle.grow_to(vars.n_used() as usize);
        for clause in clauses {
            oracle.add(clause.into_iter().map(ours));
        }
        Ok(self.0.enforce_ub(failures).map_err(|_| Stop::Cap)?.pop().map(ours))
    }
}

fn theirs(lit: Lit) -> types::Lit {
    types::Lit::new(lit.var().index() as u32, !lit.is_positive())
}

fn ours(lit: types::Lit) -> Lit {
    Var::from_index(lit.vidx()).is(lit.is_pos())
}
