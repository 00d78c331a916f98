//! The values of a model, each with whether or how far it can vary, under what it does for the wishes.

use std::ops::Range;

use super::columns::Columns;
use super::groups::{self, Entry};
use super::pane::{Pane, Request};
use super::value::OrderedValue;
use super::wishes;
use crate::language::spell;
use crate::logic::{Bits, Clause, Lit, Model, Rank, Var, Variable};
use crate::report::words::{counted, grouped};
use crate::report::{Page, RowLink, Tag, elide};
use crate::workbench::session::Query;
use crate::workbench::tui::{Action, Context, Selection};

/// Names around the window that are measured to line up the columns.
const MEASURED_NAMES: usize = 200;
/// A list of up to so many rows stays one column, if it fits.
const SHORT_LIST: usize = 16;
/// Not "free": others may have to change with it.
const UNFORCED: &str = "can vary";
/// What a column needs after the range: " would flip", and the next gutter.
const REMARK_CELLS: usize = 13;

#[derive(Default)]
pub struct ModelPane {
    /// The variables after the declared `x1`, `x2`, …. An ordered one is there as its first bound.
    vars: Vec<Var>,
    /// The model before the last change, and its number of variables.
    before: Option<(Model, usize)>,
    /// The variables of the flip that is previewed.
    flipping: Bits,
    /// The rows, if they are grouped by value.
    groups: Option<Vec<Entry>>,
    width: usize,
    /// Of one column of values.
    column_width: usize,
    /// The rows above the values, once they are laid out.
    heading: Option<Page>,
}

impl ModelPane {
    /// Keeps only whether it is grouped.
    pub fn invalidate(&mut self, before: Option<(Model, usize)>) {
        *self = Self { before, groups: self.groups.as_ref().map(|_| Vec::new()), ..Self::default() };
    }

    pub fn group_or_ungroup(&mut self, cx: &Context) {
        self.groups = if self.groups.is_some() { None } else { Some(Vec::new()) };
        self.regroup(cx);
    }

    fn regroup(&mut self, cx: &Context) {
        if let (Some(entries), Some(model)) = (&mut self.groups, cx.session.workspace().model()) {
            *entries = groups::by_value(&cx.formula().vars, model);
        }
    }

    /// How many rows stand under the heading.
    fn list_len(&self, cx: &Context) -> usize {
        self.groups.as_ref().map_or(cx.formula().vars.shown_count(), Vec::len)
    }

    /// The widths of the names and of the values around a place.
    fn measure(&self, cx: &Context, model: &Model, place: usize) -> [usize; 2] {
        let measured = (place.saturating_sub(MEASURED_NAMES / 2)..self.list_len(cx)).take(MEASURED_NAMES);
        let names = measured.filter_map(|place| self.var(cx, place));
        let widest = names.clone().map(|var| cx.page().verbatim(Tag::Name, &name(cx, var)).column()).max().unwrap_or(0);
        let values = names.filter_map(|var| ordered_value(cx, model, var)).map(|value| {
            let mut page = cx.page();
            value.put_value(&mut page);
            page.column().min(self.width / 3)
        });
        [widest, values.fold("false".len(), usize::max)]
    }

    pub fn refresh(&mut self, cx: &Context) {
        let vars = &cx.formula().vars;
        let all = vars.variables().skip(vars.prefix()).map(|variable| match variable {
            Variable::Truth(var) => var,
            Variable::Ordered(ordered) => ordered.bounds.at_least(Rank::LEAST).var(),
        });
        self.vars = if cx.is_satisfiable() && vars.shown_count() > vars.prefix() { all.collect() } else { Vec::new() };
        self.regroup(cx);
    }

    /// Lays the heading out again, and returns by how many rows it grew.
    pub fn reword(&mut self, cx: &Context) -> isize {
        let before = self.heading_len();
        // A better model may have taken the place of the first.
        if cx.analysis.best.is_some() {
            self.regroup(cx);
        }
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
        if let Some(entries) = &self.groups {
            return if let Entry::Variable(var) = entries.get(place)? { Some(*var) } else { None };
        }
        match place.checked_sub(cx.formula().vars.prefix()) {
            Some(past) => self.vars.get(past).copied(),
            None => Some(Var::from_index(place)),
        }
    }

    /// `columns` are the widths of the names and of the values.
    fn row(&self, cx: &Context, model: &Model, var: Var, columns: [usize; 2], page: &mut Page) {
        let (lit, ordered) = (model.lit(var), ordered_value(cx, model, var));
        let lits = ordered.map_or([lit; 2], OrderedValue::lits);
        page.link(RowLink { lit: Some(lits[0]), ..RowLink::default() });
        page.put(Tag::Name, &elide::name(&cx.formula().vars, var, &name(cx, var), columns[0], ".."))
            .pad_to(columns[0] + 2);
        match ordered {
            Some(value) => value.put_value(page),
            None if lit.is_positive() => _ = page.put(Tag::Good, "true"),
            None => _ = page.put(Tag::False, "false"),
        }
        let start = page.pad_to(columns[0] + columns[1] + 2).plain("  ").column();
        match (ordered, &cx.analysis.forced) {
            (Some(value), _) => value.put_range(cx, page),
            _ if cx.formula().assumptions().contains(&lit) => _ = page.put(Tag::Warning, "assumed"),
            (_, Some(forced)) if forced.vars.get(var.index()) => _ = page.put(Tag::Strong, "forced"),
            (_, Some(_)) => _ = page.put(Tag::Faint, UNFORCED),
            (_, None) => _ = page.put(Tag::Faint, "…"),
        }
        let change = match &self.before {
            _ if lits.iter().any(|lit| self.flipping.get(lit.var().index())) => {
                if ordered.is_some() {
                    " would move"
                } else {
                    " would flip"
                }
            }
            Some((_, count)) if lits[1].var().index() >= *count => " new",
            Some((before, _)) if lits.iter().any(|&lit| !before.holds(lit)) => " changed",
            _ => "",
        };
        page.pad_to(start + UNFORCED.len()).line(Tag::Fresh, change);
    }
}

fn ordered_value<'a>(cx: &'a Context, model: &Model, var: Var) -> Option<OrderedValue<'a>> {
    cx.formula().vars.bound(var.positive()).map(|bound| OrderedValue::new(cx, bound.of, model))
}

/// A bound goes by the name of its variable.
fn name(cx: &Context, var: Var) -> String {
    let (vars, mut name) = (&cx.formula().vars, String::new());
    spell::push_name(&mut name, vars.bound(var.positive()).map_or(vars.name(var), |bound| bound.of.name.as_ref()));
    name
}

impl Pane for ModelPane {
    fn title(&self, cx: &Context) -> String {
        match &cx.analysis.forced {
            _ if cx.analysis.is_improving => "Model · seeking a better one…".into(),
            Some(forced) => {
                let unforced = cx.formula().vars.shown_count() - forced.count;
                format!("Model · {} forced, {} {UNFORCED}", grouped(forced.count), grouped(unforced))
            }
            None => "Model".into(),
        }
    }

    fn fit(&mut self, cx: &Context, width: usize, _: bool) {
        if self.width != width || self.heading.is_none() {
            (self.width, self.heading) = (width, Some(wishes::heading(cx, width)));
        }
    }

    fn legend(&self, cx: &Context, _: Range<usize>) -> Vec<String> {
        let can_vary = cx.analysis.forced.as_ref().is_some_and(|it| it.count < cx.formula().vars.shown_count());
        if can_vary { vec![format!("{UNFORCED}: maybe only with others")] } else { Vec::new() }
    }

    fn divide(&mut self, cx: &Context, height: usize) -> Columns {
        self.column_width = self.width;
        let (len, rows) = (self.list_len(cx), height.saturating_sub(self.heading_len()));
        let Some(model) = cx.session.workspace().model().filter(|_| rows > 0 && len > rows.min(SHORT_LIST)) else {
            return Columns::ONE;
        };
        // Measured at the ends, so that the columns stay as they are while it scrolls.
        let [first, last] = [0, len].map(|place| self.measure(cx, model, place));
        let [names, values] = [0, 1].map(|index| first[index].max(last[index]));
        let range = if cx.formula().vars.all_ordered().is_empty() { UNFORCED.len() } else { 2 * values };
        let count = ((self.width + 2) / (names + 2 + values + 2 + range + REMARK_CELLS))
            .clamp(1, len.div_ceil(rows.min(SHORT_LIST)));
        self.column_width = ((self.width + 2) / count).saturating_sub(2);
        Columns { count, spanning: self.heading_len(), depth: len.div_ceil(count) }
    }

    fn len(&self, cx: &Context) -> usize {
        self.heading_len() + self.list_len(cx)
    }

    fn rows(&self, cx: &Context, places: Range<usize>, page: &mut Page) {
        let Some(model) = cx.session.workspace().model() else { return };
        for row in places.clone().map_while(|place| self.heading.as_ref()?.row(place)) {
            page.copy(row).link(row.link()).end();
        }
        let places = places.start.saturating_sub(self.heading_len())..places.end.saturating_sub(self.heading_len());
        let [names, values] = self.measure(cx, model, places.start);
        let columns = [names.min(self.column_width.saturating_sub(values + 4 + UNFORCED.len()).max(8)), values];
        for place in places {
            if let Some(var) = self.var(cx, place) {
                self.row(cx, model, var, columns, page);
            } else if let Some(Entry::Value(group)) = self.groups.as_ref().and_then(|entries| entries.get(place)) {
                let (value, count) = &**group;
                page.put(Tag::Faint, "── ").verbatim(Tag::Strong, value);
                page.line(Tag::Faint, &format!(" · {}", counted(*count, "variable")));
            }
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
        let (lit, prefix) = (selection.lit()?, cx.formula().vars.prefix());
        let var = cx.formula().vars.bound(lit).map_or(lit.var(), |it| it.of.bounds.at_least(Rank::LEAST).var());
        if let Some(entries) = &self.groups {
            let is_it = |entry: &Entry| matches!(entry, Entry::Variable(other) if *other == var);
            return entries.iter().position(is_it).map(|place| self.heading_len() + place);
        }
        if var.index() < prefix {
            return Some(self.heading_len() + var.index());
        }
        // Names are listed in the order in which they came, so only among numbers is the long way needed.
        let place = self.vars.binary_search(&var).ok().or_else(|| self.vars.iter().position(|&other| other == var));
        place.map(|place| self.heading_len() + prefix + place)
    }

    fn act(&mut self, cx: &Context, action: &Action, selection: Selection) -> Option<Request> {
        let lit = selection.lit()?;
        if let Some(value) = ordered_value(cx, cx.session.workspace().model()?, lit.var()) {
            return value.act(action);
        }
        match action {
            Action::Choose => Some(Request::Ask(Query::Why { claim: vec![Clause::unit(lit)].into(), unfold: false })),
            Action::Flip => Some(Request::Ask(Query::Flip(lit.var()))),
            Action::Assume => Some(Request::Draft(format!("assume {}", spell::lit(&cx.formula().vars, !lit)))),
            _ => None,
        }
    }
}
