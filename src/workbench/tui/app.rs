//! The state of the panes, and what is derived from the session for them.

use std::io;
use std::time::Duration;

use ratatui::layout::Rect;

use super::analysis::{Analysis, Analyst};
use super::cursor::Cursor;
use super::input::InputLine;
use super::select::Selection;
use crate::explain::Fix;
use crate::logic::{Bits, ConstraintId, Model, Var};
use crate::report::proof::FOLDED_ENDS;
use crate::report::{Glyphs, Page};
use crate::workbench::console::history::History;
use crate::workbench::console::theme::Theme;
use crate::workbench::session::{Query, Session};
use crate::workbench::view::trace::Playback;
use crate::workbench::view::{GraphView, Scene};

/// A formula of up to this many clauses is analysed before it is drawn, so that nothing flickers.
const SMALL: usize = 5_000;

/// Cells of a pane's width that go to its frame and its gutter.
pub const MARGINS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Clauses,
    /// The model, the contradiction, or whatever was asked for.
    Main,
    Components,
}

impl Pane {
    pub const ALL: [Self; 3] = [Self::Clauses, Self::Main, Self::Components];
}

/// What the main pane shows.
pub enum Main {
    /// The model, or the contradiction.
    Verdict,
    Answer(Answer),
    Graph(GraphView),
    Trace(Box<Playback>),
}

pub struct Answer {
    pub title: &'static str,
    pub page: Page,
    /// The fix that it previews.
    pub fix: Option<Fix>,
    /// The question that would show its folded steps.
    pub unfolded: Option<Query>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Popup {
    Help,
    Examples,
}

pub struct App<'s> {
    pub session: &'s mut Session,
    pub theme: Theme,
    pub glyphs: Glyphs,
    /// `None` while the input line has it.
    pub focus: Option<Pane>,
    /// Whether the last line asked for the components, so that the arrows move there.
    pub steers_components: bool,
    pub is_zoomed: bool,
    pub main: Main,
    /// The focus, and the main pane's cursor, from before it last left the verdict.
    pub returns_to: (Option<Pane>, Cursor),
    pub popup: Option<(Popup, Cursor)>,
    /// Whether a key opened the popup. One that a command opened leaves all text to the input line.
    pub is_popup_modal: bool,
    pub cursors: [Cursor; 3],
    /// Where each pane was last drawn.
    pub areas: [Rect; 3],
    pub popup_area: Rect,
    pub selection: Selection,
    pub input: InputLine,
    /// What is typed after `/`, and what was last searched for.
    pub searching: Option<InputLine>,
    pub sought: String,
    /// Whether rows are being made for a search, which wants all their words however narrow the pane.
    pub is_matching: bool,
    /// The reply to the last line.
    pub message: Page,
    pub analysis: Analysis,
    pub lists: Lists,
    /// The model before the last change, and how many variables it was of.
    pub before: Option<(Model, usize)>,
    /// The variables that would flip along with the selected one.
    pub flipping: Bits,
    /// Steps at each end of a folded chain.
    pub ends: usize,
    /// Whether one more Ctrl-C quits.
    pub is_leaving: bool,
    pub has_quit: bool,
    analyst: Analyst,
    revision: Option<u64>,
}

/// The rows of the panes, for one revision.
#[derive(Default)]
pub struct Lists {
    /// The numbers in use, if some were dropped.
    pub ids: Option<Vec<ConstraintId>>,
    /// The model's variables after the declared `x1`, `x2`, ….
    pub vars: Vec<Var>,
    /// The main pane's text, and the width that it is wrapped to.
    pub text: Option<(Page, usize)>,
}

impl<'s> App<'s> {
    pub fn new(session: &'s mut Session, history: History, theme: Theme, glyphs: Glyphs) -> io::Result<Self> {
        Ok(Self {
            session,
            theme,
            glyphs,
            focus: None,
            steers_components: false,
            is_zoomed: false,
            main: Main::Verdict,
            returns_to: Default::default(),
            popup: None,
            is_popup_modal: false,
            cursors: Default::default(),
            areas: Default::default(),
            popup_area: Rect::default(),
            selection: Selection::None,
            input: InputLine::new(history),
            searching: None,
            sought: String::new(),
            is_matching: false,
            message: Page::new(glyphs),
            analysis: Analysis::default(),
            lists: Lists::default(),
            before: None,
            flipping: Bits::default(),
            ends: FOLDED_ENDS,
            is_leaving: false,
            has_quit: false,
            analyst: Analyst::start()?,
            revision: None,
        })
    }

    pub fn cursor(&mut self, pane: Pane) -> &mut Cursor {
        &mut self.cursors[pane as usize]
    }

    /// The pane that the arrows move in: the focused one, or the view that was opened from the input line.
    pub fn steered(&self) -> Option<Pane> {
        match (self.focus, &self.main) {
            (None, _) if self.steers_components => Some(Pane::Components),
            (None, Main::Graph(_) | Main::Trace(_)) => Some(Pane::Main),
            (focus, _) => focus,
        }
    }

    pub fn has_modal_popup(&self) -> bool {
        self.popup.is_some() && self.is_popup_modal
    }

    /// Whether text goes to the input line or to a search.
    pub fn is_editing(&self) -> bool {
        !self.has_modal_popup() && (self.focus.is_none() || self.searching.is_some())
    }

    /// Forgets all that was worked out for an earlier formula. It costs nothing, so it can follow every line.
    pub fn forget_stale(&mut self) {
        self.analyst.abandon();
        (self.analysis, self.lists, self.flipping) = Default::default();
        (self.revision, self.selection, self.ends) = (None, Selection::None, FOLDED_ENDS);
        if !matches!(self.main, Main::Graph(_)) {
            self.show(Main::Verdict);
        }
    }

    /// Brings the lists up to date.
    pub fn refresh(&mut self) {
        let (workspace, formula) = (self.session.workspace(), self.session.formula());
        if self.revision.replace(workspace.revision()) != Some(workspace.revision()) {
            let has_gaps = formula.len() < formula.next_id().index();
            self.lists.ids = has_gaps.then(|| formula.ids().collect());
            self.lists.vars = workspace
                .model()
                .map(|_| formula.vars.shown().skip(formula.vars.prefix()).collect())
                .unwrap_or_default();
            self.select_under_cursor();
        }
    }

    pub fn show(&mut self, main: Main) {
        if let Main::Verdict = self.main {
            self.returns_to = (self.focus, *self.cursor(Pane::Main));
        }
        if !matches!((&self.main, &main), (Main::Verdict, Main::Verdict)) {
            *self.cursor(Pane::Main) = Cursor::default();
        }
        (self.main, self.lists.text) = (main, None);
    }

    /// Shows something, and takes the focus there if a pane has it. The input line keeps it, or the next line would
    /// run as hotkeys.
    pub fn visit(&mut self, main: Main) {
        self.show(main);
        if self.focus.is_some() {
            self.fit_text(usize::from(self.areas[Pane::Main as usize].width).saturating_sub(MARGINS));
            self.focus_on(Pane::Main);
        }
    }

    pub fn analyse(&mut self) {
        let session = &*self.session;
        self.analyst.request(
            &mut self.analysis,
            || session.formula().instance(),
            session.workspace().model().is_some(),
            session.time_limit(),
        );
    }

    pub fn analyse_if_small(&mut self, wait: Duration) {
        let formula = self.session.formula();
        if formula.stored_clauses().max(formula.vars.slots()) <= SMALL && !self.analysis.is_requested() {
            self.analyse();
            self.receive_analysis(wait);
        }
    }

    /// Returns whether there was news.
    pub fn receive_analysis(&mut self, wait: Duration) -> bool {
        let has_news = self.analyst.receive(&mut self.analysis, wait);
        if has_news {
            self.lists.text = None;
            self.refresh();
            self.select_under_cursor();
        }
        has_news
    }

    /// `None` until the graph is built.
    pub fn scene(&self) -> Option<Scene<'_>> {
        self.analysis.scene(self.session)
    }
}
