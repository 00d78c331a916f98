//! The values of a model, each marked forced or free, under what it does for the wishes.

use std::ops::Range;

use super::pane::{Pane, Request};
use super::wishes;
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
    /// The rows above the values, once they are laid out.
    heading: Option<Page>,
}

impl ModelPane {
    pub fn after(before: Option<(Model, usize)>) -> Self {
        Self { before, ..Self::default() }
    }

    pub fn refresh(&mut self, cx: &Context) {
        let vars = &cx.formula().vars;
        self.vars = if cx.is_satisfiable() { vars.shown().skip(vars.prefix()).collect() } else { Vec::new() };
    }

    /// Lays the heading out again, and returns by how many rows it grew.
    pub fn reword(&mut self, cx: &Context) -> isize {
        let before = self.heading_len();
        self.heading = self.heading.as_ref().map(|_| wishes::heading(cx, self.width));
        self.heading_len() as isize - before as isize
    }

    fn heading_len(&self) -> usize {
        self.heading.as_ref().map_or(0, Page::len)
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
        match &cx.analysis.forced {
            _ if cx.analysis.is_improving => "Model · seeking a better one…".into(),
            Some(forced) => {
                let free = cx.formula().vars.shown_count() - forced.count;
                format!("Model · {} forced, {} free", grouped(forced.count), grouped(free))
            }
            None => "Model".into(),
        }
    }

    fn fit(&mut self, cx: &Context, width: usize, _: bool) {
        if self.width != width || self.heading.is_none() {
            (self.width, self.heading) = (width, Some(wishes::heading(cx, width)));
        }
    }

    fn len(&self, cx: &Context) -> usize {
        self.heading_len() + cx.formula().vars.shown_count()
    }

    fn rows(&self, cx: &Context, places: Range<usize>, page: &mut Page) {
        let Some(model) = cx.session.workspace().model() else { return };
        for row in places.clone().map_while(|place| self.heading.as_ref()?.row(place)) {
            page.copy(row).link(row.link()).end();
        }
        let places = places.start.saturating_sub(self.heading_len())..places.end.saturating_sub(self.heading_len());
        let measured =
            (places.start.saturating_sub(MEASURED_NAMES / 2)..cx.formula().vars.shown_count()).take(MEASURED_NAMES);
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
        link.lit.map_or_else(|| selection.has(cx, link), |lit| selection.has_var_of(cx, lit))
    }

    fn follow(&mut self, cx: &Context, selection: Selection) -> Option<usize> {
        let listed = |id| self.heading.as_ref()?.rows().position(|row| row.link().constraint == Some(id));
        if let Some(place) = selection.constraint().and_then(listed) {
            return Some(place);
        }
        let (var, prefix) = (selection.lit()?.var(), cx.formula().vars.prefix());
        if var.index() < prefix {
            return Some(self.heading_len() + var.index());
        }
        self.vars.iter().position(|&other| other == var).map(|place| self.heading_len() + prefix + place)
    }

    fn act(&mut self, cx: &Context, action: &Action, selection: Selection) -> Option<Request> {
        let lit = selection.lit()?;
        match action {
            Action::Choose => Some(Request::Ask(Query::Why { claim: vec![Clause::unit(lit)].into(), unfold: false })),
            Action::Flip => Some(Request::Ask(Query::Flip(lit.var()))),
            Action::Assume => Some(Request::Draft(format!("assume {}", spell::lit(&cx.formula().vars, !lit)))),
            _ => None,
        }
    }
}
