//! Puts chains in the order in which a person would tell them: from the facts, and nothing twice.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::Step;
use crate::logic::{Bits, Lit, Premise};

/// A step's place in the whole story, from 1.
pub type StepNumber = u32;

/// A line of reasoning from one literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Thread {
    pub start: Lit,
    /// The premise that requires `start`; without one, it is only supposed.
    pub given: Option<Premise>,
    pub beats: Vec<Beat>,
    /// Whether the last beat denies a literal before it.
    pub clashes: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Beat {
    Step(Step, StepNumber),
    /// Steps that were told before lead to this literal too, perhaps read from the last to the first.
    Again {
        to: Lit,
        steps: RangeInclusive<StepNumber>,
        backwards: bool,
    },
}

impl Thread {
    /// The literal that it arrives at.
    pub fn end(&self) -> Lit {
        self.beats.last().map_or(self.start, Beat::to)
    }
}

impl Beat {
    pub fn to(&self) -> Lit {
        let (Self::Step(Step { to, .. }, _) | Self::Again { to, .. }) = self;
        *to
    }
}

/// A step from a literal's negation to the literal: its premise requires it outright.
fn is_fact(step: &Step) -> bool {
    step.from == !step.to
}

/// A contradiction as one thread from a fact, or as two that suppose either value of a variable.
pub fn of_contradiction(chains: &[Vec<Step>; 2]) -> Vec<Thread> {
    let mut teller = Teller::default();
    let [there, back] = chains;
    let threads = match (&there[..], &back[..]) {
        ([a], [b]) if a.by <= b.by => vec![teller.tell(back, Some(a.by), true)],
        (chain, [fact]) | ([fact], chain) => vec![teller.tell(chain, Some(fact.by), true)],
        _ => vec![teller.tell(there, None, true), teller.tell(back, None, true)],
    };
    threads.into_iter().flatten().collect()
}

/// The reason for a claim: from the last fact on its chain, if there is one. `None` for an empty chain.
pub fn of_chain(chain: &[Step]) -> Option<Thread> {
    match chain.iter().rposition(is_fact) {
        Some(last) if last + 1 == chain.len() => {
            Some(Thread { start: chain[last].to, given: Some(chain[last].by), beats: Vec::new(), clashes: false })
        }
        Some(last) => Teller::default().tell(&chain[last + 1..], Some(chain[last].by), false),
        None => Teller::default().tell(chain, None, chain.first()?.from == !chain.last()?.to),
    }
}

#[derive(Default)]
struct Teller {
    /// The steps of the thread before, by where they start.
    told: HashMap<Lit, (Lit, StepNumber)>,
    count: StepNumber,
}

impl Teller {
    /// Past its first clash a chain only retraces its way, so a refutation stops there.
    fn tell(&mut self, chain: &[Step], given: Option<Premise>, refutes: bool) -> Option<Thread> {
        let beats = Vec::with_capacity(chain.len());
        let mut thread = Thread { start: chain.first()?.from, given, beats, clashes: false };
        let mut reached = Bits::default();
        for step in chain {
            reached.set(step.from.index(), true);
            self.add(step, &mut thread.beats);
            if refutes && reached.get((!step.to).index()) {
                thread.clashes = true;
                break;
            }
        }
        if given.is_none() && self.told.is_empty() {
            self.told.extend(chain.iter().zip(1..=self.count).map(|(step, number)| (step.from, (step.to, number))));
        }
        Some(thread)
    }

    fn add(&mut self, step: &Step, beats: &mut Vec<Beat>) {
        let find = |from: Lit, to: Lit| self.told.get(&from).filter(|told| told.0 == to).map(|told| told.1);
        let earlier = find(step.from, step.to)
            .map(|number| (number, false))
            .or_else(|| Some((find(!step.to, !step.from)?, true)));
        match (earlier, beats.last_mut()) {
            (Some((number, false)), Some(Beat::Again { to, steps, backwards: false })) if number == steps.end() + 1 => {
                (*to, *steps) = (step.to, *steps.start()..=number);
            }
            (Some((number, true)), Some(Beat::Again { to, steps, backwards: true }))
                if number + 1 == *steps.start() =>
            {
                (*to, *steps) = (step.to, number..=*steps.end());
            }
            (Some((number, backwards)), _) => {
                beats.push(Beat::Again { to: step.to, steps: number..=number, backwards })
            }
            (None, _) => {
                self.count += 1;
                beats.push(Beat::Step(*step, self.count));
            }
        }
    }
}
