//! Answers that may be too long to keep, and so are found while they are read: models, and an algorithm's steps.

use std::ops::ControlFlow;

use crate::language::{Diagnostic, Severity};
use crate::logic::{Budget, Formula, Instance, Model, Stop};
use crate::query::Models;
use crate::report::words::counted;
use crate::solve::textbook::{Algorithm, Halt, Step, live_vars};

// Every screen of a recording replays the run from its start, and these limits keep that quick.
const MOST_RECORDED_VARS: usize = 500;
const MOST_RECORDED_STEPS: usize = 20_000;

pub struct ModelStream {
    pub(super) instance: Instance,
    pub(super) limit: Option<usize>,
    pub(super) budget: Budget,
}

/// Why a list ends although there may be more models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// It has as many as were asked for.
    Limit,
    Stopped {
        stop: Stop,
        listed: usize,
    },
}

impl Cut {
    pub fn warning(self) -> Option<Diagnostic> {
        let Self::Stopped { stop, listed } = self else { return None };
        Some(cut_short(stop, listed, "model"))
    }
}

impl ModelStream {
    /// The models in counting order. Unless they are all there, the last item is an error.
    pub fn iter(&self) -> impl Iterator<Item = Result<Model, Cut>> {
        let mut search = Some(Models::new(&self.instance));
        (0..).map_while(move |listed| {
            let models = search.as_mut()?;
            let found = self.budget.check().and_then(|()| models.next(&self.budget)).transpose()?;
            let cut = match found {
                _ if Some(listed) == self.limit => Cut::Limit,
                Ok(model) => return Some(Ok(model.clone())),
                Err(stop) => Cut::Stopped { stop, listed },
            };
            search = None;
            Some(Err(cut))
        })
    }
}

pub struct StepStream {
    pub instance: Instance,
    pub algorithm: Algorithm,
    budget: Budget,
}

impl StepStream {
    /// Fails if the instance is too large for the algorithm.
    pub fn new(instance: Instance, algorithm: Algorithm, budget: Budget) -> Result<Self, Halt> {
        algorithm.admit(live_vars(&instance).len())?;
        Ok(Self { instance, algorithm, budget })
    }

    /// Gives `read` each step, until it breaks. Returns the verdict, or a warning that says why there is none.
    pub fn drive(&self, mut read: impl FnMut(Step) -> ControlFlow<()>) -> Result<Option<Model>, Diagnostic> {
        // The reader may be slow, so the algorithm's own checks are too far apart.
        let untimed = self.budget.untimed();
        let mut observer = |step| if untimed.check().is_ok() { read(step) } else { ControlFlow::Break(()) };
        self.algorithm.observe(&self.instance, &self.budget, &mut observer).map_err(|halt| match halt {
            Halt::Cancelled => Diagnostic::warning("stopped before the verdict"),
            Halt::Time | Halt::TooLarge { .. } => Diagnostic { severity: Severity::Warning, ..halt.into() },
        })
    }
}

/// A whole run of an algorithm, to step through.
#[derive(Clone, Debug)]
pub struct Recording {
    pub instance: Instance,
    pub algorithm: Algorithm,
    pub steps: Vec<Step>,
    pub model: Option<Model>,
}

/// Why a formula cannot be stepped through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLong {
    #[error(
        "too large to step through: {0} variables, and the limit is {MOST_RECORDED_VARS}; `twosat trace` prints the steps"
    )]
    Variables(usize),
    #[error("too large to step through: it takes over {MOST_RECORDED_STEPS} steps; `twosat trace` prints them")]
    Steps,
}

impl Recording {
    pub fn new(formula: &Formula, algorithm: Algorithm) -> Result<Self, TooLong> {
        let admit = |vars: usize| if vars > MOST_RECORDED_VARS { Err(TooLong::Variables(vars)) } else { Ok(()) };
        // This spares copying a huge formula.
        admit(formula.vars.shown_count())?;
        let instance = formula.instance();
        if instance.clauses.len() > MOST_RECORDED_STEPS {
            return Err(TooLong::Steps);
        }
        admit(live_vars(&instance).len())?;
        let mut steps = Vec::new();
        let mut record = |step| {
            steps.push(step);
            if steps.len() > MOST_RECORDED_STEPS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let model = algorithm.observe(&instance, &Budget::default(), &mut record).map_err(|_| TooLong::Steps)?;
        Ok(Self { instance, algorithm, steps, model })
    }
}

/// The warning for a list of `count` items that was stopped before its end.
fn cut_short(stop: Stop, count: usize, item: &str) -> Diagnostic {
    let warning =
        |cause: &str| Diagnostic::warning(format!("{cause} after {}; there may be more", counted(count, item)));
    match stop {
        Stop::Time => warning("the time limit ended the list").help("--time-limit raises it"),
        Stop::Cap => warning("a cap on steps or memory ended the list"),
        Stop::Cancelled => warning("stopped"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{formula, random_clauses};

    #[test]
    fn a_list_of_models_ends_in_an_error_unless_it_is_whole() {
        let listed = |limit, budget| -> Vec<Option<Cut>> {
            ModelStream { instance: formula(1, &[]).instance(), limit, budget }.iter().map(Result::err).collect()
        };
        assert_eq!(listed(Some(2), Budget::default()), [None, None]);
        assert_eq!(listed(Some(1), Budget::default()), [None, Some(Cut::Limit)]);
        let spent = Budget::new(std::time::Duration::ZERO, &Default::default());
        assert_eq!(listed(None, spent), [Some(Cut::Stopped { stop: Stop::Time, listed: 0 })]);
    }

    #[test]
    fn too_much_is_refused_before_the_first_step() {
        let clauses = random_clauses(&mut fastrand::Rng::with_seed(1), 400, 2000);
        let (wide, long) = (formula(5000, &[]), formula(400, &clauses));
        let refusal = |formula: &Formula| Recording::new(formula, Algorithm::Closure).err();
        assert_eq!((refusal(&wide), refusal(&long)), (Some(TooLong::Variables(5000)), Some(TooLong::Steps)));
        let stream = StepStream::new(wide.instance(), Algorithm::Closure, Budget::default());
        assert!(matches!(stream, Err(Halt::TooLarge { .. })));
    }
}
