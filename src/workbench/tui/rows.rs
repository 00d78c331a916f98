//! What each row of each pane says. Only the rows that are looked at are ever made.

use super::app::{App, Main, Pane};
use crate::language::spell;
use crate::logic::{ConstraintId, Lit, Premise, State, Var};
use crate::report::layout::{Size, put_wrapped};
use crate::report::proof::ProofWriter;
use crate::report::words::shorten;
use crate::report::{Link, Page, Tag, constraint};
use crate::workbench::view::{help, listing};

/// Members of a component that a row has room for at most.
const MOST_MEMBERS: usize = 40;
/// Rows of text that the main pane holds at most.
pub const MOST_ROWS: usize = 5_000;
/// Names that are measured to line up the model's columns.
const MEASURED_NAMES: usize = 200;

impl App<'_> {
    /// Whether the main pane is the list of values.
    pub fn shows_model(&self) -> bool {
        matches!(self.main, Main::Verdict)
            && self.session.workspace().model().is_some()
            && self.session.formula().vars.shown_count() > 0
    }

    pub fn len(&self, pane: Pane) -> usize {
        let formula = self.session.formula();
        match pane {
            Pane::Clauses => formula.len() + formula.assumptions().len(),
            Pane::Components => self.scene().map_or(0, |scene| scene.condensation.group_count()),
            Pane::Main if self.shows_model() => formula.vars.shown_count(),
            Pane::Main => self.lists.text.as_ref().map_or(0, |(page, _)| page.len()),
        }
    }

    /// What the row at `place` of the clause pane stands for.
    pub fn premise(&self, place: usize) -> Option<Premise> {
        let formula = self.session.formula();
        match (place.checked_sub(formula.len()), &self.lists.ids) {
            (Some(past), _) => formula.assumptions().get(past).copied().map(Premise::Assumption),
            (None, Some(ids)) => ids.get(place).copied().map(Premise::Constraint),
            (None, None) => Some(Premise::Constraint(ConstraintId::from_index(place))),
        }
    }

    /// The variable of the model's row at `place`.
    pub fn var(&self, place: usize) -> Option<Var> {
        match place.checked_sub(self.session.formula().vars.prefix()) {
            Some(past) => self.lists.vars.get(past).copied(),
            None => Some(Var::from_index(place)),
        }
    }

    /// Appends the rows at `places`, each finished.
    pub fn rows(&self, pane: Pane, places: impl Iterator<Item = usize>, page: &mut Page) {
        let (scene, column) = (self.scene(), if pane == Pane::Main { self.value_column() } else { 0 });
        for place in places {
            match (pane, &scene) {
                (Pane::Clauses, _) => {
                    self.premise(place).into_iter().for_each(|premise| self.premise_row(premise, page))
                }
                (Pane::Components, Some(scene)) => {
                    listing::component(
                        page,
                        scene,
                        place,
                        listing::label(scene.condensation.group_count() - 1).len() + 4,
                        MOST_MEMBERS,
                    );
                }
                (Pane::Main, _) if self.shows_model() => {
                    self.var(place).into_iter().for_each(|var| self.value_row(var, column, page))
                }
                (Pane::Main, _) => {
                    self.lists
                        .text
                        .as_ref()
                        .and_then(|(text, _)| text.row(place))
                        .inspect(|&row| _ = page.copy(row).link(row.link()));
                }
                (Pane::Components, None) => {}
            }
            page.end();
        }
    }

    /// Lays out the main pane's text, unless that is done for this width.
    pub fn fit_text(&mut self, width: usize) {
        if self.lists.text.as_ref().is_some_and(|&(_, fitted)| fitted == width) {
            return;
        }
        let (mut text, mut wrapped) = (Page::new(self.glyphs), Page::new(self.glyphs));
        match (&self.main, &self.analysis.explanation) {
            (Main::Answer(answer), _) => text.clone_from(&answer.page),
            (Main::Verdict, Some(explanation)) => {
                let (formula, fresh) = (self.session.formula(), self.session.fresh());
                ProofWriter { formula, fresh, ends: self.ends, unfold_hint: " (Enter unfolds)", width }
                    .explanation(&mut text, explanation);
            }
            (Main::Verdict, None) if self.session.workspace().model().is_none() => {
                _ = text.line(Tag::Faint, "Looking for the reason…")
            }
            (Main::Verdict, None) => help::welcome(&mut text),
            _ => {}
        }
        put_wrapped(&mut wrapped, &text, Size { width, height: MOST_ROWS });
        self.lists.text = Some((wrapped, width));
    }

    fn premise_row(&self, premise: Premise, page: &mut Page) {
        let formula = self.session.formula();
        let digits = constraint::id_digits(formula);
        let is_dropping = |id| matches!(&self.main, Main::Answer(answer) if answer.fix.as_ref().is_some_and(|fix| fix.drop.binary_search(&id).is_ok()));
        let core = self.analysis.explanation.as_ref().map_or(&[][..], |explanation| &explanation.conflict.core);
        let (constraints, assumptions) = core.split_at(core.partition_point(|premise| premise.constraint().is_some()));
        page.put(
            Tag::Bad,
            if constraints.binary_search(&premise).is_ok() || assumptions.contains(&premise) { "✗ " } else { "  " },
        );
        match (premise, premise.constraint().and_then(|id| formula.get(id))) {
            (Premise::Assumption(lit), _) => {
                page.link(Link { lit: Some(lit), ..Link::default() }).put(Tag::Warning, "assume ").lit(
                    Tag::Name,
                    &formula.vars,
                    lit,
                );
            }
            (Premise::Constraint(id), Some(each)) => {
                page.link(Link { constraint: Some(id), ..Link::default() })
                    .put(Tag::Id, &format!("{:>digits$}  ", id.number()));
                let mut title = Page::new(self.glyphs);
                constraint::title(&mut title, &formula.vars, &each);
                match each.state {
                    State::Off => page.put(Tag::Warning, "[off] ").put(Tag::Faint, title.as_str()),
                    _ if is_dropping(id) => page.put(Tag::Bad, "[drop] ").plain(title.as_str()),
                    _ => title.end().rows().fold(&mut *page, Page::copy),
                };
                page.put(Tag::Fresh, if self.session.fresh().contains(&id) { "  new" } else { "" });
                if self.is_matching && each.words.is_none() {
                    constraint::text(page.plain("  "), &formula.vars, &each);
                }
                // A narrow pane has no room for reasons; the line under the panes gives that of the selected row.
                if self.is_zoomed || self.areas[Pane::Clauses as usize].width > 50 || self.is_matching {
                    constraint::comment(page, &each);
                }
            }
            (Premise::Constraint(_), None) => {}
        }
    }

    /// Where the values start, after the names.
    fn value_column(&self) -> usize {
        let (vars, count) = (&self.session.formula().vars, self.len(Pane::Main));
        let top = self.cursors[Pane::Main as usize].top().saturating_sub(MEASURED_NAMES / 2);
        let names =
            (top..count).take(MEASURED_NAMES).filter(|_| self.shows_model()).filter_map(|place| self.var(place));
        let widest = names.map(|var| Page::new(self.glyphs).name(Tag::Name, vars, var).column()).max().unwrap_or(0);
        widest.min(usize::from(self.areas[Pane::Main as usize].width).saturating_sub(20).max(8)) + 2
    }

    fn value_row(&self, var: Var, column: usize, page: &mut Page) {
        let (vars, Some(model)) = (&self.session.formula().vars, self.session.workspace().model()) else { return };
        let lit: Lit = model.lit(var);
        page.link(Link { lit: Some(lit), ..Link::default() });
        page.put(Tag::Name, &shorten(&spell::name(vars, var), column - 2, "..")).pad_to(column);
        if lit.is_positive() {
            page.put(Tag::Good, "true   ")
        } else {
            page.put(Tag::False, "false  ")
        };
        match &self.analysis.forced {
            _ if self.session.formula().assumptions().contains(&lit) => page.put(Tag::Warning, "assumed"),
            Some(forced) if forced.vars.get(var.index()) => page.put(Tag::Strong, "forced "),
            Some(_) => page.put(Tag::Faint, "free   "),
            None => page.put(Tag::Faint, "…      "),
        };
        page.put(
            Tag::Fresh,
            match &self.before {
                _ if self.flipping.get(var.index()) => " would flip",
                Some((_, count)) if var.index() >= *count => " new",
                Some((before, _)) if !before.holds(lit) => " changed",
                _ => "",
            },
        );
    }
}
