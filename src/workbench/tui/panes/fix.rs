//! A fix before it is applied, and the others that the user has stepped through.

use std::num::NonZeroUsize;

use foldhash::HashSet;

use super::pane::{MOST_ROWS, Pane, Request, Wrapped};
use crate::logic::{ConstraintId, Stop};
use crate::optimise::{Fix, Fixes, MOST_FIXES};
use crate::report::words::{counted, grouped, grouped_cost};
use crate::report::{Page, Tag, constraint};
use crate::workbench::session::{FixLimit, FixQuery, Query};
use crate::workbench::tui::{Action, Context, Selection};
use crate::workbench::view::{Flow, Manner, Out, fix};

/// Fixes that are summed up under the one on show.
const MOST_OTHERS: usize = 6;

pub struct FixPane {
    /// What the question spared, for the questions that follow it.
    keep: Vec<ConstraintId>,
    /// In the order in which they were found. There is at least one.
    fixes: Vec<Fix>,
    at: usize,
    /// Whether it is proved that there are no others.
    is_all: bool,
    /// What ended the last search for others.
    stop: Option<Stop>,
    wrapped: Wrapped,
}

impl FixPane {
    pub fn new(keep: Vec<ConstraintId>, first: Fix) -> Self {
        Self { keep, fixes: vec![first], at: 0, is_all: false, stop: None, wrapped: Wrapped::default() }
    }

    pub fn fix(&self) -> &Fix {
        &self.fixes[self.at]
    }

    pub fn query(&self, limit: Option<FixLimit>) -> Query {
        Query::Fix(FixQuery { keep: self.keep.clone(), limit })
    }

    /// Takes in the fixes that are new.
    pub fn extend(&mut self, Fixes { mut found, stop }: Fixes, limit: FixLimit) {
        (self.is_all, self.stop) = (stop.is_none() && found.len() < limit.0.get(), stop);
        let known: HashSet<&[ConstraintId]> = self.fixes.iter().map(|fix| &fix.drop[..]).collect();
        found.retain(|new| !known.contains(&new.drop[..]));
        self.fixes.append(&mut found);
        self.wrapped = Wrapped::default();
    }

    /// Goes to the next fix that is known, or after the last to the first. Returns what to say of that.
    pub fn advance(&mut self) -> Option<&'static str> {
        (self.at, self.wrapped) = ((self.at + 1) % self.fixes.len(), Wrapped::default());
        (self.at == 0).then_some(match (self.is_all, self.fixes.len()) {
            (true, 1) => "There is no other fix without a needless drop.",
            (true, _) => "Those were all the fixes without a needless drop; this is the first again.",
            (false, _) => "The search ended before it found another fix; this is the first.",
        })
    }

    fn page(&self, cx: &Context, width: usize) -> Page {
        let (mut page, writer) = (cx.page(), cx.writer(width));
        let mut drain = |page: &mut Page| if page.len() < MOST_ROWS / 2 { Flow::Continue(()) } else { Flow::Break(()) };
        let mut out = Out::new(&mut page, width, &mut drain);
        out.manner = Manner::Panes;
        let is_weighted = fix::has_weights(cx.formula());
        let cost =
            |fix: &Fix| if is_weighted { format!(", at a cost of {}", grouped_cost(fix.cost)) } else { "".into() };
        let flow = if self.at == 0 {
            fix::fix(&mut out, &writer, self.fix())
        } else {
            let count = counted(self.fix().drop.len(), "constraint");
            out.page.line(Tag::Strong, &format!("Or drop {count}{}.", cost(self.fix())));
            fix::cite_all(&mut out, &writer, &self.fix().drop)
        };
        if flow.is_break() {
            page.line(Tag::Faint, "… The rest is too long for a pane; the command line prints it all.");
        }
        if self.fixes.len() > 1 {
            page.end();
            let first = self.at.saturating_sub(MOST_OTHERS / 2).min(self.fixes.len().saturating_sub(MOST_OTHERS));
            for (place, other) in self.fixes.iter().enumerate().skip(first).take(MOST_OTHERS) {
                let (tag, mark) = if place == self.at { (Tag::Strong, "›") } else { (Tag::Faint, " ") };
                constraint::ids(page.put(tag, &format!("{mark} Fix {}: ", place + 1)).hang(4), &other.drop, "and");
                page.line(tag, &cost(other));
            }
        }
        if self.stop.is_some() {
            page.line(
                Tag::Faint,
                &format!("{} ended the search for others; some may be better.", fix::cause(self.stop)),
            );
        }
        page
    }
}

impl Pane for FixPane {
    fn title(&self, _: &Context) -> String {
        match (self.fixes.len(), self.is_all) {
            (1, _) => "Fix".into(),
            (count, true) => format!("Fix {} of {}", grouped(self.at + 1), grouped(count)),
            (_, false) => format!("Fix {}", grouped(self.at + 1)),
        }
    }

    fn fit(&mut self, cx: &Context, width: usize, _: bool) {
        let mut wrapped = std::mem::take(&mut self.wrapped);
        wrapped.fit(width, || self.page(cx, width));
        self.wrapped = wrapped;
    }

    fn text(&self) -> Option<&Page> {
        self.wrapped.page()
    }

    fn act(&mut self, _: &Context, action: &Action, _: Selection) -> Option<Request> {
        match action {
            Action::ApplyFix => Some(Request::Apply(self.fix().clone())),
            // Each search starts afresh, so it asks for twice as many.
            Action::NextFix if self.at + 1 == self.fixes.len() && !self.is_all => {
                let limit = NonZeroUsize::new((2 * self.fixes.len()).min(MOST_FIXES))?;
                Some(Request::MoreFixes(self.query(Some(FixLimit(limit)))))
            }
            Action::NextFix => self.advance().map(Request::Notice),
            Action::PreviousFix => {
                (self.at, self.wrapped) = (self.at.saturating_sub(1), Wrapped::default());
                None
            }
            _ => None,
        }
    }
}
