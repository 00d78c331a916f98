//! Works out, off the drawing thread, all that the panes show beyond the verdict.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crate::explain::{self, Explanation};
use crate::graph::Condensation;
use crate::logic::{Bits, Bounds, Budget, ConstraintId, Instance, Lit, Premise, Rank, Signal, Stop};
use crate::optimise::{self, Best};
use crate::query;
use crate::workbench::picture::{PictureIndex, SolvedGraph};
use crate::workbench::session::Session;

/// Above this many clauses the graph is built last, so that it and the search never take memory at once.
const LARGE: usize = 200_000;

/// Searches for a better model start this short and grow by this factor, so that there is soon more to show.
const FIRST_SEARCH: Duration = Duration::from_millis(250);
const SEARCH_GROWTH: u32 = 4;

/// What is known of one revision of the formula. A new revision starts from nothing.
#[derive(Default)]
pub struct Analysis {
    pub explanation: Option<Explanation>,
    pub since: Option<Premise>,
    pub forced: Option<ForcedVars>,
    pub map: Option<(Condensation, PictureIndex)>,
    /// Whether a smaller conflict is still being sought.
    pub is_searching: bool,
    /// The model on show, if it was chosen for its wishes or an aim.
    pub best: Option<Best>,
    /// Whether a better model is still being sought.
    pub is_improving: bool,
    pub is_complete: bool,
    is_requested: bool,
}

impl Analysis {
    pub fn is_requested(&self) -> bool {
        self.is_requested
    }

    /// The wishes that the model on show gives up, by number.
    pub fn given_up(&self) -> &[ConstraintId] {
        self.best.as_ref().map_or(&[], |best| &best.broken)
    }

    /// Shows the model that the user asked for, unless its search was stopped short of the one on show.
    /// The background replaces neither.
    pub fn settle_on(&mut self, asked: Best) {
        let best = match self.best.take() {
            Some(shown) if shown.is_better_than(&asked) => shown,
            _ => asked,
        };
        (self.best, self.is_improving) = (Some(best), false);
    }

    /// Each search starts afresh, so a later one may have the better bound and not the better model.
    fn improve(&mut self, new: Best, is_final: bool) {
        let best = match self.best.take() {
            Some(old) if !self.is_improving => return self.best = Some(old),
            Some(old) => {
                let (at_least, stop) = (old.at_least.max(new.at_least), new.stop);
                Best { at_least, stop, ..if new.cost < old.cost { new } else { old } }
            }
            None => new,
        };
        self.is_improving = !is_final && !best.is_optimal();
        self.best = Some(best);
    }

    /// `None` until the graph is built.
    pub fn solved<'a>(&'a self, session: &'a Session) -> Option<SolvedGraph<'a>> {
        let (condensation, index) = self.map.as_ref()?;
        Some(SolvedGraph::new(
            session.workspace(),
            condensation,
            index,
            self.explanation.as_ref().map(|explanation| &explanation.conflict),
        ))
    }
}

pub struct ForcedVars {
    pub vars: Bits,
    /// An ordered variable counts if it has one value left.
    pub count: usize,
}

impl ForcedVars {
    fn new(instance: &Instance, lits: &[Lit]) -> Self {
        let vars: Bits = lits.iter().map(|lit| lit.var().index()).collect();
        let truths = lits.iter().filter(|lit| instance.bounds_of(lit.var()).is_none()).count();
        let settled = instance.ordered.iter().filter(|bounds| bounds.indices().all(|index| vars.get(index))).count();
        Self { vars, count: truths + settled }
    }

    /// The least and the greatest rank in any model, given the rank in one.
    pub fn range(&self, bounds: Bounds, rank: Rank) -> [Rank; 2] {
        let is_forced = |lit: Lit| self.vars.get(lit.var().index());
        let least = rank.first_where(|it| !is_forced(bounds.at_most(it)));
        [least, bounds.end().first_where(|it| it >= rank && is_forced(bounds.at_most(it)))]
    }
}

enum Finding {
    Explanation { explanation: Box<Explanation>, is_final: bool },
    Best { best: Box<Best>, is_final: bool },
    Since(Option<Premise>),
    Forced(ForcedVars),
    Map(Box<(Condensation, PictureIndex)>),
    Complete,
}

struct Job {
    instance: Instance,
    /// The instance and its wishes, if it has any and a model.
    wished: Option<Instance>,
    is_satisfiable: bool,
    time_limit: Duration,
    signal: Signal,
    findings: Sender<Finding>,
    /// Held while the job of a large formula waits or runs.
    heavy: Option<Arc<()>>,
}

/// The background thread. Each job has a channel of its own, so the findings of an abandoned one are dropped.
pub struct Worker {
    jobs: Sender<Job>,
    current: Option<(Signal, Receiver<Finding>)>,
    heavy: Arc<()>,
}

impl Worker {
    pub fn start() -> io::Result<Self> {
        let (jobs, queue) = mpsc::channel::<Job>();
        std::thread::Builder::new().spawn(move || queue.into_iter().for_each(|job| _ = job.run()))?;
        Ok(Self { jobs, current: None, heavy: Arc::default() })
    }

    pub fn abandon(&mut self) {
        if let Some((signal, _)) = self.current.take() {
            signal.cancel();
        }
    }

    /// Ends the search that is running with the best that it has.
    pub fn expire(&self) {
        if let Some((signal, _)) = &self.current {
            signal.expire();
        }
    }

    /// Starts on the formula, unless `analysis` is of it already.
    pub fn request(&mut self, analysis: &mut Analysis, session: &Session) {
        // Until an abandoned large job has let go of its memory, the next one is put off.
        if Arc::strong_count(&self.heavy) == 1 && !std::mem::replace(&mut analysis.is_requested, true) {
            let (signal, (findings, receiver), instance) =
                (Signal::default(), mpsc::channel(), session.formula().instance());
            let (is_satisfiable, time_limit) = (session.workspace().model().is_some(), session.time_limit());
            let heavy = (instance.clauses.len() > LARGE).then(|| Arc::clone(&self.heavy));
            self.current = Some((signal.clone(), receiver));
            let is_wanted = is_satisfiable && session.formula().has_wishes() && analysis.best.is_none();
            let wished = is_wanted.then(|| session.formula().instance_with_wishes());
            let job = Job { instance, wished, is_satisfiable, time_limit, signal, findings, heavy };
            analysis.is_complete = self.jobs.send(job).is_err();
        }
    }

    /// Takes in what is found within `wait`, and returns whether that was anything.
    pub fn receive(&self, analysis: &mut Analysis, wait: Duration) -> bool {
        let (Some((_, receiver)), started) = (&self.current, std::time::Instant::now()) else { return false };
        let mut has_news = false;
        while let Ok(finding) = receiver.recv_timeout(wait.saturating_sub(started.elapsed())) {
            has_news = true;
            match finding {
                Finding::Explanation { explanation, is_final } => {
                    (analysis.explanation, analysis.is_searching) = (Some(*explanation), !is_final)
                }
                Finding::Best { best, is_final } => analysis.improve(*best, is_final),
                Finding::Since(since) => analysis.since = since,
                Finding::Forced(forced) => analysis.forced = Some(forced),
                Finding::Map(map) => analysis.map = Some(*map),
                Finding::Complete => {
                    analysis.is_complete = true;
                    break;
                }
            }
        }
        has_news
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.abandon();
    }
}

impl Job {
    fn run(self) -> Result<(), Stop> {
        let Self { instance, wished, is_satisfiable, time_limit, signal, findings, heavy } = self;
        let send = |finding: Finding| findings.send(finding).map_err(|_| Stop::Cancelled);
        let unlimited = Budget::new(Duration::MAX, &signal).untimed();
        let map = |instance: Instance| {
            unlimited.check()?;
            let condensation = Condensation::new(instance);
            unlimited.check()?;
            let index = PictureIndex::new(&condensation);
            send(Finding::Map(Box::new((condensation, index))))
        };
        let explain = |limit: Duration, is_last: bool| {
            let Some(conflict) = explain::conflict(&instance, &Budget::new(limit, &signal))? else { return Ok(true) };
            let is_final = is_last || conflict.smallest;
            send(Finding::Explanation { explanation: Box::new(Explanation::new(&instance, conflict)), is_final })
                .map(|()| is_final)
        };
        let improve = |limit: Duration, is_last: bool| {
            let Some(wished) = &wished else { return Ok(true) };
            let Some(mut best) = optimise::best(wished, None, &Budget::new(limit, &signal))? else { return Ok(true) };
            let is_final = is_last || best.is_optimal() || signal.is_expired();
            if signal.is_expired() {
                best.stop = best.stop.and(Some(Stop::Cancelled));
            }
            send(Finding::Best { best: Box::new(best), is_final }).map(|()| is_final)
        };
        unlimited.check()?;
        let mut is_best = improve(Duration::ZERO, false)?;
        let is_settled = is_satisfiable || explain(Duration::ZERO, false)?;
        let is_large = heavy.is_some();
        if !is_large {
            map(instance.clone())?;
        }
        if is_satisfiable {
            let lits = query::forced(&instance, &unlimited)?.lits;
            send(Finding::Forced(ForcedVars::new(&instance, &lits)))?;
        } else {
            unlimited.check()?;
            send(Finding::Since(explain::since(&instance)))?;
        }
        if !is_settled {
            explain(time_limit, true)?;
        }
        let mut limit = FIRST_SEARCH;
        while !is_best {
            let next = limit.saturating_mul(SEARCH_GROWTH);
            is_best = if next < time_limit { improve(limit, false)? } else { improve(time_limit, true)? };
            limit = next;
        }
        if is_large {
            map(instance)?;
        }
        send(Finding::Complete)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Model;
    use crate::optimise::{Aim, Tally};

    #[test]
    fn a_search_that_was_stopped_replaces_no_better_model() {
        let best = |cost, tally: Option<(Aim, usize)>| Best {
            model: Model::default(),
            broken: Vec::new(),
            cost,
            at_least: 1,
            tally: tally.map(|(aim, count)| Tally { aim, count, bound: 0 }),
            stop: Some(Stop::Cancelled),
        };
        let (most, fewest) = (|count| Some((Aim::MostTrue, count)), |count| Some((Aim::FewestTrue, count)));
        let mut analysis = Analysis::default();
        analysis.improve(best(5, None), false);
        for (asked, shown) in [
            ((7, None), (5, None)),
            ((5, most(4)), (5, most(4))),
            ((5, most(3)), (5, most(4))),
            ((5, fewest(6)), (5, fewest(6))),
            ((4, None), (4, None)),
        ] {
            analysis.settle_on(best(asked.0, asked.1));
            assert_eq!(analysis.best.as_ref().map(|it| (it.cost, it.tally.map(|it| (it.aim, it.count)))), Some(shown));
        }
    }
}
