//! The real terminal: its keys, its frames, and the line that answers a key while the app is busy.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Stdout};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::Terminal;
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::keys::{self, Action};
use super::paint;
use crate::logic::Signal;
use crate::report::Glyphs;
use crate::report::words::counted;
use crate::workbench::console::progress;
use crate::workbench::console::theme::Theme;
use crate::workbench::platform::{Keyboard, terminal};

/// A key that has had no frame for this long is told what goes on.
const SILENCE: Duration = Duration::from_millis(20);

/// What the app is busy with.
pub struct Task {
    doing: &'static str,
    /// Given if Esc stops it.
    signal: Option<Signal>,
    started: Instant,
}

impl Task {
    pub fn new(doing: &'static str, signal: Option<Signal>) -> Self {
        Self { doing, signal, started: Instant::now() }
    }

    pub fn cancel(&self) {
        self.signal.iter().for_each(Signal::cancel);
    }
}

pub struct Display {
    terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    keyboard: Keyboard,
    theme: Theme,
    glyphs: Glyphs,
    /// The last frame, which stays up while the app is busy.
    shown: Buffer,
    /// What covers its last row meanwhile.
    busy_line: Option<String>,
    /// Events that came meanwhile.
    queue: VecDeque<Event>,
    /// When the first event came that no frame has answered.
    unanswered: Option<Instant>,
}

impl Display {
    pub fn new(keyboard: Keyboard, theme: Theme, glyphs: Glyphs) -> io::Result<Self> {
        let terminal = Terminal::new(CrosstermBackend::new(BufWriter::new(io::stdout())))?;
        let (shown, queue) = Default::default();
        Ok(Self { terminal, keyboard, theme, glyphs, shown, busy_line: None, queue, unanswered: None })
    }

    pub fn blank_frame(&self) -> io::Result<Buffer> {
        Ok(Buffer::empty(Rect::from((Position::ORIGIN, self.terminal.size()?))))
    }

    pub fn show(&mut self, buffer: Buffer, cursor: Option<Position>) -> io::Result<()> {
        (self.shown, self.busy_line, self.unanswered) = (buffer, None, None);
        // It may have been suspended while the frame was made.
        if terminal::is_on_screen() {
            self.terminal.draw(|frame| {
                paint::copy(frame, &self.shown);
                cursor.into_iter().for_each(|cursor| frame.set_cursor_position(cursor));
            })?;
        }
        Ok(())
    }

    pub fn has_busy_line(&self) -> bool {
        self.busy_line.is_some()
    }

    /// Takes the screen again after `fg`, and returns whether it did.
    pub fn take_back(&mut self) -> io::Result<bool> {
        let is_continued = terminal::was_continued();
        if is_continued {
            terminal::enter_screen()?;
            self.repaint()?;
        }
        Ok(is_continued)
    }

    /// Unlike `Terminal::clear`, this asks the terminal nothing, so it cannot wait for an answer.
    pub fn repaint(&mut self) -> io::Result<()> {
        self.terminal.backend_mut().clear()?;
        self.terminal.swap_buffers();
        Ok(())
    }

    pub fn next(&mut self, wait: Duration) -> io::Result<Option<Event>> {
        let event = match self.queue.pop_front() {
            None => self.keyboard.next(wait)?,
            queued => queued,
        };
        if event.is_some() {
            self.unanswered.get_or_insert_with(Instant::now);
        }
        Ok(event)
    }

    /// Listens for Esc, and says what goes on if a key waits for it or if it takes long.
    pub fn stand_in(&mut self, task: &Task) -> io::Result<()> {
        let spent = task.started.elapsed();
        // In a burst of quick lines, an Esc further on is meant for none of them.
        if let Some(signal) = task.signal.as_ref().filter(|_| spent > SILENCE) {
            self.listen(signal)?;
        }
        if !self.queue.is_empty() || terminal::has_input_waiting() {
            self.unanswered.get_or_insert(task.started);
        }
        let is_due = spent > progress::PATIENCE || self.unanswered.is_some_and(|since| since.elapsed() > SILENCE);
        let line = self.line_about(task);
        if self.take_back()? || is_due && terminal::is_on_screen() && self.busy_line.as_ref() != Some(&line) {
            self.terminal.draw(|frame| paint::busy(frame, &self.shown, &line, self.theme, self.glyphs))?;
            self.busy_line = Some(line);
        }
        Ok(())
    }

    fn listen(&mut self, signal: &Signal) -> io::Result<()> {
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
        Ok(())
    }

    fn line_about(&self, task: &Task) -> String {
        let spent = task.started.elapsed();
        let doing = match &task.signal {
            Some(signal) if spent > progress::PATIENCE => progress::line_of(signal, spent, "Esc"),
            _ => format!("{}…", task.doing),
        };
        // In a burst the count would change at every look.
        let kept = if spent > SILENCE { self.queue.iter().filter(|event| event.is_key_press()).count() } else { 0 };
        if kept == 0 { format!(" {doing}") } else { format!(" {doing} · {} kept", counted(kept, "key")) }
    }
}
