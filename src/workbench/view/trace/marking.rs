//! The marking algorithm in words, with its marks.

use super::board::Board;
use super::cast::Cast;
use super::table::{Table, draw_tail};
use super::voice::{Voice, Word, say};
use crate::logic::Lit;
use crate::report::Tag;
use crate::report::layout::Size;
use crate::solve::textbook::{MarkingStep, Step};

#[derive(Clone, Copy)]
enum Mark {
    None,
    Trying,
    Kept,
    /// Implied by the current try, although its negation is marked.
    Clash,
    /// A try from it ended in a clash.
    Failed,
}

pub struct Marks {
    marks: Vec<Mark>,
    trying: Vec<Lit>,
    /// The literal that clashed, and its mark before that.
    clash: Option<(Lit, Mark)>,
}

impl Marks {
    pub fn new(cast: &Cast) -> Self {
        Self { marks: vec![Mark::None; 2 * cast.instance.vars], trying: Vec::new(), clash: None }
    }

    fn mark(&mut self, lit: Lit) {
        self.marks[lit.index()] = Mark::Trying;
        self.trying.push(lit);
    }

    fn end_try(&mut self, mark: Mark) {
        self.trying.drain(..).for_each(|lit| self.marks[lit.index()] = mark);
    }
}

impl Board for Marks {
    fn introduce(&self, voice: &mut Voice<'_>) {
        say!(voice, "The marking algorithm takes the variables in order. It supposes one false, and marks every ");
        say!(voice, "literal that must then be true: a clause that loses one literal needs the other. ");
        say!(voice, "If that clashes, it takes those marks back and tries true.");
    }

    fn tell(&self, step: Step, voice: &mut Voice<'_>) {
        let Step::Marking(step) = step else { return };
        let tried = Word::Lits(&self.trying);
        match step {
            MarkingStep::Skip(lit) => {
                say!(voice, "{} is marked already, so {} is {}.", lit, lit.var(), lit.is_positive())
            }
            MarkingStep::Suppose(lit) if lit.is_positive() => say!(voice, "Try {} true instead: mark {}.", lit, lit),
            MarkingStep::Suppose(lit) => say!(voice, "{} has no value yet. Suppose it is false: mark {}.", !lit, lit),
            MarkingStep::Mark(from, arc) => {
                say!(voice, "{} implies {}, by {}. Mark {}.", from, arc.to, arc.clause, arc.to)
            }
            MarkingStep::Clash(from, arc) => {
                say!(voice, "{} implies {}, by {}. But {} is marked: ", from, arc.to, arc.clause, !arc.to);
                voice.page.put(Tag::Bad, "a clash.");
            }
            MarkingStep::Unmark(lit) if lit.is_positive() => {
                say!(
                    voice,
                    "So {} cannot be true either. Unmark {}. Other values for the earlier variables ",
                    lit,
                    tried
                );
                say!(voice, "would not help, since neither clash used their marks.");
            }
            MarkingStep::Unmark(lit) => say!(voice, "So {} cannot be false. Unmark {}.", !lit, tried),
            MarkingStep::Keep(_) => {
                let them = Word::Text(if self.trying.len() == 1 { "its variable" } else { "one of their variables" });
                say!(voice, "Nothing more follows, and nothing clashed. Keep {} for good: every clause with ", tried);
                say!(voice, "{} is satisfied.", them);
            }
        }
    }

    fn apply(&mut self, step: Step, _: &Cast) {
        let Step::Marking(step) = step else { return };
        match step {
            MarkingStep::Skip(_) => {}
            MarkingStep::Suppose(lit) => self.mark(lit),
            MarkingStep::Mark(_, arc) => self.mark(arc.to),
            MarkingStep::Clash(_, arc) => {
                self.clash = Some((arc.to, std::mem::replace(&mut self.marks[arc.to.index()], Mark::Clash)));
            }
            MarkingStep::Unmark(lit) => {
                self.end_try(Mark::None);
                if let Some((clashed, before)) = self.clash.take() {
                    self.marks[clashed.index()] = before;
                }
                self.marks[lit.index()] = Mark::Failed;
            }
            MarkingStep::Keep(_) => self.end_try(Mark::Kept),
        }
    }

    fn draw(&self, focus: Option<Lit>, voice: &mut Voice<'_>, size: Size) {
        let table = Table { headings: ["   mark"], focus, clauses: usize::MAX };
        table.draw(voice, Size { height: size.height.saturating_sub(2), ..size }, |lit| {
            let (tag, word) = match self.marks[lit.index()] {
                Mark::None => (Tag::Name, "·"),
                Mark::Trying => (Tag::Fresh, "trying"),
                Mark::Kept => (Tag::Good, "kept"),
                Mark::Clash => (Tag::Bad, "clash"),
                Mark::Failed => (Tag::False, "failed"),
            };
            (tag, [word.into()])
        });
        voice.page.end();
        draw_tail(voice, "This try ", &self.trying, size.width);
    }
}
