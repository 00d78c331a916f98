//! What the model on show does for the wishes: the rows above its values, and why one was given up.

use super::AnswerPane;
use super::clauses::LEAST_COMMENT_CELLS;
use crate::logic::{Budget, ConstraintId};
use crate::optimise::{self, Best};
use crate::report::words::{grouped, grouped_cost};
use crate::report::{Page, RowLink, Tag, constraint};
use crate::workbench::tui::Context;
use crate::workbench::view::layout::{Size, put_wrapped};
use crate::workbench::view::{best, clause_form};

/// Wishes given up that are listed above the values.
const MOST_LISTED: usize = 5;
const MOST_HEADLINE_ROWS: usize = 6;

/// Empty unless the model was chosen for something.
pub fn heading(cx: &Context, width: usize) -> Page {
    let (formula, mut headline, mut page) = (cx.formula(), cx.page(), cx.page());
    match &cx.analysis.best {
        Some(best) if cx.analysis.is_improving => so_far(&mut headline, cx, best),
        Some(best) if formula.has_wishes() || best.tally.is_some() => best::headline(&mut headline, formula, best),
        None if formula.has_wishes() => _ = headline.line(Tag::Faint, "This model does not heed the wishes yet."),
        _ => return page,
    }
    put_wrapped(&mut page, &headline, Size { width, height: MOST_HEADLINE_ROWS });
    let broken = cx.analysis.given_up();
    let listed = if broken.len() > MOST_LISTED { MOST_LISTED - 1 } else { MOST_LISTED };
    for wish in broken.iter().take(listed).filter_map(|&id| formula.get(id)) {
        page.link(RowLink { constraint: Some(wish.id), ..RowLink::default() });
        clause_form::title(page.put(Tag::Warning, "✗ ").id(wish.id).plain("  "), &formula.vars, &wish);
        if page.column() + LEAST_COMMENT_CELLS <= width {
            constraint::comment(&mut page, &wish);
        }
        page.end();
    }
    if broken.len() > listed {
        page.line(Tag::Faint, &format!("… and {} more, which `best` lists", grouped(broken.len() - listed)));
    }
    page.end();
    page
}

fn so_far(page: &mut Page, cx: &Context, best: &Best) {
    let (broken, wishes) = (grouped(best.broken.len()), grouped(cx.formula().wish_count()));
    let (cost, at_least) = (grouped_cost(best.cost), grouped_cost(best.at_least));
    page.put(Tag::Strong, &format!("The best model so far gives up {broken} of the {wishes} wishes"));
    page.put(Tag::Strong, &format!(" at a cost of {cost}."));
    page.line(Tag::Plain, &format!(" None costs less than {at_least}."));
}

/// Why the model on show gives up `wish`. `None` if the search was cancelled.
pub fn exclusion(cx: &Context, wish: ConstraintId, width: usize) -> Option<AnswerPane> {
    let (instance, budget) =
        (cx.formula().instance_with_wishes(), Budget::new(cx.session.time_limit(), cx.session.signal()));
    let found = optimise::exclusions(&instance, cx.analysis.given_up(), &[wish], &budget, &budget).ok()?;
    let mut page = cx.page();
    best::exclusion(&mut page, &cx.writer(width), found.first()?);
    Some(AnswerPane::new("Why", page, None))
}
