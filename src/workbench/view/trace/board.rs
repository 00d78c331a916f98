//! The state of an algorithm, rebuilt from its steps, and the sentences that all the algorithms share.

use super::cast::Cast;
use super::closure::Reach;
use super::marking::Marks;
use super::tarjan::Search;
use super::voice::{Voice, Word, say};
use crate::graph::ClauseIndex;
use crate::logic::{Lit, Model, Premise};
use crate::report::layout::Size;
use crate::report::{Link, Tag};
use crate::solve::textbook::{Algorithm, ClosureStep, MarkingStep, Move, Step, TarjanStep};

/// What a teacher would keep on the board while running an algorithm by hand.
pub trait Board {
    /// Says what the algorithm is about to do as a whole.
    fn introduce(&self, voice: &mut Voice<'_>);

    /// Words a step that only this algorithm takes, before it is applied.
    fn tell(&self, step: Step, voice: &mut Voice<'_>);

    fn apply(&mut self, step: Step, cast: &Cast);

    /// Draws the state around `focus`, in at most `size.height` rows.
    fn draw(&self, focus: Option<Lit>, voice: &mut Voice<'_>, size: Size);
}

pub fn board(algorithm: Algorithm, cast: &Cast) -> Box<dyn Board> {
    match algorithm {
        Algorithm::Tarjan => Box::new(Search::new(cast)),
        Algorithm::Marking => Box::new(Marks::new(cast)),
        Algorithm::Closure => Box::new(Reach::new(cast)),
    }
}

/// What one screen, or one piece of the stream, is about.
#[derive(Clone, Copy, Debug)]
pub enum Scene<'a> {
    Opening,
    Step(Step),
    Verdict(Option<&'a Model>),
}

impl Scene<'_> {
    /// The clause that it uses, and the literal at work.
    pub fn subject(self, cast: &Cast) -> (Option<ClauseIndex>, Option<Lit>) {
        let Self::Step(step) = self else { return (None, None) };
        match step {
            Step::EmptyClause(clause) | Step::Implications(clause) => {
                (Some(clause), cast.clause(clause).arcs().next().map(|(from, _)| from))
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

    pub fn link(self, cast: &Cast) -> Link {
        let (clause, lit) = self.subject(cast);
        let constraint = clause.and_then(|clause| cast.premise(clause).constraint());
        Link { constraint, lit: lit.filter(|lit| cast.instance.is_shown(lit.var())), folded: false }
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

    /// Finishes a row with the scene's words. `board` is as it was before the scene.
    pub fn tell(self, board: &dyn Board, voice: &mut Voice<'_>) {
        match self {
            Self::Opening => open(board, voice),
            Self::Step(Step::EmptyClause(clause)) => {
                say!(voice, "Nothing can satisfy {}: it is false by itself.", clause)
            }
            Self::Step(Step::Implications(clause)) => implications(clause, voice),
            Self::Step(step) => board.tell(step, voice),
            Self::Verdict(model) => conclude(model, voice),
        }
        voice.page.link(self.link(voice.cast)).end();
    }
}

fn open(board: &dyn Board, voice: &mut Voice<'_>) {
    board.introduce(voice);
    if let Some(&first) = voice.cast.helpers().first() {
        say!(voice, " Names like {} are not yours: they are helpers that keep a long at-most-one rule short.", first);
    }
}

fn implications(index: ClauseIndex, voice: &mut Voice<'_>) {
    let Some([a, b]) = voice.cast.clause(index).pair() else { return };
    if let Premise::Assumption(lit) = voice.cast.premise(index) {
        say!(voice, "You assumed {}. That is the implication {} → {}, which rules {} out.", lit, !lit, lit, !lit);
    } else if a == b {
        say!(voice, "{} requires {}. That is the implication {} → {}, which rules {} out.", index, a, !a, a, !a);
    } else {
        say!(voice, "{} requires {} or {}. If one fails the other must hold: ", index, a, b);
        say!(voice, "{} → {} and {} → {}.", !a, b, !b, a);
    }
}

fn conclude(model: Option<&Model>, voice: &mut Voice<'_>) {
    let Some(model) = model else {
        voice.page.put(Tag::Bad, "The formula is unsatisfiable.");
        return;
    };
    let shown = &voice.cast.instance.shown;
    voice.page.put(Tag::Good, "The formula is satisfiable.");
    say!(voice, " {}", Word::Text(if shown.is_empty() { "It has no variables." } else { "A model:" }));
    voice.spaced(Tag::Name, shown.iter().map(|&var| model.lit(var)));
}
