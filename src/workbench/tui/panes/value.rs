//! An ordered variable in the model pane: its value, the values left to it, and what the keys do with them.

use super::pane::Request;
use crate::language::spell;
use crate::logic::{Bound, Clause, Lit, Model, Ordered, Rank, Relation};
use crate::report::{Page, Tag};
use crate::workbench::session::Query;
use crate::workbench::tui::{Action, Context};

#[derive(Clone, Copy)]
pub struct OrderedValue<'a> {
    of: &'a Ordered,
    rank: Rank,
    /// The least and the greatest in any model, once they are known.
    range: Option<[Rank; 2]>,
}

impl<'a> OrderedValue<'a> {
    pub fn new(cx: &Context, of: &'a Ordered, model: &Model) -> Self {
        let rank = of.bounds.rank_in(model);
        Self { of, rank, range: cx.analysis.forced.as_ref().map(|forced| forced.range(of.bounds, rank)) }
    }

    /// The two bounds that together say which value it has.
    pub fn lits(self) -> [Lit; 2] {
        [self.of.bounds.at_least(self.rank), self.of.bounds.at_most(self.rank)]
    }

    /// Appends `= tue`.
    pub fn put_value(self, page: &mut Page) {
        page.put(Tag::Operator, "= ").value(Tag::Good, &self.of.domain.value(self.rank));
    }

    /// Appends `mon to wed`.
    pub fn put_range(self, cx: &Context, page: &mut Page) {
        let value = |rank| self.of.domain.value(rank);
        let is_assumed = || {
            let mut pinning = self.within([self.rank; 2]).peekable();
            pinning.peek().is_some() && pinning.all(|lit| cx.formula().assumptions().contains(&lit))
        };
        match self.range {
            None => page.put(Tag::Faint, "…"),
            Some([least, greatest]) if least < greatest => {
                page.value(Tag::Faint, &value(least)).put(Tag::Faint, " to ").value(Tag::Faint, &value(greatest))
            }
            Some(_) if is_assumed() => page.put(Tag::Warning, "assumed"),
            Some(_) => page.put(Tag::Strong, "forced"),
        };
    }

    pub fn act(self, action: &Action) -> Option<Request> {
        let Self { of, rank, range } = self;
        let [least, greatest] = range.unwrap_or(self.declared());
        Some(match action {
            Action::Choose => {
                // Where no rule narrows it, the answer is a model with another value.
                let asked = if [least, greatest] == self.declared() { [rank; 2] } else { [least, greatest] };
                let claim: Vec<Clause> = self.within(asked).map(Clause::unit).collect();
                if claim.is_empty() {
                    return Some(Request::Notice("It was declared with only this value."));
                }
                Request::Ask(Query::Why { claim: claim.into(), unfold: false })
            }
            Action::Flip if least == greatest => Request::Notice("It has no other value left; Enter says why."),
            Action::Flip => {
                let crossed = if rank < greatest { rank.next() } else { rank };
                Request::Ask(Query::Flip(of.bounds.at_least(crossed).var()))
            }
            Action::Assume => {
                let [least, greatest] = if least < greatest { [least, greatest] } else { self.declared() };
                let rank = if rank < greatest { rank.next() } else { Rank(rank.0.saturating_sub(1)).max(least) };
                Request::Draft(format!("assume {}", spell::bound(Bound { of, relation: Relation::Equal, rank })))
            }
            _ => return None,
        })
    }

    fn declared(self) -> [Rank; 2] {
        [Rank::LEAST, Rank(self.of.bounds.end().0 - 1)]
    }

    /// The bounds that keep it to these ranks, without those that its declaration gives.
    fn within(self, [least, greatest]: [Rank; 2]) -> impl Iterator<Item = Lit> {
        let (bounds, [first, last]) = (self.of.bounds, self.declared());
        let lits =
            [(least > first).then(|| bounds.at_least(least)), (greatest < last).then(|| bounds.at_most(greatest))];
        lits.into_iter().flatten()
    }
}
