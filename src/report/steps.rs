//! The steps of a proof, fitted to a width. Each constraint is spelled out once.

use foldhash::HashSet;
use unicode_width::UnicodeWidthStr;

use super::clip::put_flowing;
use super::fold::{self, Told};
use super::proof::{Detail, FOLDED_ENDS, ProofWriter};
use super::words::{counted, grouped, joint};
use super::{Page, RowLink, Tag, constraint};
use crate::explain::derivation::{Derivation, Inference};
use crate::logic::{Constraint, ConstraintId, Lit, Premise, SourceId};

/// If a literal is wider than this, none are lined up.
const ALIGNED_CELLS: usize = 48;
/// What a row needs after its literal, for `by #12 again`.
const CITATION_CELLS: usize = 12;
/// From this width on, each step names its file.
const ROOMY: usize = 76;
/// A round of more constraints than this is not listed.
const MOST_IN_ROUND: usize = 6;

pub struct StepWriter<'a> {
    proof: &'a ProofWriter<'a>,
    detail: Detail,
    spelled: HashSet<ConstraintId>,
}

impl<'a> StepWriter<'a> {
    pub fn new(proof: &'a ProofWriter<'a>, detail: Detail) -> Self {
        Self { proof, detail, spelled: HashSet::default() }
    }

    pub fn derivations(&mut self, page: &mut Page, derivations: &[Derivation]) {
        let mut inferences = derivations.iter().flat_map(|derivation| &derivation.inferences);
        let is_numbered = inferences.any(|inference| matches!(inference, Inference::Again { .. }));
        for derivation in derivations {
            let rows = self.rows(&derivation.inferences);
            if self.detail != Detail::Full && !is_numbered && self.has_nothing_new(derivation, &rows) {
                self.paragraph(page, derivation);
            } else {
                self.table(page, derivation, &rows, is_numbered);
            }
            if let (Some(denied), None) = (derivation.denied, derivation.given)
                && derivation.end() != !derivation.start
            {
                page.pad_to(self.indent(derivation, is_numbered)).plain("which contradicts ");
                page.lit(Tag::Name, &self.proof.formula.vars, denied).line(Tag::Plain, " above.");
            }
        }
    }

    fn rows(&self, inferences: &[Inference]) -> Vec<Told> {
        let ProofWriter { formula, fresh, ends, unfold_hint, .. } = self.proof;
        let is_folding = *ends <= FOLDED_ENDS || (unfold_hint.is_empty() && *ends < usize::MAX);
        let rounds = if is_folding { fold::rounds(&formula.vars, inferences) } else { Vec::new() };
        let is_fresh = |place: usize| cited(&inferences[place]).is_some_and(|id| fresh.contains(&id));
        fold::rows(inferences.len(), &rounds, *ends, is_fresh)
    }

    fn has_nothing_new(&self, derivation: &Derivation, rows: &[Told]) -> bool {
        derivation.given.is_none()
            && rows.iter().all(|told| matches!(told, Told::Step(_)))
            && derivation.inferences.iter().all(|it| cited(it).is_some_and(|id| self.spelled.contains(&id)))
    }

    fn indent(&self, derivation: &Derivation, is_numbered: bool) -> usize {
        match self.detail {
            _ if is_numbered => (2 * derivation.inferences.len()).max(10).ilog10() as usize + 3,
            Detail::Full => 2,
            _ => 0,
        }
    }

    fn suppose(&self, page: &mut Page, lit: Lit) {
        page.link(RowLink { lit: Some(lit), ..RowLink::default() }).plain("Suppose ");
        page.lit(Tag::Name, &self.proof.formula.vars, lit).plain(".");
    }

    /// Writes `Suppose ¬a. Then b by #1, a by #2.`
    fn paragraph(&self, page: &mut Page, derivation: &Derivation) {
        let (mut pieces, last) = (Page::new(page.glyphs()), derivation.inferences.len().saturating_sub(1));
        for (place, inference) in derivation.inferences.iter().enumerate() {
            pieces.plain(if place == 0 { " Then " } else { " " });
            pieces.lit(Tag::Name, &self.proof.formula.vars, inference.to());
            if let Some(id) = cited(inference) {
                pieces.put(Tag::Faint, " by ").id(id);
            }
            pieces.line(Tag::Plain, if place == last { "." } else { "," });
        }
        self.suppose(page, derivation.start);
        put_flowing(page, &pieces, RowLink { lit: Some(derivation.start), ..RowLink::default() }, 2, self.proof.width);
    }

    /// Writes a row for each step.
    fn table(&mut self, page: &mut Page, derivation: &Derivation, rows: &[Told], is_numbered: bool) {
        let (vars, inferences) = (&self.proof.formula.vars, &derivation.inferences);
        let indent = self.indent(derivation, is_numbered);
        let shown =
            rows.iter().filter_map(|told| if let Told::Step(at) = told { Some(inferences[*at].to()) } else { None });
        let cells = |lit: Lit| Page::new(page.glyphs()).lit(Tag::Name, vars, lit).column();
        let widest = shown.chain(derivation.given.map(|_| derivation.start)).map(cells).max().unwrap_or(0);
        let column = indent + "given ".len() + widest + 2;
        let column = if widest <= ALIGNED_CELLS && column + CITATION_CELLS <= self.proof.width { column } else { 0 };
        let by = if self.detail == Detail::Full { "by " } else { "" };
        let lead = |page: &mut Page, word: &str, lit: Lit| {
            page.pad_to(indent).plain(word).lit(Tag::Name, vars, lit).plain("  ").pad_to(column).put(Tag::Faint, by);
        };
        match derivation.given {
            Some(premise) => {
                lead(page, "given ", derivation.start);
                self.cite(page, premise, Some(derivation.start), indent + 4);
            }
            None => {
                self.suppose(page, derivation.start);
                page.end();
            }
        }
        for told in rows {
            let Told::Step(place) = *told else {
                self.folded(page, inferences, told, indent);
                continue;
            };
            match &inferences[place] {
                Inference::Step(step, number) => {
                    // A last step that needs nothing before it is a fact of its own, which the others ran into.
                    let is_objection =
                        derivation.denied.is_some() && place + 1 == inferences.len() && step.from == !step.to;
                    if is_numbered {
                        page.put(Tag::Faint, &format!("{number:>0$}.", indent - 2));
                    }
                    lead(page, if is_objection { "but   " } else { "then  " }, step.to);
                    self.cite(page, step.by, Some(step.to), indent + 4);
                }
                Inference::Again { to, steps, backwards } => {
                    let (first, last) = (steps.start(), steps.end());
                    let steps =
                        if first == last { format!("step {first}") } else { format!("steps {first} to {last}") };
                    lead(page, "then  ", *to);
                    page.link(RowLink { lit: Some(*to), ..RowLink::default() }).hang(indent + 2).plain(&steps);
                    page.line(Tag::Plain, if *backwards { ", read backwards" } else { " again" });
                }
            }
        }
    }

    /// Writes the row that stands for steps left out.
    fn folded(&self, page: &mut Page, inferences: &[Inference], told: &Told, indent: usize) {
        let mut pieces = Page::new(page.glyphs());
        match told {
            Told::Step(_) => {}
            Told::Skipped(places) => _ = pieces.line(Tag::Faint, &format!(" {} more steps", grouped(places.len()))),
            Told::Rounds { places, period } => {
                pieces.put(Tag::Faint, &format!(" {} of ", counted(places.len() / period, "more round")));
                if *period > MOST_IN_ROUND {
                    pieces.put(Tag::Faint, &format!("the last {} steps", grouped(*period)));
                } else {
                    for (place, id) in inferences[places.start..][..*period].iter().filter_map(cited).enumerate() {
                        pieces.put(Tag::Faint, &joint(place, *period, "and")).id(id);
                    }
                }
                pieces.line(Tag::Faint, ",").put(Tag::Faint, " as far as ");
                pieces.lit(Tag::Name, &self.proof.formula.vars, inferences[places.end - 1].to()).end();
            }
        }
        pieces.line(Tag::Faint, self.proof.unfold_hint);
        let link = RowLink { folded: true, ..RowLink::default() };
        put_flowing(page.pad_to(indent).put(Tag::Faint, "⋮"), &pieces, link, indent + 2, self.proof.width);
    }

    /// Finishes the row with a premise. What does not fit goes on rows of its own, at `indent`.
    pub fn cite(&mut self, page: &mut Page, premise: Premise, lit: Option<Lit>, indent: usize) {
        let link = RowLink { constraint: premise.constraint(), lit, folded: false };
        let Some(cited) = premise.constraint().and_then(|id| self.proof.formula.get(id)) else {
            page.link(link).line(Tag::Plain, if premise == Premise::Range { "its range" } else { "assumption" });
            return;
        };
        let mut pieces = Page::new(page.glyphs());
        if self.spelled.insert(cited.id) {
            self.spell(&mut pieces, &cited, lit);
        } else {
            pieces.line(Tag::Faint, " again");
        }
        put_flowing(page.id(cited.id), &pieces, link, indent, self.proof.width);
    }

    /// Writes a row for each piece that is best kept whole.
    fn spell(&self, pieces: &mut Page, cited: &Constraint<'_>, lit: Option<Lit>) {
        let ProofWriter { formula, fresh, width, .. } = self.proof;
        let (is_full, has_comment) = (self.detail == Detail::Full, cited.comment().is_some());
        let gap = if is_full { "  " } else { " " };
        let mut text = Page::new(pieces.glyphs());
        constraint::text(text.plain(gap), &formula.vars, cited);
        let is_just = |lit: Lit| {
            let name = Page::new(pieces.glyphs()).lit(Tag::Name, &formula.vars, lit).as_str().replace('¬', "!");
            name == text.as_str().trim_start().replace('¬', "!")
        };
        let shows_text = is_full || !has_comment || (self.detail == Detail::Tight && !lit.is_some_and(is_just));
        if shows_text && text.as_str().width() > gap.len() {
            text.end().rows().for_each(|row| _ = pieces.copy(row).end());
        }
        // With several added at once, every step would be marked.
        if fresh.contains(&cited.id) && fresh.start.index() > 0 {
            pieces.line(Tag::Fresh, if is_full { "  ← just added" } else { " ← new" });
        }
        if shows_text || self.detail == Detail::Tight {
            constraint::comment(pieces, cited);
        } else {
            constraint::bare_comment(pieces.plain(gap), cited);
        }
        pieces.end();
        // Where room is short, and the screen names the one file already, its line will do.
        let is_brief = *width < ROOMY && formula.reads().nth(1).is_none() && cited.origin.source != SourceId::TYPED;
        let origin = if is_brief {
            Some(format!("line {}", cited.origin.line))
        } else {
            constraint::origin(formula, cited.origin)
        };
        if let Some(origin) = origin.filter(|_| is_full) {
            pieces.line(Tag::Faint, &format!("  ({origin})"));
        }
    }
}

fn cited(inference: &Inference) -> Option<ConstraintId> {
    match inference {
        Inference::Step(step, _) => step.by.constraint(),
        Inference::Again { .. } => None,
    }
}
