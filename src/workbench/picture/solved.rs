//! The input of every picture, and its implications as users see them: with no helper variables.

use std::borrow::Cow;

use super::{PictureIndex, Side};
use crate::explain::{Chain, Conflict, Step};
use crate::graph::{Arc, Components, Condensation, Graph, past_helpers};
use crate::language::spell;
use crate::logic::{Formula, Instance, Lit, Model, Premise};
use crate::report::{elide, words};
use crate::workspace::Workspace;

/// A formula with its implication graph and its verdict. Each part is derived from those before it.
#[derive(Clone, Copy, Debug)]
pub struct SolvedGraph<'a> {
    pub formula: &'a Formula,
    pub instance: &'a Instance,
    /// Built from `instance.clauses`.
    pub graph: &'a Graph,
    pub components: &'a Components,
    pub condensation: &'a Condensation,
    pub index: &'a PictureIndex,
    /// `None` if the formula is unsatisfiable.
    pub model: Option<&'a Model>,
    /// `None` if the formula is satisfiable, or the search has not ended.
    pub conflict: Option<&'a Conflict>,
}

/// Lets `show` see the condensation as pictures do.
pub fn with_solved<T>(
    workspace: &Workspace,
    condensation: &Condensation,
    conflict: Option<&Conflict>,
    show: impl FnOnce(&SolvedGraph<'_>) -> T,
) -> T {
    show(&SolvedGraph::new(workspace, condensation, &PictureIndex::new(condensation), conflict))
}

/// What a picture says of a literal, and so of its whole component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    True,
    False,
    /// It shares a component with its negation.
    Contradictory,
    /// There is no model, but this component is not contradictory.
    Unvalued,
}

impl<'a> SolvedGraph<'a> {
    pub fn new(
        workspace: &'a Workspace,
        condensation: &'a Condensation,
        index: &'a PictureIndex,
        conflict: Option<&'a Conflict>,
    ) -> Self {
        let Condensation { instance, graph, components, .. } = condensation;
        Self {
            formula: workspace.formula(),
            instance,
            graph,
            components,
            condensation,
            index,
            model: workspace.model(),
            conflict,
        }
    }

    pub fn is_shown(&self, lit: Lit) -> bool {
        self.instance.is_shown(lit.var())
    }

    pub fn status(&self, lit: Lit) -> Status {
        match self.model {
            Some(model) if model.holds(lit) => Status::True,
            Some(_) => Status::False,
            None if self.components.is_contradictory(lit.var()) => Status::Contradictory,
            None => Status::Unvalued,
        }
    }

    /// The two halves of the contradiction, neither of them empty.
    pub fn chains(&self) -> Option<&'a [Chain; 2]> {
        self.conflict?.chains.as_ref().filter(|chains| chains.iter().all(|chain| !chain.is_empty()))
    }

    /// The premise that is false by itself, if that is the conflict.
    pub fn false_alone(&self) -> Option<Premise> {
        match self.conflict?.core[..] {
            [alone] if self.chains().is_none() => Some(alone),
            _ => None,
        }
    }

    /// Where to look first: at the contradiction, or else at the first variable that takes part in anything.
    pub fn default_focus(&self) -> Option<Lit> {
        self.chains().map(|[there, _]| there[0].from).or(self.index.default_focus)
    }

    /// A constraint's own text, or the literal that was assumed. A number line reads as its clause, to match the nodes.
    pub fn text(&self, premise: Premise) -> Cow<'a, str> {
        let vars = &self.formula.vars;
        match premise {
            Premise::Constraint(id) => match self.formula.get(id) {
                Some(constraint) if !constraint.is_number_line() => spell::text(vars, &constraint),
                other => other.map(|constraint| spell::clauses(vars, constraint.clauses)).unwrap_or_default().into(),
            },
            Premise::Range => "its range".into(),
            Premise::Assumption(lit) => spell::lit(vars, lit).into(),
        }
    }

    /// Like [`text`](Self::text), but cut so that it still differs from its neighbours.
    pub fn text_within(&self, premise: Premise, cells: usize, dots: &str) -> String {
        match premise.constraint() {
            Some(id) => elide::sentence(self.formula, id, &self.text(premise), cells, dots),
            None => words::clip(&self.text(premise), cells, dots),
        }
    }

    pub fn comment(&self, premise: Premise) -> Option<Cow<'a, str>> {
        self.formula.get(premise.constraint()?)?.comment()
    }

    /// The implications that end at `lit`, or start at it. Each costs constant time, and only when it is asked for.
    pub fn steps(self, lit: Lit, side: Side) -> impl Iterator<Item = Step> + 'a {
        let start = if side == Side::After { lit } else { !lit };
        let (is_shown, behind) = (move |arc: Arc| self.is_shown(arc.to), move |arc: Arc| self.graph.arcs(arc.to));
        // A walk for each arc, since a literal that is repeated in an "at most one" enters the same helpers twice.
        let arcs = self.graph.arcs(start).chunks(1).flat_map(move |own| past_helpers(own, is_shown, behind));
        arcs.map(move |arc| {
            // A helper belongs to one constraint, so the last arc's premise is that of the whole path.
            let by = self.instance.premises[arc.clause.get()];
            let (from, to) = if side == Side::After { (lit, arc.to) } else { (!arc.to, lit) };
            Step { from, to, by }
        })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::samples::{self, Fixture};
    use super::*;

    #[test]
    fn every_step_follows_from_its_premise_and_is_counted() {
        for seed in 0..60 {
            let fixture = samples::random(&mut Rng::with_seed(seed));
            let solved = fixture.solved();
            for (&lit, side) in solved.condensation.lits().iter().flat_map(|lit| Side::BOTH.map(|side| (lit, side))) {
                assert_eq!(solved.steps(lit, side).count(), solved.index.degree(lit, side));
                solved.steps(lit, side).for_each(|step| fixture.assert_follows(step));
            }
        }
    }

    #[test]
    fn a_sequential_at_most_one_reads_as_all_its_pairs() {
        let fixture = Fixture::story(&["atmost a b c d e f g h"]);
        let ends = fixture.solved().steps(fixture.lit("d"), Side::After).map(|step| step.to);
        let mut ends: Vec<Lit> = ends.collect();
        ends.sort();
        assert_eq!(ends, ["!a", "!b", "!c", "!e", "!f", "!g", "!h"].map(|name| fixture.lit(name)));
    }
}
