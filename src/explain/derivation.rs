//! Puts chains in the order in which a person would tell them: from the facts, and nothing twice.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::Step;
use crate::logic::{Bits, Lit, Premise};

/// A step's place in the whole proof, from 1.
pub type StepNumber = u32;

/// A line of reasoning from one literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub start: Lit,
    /// The premise that requires `start`; without one, it is only supposed.
    pub given: Option<Premise>,
    pub inferences: Vec<Inference>,
    /// The earlier literal that the last inference denies, if it does.
    pub denied: Option<Lit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inference {
    Step(Step, StepNumber),
    /// Steps that came before lead to this literal too, perhaps read from the last to the first.
    Again {
        to: Lit,
        steps: RangeInclusive<StepNumber>,
        backwards: bool,
    },
}

impl Derivation {
    /// The literal that it arrives at.
    pub fn end(&self) -> Lit {
        self.inferences.last().map_or(self.start, Inference::to)
    }
}

impl Inference {
    pub fn to(&self) -> Lit {
        let (Self::Step(Step { to, .. }, _) | Self::Again { to, .. }) = self;
        *to
    }
}

/// A step from a literal's negation to the literal: its premise requires it outright.
fn is_fact(step: &Step) -> bool {
    step.from == !step.to
}

/// A step from a bound to a weaker one, which goes without saying.
fn only_weakens(step: &Step) -> bool {
    step.by == Premise::Range && !is_fact(step)
}

/// The chain without the steps that only weaken a bound, unless it has no others.
///
/// A step then starts from the tighter bound, and the last ends at the weaker one, so the chain keeps its ends.
pub fn told(chain: &[Step]) -> impl Iterator<Item = Step> {
    let last = chain.iter().rposition(|step| !only_weakens(step)).unwrap_or(0);
    let mut passed = None;
    chain.iter().enumerate().take(last + 1).filter_map(move |(place, step)| {
        let from = passed.take().unwrap_or(step.from);
        if place < last && only_weakens(step) {
            passed = Some(from);
            return None;
        }
        Some(Step { from, to: if place == last { chain.last()?.to } else { step.to }, by: step.by })
    })
}

/// A contradiction as one derivation from a fact, or as two that suppose either value of a variable.
pub fn of_contradiction(chains: &[Vec<Step>; 2]) -> Vec<Derivation> {
    let mut deriver = Deriver::default();
    let [there, back] = chains;
    let derivations = match (&there[..], &back[..]) {
        ([a], [b]) if a.by <= b.by => vec![deriver.derive(back, Some(a.by), true)],
        (chain, [fact]) | ([fact], chain) => vec![deriver.derive(chain, Some(fact.by), true)],
        _ => vec![deriver.derive(there, None, true), deriver.derive(back, None, true)],
    };
    derivations.into_iter().flatten().collect()
}

/// The reason for a claim: from the last fact on its chain, if there is one. `None` for an empty chain.
#[cfg(feature = "cli")]
pub fn of_chain(chain: &[Step]) -> Option<Derivation> {
    match chain.iter().rposition(is_fact) {
        Some(last) if last + 1 == chain.len() => Some(Derivation {
            start: chain[last].to,
            given: Some(chain[last].by),
            inferences: Vec::new(),
            denied: None,
        }),
        Some(last) => Deriver::default().derive(&chain[last + 1..], Some(chain[last].by), false),
        None if chain.iter().all(only_weakens) => told(chain).next().map(|step| Derivation {
            start: step.from,
            given: None,
            inferences: vec![Inference::Step(step, 1)],
            denied: None,
        }),
        None => Deriver::default().derive(chain, None, chain.first()?.from == !chain.last()?.to),
    }
}

#[derive(Default)]
struct Deriver {
    /// The steps of the derivation before, by where they start.
    earlier: HashMap<Lit, (Lit, StepNumber)>,
    count: StepNumber,
}

impl Deriver {
    /// Past its first clash a chain only retraces its way, so a refutation stops there.
    fn derive(&mut self, chain: &[Step], given: Option<Premise>, refutes: bool) -> Option<Derivation> {
        let inferences = Vec::with_capacity(chain.len());
        let mut derivation = Derivation { start: chain.first()?.from, given, inferences, denied: None };
        let mut reached = Bits::default();
        // Each bound that is passed over, with the tighter one that was told in its place.
        let mut told_as: HashMap<Lit, Lit> = HashMap::default();
        for step in chain {
            reached.set(step.from.index(), true);
            if only_weakens(step) {
                told_as.insert(step.to, derivation.end());
            } else {
                self.add(step, &mut derivation.inferences);
            }
            if refutes && reached.get((!step.to).index()) {
                derivation.denied = Some(told_as.get(&!step.to).copied().unwrap_or(!step.to));
                break;
            }
        }
        if given.is_none() && self.earlier.is_empty() {
            let told = chain.iter().filter(|step| !only_weakens(step));
            self.earlier.extend(told.zip(1..=self.count).map(|(step, number)| (step.from, (step.to, number))));
        }
        Some(derivation)
    }

    fn add(&mut self, step: &Step, inferences: &mut Vec<Inference>) {
        let find =
            |from: Lit, to: Lit| self.earlier.get(&from).filter(|earlier| earlier.0 == to).map(|earlier| earlier.1);
        let earlier = find(step.from, step.to)
            .map(|number| (number, false))
            .or_else(|| Some((find(!step.to, !step.from)?, true)));
        match (earlier, inferences.last_mut()) {
            (Some((number, false)), Some(Inference::Again { to, steps, backwards: false }))
                if number == steps.end() + 1 =>
            {
                (*to, *steps) = (step.to, *steps.start()..=number);
            }
            (Some((number, true)), Some(Inference::Again { to, steps, backwards: true }))
                if number + 1 == *steps.start() =>
            {
                (*to, *steps) = (step.to, number..=*steps.end());
            }
            (Some((number, backwards)), _) => {
                inferences.push(Inference::Again { to: step.to, steps: number..=number, backwards })
            }
            (None, _) => {
                self.count += 1;
                inferences.push(Inference::Step(*step, self.count));
            }
        }
    }
}
