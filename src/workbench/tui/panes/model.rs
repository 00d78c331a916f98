//! The values of a model, each marked forced or free.

use std::ops::Range;

use super::pane::{Pane, Request};
use crate::language::spell;
use crate::logic::{Bits, Clause, Lit, Model, Var};
use crate::report::words::{grouped, shorten};
use crate::report::{Page, RowLink, Tag};
use crate::workbench::session::Query;
use crate::workbench::tui::{Action, Context, Selection};

/// Names around the window that are measured to line up the columns.
const MEASURED_NAMES: usize = 200;

#[derive(Default)]
pub struct ModelPane {
    /// The variables after the declared `x1`, `x2`, ….
    vars: Vec<Var>,
    /// The model before the last change, and its number of variables.
    before: Option<(Model, usize)>,
    /// The variables of the flip that is previewed.
    flipping: Bits,
    width: usize,
}

impl ModelPane {
    pub fn after(before: Option<(Model, usize)>) -> Self {
        Self { before, ..Self::default() }
    }

    pub fn refresh(&mut self, cx: &Context) {
        let vars = &cx.formula().vars;
        self.vars = if cx.is_satisfiable() { vars.shown().skip(vars.prefix()).collect() } else { Vec::new() };
    }

    pub fn mark_flipping(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.flipping = lits.into_iter().map(|lit| lit.var().index()).collect();
    }

    fn var(&self, cx: &Context, place: usize) -> Option<Var> {
        match place.checked_sub(cx.formula().vars.prefix()) {
            Some(past) => self.vars.get(past).copied(),
            None => Some(Var::from_index(place)),
        }
    }

    fn row(&self, cx: &Context, lit: Lit, name_width: usize, page: &mut Page) {
        let (formula, var) = (cx.formula(), lit.var());
        page.link(RowLink { lit: Some(lit), ..RowLink::default() });
        page.put(Tag::Name, &shorten(&spell::name(&formula.vars, var), name_width, "..")).pad_to(name_width + 2);
        let (tag, value) = if lit.is_positive() { (Tag::Good, "true   ") } else { (Tag::False, "false  ") };
        page.put(tag, value);
        match &cx.analysis.forced {
            _ if formula.assumptions().contains(&lit) => page.put(Tag::Warning, "assumed"),
            Some(forced) if forced.vars.get(var.index()) => page.put(Tag::Strong, "forced "),
            Some(_) => page.put(Tag::Faint, "free   "),
            None => page.put(Tag::Faint, "…      "),
        };
        let change = match &self.before {
            _ if self.flipping.get(var.index()) => " would flip",
            Some((_, count)) if var.index() >= *count => " new",
            Some((before, _)) if !before.holds(lit) => " changed",
            _ => "",
        };
        page.line(Tag::Fresh, change);
    }
}

impl Pane for ModelPane {
    fn title(&self, cx: &Context) -> String {
        cx.analysis.forced.as_ref().map_or("Model".into(), |forced| {
            format!("Model · {} forced, {} free", grouped(forced.count), grouped(self.len(cx) - forced.count))
        })
    }

    fn fit(&mut self, _: &Context, width: usize, _: bool) {
        self.width = width;
    }

    fn len(&self, cx: &Context) -> usize {
        cx.formula().vars.shown_count()
    }

    fn rows(&self, cx: &Context, places: Range<usize>, page: &mut Page) {
        let Some(model) = cx.session.workspace().model() else { return };
        let measured = (places.start.saturating_sub(MEASURED_NAMES / 2)..self.len(cx)).take(MEASURED_NAMES);
        let names = measured.filter_map(|place| self.var(cx, place));
        let widest = names.map(|var| cx.page().name(Tag::Name, &cx.formula().vars, var).column()).max().unwrap_or(0);
        for var in places.filter_map(|place| self.var(cx, place)) {
            self.row(cx, model.lit(var), widest.min(self.width.saturating_sub(16).max(8)), page);
        }
    }

    fn select(&self, lit: Lit) -> Selection {
        Selection::Value(lit)
    }

    fn is_highlighted(&self, cx: &Context, selection: Selection, link: RowLink) -> bool {
        link.lit.is_some_and(|lit| selection.has_var_of(cx, lit))
    }

    fn follow(&mut self, cx: &Context, selection: Selection) -> Option<usize> {
        let (var, prefix) = (selection.lit()?.var(), cx.formula().vars.prefix());
        if var.index() < prefix {
            return Some(var.index());
        }
        self.vars.iter().position(|&other| other == var).map(|place| prefix + place)
    }

    fn act(&mut self, cx: &Context, action: &Action, selection: Selection) -> Option<Request> {
        let lit = selection.lit()?;
        match action {
            Action::Choose => Some(Request::Ask(Query::Why { claim: vec![Clause::unit(lit)], unfold: false })),
            Action::Flip => Some(Request::Ask(Query::Flip(lit.var()))),
            Action::Assume => Some(Request::Draft(format!("assume {}", spell::lit(&cx.formula().vars, !lit)))),
            _ => None,
        }
    }
}
