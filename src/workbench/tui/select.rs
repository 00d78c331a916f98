//! The one selection that all panes share: what it is, which rows it lights, and how it moves.

use super::app::{App, Main, Pane};
use crate::logic::{ConstraintId, Lit, Premise, Var};
use crate::report::{Link, Page, Tag, constraint};

/// Literals of one constraint that are looked at to tell whether it is lit.
const MOST_LITS: usize = 200;
/// Rows that a search makes at a time.
const SEARCH_BATCH: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    None,
    /// With the literal that it gives in the proof, or else one of its own.
    Constraint(ConstraintId, Option<Lit>),
    /// The component of this literal.
    Component(Lit),
    /// A value of the model, or an assumption.
    Value(Lit),
}

impl Selection {
    pub fn lit(self) -> Option<Lit> {
        match self {
            Self::None => None,
            Self::Constraint(_, lit) => lit,
            Self::Component(lit) | Self::Value(lit) => Some(lit),
        }
    }

    pub fn constraint(self) -> Option<ConstraintId> {
        if let Self::Constraint(id, _) = self { Some(id) } else { None }
    }
}

impl App<'_> {
    pub fn link_under_cursor(&self, pane: Pane) -> Link {
        match (&self.main, pane) {
            (Main::Graph(view), Pane::Main) => self.scene().map(|scene| view.link(&scene)).unwrap_or_default(),
            (Main::Trace(playback), Pane::Main) => playback.link(),
            _ => {
                let (mut page, len) = (Page::new(self.glyphs), self.len(pane));
                self.rows(pane, (len > 0).then(|| self.cursors[pane as usize].at.min(len - 1)).into_iter(), &mut page);
                page.row(0).map(|row| row.link()).unwrap_or_default()
            }
        }
    }

    /// Selects what the cursor of the steered pane is on, and brings the other panes there.
    pub fn select_under_cursor(&mut self) {
        let Some(pane) = self.steered() else {
            self.selection = Selection::None;
            return;
        };
        self.selection = match self.link_under_cursor(pane) {
            Link { constraint: Some(id), lit, .. } => {
                let in_proof = || self.text_links().find(|link| link.constraint == Some(id))?.lit;
                Selection::Constraint(id, lit.or_else(in_proof).or_else(|| self.lits(id).last()))
            }
            Link { lit: Some(lit), .. } if pane == Pane::Components || !self.shows_model() && pane == Pane::Main => {
                Selection::Component(lit)
            }
            Link { lit: Some(lit), .. } => Selection::Value(lit),
            _ => Selection::None,
        };
        for other in Pane::ALL.into_iter().filter(|&other| other != pane) {
            if let Some(place) = self.locate(other) {
                self.cursor(other).at = place;
            }
        }
        if let (Main::Graph(view), Some(lit), true) = (&mut self.main, self.selection.lit(), pane != Pane::Main) {
            view.set_focus(lit);
        }
    }

    /// Whether a row of `pane` belongs to the selection.
    pub fn is_lit(&self, pane: Pane, link: Link) -> bool {
        let scene = self.scene();
        let is_with =
            |a: Lit, b: Lit| scene.as_ref().is_some_and(|scene| scene.components.of(a) == scene.components.of(b));
        let is_model = pane == Pane::Main && self.shows_model();
        match (self.selection, link) {
            (selection, Link { lit: Some(lit), .. }) if pane == Pane::Components => {
                selection.lit().is_some_and(|selected| is_with(lit, selected))
            }
            (Selection::Constraint(id, _), Link { lit: Some(lit), .. }) if is_model => {
                self.lits(id).any(|own| own.var() == lit.var())
            }
            (Selection::Constraint(id, _), link) => link.constraint == Some(id),
            (Selection::Component(member), Link { lit: Some(lit), .. }) => {
                is_with(lit, member) || is_model && is_with(!lit, member)
            }
            (Selection::Component(member), Link { constraint: Some(id), .. }) => {
                self.lits(id).any(|lit| is_with(lit, member) || is_with(!lit, member))
            }
            (Selection::Value(value), Link { lit: Some(lit), .. }) => lit.var() == value.var(),
            (Selection::Value(value), Link { constraint: Some(id), .. }) => {
                self.lits(id).any(|lit| lit.var() == value.var())
            }
            _ => false,
        }
    }

    /// Moves the cursor by rows; in a text, from one step to the next.
    pub fn step(&mut self, pane: Pane, by: isize) {
        let (len, at) = (self.len(pane), self.cursors[pane as usize].at);
        let links: Vec<Link> =
            if pane == Pane::Main && by.abs() == 1 { self.text_links().collect() } else { Vec::new() };
        let is_stop =
            |&place: &usize| links[place] != Link::default() && (place == 0 || links[place - 1] != links[place]);
        let stop = if by > 0 { (at + 1..links.len()).find(is_stop) } else { (0..at.min(links.len())).rfind(is_stop) };
        let cursor = self.cursor(pane);
        match stop.filter(|stop| stop.abs_diff(at) < cursor.height) {
            Some(stop) => cursor.at = stop,
            // Past the last step there is only more to read.
            None if links.iter().any(|link| *link != Link::default()) => cursor.scroll(by, len),
            None => cursor.step(by, len),
        }
    }

    /// Puts the cursor of a text on its first step, unless it is on one.
    pub fn find_a_step(&mut self) {
        if self.link_under_cursor(Pane::Main) == Link::default() {
            let cursor = self.cursors[Pane::Main as usize];
            let visible =
                cursor.top()..cursor.top() + usize::from(self.areas[Pane::Main as usize].height).saturating_sub(2);
            let first = self
                .text_links()
                .enumerate()
                .find(|(place, link)| link.constraint.is_some() && visible.contains(place));
            first.inspect(|&(place, _)| self.cursor(Pane::Main).at = place);
        }
    }

    /// Goes to the next row that has the text sought, or to the one before. `#12` is constraint 12.
    pub fn search(&mut self, pane: Pane, is_forwards: bool) {
        let (len, at, sought) = (self.len(pane), self.cursors[pane as usize].at, self.sought.to_lowercase());
        let numbered = sought.strip_prefix('#').and_then(|number| ConstraintId::new(number.parse().ok()?));
        let place = |turn: usize| (if is_forwards { at + turn } else { at + len - turn }) % len;
        self.is_matching = true;
        let mut page = Page::new(self.glyphs);
        let by_text = || {
            (1..=len).step_by(SEARCH_BATCH).take_while(|_| !self.session.signal().is_cancelled()).find_map(|first| {
                page.clear();
                self.rows(pane, (first..=len).take(SEARCH_BATCH).map(place), &mut page);
                page.rows().position(|row| row.text().to_lowercase().contains(&sought)).map(|turn| place(first + turn))
            })
        };
        let found = numbered
            .filter(|_| pane == Pane::Clauses)
            .and_then(|id| self.place_of(Premise::Constraint(id)))
            .or_else(by_text);
        self.is_matching = false;
        match found {
            Some(found) => self.cursor(pane).at = found,
            None => _ = self.message.line(Tag::Plain, &format!("No row here has “{}”.", self.sought)),
        }
    }

    /// Appends all about the selected constraint, for the line under the panes.
    pub fn describe_selection(&self, page: &mut Page) {
        let formula = self.session.formula();
        if let Some(selected) = self.selection.constraint().and_then(|id| formula.get(id)) {
            constraint::with_reading(page.id(selected.id).plain("  "), &formula.vars, &selected);
            constraint::comment(page, &selected);
            page.line(
                Tag::Faint,
                &constraint::origin(formula, selected.origin).map(|origin| format!("  ({origin})")).unwrap_or_default(),
            );
        }
    }

    pub fn place_of(&self, premise: Premise) -> Option<usize> {
        let formula = self.session.formula();
        match (premise, &self.lists.ids) {
            (Premise::Constraint(id), Some(ids)) => ids.binary_search(&id).ok(),
            (Premise::Constraint(id), None) => formula.get(id).map(|_| id.index()),
            (Premise::Assumption(lit), _) => {
                formula.assumptions().iter().position(|&made| made == lit).map(|place| formula.len() + place)
            }
        }
    }

    fn text_links(&self) -> impl Iterator<Item = Link> {
        self.lists.text.iter().filter(|_| !self.shows_model()).flat_map(|(page, _)| page.rows()).map(|row| row.link())
    }

    /// The literals of a constraint that users see.
    fn lits(&self, id: ConstraintId) -> impl Iterator<Item = Lit> {
        let formula = self.session.formula();
        let all =
            formula.get(id).into_iter().flat_map(|constraint| constraint.clauses).flat_map(|clause| clause.lits());
        all.take(MOST_LITS).filter(|lit| formula.vars.is_shown(lit.var()))
    }

    /// The row of `pane` that shows the selection best.
    fn locate(&self, pane: Pane) -> Option<usize> {
        let lit = self.selection.lit();
        match pane {
            Pane::Components => self.scene().and_then(|scene| scene.condensation.place(scene.components.of(lit?))),
            Pane::Main if self.shows_model() => self.place_of_var(lit?.var()),
            Pane::Main => self.text_links().position(|link| self.is_lit(pane, link)),
            Pane::Clauses => self.place_of(self.selection.constraint().map(Premise::Constraint).or_else(|| {
                let scene = self.scene()?;
                let arcs = [lit?, !lit?].map(|lit| scene.graph.arcs(lit).first());
                arcs.into_iter().flatten().map(|arc| scene.instance.premises[arc.clause.get()]).min()
            })?),
        }
    }

    fn place_of_var(&self, var: Var) -> Option<usize> {
        let prefix = self.session.formula().vars.prefix();
        if var.index() < prefix {
            Some(var.index())
        } else {
            self.lists.vars.iter().position(|&other| other == var).map(|place| prefix + place)
        }
    }
}
