//! Keeps a line that was typed ahead out of the refused line that the prompt starts with.
//!
//! The editor reads ahead into a buffer of its own, so only the time of the first key tells of such a line.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, Movement, RepeatCount,
};

/// Nobody reads an error and answers it this soon.
const REACTION: Duration = Duration::from_millis(150);

/// When the refused line was put back, until the first key.
pub struct TypedAhead(Mutex<Option<Instant>>);

impl TypedAhead {
    pub fn from_now() -> Self {
        Self(Mutex::new(Some(Instant::now())))
    }
}

impl ConditionalEventHandler for TypedAhead {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext<'_>) -> Option<Cmd> {
        self.0.lock().ok()?.take().filter(|start| start.elapsed() < REACTION)?;
        match *event.get(0)? {
            KeyEvent(KeyCode::Char(c), Modifiers::NONE) => Some(Cmd::Replace(Movement::WholeBuffer, Some(c.into()))),
            KeyEvent(KeyCode::Enter, _) => Some(Cmd::Kill(Movement::WholeBuffer)),
            _ => None,
        }
    }
}
