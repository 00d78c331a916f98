//! The event loop on a real terminal.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Stdout};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::Terminal;
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::App;
use super::keys::{self, Action};
use super::paint;
use crate::language::Diagnostic;
use crate::report::Glyphs;
use crate::workbench::console::history::History;
use crate::workbench::console::progress;
use crate::workbench::console::theme::Theme;
use crate::workbench::platform::{Keyboard, terminal};
use crate::workbench::session::{Outcome, Session};

/// How often the screen checks on background work.
const FRAME: Duration = Duration::from_millis(25);
/// While keys come without a pause, drawing more often than this would take longer than answering them.
const BURST: Duration = Duration::from_millis(250);
/// How often an idle screen looks at watched files.
const IDLE: Duration = Duration::from_millis(200);

/// Runs until the user quits.
pub fn run(
    session: &mut Session,
    opening: Vec<Outcome>,
    offer: Option<Diagnostic>,
    watches: bool,
    glyphs: Glyphs,
) -> io::Result<()> {
    terminal::guard(terminal::Extent::Screen)?;
    let keyboard = Keyboard::open()?;
    let mut app = App::new(session, History::open(), Theme::for_panes(), glyphs)?;
    let (width, height) = crossterm::terminal::size()?;
    app.open(opening, offer, Rect::new(0, 0, width, height));
    let result = terminal::enter_screen().and_then(|()| {
        let terminal = Terminal::new(CrosstermBackend::new(BufWriter::new(io::stdout())))?;
        // Dropping it would print, and panic if the terminal has gone.
        let mut screen = std::mem::ManuallyDrop::new(Screen {
            terminal,
            keyboard,
            shown: Buffer::default(),
            queue: VecDeque::new(),
        });
        screen.run(&mut app, watches)
    });
    terminal::restore();
    result
}

struct Screen {
    terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    keyboard: Keyboard,
    /// The last frame, which stays up while a command runs.
    shown: Buffer,
    /// Events that came meanwhile.
    queue: VecDeque<Event>,
}

impl Screen {
    fn run(&mut self, app: &mut App<'_>, watches: bool) -> io::Result<()> {
        self.repaint()?;
        let mut is_dirty = true;
        while !app.has_quit() {
            if self.take_back()? || is_dirty && terminal::is_on_screen() {
                app.analyse_if_small(FRAME / 2);
                self.shown = self.terminal.draw(|frame| app.draw(frame))?.buffer.clone();
            }
            let mut event = self.next(Duration::ZERO)?;
            // What was typed ahead is the next line, and must not land inside the one that was refused.
            if event.is_none() && app.put_back_refused() {
                is_dirty = true;
                continue;
            }
            if event.is_none() {
                app.analyse();
                event = self.next(if app.context().analysis.is_complete && terminal::is_on_screen() {
                    IDLE
                } else {
                    FRAME
                })?;
            }
            is_dirty = event.is_some();
            let started = Instant::now();
            while let Some(next) = event {
                self.handle(app, next)?;
                event = if app.has_quit() || started.elapsed() > BURST { None } else { self.next(Duration::ZERO)? };
            }
            if watches && app.is_due_for_reload() {
                self.perform(app, Action::Reload)?;
                is_dirty = true;
            }
            is_dirty |= app.receive_analysis(Duration::ZERO);
        }
        Ok(())
    }

    /// Takes the screen again after `fg`, and returns whether it did.
    fn take_back(&mut self) -> io::Result<bool> {
        let is_continued = terminal::was_continued();
        if is_continued {
            terminal::enter_screen()?;
            self.repaint()?;
        }
        Ok(is_continued)
    }

    /// Unlike `Terminal::clear`, this asks the terminal nothing, so it cannot wait for an answer.
    fn repaint(&mut self) -> io::Result<()> {
        self.terminal.backend_mut().clear()?;
        self.terminal.swap_buffers();
        Ok(())
    }

    fn next(&mut self, wait: Duration) -> io::Result<Option<Event>> {
        match self.queue.pop_front() {
            None => self.keyboard.next(wait),
            queued => Ok(queued),
        }
    }

    fn handle(&mut self, app: &mut App<'_>, event: Event) -> io::Result<()> {
        match keys::action(event, app) {
            Some(Action::Suspend) => terminal::suspend(),
            Some(Action::Repaint) => self.repaint(),
            Some(action) if action.may_be_slow() => self.perform(app, action),
            Some(action) => {
                app.act(action);
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// Acts on another thread, so that this one can show progress and listen for Esc.
    fn perform(&mut self, app: &mut App<'_>, action: Action) -> io::Result<()> {
        let (signal, style, started) = (app.context().session.signal().clone(), app.context().theme, Instant::now());
        signal.reset();
        std::thread::scope(|scope| {
            let (done, waiting) = mpsc::channel::<()>();
            std::thread::Builder::new().spawn_scoped(scope, move || {
                app.act(action);
                drop(done);
            })?;
            let mut wait = || {
                while waiting.recv_timeout(FRAME) == Err(RecvTimeoutError::Timeout) {
                    while let Some(event) = self.keyboard.next(Duration::ZERO)? {
                        match keys::while_busy(&event) {
                            Some(Action::Suspend) => terminal::suspend()?,
                            Some(Action::BackAndType(_)) => {
                                signal.cancel();
                                self.queue.push_back(event);
                            }
                            Some(_) => signal.cancel(),
                            None => self.queue.push_back(event),
                        }
                    }
                    if self.take_back()? || started.elapsed() > progress::PATIENCE && terminal::is_on_screen() {
                        let text = format!(" {}", progress::line_of(&signal, started.elapsed(), "Esc"));
                        self.terminal.draw(|frame| paint::busy(frame, &self.shown, &text, style))?;
                    }
                }
                io::Result::Ok(())
            };
            wait().inspect_err(|_| signal.cancel())
        })
    }
}
