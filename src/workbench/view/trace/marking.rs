//! The marking algorithm in words, with its marks.

use super::input::TraceInput;
use super::state::AlgorithmState;
use super::table::{LitTable, draw_tail};
use super::writer::{TraceWriter, Word, say};
use crate::logic::Lit;
use crate::report::Tag;
use crate::solve::textbook::{MarkingStep, Step};
use crate::workbench::view::layout::Size;

#[derive(Clone, Copy)]
enum LitMark {
    None,
    Trying,
    Kept,
    /// Implied by the current try, although its negation is marked.
    Clash,
    /// A try from it ended in a clash.
    Failed,
}

pub struct MarkingState {
    marks: Vec<LitMark>,
    trying: Vec<Lit>,
    /// The literal that clashed, and its mark before that.
    clash: Option<(Lit, LitMark)>,
}

impl MarkingState {
    pub fn new(input: &TraceInput) -> Self {
        Self { marks: vec![LitMark::None; 2 * input.instance.vars], trying: Vec::new(), clash: None }
    }

    fn mark(&mut self, lit: Lit) {
        self.marks[lit.index()] = LitMark::Trying;
        self.trying.push(lit);
    }

    fn end_try(&mut self, mark: LitMark) {
        self.trying.drain(..).for_each(|lit| self.marks[lit.index()] = mark);
    }
}

impl AlgorithmState for MarkingState {
    fn introduce(&self, writer: &mut TraceWriter<'_>) {
        say!(writer, "The marking algorithm takes the variables in order. It supposes one false, and marks every ");
        say!(writer, "literal that must then be true: a clause that loses one literal needs the other. ");
        say!(writer, "If that clashes, it takes those marks back and tries true.");
    }

    fn tell(&self, step: Step, writer: &mut TraceWriter<'_>) {
        let Step::Marking(step) = step else { return };
        let tried = Word::Lits(&self.trying);
        match step {
            MarkingStep::Skip(lit) => {
                say!(writer, "{} is marked already, so {} is {}.", lit, lit.var(), lit.is_positive())
            }
            MarkingStep::Suppose(lit) if lit.is_positive() => say!(writer, "Try {} true instead: mark {}.", lit, lit),
            MarkingStep::Suppose(lit) => say!(writer, "{} has no value yet. Suppose it is false: mark {}.", !lit, lit),
            MarkingStep::Mark(from, arc) => {
                say!(writer, "{} implies {}, by {}. Mark {}.", from, arc.to, arc.clause, arc.to)
            }
            MarkingStep::Clash(from, arc) => {
                say!(writer, "{} implies {}, by {}. But {} is marked: ", from, arc.to, arc.clause, !arc.to);
                writer.page.put(Tag::Bad, "a clash.");
            }
            MarkingStep::Unmark(lit) if lit.is_positive() => {
                say!(
                    writer,
                    "So {} cannot be true either. Unmark {}. Other values for the earlier variables ",
                    lit,
                    tried
                );
                say!(writer, "would not help, since neither clash used their marks.");
            }
            MarkingStep::Unmark(lit) => say!(writer, "So {} cannot be false. Unmark {}.", !lit, tried),
            MarkingStep::Keep(_) => {
                let them = Word::Text(if self.trying.len() == 1 { "its variable" } else { "one of their variables" });
                say!(writer, "Nothing more follows, and nothing clashed. Keep {} for good: every clause with ", tried);
                say!(writer, "{} is satisfied.", them);
            }
        }
    }

    fn apply(&mut self, step: Step, _: &TraceInput) {
        let Step::Marking(step) = step else { return };
        match step {
            MarkingStep::Skip(_) => {}
            MarkingStep::Suppose(lit) => self.mark(lit),
            MarkingStep::Mark(_, arc) => self.mark(arc.to),
            MarkingStep::Clash(_, arc) => {
                self.clash = Some((arc.to, std::mem::replace(&mut self.marks[arc.to.index()], LitMark::Clash)));
            }
            MarkingStep::Unmark(lit) => {
                self.end_try(LitMark::None);
                if let Some((clashed, before)) = self.clash.take() {
                    self.marks[clashed.index()] = before;
                }
                self.marks[lit.index()] = LitMark::Failed;
            }
            MarkingStep::Keep(_) => self.end_try(LitMark::Kept),
        }
    }

    fn draw(&self, focus: Option<Lit>, writer: &mut TraceWriter<'_>, size: Size) {
        let table = LitTable { headings: ["   mark"], focus, clauses: usize::MAX };
        table.draw(writer, Size { height: size.height.saturating_sub(2), ..size }, |lit| {
            let (tag, word) = match self.marks[lit.index()] {
                LitMark::None => (Tag::Name, "·"),
                LitMark::Trying => (Tag::Fresh, "trying"),
                LitMark::Kept => (Tag::Good, "kept"),
                LitMark::Clash => (Tag::Bad, "clash"),
                LitMark::Failed => (Tag::False, "failed"),
            };
            (tag, [word.into()])
        });
        writer.page.end();
        draw_tail(writer, "This try ", &self.trying, size.width);
    }
}
