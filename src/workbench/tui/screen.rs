//! The event loop. Whatever the app does, a second thread stands in for it on the screen meanwhile.

use std::io;
use std::mem::ManuallyDrop;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::app::App;
use super::display::{Display, Task};
use super::keys::{self, Action};
use crate::language::Diagnostic;
use crate::report::Glyphs;
use crate::workbench::console::history::History;
use crate::workbench::console::theme::Theme;
use crate::workbench::platform::{Keyboard, terminal};
use crate::workbench::session::{Outcome, Session};

/// How often the screen checks on background work.
const FRAME: Duration = Duration::from_millis(25);
/// How often the stand-in looks whether it is needed.
const GLANCE: Duration = Duration::from_millis(8);
/// While keys come without a pause, drawing more often than this would take longer than answering them.
const BURST: Duration = Duration::from_millis(250);
/// Where frames are slow to make, a burst goes on for this many times as long as the last one took, up to a limit.
const BURST_PER_FRAME: u32 = 10;
const LONGEST_BURST: Duration = Duration::from_secs(2);
/// How often an idle screen looks at watched files.
const IDLE: Duration = Duration::from_millis(200);

const LAYING_OUT: &str = "laying out the panes";

/// Runs until the user quits.
pub fn run(
    session: &mut Session,
    opening: Vec<Outcome>,
    offer: Option<Diagnostic>,
    watches: bool,
    glyphs: Glyphs,
) -> io::Result<()> {
    terminal::guard(terminal::Extent::Screen)?;
    let (keyboard, theme) = (Keyboard::open()?, Theme::for_panes());
    let mut app = App::new(session, History::open(), theme, glyphs)?;
    let (width, height) = crossterm::terminal::size()?;
    app.open(opening, offer, Rect::new(0, 0, width, height));
    let result = terminal::enter_screen().and_then(|()| {
        let display = Display::new(keyboard, theme, glyphs)?;
        // Dropping it would print, and panic if the terminal has gone.
        let shared = ManuallyDrop::new(Mutex::new(Shared { display, task: None, is_over: false, failure: None }));
        thread::scope(|scope| {
            let stand_in = thread::Builder::new().spawn_scoped(scope, || stand_in(&shared))?;
            let screen = Screen { shared: &shared, stand_in: stand_in.thread() };
            let result = screen.run(&mut app, watches);
            screen.lock().is_over = true;
            screen.stand_in.unpark();
            result
        })
    });
    terminal::restore();
    result
}

struct Shared {
    display: Display,
    /// While there is one, the display is the stand-in's.
    task: Option<Task>,
    is_over: bool,
    /// What went wrong for the stand-in.
    failure: Option<io::Error>,
}

fn lock(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// It looks now and then, and is not called for each task, so that a quick one costs no change of threads.
fn stand_in(shared: &Mutex<Shared>) {
    loop {
        thread::sleep(GLANCE);
        let mut guard = lock(shared);
        match &mut *guard {
            Shared { is_over: true, .. } => return,
            Shared { display, task: Some(task), failure, .. } => {
                if let Err(error) = display.stand_in(task) {
                    task.cancel();
                    return *failure = Some(error);
                }
            }
            _ => {
                drop(guard);
                thread::park();
            }
        }
    }
}

struct Screen<'a> {
    shared: &'a Mutex<Shared>,
    stand_in: &'a Thread,
}

impl Screen<'_> {
    fn run(&self, app: &mut App<'_>, watches: bool) -> io::Result<()> {
        self.lock().display.repaint()?;
        let mut is_dirty = true;
        while !app.has_quit() {
            let is_continued = self.lock().display.take_back()?;
            let before_frame = Instant::now();
            if is_continued || is_dirty && terminal::is_on_screen() {
                self.draw(app)?;
            }
            let burst = (before_frame.elapsed() * BURST_PER_FRAME).clamp(BURST, LONGEST_BURST);
            let mut event = self.next(Duration::ZERO)?;
            // What was typed ahead is the next line, and must not land inside the one that was refused.
            if event.is_none() && app.put_back_refused() {
                is_dirty = true;
                continue;
            }
            if event.is_none() {
                self.during(Task::new("starting the analysis", None), || app.analyse())?;
                let is_idle = app.context().analysis.is_complete && terminal::is_on_screen();
                event = self.next(if is_idle { IDLE } else { FRAME })?;
            }
            is_dirty = event.is_some();
            let started = Instant::now();
            while let Some(next) = event {
                self.handle(app, next)?;
                event = if app.has_quit() || started.elapsed() > burst { None } else { self.next(Duration::ZERO)? };
            }
            if watches && app.is_due_for_reload() {
                self.perform(app, Action::Reload)?;
                is_dirty = true;
            }
            is_dirty |= self.during(Task::new(LAYING_OUT, None), || app.receive_analysis(Duration::ZERO))?;
            is_dirty |= self.lock().display.has_busy_line();
        }
        Ok(())
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        lock(self.shared)
    }

    fn next(&self, wait: Duration) -> io::Result<Option<Event>> {
        self.lock().display.next(wait)
    }

    fn draw(&self, app: &mut App<'_>) -> io::Result<()> {
        let mut buffer = self.lock().display.blank_frame()?;
        let cursor = self.during(Task::new(LAYING_OUT, None), || {
            app.analyse_if_small(FRAME / 2);
            app.draw(&mut buffer)
        })?;
        self.lock().display.show(buffer, cursor)
    }

    fn handle(&self, app: &mut App<'_>, event: Event) -> io::Result<()> {
        match keys::action(event, app) {
            Some(Action::Suspend) => terminal::suspend(),
            Some(Action::Repaint) => self.lock().display.repaint(),
            Some(action) => self.perform(app, action),
            None => Ok(()),
        }
    }

    fn perform(&self, app: &mut App<'_>, action: Action) -> io::Result<()> {
        let signal = action.may_be_slow().then(|| app.context().session.signal().clone());
        if let Some(signal) = &signal {
            signal.reset();
        }
        self.during(Task::new(action.doing(), signal), || app.act(action))
    }

    fn during<T>(&self, task: Task, work: impl FnOnce() -> T) -> io::Result<T> {
        self.lock().task = Some(task);
        self.stand_in.unpark();
        let result = work();
        let mut shared = self.lock();
        shared.task = None;
        shared.failure.take().map_or(Ok(result), Err)
    }
}
