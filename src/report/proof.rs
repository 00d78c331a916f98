//! A conflict or a reason as a proof that a student can check: a step a row, each with its constraint.

use std::ops::Range;

#[cfg(feature = "cli")]
use super::constraint;
use super::steps::StepWriter;
use super::words::{counted, grouped};
use super::{Page, Tag};
use crate::explain::Explanation;
use crate::explain::derivation::Derivation;
#[cfg(feature = "cli")]
use crate::explain::{Chain, Outlook, derivation};
use crate::logic::{Bound, ConstraintId, Formula, Lit, Premise, Relation};

/// Steps that stay at each end of a folded chain.
pub const FOLDED_ENDS: usize = 8;

/// What stands in for chains that the checker rejected.
pub const WITHHELD: &str = "The proof failed its check, and is withheld. This is a bug in twosat.";

/// How much a step says of its constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// Its text, its comment and its place.
    Full,
    /// Its text and its comment.
    Tight,
    /// Its comment, or its text if it has none.
    #[cfg(feature = "cli")]
    Gist,
}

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
        self.explanation_in(page, explanation, Detail::Full);
    }

    /// With less than full detail the sentences are shorter too.
    pub fn explanation_in(&self, page: &mut Page, explanation: &Explanation, detail: Detail) {
        self.headline_in(page, explanation, detail);
        page.end();
        self.refutation_in(page, explanation, detail);
        #[cfg(feature = "cli")]
        self.outlook(page, explanation, detail);
    }

    /// For a proof that is too long for its screen: what it comes to goes before its steps.
    #[cfg(feature = "cli")]
    pub fn conclusion_first(&self, page: &mut Page, explanation: &Explanation) {
        let Some(first) = explanation.derivations.first() else {
            return self.explanation_in(page, explanation, Detail::Gist);
        };
        self.headline_in(page, explanation, Detail::Gist);
        page.put(Tag::Strong, "As shown below, ");
        if explanation.derivations.len() == 1 {
            self.clash(page, first)
        } else {
            self.dilemma(page, first.start)
        }
        self.outlook(page, explanation, Detail::Gist);
        self.steps_in(page.end(), explanation, Detail::Gist);
    }

    #[cfg(feature = "cli")]
    fn outlook(&self, page: &mut Page, explanation: &Explanation, detail: Detail) {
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
            Outlook::Cures(cures) if detail != Detail::Full => {
                constraint::ids(page.end().plain("Dropping "), cures, "or");
                page.plain(" mends it.")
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

    #[cfg(feature = "cli")]
    pub fn headline(&self, page: &mut Page, explanation: &Explanation) {
        self.headline_in(page, explanation, Detail::Full);
    }

    fn headline_in(&self, page: &mut Page, explanation: &Explanation, detail: Detail) {
        let core = &explanation.conflict.core;
        let constraints = core.iter().filter(|premise| premise.constraint().is_some()).count();
        let active = self.formula.len() - self.formula.off_count();
        let these = match (constraints, active) {
            _ if detail != Detail::Full => counted(constraints, "constraint"),
            (1, 1) => "The one constraint".into(),
            (2, 2) => "The two constraints".into(),
            _ if constraints == active => format!("All {} constraints", grouped(active)),
            _ => format!("{} of the {} constraints", grouped(constraints), grouped(active)),
        };
        let needs_range = explanation.conflict.needs_range();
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
            } else if explanation.conflict.minimal {
                " The set is minimal: each is needed, but a smaller one may exist."
            } else {
                " The time limit ended the search, so some of them may not be needed."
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
    #[cfg(feature = "cli")]
    pub fn steps(&self, page: &mut Page, explanation: &Explanation) {
        self.steps_in(page, explanation, Detail::Full);
    }

    fn steps_in(&self, page: &mut Page, explanation: &Explanation, detail: Detail) {
        StepWriter::new(self, detail).derivations(page, &explanation.derivations);
        if explanation.conflict.is_withheld() {
            page.line(Tag::Warning, WITHHELD);
        }
    }

    /// The proof alone.
    #[cfg(feature = "cli")]
    pub fn refutation(&self, page: &mut Page, explanation: &Explanation) {
        self.refutation_in(page, explanation, Detail::Full);
    }

    fn refutation_in(&self, page: &mut Page, explanation: &Explanation, detail: Detail) {
        self.steps_in(page, explanation, detail);
        match explanation.derivations.as_slice() {
            [] => explanation.conflict.core.iter().for_each(|&premise| self.cite(page.plain("  "), premise, None, 4)),
            [derivation] => self.clash(page.end().put(Tag::Strong, "So "), derivation),
            [derivation, ..] => self.dilemma(page.end().put(Tag::Strong, "So "), derivation.start),
        }
    }

    /// What a derivation from a fact comes to.
    fn clash(&self, page: &mut Page, derivation: &Derivation) {
        let (vars, end) = (&self.formula.vars, derivation.end());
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
            StepWriter::new(self, Detail::Full).derivations(page, &[derivation]);
        }
    }

    /// Finishes the row with a premise. What does not fit goes on rows of its own, two cells past `indent`.
    pub fn cite(&self, page: &mut Page, premise: Premise, lit: Option<Lit>, indent: usize) {
        StepWriter::new(self, Detail::Full).cite(page, premise, lit, indent + 2);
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
