//! The state of an algorithm, rebuilt from its steps, and the sentences that all the algorithms share.

use super::closure::ClosureState;
use super::input::TraceInput;
use super::marking::MarkingState;
use super::tarjan::TarjanState;
use super::writer::{TraceWriter, Word, say};
use crate::graph::ClauseIndex;
use crate::logic::{Lit, Model, Premise};
use crate::report::{RowLink, Tag};
use crate::solve::textbook::{Algorithm, ClosureStep, MarkingStep, Move, Step, TarjanStep};
use crate::workbench::view::layout::Size;

/// What an algorithm has found so far.
pub trait AlgorithmState {
    /// Says what the algorithm is about to do as a whole.
    fn introduce(&self, writer: &mut TraceWriter<'_>);

    /// Words a step that only this algorithm takes, before it is applied.
    fn tell(&self, step: Step, writer: &mut TraceWriter<'_>);

    fn apply(&mut self, step: Step, input: &TraceInput);

    /// Draws the state around `focus`, in at most `size.height` rows.
    fn draw(&self, focus: Option<Lit>, writer: &mut TraceWriter<'_>, size: Size);
}

pub fn initial_state(algorithm: Algorithm, input: &TraceInput) -> Box<dyn AlgorithmState> {
    match algorithm {
        Algorithm::Tarjan => Box::new(TarjanState::new(input)),
        Algorithm::Marking => Box::new(MarkingState::new(input)),
        Algorithm::Closure => Box::new(ClosureState::new(input)),
    }
}

/// What one screen, or one piece of the stream, is about.
#[derive(Clone, Copy, Debug)]
pub enum TraceEvent<'a> {
    Opening,
    Step(Step),
    Verdict(Option<&'a Model>),
}

impl TraceEvent<'_> {
    /// The clause that it uses, and the literal that it is about.
    pub fn subject(self, input: &TraceInput) -> (Option<ClauseIndex>, Option<Lit>) {
        let Self::Step(step) = self else { return (None, None) };
        match step {
            Step::EmptyClause(clause) | Step::Implications(clause) => {
                (Some(clause), input.clause(clause).arcs().next().map(|(from, _)| from))
            }
            Step::Tarjan(TarjanStep::Search(Move::Enter { lit, by, .. })) => (by.map(|(_, clause)| clause), Some(lit)),
            Step::Tarjan(TarjanStep::Search(Move::Meet { from, arc, .. })) => (Some(arc.clause), Some(from)),
            Step::Marking(MarkingStep::Mark(_, arc) | MarkingStep::Clash(_, arc)) => (Some(arc.clause), Some(arc.to)),
            Step::Tarjan(TarjanStep::Apart(var) | TarjanStep::Together(var))
            | Step::Closure(ClosureStep::Apart(var) | ClosureStep::Together(var)) => (None, Some(var.positive())),
            Step::Tarjan(TarjanStep::Search(Move::Return { to: lit, .. } | Move::Pop { root: lit }))
            | Step::Tarjan(TarjanStep::Value(lit))
            | Step::Marking(MarkingStep::Skip(lit) | MarkingStep::Suppose(lit))
            | Step::Marking(MarkingStep::Unmark(lit) | MarkingStep::Keep(lit))
            | Step::Closure(ClosureStep::Via(lit) | ClosureStep::Join { from: lit, .. } | ClosureStep::Value(lit)) => {
                (None, Some(lit))
            }
            Step::Tarjan(TarjanStep::Order) => (None, None),
        }
    }

    pub fn link(self, input: &TraceInput) -> RowLink {
        let (clause, lit) = self.subject(input);
        let constraint = clause.and_then(|clause| input.premise(clause).constraint());
        RowLink { constraint, lit: lit.filter(|lit| input.instance.is_shown(lit.var())), folded: false }
    }

    /// The stage of the algorithm that it belongs to.
    pub fn stage(self) -> &'static str {
        match self {
            Self::Opening => "The idea",
            Self::Verdict(_) => "The verdict",
            Self::Step(Step::EmptyClause(_) | Step::Implications(_)) => "From clauses to implications",
            Self::Step(Step::Tarjan(TarjanStep::Search(_))) => "Finding the components",
            Self::Step(Step::Marking(_)) => "Trying values",
            Self::Step(Step::Closure(ClosureStep::Via(_) | ClosureStep::Join { .. })) => "Joining paths",
            Self::Step(Step::Tarjan(TarjanStep::Apart(_) | TarjanStep::Together(_)))
            | Self::Step(Step::Closure(ClosureStep::Apart(_) | ClosureStep::Together(_))) => "Testing each variable",
            Self::Step(Step::Tarjan(TarjanStep::Order | TarjanStep::Value(_)))
            | Self::Step(Step::Closure(ClosureStep::Value(_))) => "Reading off the values",
        }
    }

    /// Finishes a row with the event's words. `state` is as it was before the event.
    pub fn tell(self, state: &dyn AlgorithmState, writer: &mut TraceWriter<'_>) {
        match self {
            Self::Opening => open(state, writer),
            Self::Step(Step::EmptyClause(clause)) => {
                say!(writer, "Nothing can satisfy {}: it is false by itself.", clause)
            }
            Self::Step(Step::Implications(clause)) => implications(clause, writer),
            Self::Step(step) => state.tell(step, writer),
            Self::Verdict(model) => conclude(model, writer),
        }
        writer.page.link(self.link(writer.input)).end();
    }
}

fn open(state: &dyn AlgorithmState, writer: &mut TraceWriter<'_>) {
    state.introduce(writer);
    if let Some(&first) = writer.input.helpers().first() {
        say!(writer, " Names like {} are not yours: they are helpers that keep a long at-most-one rule short.", first);
    }
}

fn implications(index: ClauseIndex, writer: &mut TraceWriter<'_>) {
    let Some([a, b]) = writer.input.clause(index).pair() else { return };
    if let Premise::Assumption(lit) = writer.input.premise(index) {
        say!(writer, "You assumed {}. That is the implication {} → {}, which rules {} out.", lit, !lit, lit, !lit);
    } else if writer.input.premise(index) == Premise::Range {
        match a == b {
            true => say!(writer, "By its range, {}. That is the implication {} → {}.", a, !a, a),
            false => say!(writer, "By its range, {} → {} and {} → {}.", !a, b, !b, a),
        }
    } else if a == b {
        say!(writer, "{} requires {}. That is the implication {} → {}, which rules {} out.", index, a, !a, a, !a);
    } else {
        say!(writer, "{} requires {} or {}. If one fails the other must hold: ", index, a, b);
        say!(writer, "{} → {} and {} → {}.", !a, b, !b, a);
    }
}

fn conclude(model: Option<&Model>, writer: &mut TraceWriter<'_>) {
    let Some(model) = model else {
        writer.page.put(Tag::Bad, "The formula is unsatisfiable.");
        return;
    };
    let shown = &writer.input.instance.shown;
    writer.page.put(Tag::Good, "The formula is satisfiable.");
    say!(writer, " {}", Word::Text(if shown.is_empty() { "It has no variables." } else { "A model:" }));
    let vars = &writer.formula.vars;
    for (place, fact) in vars.facts_of(model).enumerate() {
        let gap = if place == 0 || vars.all_ordered().is_empty() { " " } else { ", " };
        writer.page.plain(gap).fact(Tag::Name, vars, fact);
    }
}
