//! What a session keeps from one command for the next, so that a run of them costs only what each touches.

use crate::explain::Prover;
use crate::query::{Consequences, Follows};
use crate::workspace::Workspace;

/// Each part is made when it is first needed, and is good for one revision of the workspace.
#[derive(Default)]
pub struct Kept {
    revision: u64,
    prover: Option<Prover>,
    consequences: Option<Consequences>,
}

impl Kept {
    /// Lets go of what a change has outdated.
    #[inline]
    pub fn refresh(&mut self, workspace: &Workspace) {
        if self.revision != workspace.revision() {
            (self.revision, self.prover, self.consequences) = (workspace.revision(), None, None);
        }
    }

    /// Learns that only the assumptions have changed since revision `before`, and whether all of them still stand.
    pub fn assumptions_changed(&mut self, before: u64, workspace: &Workspace, have_only_grown: bool) {
        let mut consequences = self.consequences.take().filter(|_| self.revision == before);
        consequences.iter_mut().filter(|_| !have_only_grown).for_each(Consequences::restart);
        *self = Self { revision: workspace.revision(), prover: None, consequences };
    }

    pub fn prover(&mut self, workspace: &Workspace) -> &mut Prover {
        self.refresh(workspace);
        self.prover.get_or_insert_with(|| Prover::new(workspace.formula().instance()))
    }

    /// What follows from all the assumptions; nothing if there is no model.
    pub fn follows(&mut self, workspace: &Workspace) -> Follows {
        self.refresh(workspace);
        if workspace.model().is_none() {
            return Follows::default();
        }
        let formula = workspace.formula();
        self.consequences.get_or_insert_with(|| Consequences::new(formula.instance())).of(formula.assumptions())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::explain::Reason;
    use crate::logic::{Clause, Instance, Lit};
    use crate::solve::solve;
    use crate::testing::{ORDERED, random_lit, random_statement};
    use crate::workbench::session::{Command, Outcome, Query, Reply, Session, Settings};

    /// The plain twin of [`Consequences`].
    fn follows_plainly(instance: &Instance, given: &[Lit]) -> Vec<Lit> {
        let mut implied = given.to_vec();
        let arcs = || instance.clauses.iter().flat_map(|clause| clause.arcs());
        while let Some((_, to)) = arcs().find(|(from, to)| implied.contains(from) && !implied.contains(to)) {
            implied.push(to);
        }
        let follows = instance.shown_lits().filter(|lit| implied.contains(lit) && !given.contains(lit));
        follows.filter(|&lit| instance.is_tightest(lit, |other| implied.contains(&other))).collect()
    }

    fn chains(session: &mut Session, claim: Clause) -> Option<Vec<crate::explain::Chain>> {
        match session.run(Command::ask(Query::Why { claim: vec![claim].into(), unfold: false })).reply {
            Ok(Reply::Why { reason: Reason::Holds(chains), .. }) => Some(chains),
            Ok(Reply::Why { .. }) => None,
            _ => panic!("no answer on {claim:?}"),
        }
    }

    #[test]
    fn a_session_that_keeps_state_answers_as_a_fresh_one_does() {
        let (mut rng, mut followed, mut proved) = (Rng::with_seed(1), 0, 0);
        for _ in 0..60 {
            let (mut session, mut fresh) = (Session::new(Settings::SCRIPT), Session::new(Settings::SCRIPT));
            for step in 0..50 {
                let (id, p, value) = (rng.usize(1..8), rng.usize(..8), rng.usize(1..6));
                let line = match rng.u8(..20) {
                    _ if step == 0 => ORDERED.into(),
                    _ if step < 7 => random_statement(&mut rng),
                    0 => random_statement(&mut rng),
                    1 => format!(":edit {id} {}", random_statement(&mut rng)),
                    2 => format!("{} {id}", [":drop", ":off", ":on"][p % 3]),
                    3..6 => ":undo".into(),
                    6 => ":redo".into(),
                    7..9 => ":unassume".into(),
                    9..11 => format!(":unassume p{p}"),
                    11..15 => format!(":assume {} {} {value}", ["a", "b", "c"][p % 3], ["<=", ">="][id % 2]),
                    _ => format!(":assume {}p{p}", ["", "!"][id % 2]),
                };
                *fresh.kept.get_mut() = Kept::default();
                for session in [&mut session, &mut fresh] {
                    session.enter(&line, &mut |session: &Session, outcome: Outcome| {
                        let (Ok(Reply::Assumed { follows }), formula) = (outcome.reply, session.formula()) else {
                            return;
                        };
                        let mut expected = follows_plainly(&formula.instance(), formula.assumptions());
                        expected.retain(|_| session.workspace().model().is_some());
                        followed += expected.len();
                        assert!(follows.iter().eq(&expected), "{line}: {follows:?}, not {expected:?}");
                    });
                }
                let instance = session.formula().instance();
                for _ in 0..rng.usize(..4) {
                    let lits = [(); 2].map(|()| random_lit(&mut rng, instance.shown.len()));
                    let [a, b] = lits.map(|lit| instance.shown[lit.var().index()].is(lit.is_positive()));
                    *fresh.kept.get_mut() = Kept::default();
                    let found = chains(&mut session, Clause::new(a, b));
                    assert_eq!(found, chains(&mut fresh, Clause::new(a, b)), "after {line}");
                    let denied = [&instance.clauses[..], &[Clause::unit(!a), Clause::unit(!b)]].concat();
                    if session.workspace().model().is_some() {
                        assert_eq!(found.is_some(), solve(instance.vars, &denied).is_none(), "after {line}");
                        proved += usize::from(found.is_some());
                    }
                }
            }
        }
        assert!(followed > 200 && proved > 200, "{followed} followed, {proved} proved");
    }
}
