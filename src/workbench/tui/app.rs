//! Routes each action to the prompt, the popup or the panes, and their requests to the session.

use std::io;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::analysis::{Analysis, Worker};
use super::keys::{self, When};
use super::panes::{Main, Panes, Request, Slot};
use super::popup::Popup;
use super::prompt::Prompt;
use super::replies::{FollowUp, Replies};
use super::{Action, Context, header, layout, paint};
use crate::language::{Diagnostic, clean};
use crate::logic::Var;
use crate::report::words::counted;
use crate::report::{Glyphs, Tag};
use crate::workbench::console::entry::{self, Refused};
use crate::workbench::console::history::History;
use crate::workbench::console::{self, theme::Theme};
use crate::workbench::session::tour::TourStage;
use crate::workbench::session::{Command, Listener, Outcome, Query, Recording, Reply, Session};
use crate::workbench::view::layout::Size;
use crate::workbench::view::reply::graph_view;
use crate::workbench::view::trace::Playback;

/// A formula of up to this many clauses is analysed before it is drawn, so that nothing flickers.
const SMALL: usize = 5_000;

pub struct App<'s> {
    cx: Context<'s>,
    worker: Worker,
    panes: Panes,
    prompt: Prompt,
    popup: Option<Popup>,
    /// As it was drawn last.
    screen: Rect,
    /// Whether one more Ctrl-C quits.
    is_leaving: bool,
    /// What the last action previewed a flip of.
    flip: Option<Var>,
    /// The line that the last action had refused, until it is put back.
    refused: Option<Refused>,
    has_quit: bool,
}

impl<'s> App<'s> {
    pub fn new(session: &'s mut Session, history: History, theme: Theme, glyphs: Glyphs) -> io::Result<Self> {
        session.switch_fixes_off();
        let cx = Context { session, analysis: Analysis::default(), theme, glyphs };
        let (worker, panes, prompt) = (Worker::start()?, Panes::default(), Prompt::new(history, glyphs));
        Ok(Self {
            cx,
            worker,
            panes,
            prompt,
            popup: None,
            screen: Rect::new(0, 0, 80, 24),
            is_leaving: false,
            flip: None,
            refused: None,
            has_quit: false,
        })
    }

    pub fn context(&self) -> &Context<'s> {
        &self.cx
    }

    #[cfg(test)]
    pub fn parts(&self) -> (&Panes, &Prompt, Option<&Popup>) {
        (&self.panes, &self.prompt, self.popup.as_ref())
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub fn is_due_for_reload(&mut self) -> bool {
        self.cx.session.is_due_for_reload(self.prompt.input().text())
    }

    /// Shows what came of opening the session.
    pub fn open(&mut self, opening: Vec<Outcome>, offer: Option<Diagnostic>, screen: Rect) {
        self.screen = screen;
        self.with_session(|session, listener| {
            opening.into_iter().for_each(|outcome| session.answer(outcome, listener))
        });
        if let Some(offer) = offer {
            self.prompt.report(&offer);
        }
    }

    /// Puts a line that was just refused back for mending. Returns whether there was one.
    pub fn put_back_refused(&mut self) -> bool {
        self.refused.take().map(|refused| self.prompt.put_back(refused)).is_some()
    }

    /// Whether a key's condition holds.
    pub fn applies(&self, when: When) -> bool {
        let (is_modal, is_searching) = (self.popup.as_ref().is_some_and(Popup::is_modal), self.prompt.is_searching());
        let (is_typing, is_blank) = (self.panes.focus().is_none(), self.prompt.input().is_empty());
        match when {
            When::Always => true,
            When::Popup => is_modal || self.popup.is_some() && is_blank,
            When::Modal => is_modal,
            When::Picker => self.applies(When::Popup) && self.popup.as_ref().and_then(Popup::example).is_some(),
            When::Searching => is_searching && !is_modal,
            When::Editing => (is_typing || is_searching) && !is_modal,
            When::Words => self.applies(When::Editing) && self.prompt.has_words(),
            _ if is_modal || is_searching => false,
            When::Typing => is_typing,
            When::Blank => is_typing && is_blank,
            When::Suggested => is_typing && self.prompt.suggestion().is_some(),
            When::FlipPreview => self.flip.is_some(),
            When::Written => is_typing && !is_blank,
            When::BlankOver(_) => is_typing && is_blank && self.popup.is_none() && self.panes.applies(&self.cx, when),
            _ => !is_typing && self.panes.applies(&self.cx, when),
        }
    }

    pub fn act(&mut self, action: Action) {
        let was_leaving = std::mem::take(&mut self.is_leaving);
        let flip = self.flip.take();
        self.refused = None;
        // Typing needs no lists, which keeps a burst of lines linear.
        if !action.is_typing() {
            self.panes.refresh(&self.cx);
            self.panes.mark_flipping([]);
            self.prompt.clear_message();
        }
        match action {
            // This returns before the selection is found again, which is slow in a large graph.
            Action::Type(c) => return self.prompt.insert(c.encode_utf8(&mut [0; 4])),
            Action::Edit(_) | Action::Complete | Action::TakeSuggestion | Action::Recall(_) | Action::StartSearch => {
                self.prompt.act(&self.cx, action)
            }
            Action::BackAndType(c) => {
                self.back();
                self.prompt.cancel_search();
                self.panes.leave();
                self.prompt.insert(c.encode_utf8(&mut [0; 4]));
            }
            Action::Paste(text) => self.paste(&clean(&text)),
            Action::Submit => {
                let line = self.prompt.enter();
                self.submit(&line);
            }
            Action::Search { is_forwards } => {
                let pattern = self.prompt.finish_search();
                if !self.panes.search(&self.cx, &pattern, is_forwards) {
                    self.prompt.say(Tag::Plain, &format!("No row here has “{pattern}”."));
                }
            }
            Action::Write(text) => self.draft(text),
            Action::Back => self.back(),
            Action::Settle => self.worker.expire(),
            Action::Interrupt => self.interrupt(was_leaving),
            Action::Open(kind) => self.popup = Some(Popup::new(kind, true)),
            Action::Run(command) => self.run(command),
            Action::ApplyFlip => flip.into_iter().for_each(|var| self.send(Command::ApplyFlip(var))),
            Action::Reload => self.send(Command::Reload),
            Action::Repaint | Action::Suspend => {}
            _ => self.act_in_body(&action),
        }
        if self.panes.focus().is_some() {
            self.cx.session.pass_tour_stage(TourStage::Panes);
            self.panes.refresh(&self.cx);
        }
        self.panes.select(&self.cx);
    }

    /// Changes nothing but scroll positions and cached layout. Returns the place of the cursor, if it shows.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        self.panes.refresh(&self.cx);
        self.screen = buffer.area;
        let (cx, is_typing) = (&self.cx, self.panes.focus().is_none());
        let message = self.prompt.message(cx, self.panes.selection(), is_typing, buffer.area.width);
        let [top, body, under, input, bottom] = layout::screen(buffer.area, message.len());
        header::draw(buffer, top, cx);
        self.panes.draw(buffer, body, cx);
        paint::rows(buffer, paint::indented(under, 1), &message, cx.theme);
        let is_editing = self.applies(When::Editing);
        let cursor = self.prompt.draw(buffer, input, cx, is_editing);
        let mut footer = cx.page();
        keys::footer(&mut footer, self, bottom.width.into());
        paint::rows(buffer, bottom, footer.end(), cx.theme);
        if let Some(popup) = &mut self.popup {
            popup.draw(buffer, body, cx);
        }
        cursor
    }

    pub fn analyse(&mut self) {
        self.worker.request(&mut self.cx.analysis, self.cx.session);
    }

    pub fn analyse_if_small(&mut self, wait: Duration) {
        let formula = self.cx.formula();
        if formula.stored_clauses().max(formula.vars.slots()) <= SMALL && !self.cx.analysis.is_requested() {
            self.analyse();
            self.receive_analysis(wait);
        }
    }

    /// Returns whether there was news.
    pub fn receive_analysis(&mut self, wait: Duration) -> bool {
        let has_news = self.worker.receive(&mut self.cx.analysis, wait);
        if has_news {
            self.adopt_best();
            self.panes.analysis_changed(&self.cx);
        }
        has_news
    }

    pub fn submit(&mut self, text: &str) {
        self.popup = None;
        self.panes.activate_components(false);
        let (mut history, mut refused) = (std::mem::take(self.prompt.history()), None);
        self.with_session(|session, listener| match console::garbled(text) {
            Some(refusal) => {
                session.forget_pending();
                session.answer(refusal.into(), listener);
            }
            None => refused = entry::submit(session, text, &mut history, listener),
        });
        (*self.prompt.history(), self.refused) = (history, refused);
    }

    /// Makes the best model the session's, so that the components, the graph and a flip speak of the one on show.
    fn adopt_best(&mut self) {
        if let Some(best) = &self.cx.analysis.best {
            self.cx.session.adopt_model(&best.model);
        }
    }

    /// Hands an action to the popup, or to the panes if there is none.
    fn act_in_body(&mut self, action: &Action) {
        match (&mut self.popup, action) {
            (None, _) | (Some(_), Action::NextPane(_)) => {
                if matches!(action, Action::NextPane(_) | Action::Click(_)) {
                    self.popup.take_if(|popup| !popup.is_modal());
                    self.prompt.cancel_search();
                }
                if let Some(request) = self.panes.act(&self.cx, action) {
                    self.carry_out(request);
                }
            }
            (Some(popup), Action::Click(position)) if !popup.contains(*position) => self.popup = None,
            (Some(_), Action::Choose) => {
                if let Some(example) = self.popup.take().and_then(|popup| popup.example()) {
                    self.panes.leave();
                    self.run(Command::OpenExample(example));
                }
            }
            (Some(popup), _) => popup.act(action),
        }
    }

    fn carry_out(&mut self, request: Request) {
        match request {
            Request::Run(command) => self.run(command),
            Request::Ask(query) => self.send(Command::ask(query)),
            Request::Apply(fix) => self.send(Command::ApplyFix(fix)),
            Request::MoreFixes(query) => match self.cx.session.run(Command::ask(query)).reply {
                Ok(Reply::Fixes { fixes, limit }) => {
                    if let Some(notice) = self.panes.next_fix(&self.cx, fixes, limit) {
                        self.prompt.say(Tag::Plain, notice);
                    }
                }
                other => other.err().iter().flatten().for_each(|error| self.prompt.report(error)),
            },
            Request::Reconsider(change, query) => self.with_session(|session, listener| {
                session.forget_pending();
                session.send(change, listener);
                session.send(Command::ask(query), listener);
            }),
            Request::Open(main) => {
                if let Main::Graph(_) = main {
                    self.cx.session.pass_tour_stage(TourStage::Graph);
                }
                self.panes.open(&self.cx, main);
            }
            Request::Draft(line) => self.draft(&line),
            Request::Notice(text) => self.prompt.say(Tag::Plain, text),
        }
    }

    /// Goes to the input line, and puts `text` there unless that is empty.
    fn draft(&mut self, text: &str) {
        self.panes.leave();
        if !text.is_empty() {
            self.prompt.set(text);
        }
    }

    fn paste(&mut self, text: &str) {
        self.popup.take_if(|popup| popup.is_modal());
        if !self.prompt.is_searching() {
            self.panes.leave();
        }
        if let Some(lines) = self.prompt.paste(text) {
            self.submit(&lines);
        }
    }

    fn has_unfinished_line(&self) -> bool {
        !self.prompt.input().is_empty() || self.cx.session.pending().is_some()
    }

    /// Esc closes one thing, from the top down.
    fn back(&mut self) {
        if self.popup.take_if(|popup| popup.is_modal()).is_some() || self.prompt.cancel_search() {
            return;
        }
        if self.panes.focus().is_none() && self.has_unfinished_line() {
            self.prompt.clear();
            self.cx.session.forget_pending();
        } else if self.popup.take().is_none() {
            self.panes.back();
        }
    }

    fn interrupt(&mut self, was_leaving: bool) {
        if self.popup.is_some() || self.prompt.is_searching() || self.has_unfinished_line() {
            self.panes.leave();
            self.back();
        } else {
            (self.has_quit, self.is_leaving) = (was_leaving, true);
            self.prompt.say(Tag::Plain, "Press Ctrl-C again to quit.");
        }
    }

    /// Runs a command for a key.
    fn run(&mut self, command: Command) {
        self.cx.session.forget_pending();
        self.send(command);
    }

    fn send(&mut self, command: Command) {
        self.with_session(|session, listener| session.send(command, listener));
    }

    /// Lets `work` use the session, and shows its replies.
    fn with_session(&mut self, work: impl FnOnce(&mut Session, &mut dyn Listener)) {
        let workspace = self.cx.session.workspace();
        let revision = workspace.revision();
        let before = workspace.model().map(|model| (model.clone(), workspace.formula().vars.slots()));
        let widths = [self.screen.width, self.panes.area(Slot::Main).width];
        let mut replies = Replies::new(self.cx.glyphs, widths);
        work(self.cx.session, &mut replies);
        if self.cx.session.workspace().revision() != revision {
            self.worker.abandon();
            self.cx.analysis = Analysis::default();
            let keeps_place = before.is_some() == self.cx.is_satisfiable() && !replies.is_new_formula;
            if replies.is_new_formula {
                self.panes.close_rules();
            }
            self.panes.formula_changed(before.filter(|_| !replies.is_new_formula), keeps_place);
        } else if replies.has_flipped {
            self.panes.formula_changed(before, true);
        }
        if let Some((best, _)) = replies.best.take().filter(|best| best.1 == self.cx.session.workspace().revision()) {
            if self.cx.analysis.is_improving {
                self.worker.expire();
            }
            self.cx.analysis.settle_on(best);
            self.adopt_best();
            self.panes.analysis_changed(&self.cx);
        }
        self.prompt.clear_message();
        self.prompt.append(&replies.message);
        self.report(&replies);
        if let Some(answer) = replies.answer {
            match (&answer, self.panes.focus()) {
                (Main::Fix(_), Some(_)) => {
                    self.prompt.say(Tag::Faint, "Enter switches that off, and `u` brings it back.")
                }
                (Main::Fix(_), None) => {
                    self.prompt.say(Tag::Faint, "Tab, then Enter, switches that off; Tab, then `o`, shows another fix.")
                }
                _ => {}
            }
            self.panes.open(&self.cx, answer);
        }
        match replies.follow_up {
            Some(FollowUp::Show(query)) => self.show(query),
            Some(FollowUp::Popup(kind)) => self.popup = Some(Popup::new(kind, false)),
            Some(FollowUp::Draft(line)) => self.draft(&line),
            Some(FollowUp::MarkFlipping(lits)) => {
                self.flip = lits.last().map(|lit| lit.var());
                self.panes.mark_flipping(lits);
            }
            Some(FollowUp::GoToAdded(added)) => self.panes.go_to_added(added),
            Some(FollowUp::Quit) => self.has_quit = true,
            None => {}
        }
    }

    /// Shows diagnostics under the panes, which make room, or else in a pane that scrolls.
    fn report(&mut self, replies: &Replies) {
        let room = Size { width: self.screen.width.into(), height: layout::most_message_rows(self.screen).into() };
        if !replies.diagnostics.is_empty() && !self.prompt.report_within(&replies.diagnostics_under(), room) {
            self.panes.show(Main::Answer(Box::new(replies.diagnostics_pane())));
            let count = counted(replies.diagnostics.len(), "message");
            self.prompt.say(Tag::Warning, &format!("The large pane has {count}; PgUp and PgDn scroll."));
        }
    }

    /// Answers a query by the pane that is made for it.
    fn show(&mut self, query: Query) {
        let cx = &self.cx;
        match query {
            Query::Components => self.panes.activate_components(true),
            Query::Picture(picture) => self.panes.open(cx, Main::Graph(graph_view(picture))),
            Query::Trace(algorithm) => match Recording::new(cx.formula(), algorithm).map(Playback::new) {
                Ok(playback) => self.panes.open(cx, Main::Trace(Box::new(playback))),
                Err(refusal) => self.prompt.report(&Diagnostic::error(refusal.to_string())),
            },
            query => {
                self.panes.show(Main::Verdict);
                if let Query::Explain { unfold: true, .. } = query {
                    self.panes.unfold_contradiction();
                }
                let hint = match cx.is_satisfiable() {
                    true => "It is satisfiable: the large pane shows a model. Tab goes there.",
                    false => "It is unsatisfiable: the large pane shows why. Tab goes there.",
                };
                self.prompt.say(Tag::Faint, hint);
            }
        }
    }
}
