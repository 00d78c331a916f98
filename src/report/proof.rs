//! A conflict or a reason as a proof that a student can check: a step a row, each with its constraint.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::words::{counted, grouped};
use super::{Page, RowLink, Tag, constraint};
use crate::explain::Explanation;
use crate::explain::derivation::{Derivation, Inference};
#[cfg(feature = "cli")]
use crate::explain::{Chain, Outlook, derivation};
use crate::logic::{Bound, ConstraintId, Formula, Lit, Premise, Relation, SourceId};

/// Steps that stay at each end of a folded chain.
pub const FOLDED_ENDS: usize = 8;
/// Literals up to this wide line up.
const ALIGNED_CELLS: usize = 18;

/// From this width on, each step names its file.
const ROOMY: usize = 76;

/// What stands in for chains that the checker rejected.
pub const WITHHELD: &str = "The proof failed its check, and is withheld. This is a bug in twosat.";

/// How a proof is laid out.
#[derive(Clone, Debug)]
pub struct ProofWriter<'a> {
    pub formula: &'a Formula,
    /// These were just added.
    pub fresh: Range<ConstraintId>,
    /// Steps shown at each end of a long chain.
    pub ends: usize,
    /// How to see the steps that are folded away.
    pub unfold_hint: &'a str,
    pub width: usize,
}

impl ProofWriter<'_> {
    /// The headline, the proof, and the outlook.
    pub fn explanation(&self, page: &mut Page, explanation: &Explanation) {
        self.headline(page, explanation);
        page.end();
        self.refutation(page, explanation);
        #[cfg(feature = "cli")]
        self.outlook(page, explanation);
    }

    #[cfg(feature = "cli")]
    fn outlook(&self, page: &mut Page, explanation: &Explanation) {
        let core = explanation.conflict.core.iter().filter_map(|premise| self.formula.get(premise.constraint()?));
        let may_go = core.clone().filter(|constraint| constraint.priority.weight().is_some()).count();
        let has_musts = may_go < core.count();
        match &explanation.outlook {
            Outlook::Unknown => return,
            Outlook::More => page.end().put(Tag::Warning, "There are more conflicts, apart from this one."),
            Outlook::Musts => {
                page.end().plain("No fix helps: a must is never dropped, and this conflict has nothing else.")
            }
            Outlook::Cures(cures) if cures.is_empty() && has_musts => {
                page.end().plain("Other conflicts overlap this one: no single drop mends them all, musts aside.")
            }
            Outlook::Cures(cures) if cures.is_empty() => {
                page.end().plain("Other conflicts overlap this one: no single drop mends them all.")
            }
            Outlook::Cures(cures) => {
                let is_any = cures.len() > 2;
                page.end().plain(if is_any { "Dropping any one of " } else { "Dropping " });
                constraint::ids(page, cures, if is_any { "and" } else { "or" });
                page.plain(" makes it satisfiable.").plain(if cures.len() < may_go {
                    " Without one of the others, another conflict remains."
                } else {
                    ""
                })
            }
        }
        .end();
    }

    pub fn headline(&self, page: &mut Page, explanation: &Explanation) {
        let core = &explanation.conflict.core;
        let constraints = core.iter().filter(|premise| premise.constraint().is_some()).count();
        let active = self.formula.len() - self.formula.off_count();
        let these = match (constraints, active) {
            (1, 1) => "The one constraint".into(),
            (2, 2) => "The two constraints".into(),
            _ if constraints == active => format!("All {} constraints", grouped(active)),
            _ => format!("{} of the {} constraints", grouped(constraints), grouped(active)),
        };
        let needs_range = explanation.conflict.chains.iter().flatten().flatten().any(|step| step.by == Premise::Range);
        let ending = if constraints == 1 { "s" } else { "" };
        page.put(
            Tag::Strong,
            &match (constraints, core.len() - constraints) {
                (0, 1) if needs_range => "The assumption is outside the declared range.".into(),
                (1, 0) if needs_range => format!("{these} cannot hold within the declared ranges."),
                (0, _) => "The assumptions contradict each other.".into(),
                (1, 0) => format!("{these} is false by itself."),
                (_, 0) => format!("{these} conflict."),
                (_, assumed) => format!("{these} conflict{ending} with {}.", counted(assumed, "assumption")),
            },
        );
        if core.len() > 1 && constraints > 0 {
            page.plain(if explanation.conflict.smallest {
                " No smaller set does."
            } else {
                " The set is minimal: each is needed, but a smaller one may exist."
            });
        }
        page.end();
    }

    /// The same writer, which marks nothing as just added.
    #[cfg(feature = "cli")]
    pub fn without_fresh(&self) -> Self {
        Self { fresh: self.fresh.end..self.fresh.end, ..self.clone() }
    }

    /// The proof without its conclusion.
    pub fn steps(&self, page: &mut Page, explanation: &Explanation) {
        let is_numbered = explanation
            .derivations
            .iter()
            .flat_map(|derivation| &derivation.inferences)
            .any(|inference| matches!(inference, Inference::Again { .. }));
        for derivation in &explanation.derivations {
            self.derivation(page, derivation, is_numbered);
        }
        if explanation.conflict.is_withheld() {
            page.line(Tag::Warning, WITHHELD);
        }
    }

    /// The proof alone.
    pub fn refutation(&self, page: &mut Page, explanation: &Explanation) {
        self.steps(page, explanation);
        match explanation.derivations.as_slice() {
            [] => explanation.conflict.core.iter().for_each(|&premise| self.cite(page.plain("  "), premise, None, 4)),
            [derivation] => self.clash(page.end(), derivation),
            [derivation, ..] => self.dilemma(page.end(), derivation.start),
        }
    }

    /// What a derivation from a fact comes to.
    fn clash(&self, page: &mut Page, derivation: &Derivation) {
        let (vars, end) = (&self.formula.vars, derivation.end());
        page.put(Tag::Strong, "So ");
        let Some([low, high]) = self.opposed(end, derivation.denied.unwrap_or(!end)) else {
            page.name(Tag::Strong, vars, end.var()).line(Tag::Strong, " would be both true and false.");
            return;
        };
        page.ordered(Tag::Strong, low.of).put(Tag::Strong, " would be ");
        match (low.relation, high.relation) {
            (Relation::Greater, _) => in_words(page, low).line(Tag::Strong, ", where its range ends."),
            (_, Relation::Less) => in_words(page, high).line(Tag::Strong, ", where its range starts."),
            _ => {
                in_words(page.put(Tag::Strong, "both "), low).put(Tag::Strong, " and ");
                in_words(page, high).line(Tag::Strong, ".")
            }
        };
    }

    /// What it comes to that both `supposed` and its negation fail.
    fn dilemma(&self, page: &mut Page, supposed: Lit) {
        page.put(Tag::Strong, "So ");
        match self.opposed(supposed, !supposed) {
            None => page
                .name(Tag::Strong, &self.formula.vars, supposed.var())
                .put(Tag::Strong, " can be neither true nor false"),
            Some([low, high]) => {
                in_words(page.ordered(Tag::Strong, low.of).put(Tag::Strong, " can be neither "), low);
                in_words(page.put(Tag::Strong, " nor "), high)
            }
        }
        .line(Tag::Strong, ".");
    }

    /// Two literals that deny each other as a lower bound and an upper one, if they are bounds.
    fn opposed(&self, a: Lit, b: Lit) -> Option<[Bound<'_>; 2]> {
        let [low, high] = if a.is_positive() { [a, b] } else { [b, a] };
        Some([self.formula.vars.bound(low)?, self.formula.vars.bound(high)?])
    }

    /// The reason for one clause of a claim.
    #[cfg(feature = "cli")]
    pub fn chain(&self, page: &mut Page, chain: &Chain) {
        if let Some(derivation) = derivation::of_chain(chain) {
            self.derivation(page, &derivation, false);
        }
    }

    fn derivation(&self, page: &mut Page, derivation: &Derivation, is_numbered: bool) {
        let vars = &self.formula.vars;
        let stretches = self.stretches(&derivation.inferences);
        let cells = |lit: Lit| Page::new(page.glyphs()).lit(Tag::Name, vars, lit).column();
        let shown = stretches.iter().flat_map(|stretch| &derivation.inferences[stretch.clone()]).map(Inference::to);
        let widest = shown
            .chain(derivation.given.map(|_| derivation.start))
            .map(cells)
            .filter(|&cells| cells <= ALIGNED_CELLS)
            .max()
            .unwrap_or(0);
        let digits = if is_numbered { (2 * derivation.inferences.len()).max(10).ilog10() as usize + 1 } else { 0 };
        let indent = if is_numbered { digits + 2 } else { 2 };
        let column = indent + "given ".len() + widest + 2;
        match derivation.given {
            Some(premise) => {
                page.pad_to(indent).plain("given ").lit(Tag::Name, vars, derivation.start).plain("  ").pad_to(column);
                self.cite(page.put(Tag::Faint, "by "), premise, Some(derivation.start), indent + 2);
            }
            None => {
                _ = page
                    .link(RowLink { lit: Some(derivation.start), ..RowLink::default() })
                    .plain("Suppose ")
                    .lit(Tag::Name, vars, derivation.start)
                    .line(Tag::Plain, ".")
            }
        }
        let mut next = 0;
        for stretch in stretches {
            if stretch.start > next {
                let folded = format!("⋮ {} more steps{}", grouped(stretch.start - next), self.unfold_hint);
                page.link(RowLink { folded: true, ..RowLink::default() })
                    .pad_to(indent)
                    .hang(indent + 2)
                    .line(Tag::Faint, &folded);
            }
            next = stretch.end;
            for (place, inference) in stretch.clone().zip(&derivation.inferences[stretch]) {
                // A last step that needs nothing before it is a fact of its own, which the others ran into.
                let is_objection = derivation.denied.is_some()
                    && place + 1 == derivation.inferences.len()
                    && matches!(inference, Inference::Step(step, _) if step.from == !step.to);
                if let (Inference::Step(_, number), true) = (inference, is_numbered) {
                    page.put(Tag::Faint, &format!("{number:>digits$}."));
                }
                page.pad_to(indent)
                    .plain(if is_objection { "but   " } else { "then  " })
                    .lit(Tag::Name, vars, inference.to())
                    .plain("  ")
                    .pad_to(column);
                self.ground(page.put(Tag::Faint, "by "), inference, indent + 2);
            }
        }
        if let (Some(denied), None) = (derivation.denied, derivation.given)
            && derivation.end() != !derivation.start
        {
            page.pad_to(indent).plain("which contradicts ").lit(Tag::Name, vars, denied).line(Tag::Plain, " above.");
        }
    }

    /// The inferences that are shown: both ends, and the first that cites what was just added.
    fn stretches(&self, inferences: &[Inference]) -> Vec<Range<usize>> {
        let len = inferences.len();
        if len <= self.ends.saturating_mul(3) {
            return std::iter::once(0..len).collect();
        }
        let is_fresh = |inference: &Inference| matches!(inference, Inference::Step(step, _) if step.by.constraint().is_some_and(|id| self.fresh.contains(&id)));
        let middle = self.ends..len - self.ends;
        let fresh = middle.clone().find(|&place| is_fresh(&inferences[place])).filter(|_| !is_fresh(&inferences[0]));
        let around = fresh.map(|place| (place - 1).max(middle.start)..(place + 2).min(middle.end));
        [Some(0..middle.start), around, Some(middle.end..len)].into_iter().flatten().collect()
    }

    fn ground(&self, page: &mut Page, inference: &Inference, indent: usize) {
        match inference {
            Inference::Step(step, _) => self.cite(page, step.by, Some(step.to), indent),
            Inference::Again { to, steps, backwards } => {
                let (first, last) = (steps.start(), steps.end());
                let steps = if first == last { format!("step {first}") } else { format!("steps {first} to {last}") };
                page.link(RowLink { lit: Some(*to), ..RowLink::default() }).hang(indent).plain(&steps);
                page.line(Tag::Plain, if *backwards { ", read backwards" } else { " again" });
            }
        }
    }

    /// Finishes the row with a premise. What does not fit goes on rows of its own, at `indent`.
    pub fn cite(&self, page: &mut Page, premise: Premise, lit: Option<Lit>, indent: usize) {
        let link = RowLink { constraint: premise.constraint(), lit, folded: false };
        let Some(cited) = premise.constraint().and_then(|id| self.formula.get(id)) else {
            page.link(link).line(Tag::Plain, if premise == Premise::Range { "its range" } else { "assumption" });
            return;
        };
        let mut pieces = Page::new(page.glyphs());
        constraint::text(pieces.plain("  "), &self.formula.vars, &cited);
        // With several added at once, every step would be marked.
        let is_fresh = self.fresh.contains(&cited.id) && self.fresh.start.index() > 0;
        pieces.end().put(Tag::Fresh, if is_fresh { "  ← just added" } else { "" }).end();
        constraint::comment(&mut pieces, &cited);
        // Where room is short, and the screen names the one file already, its line will do.
        let is_brief =
            self.width < ROOMY && self.formula.reads().nth(1).is_none() && cited.origin.source != SourceId::TYPED;
        let origin = if is_brief {
            Some(format!("line {}", cited.origin.line))
        } else {
            constraint::origin(self.formula, cited.origin)
        };
        pieces.line(Tag::Faint, &origin.map(|origin| format!("  ({origin})")).unwrap_or_default());
        page.id(cited.id);
        for piece in pieces.rows().filter(|piece| !piece.text().is_empty()) {
            if page.column() + piece.text().width() > self.width {
                page.link(link).hang(indent + 2).end().pad_to(indent);
            }
            page.copy(piece);
        }
        page.link(link).hang(indent + 2).end();
    }
}

/// Appends `at least wed`.
fn in_words<'p>(page: &'p mut Page, bound: Bound<'_>) -> &'p mut Page {
    let words = match bound.relation {
        Relation::Less => "below ",
        Relation::AtMost => "at most ",
        Relation::Equal => "",
        Relation::Unequal => "other than ",
        Relation::AtLeast => "at least ",
        Relation::Greater => "above ",
    };
    page.put(Tag::Strong, words).value(Tag::Strong, &bound.value())
}
