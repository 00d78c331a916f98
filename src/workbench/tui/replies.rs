//! Hands lines to the session, and finds each reply its place on the screen.

use super::app::{Answer, App, MARGINS, Main, Pane, Popup};
use super::cursor::Cursor;
use super::rows::MOST_ROWS;
use crate::language::Diagnostic;
use crate::report::diagnostic::{self, Lines};
use crate::report::{Glyphs, Page, Tag};
use crate::workbench::console;
use crate::workbench::session::tour::Stage;
use crate::workbench::session::{Listener, Outcome, Picture, Query, Recording, Reply, Session};
use crate::workbench::view::reply::{self, graph_view};
use crate::workbench::view::trace::Playback;
use crate::workbench::view::{Flow, Out, tour};
use crate::workspace::Effect;

/// More rows than these go to the main pane rather than under it.
pub const MOST_MESSAGE_ROWS: usize = 6;

/// What the replies to one submission come to. A later one replaces an earlier, but errors add up.
struct Digest {
    glyphs: Glyphs,
    /// Of the line under the panes, and of the main pane.
    widths: [usize; 2],

    message: Page,
    faults: Page,
    answer: Option<Answer>,
    /// The reply that the panes act on themselves.
    request: Option<Reply>,
    /// Whether the variables of before are no longer those of now.
    is_afresh: bool,
}

impl Digest {
    fn take(&mut self, session: &Session, mut outcome: Outcome) {
        console::deliver(session, &mut outcome);
        let diagnostics = outcome.notes.iter().chain(outcome.reply.as_ref().err().into_iter().flatten());
        for each in diagnostics.take(MOST_ROWS.saturating_sub(self.faults.len())) {
            diagnostic::diagnostic(&mut self.faults, each, Lines::Obvious, self.widths[0]);
        }
        let Ok(reply) = outcome.reply else { return };
        self.is_afresh |= matches!(
            reply,
            Reply::Loaded { .. }
                | Reply::Reloaded
                | Reply::Resumed
                | Reply::Changed(_, Effect::Replaced | Effect::Several)
        );
        let (title, unfolded) = match &reply {
            Reply::Show(_) | Reply::Examples | Reply::Help(None) | Reply::Draft(_) | Reply::Quit => {
                return self.request = Some(reply);
            }
            Reply::Picture(Picture::Export(_, None), ..) => {
                let error = Diagnostic::error("the panes export to a file").help("name one, as in `:export graph.svg`");
                return self.take(session, error.into());
            }
            Reply::Why { claim, unfold, .. } => {
                (Some("Why"), (!unfold).then(|| Query::Why { claim: claim.clone(), unfold: true }))
            }
            Reply::Conflicts { .. } => (Some("Conflicts"), Some(Query::Explain { all: true, unfold: true })),
            Reply::Explained { .. } => (Some("Contradiction"), None),
            Reply::Fix { fix, is_applied: false } if !fix.drop.is_empty() => (Some("Fix"), None),
            Reply::Forced(_) => (Some("Forced"), None),
            Reply::Models(_) => (Some("Models"), None),
            Reply::Model(Some(_)) => (Some("A model"), None),
            Reply::List => (Some("Constraints"), None),
            _ => (None, None),
        };
        let mut page = Page::new(self.glyphs);
        let mut drain = |page: &mut Page| if page.len() < MOST_ROWS / 2 { Flow::Continue(()) } else { Flow::Break(()) };
        let mut out = Out::new(&mut page, self.widths[usize::from(title.is_some())], &mut drain);
        let flow = reply::reply(&mut out, session, &reply);
        if let Flow::Continue(Some(warning)) = &flow {
            diagnostic::diagnostic(&mut self.faults, warning, Lines::Obvious, self.widths[0]);
        }
        if flow.is_break() {
            page.line(Tag::Faint, "… The rest is too long for a pane; the command line prints it all.");
        }
        if outcome.tour == Some(Stage::Done) {
            tour::stage(&mut page, Stage::Done);
        }
        let fix = if let (Reply::Fix { fix, .. }, Some(_)) = (&reply, title) { Some(fix.clone()) } else { None };
        match title.or((page.as_str().len() > MOST_MESSAGE_ROWS * self.widths[0] && matches!(reply, Reply::Count(_)))
            .then_some("Count"))
        {
            Some(title) => self.answer = Some(Answer { title, page, fix, unfolded }),
            None => (self.message, self.answer) = (page, None),
        }
        self.request = Some(reply)
            .filter(|reply| matches!(reply, Reply::Flipped { .. } | Reply::Added { .. } | Reply::Loaded { .. }));
    }
}

impl App<'_> {
    /// Shows what came of opening the session.
    pub fn open(&mut self, opening: Vec<Outcome>, offer: Option<Diagnostic>) {
        self.with_session(|session, listener| {
            opening.into_iter().for_each(|outcome| session.answer(outcome, listener))
        });
        offer.inspect(|offer| diagnostic::diagnostic(&mut self.message, offer, Lines::Obvious, usize::MAX));
    }

    pub fn submit(&mut self, text: &str) {
        (self.popup, self.is_popup_modal, self.steers_components) = (None, false, false);
        self.with_session(|session, listener| match console::garbled(text) {
            Some(refusal) => {
                session.forget_pending();
                session.answer(refusal.into(), listener);
            }
            None => session.submit(text, listener),
        });
    }

    /// Runs a command for a key.
    pub fn run(&mut self, command: &str) {
        self.session.forget_pending();
        self.with_session(|session, listener| session.submit(command, listener));
    }

    pub fn ask(&mut self, query: Query) {
        self.with_session(|session, listener| {
            let outcome = session.ask(query).into();
            session.answer(outcome, listener);
        });
    }

    pub fn with_session(&mut self, work: impl FnOnce(&mut Session, &mut Listener<'_>)) {
        let workspace = self.session.workspace();
        let revision = workspace.revision();
        let before = workspace.model().map(|model| (model.clone(), workspace.formula().vars.slots()));
        let inside = |width: u16| if width == 0 { 76 } else { usize::from(width).saturating_sub(MARGINS).max(10) };
        let widths = [
            inside(self.areas.iter().map(|area| area.right()).max().unwrap_or(0)),
            inside(self.areas[Pane::Main as usize].width),
        ];
        let page = Page::new(self.glyphs);
        let mut digest = Digest {
            glyphs: self.glyphs,
            widths,
            message: page.clone(),
            faults: page,
            answer: None,
            request: None,
            is_afresh: false,
        };
        work(self.session, &mut |session, outcome| digest.take(session, outcome));
        if self.session.workspace().revision() != revision {
            self.forget_stale();
            if before.is_some() != self.session.workspace().model().is_some() || digest.is_afresh {
                *self.cursor(Pane::Main) = Cursor::default();
            }
            self.before = before.filter(|_| !digest.is_afresh);
        }
        self.message = digest.message;
        if digest.faults.len() > MOST_MESSAGE_ROWS {
            self.show(Main::Answer(Answer { title: "Messages", page: digest.faults, fix: None, unfolded: None }));
        } else {
            digest.faults.rows().for_each(|row| _ = self.message.copy(row).hang(row.hang()).end());
        }
        if let Some(answer) = digest.answer {
            if answer.fix.is_some() {
                let how = if self.focus.is_some() {
                    "Enter drops it, as one undo step; Esc leaves it."
                } else {
                    "`fix --apply` drops it, as one undo step."
                };
                self.message.line(Tag::Faint, how);
            }
            self.visit(Main::Answer(answer));
        }
        digest.request.into_iter().for_each(|request| self.grant(request));
    }

    fn grant(&mut self, request: Reply) {
        match request {
            Reply::Quit => self.has_quit = true,
            Reply::Draft(line) => self.write(&line),
            Reply::Examples => self.popup = Some((Popup::Examples, Cursor::default())),
            Reply::Help(_) => self.popup = Some((Popup::Help, Cursor::default())),
            Reply::Flipped { lit, with } => {
                self.flipping =
                    with.iter().flat_map(|with| with.iter().chain([&lit])).map(|lit| lit.var().index()).collect()
            }
            Reply::Added { .. } => self.cursor(Pane::Clauses).at = self.session.formula().len().saturating_sub(1),
            Reply::Loaded { ids, .. } => {
                self.cursor(Pane::Clauses).at =
                    self.session.formula().len().saturating_sub(ids.end.index() - ids.start.index())
            }
            Reply::Show(Query::Components) => self.steers_components = true,
            Reply::Show(Query::Picture(picture)) => {
                graph_view(&picture).into_iter().for_each(|view| self.visit(Main::Graph(view)))
            }
            Reply::Show(Query::Trace(algorithm)) => {
                match Recording::new(self.session.formula(), algorithm).map(Playback::new) {
                    Ok(playback) => self.visit(Main::Trace(Box::new(playback))),
                    Err(refusal) => diagnostic::diagnostic(
                        &mut self.message,
                        &Diagnostic::error(refusal.to_string()),
                        Lines::Obvious,
                        usize::MAX,
                    ),
                }
            }
            Reply::Show(query) => {
                self.show(Main::Verdict);
                if let Query::Explain { unfold: true, .. } = query {
                    self.ends = MOST_ROWS / 8;
                }
                self.message.line(
                    Tag::Faint,
                    match self.session.workspace().model() {
                        Some(_) => "It is satisfiable: the large pane shows a model. Tab goes there.",
                        None => "It is unsatisfiable: the large pane shows why. Tab goes there.",
                    },
                );
            }
            _ => {}
        }
    }
}
