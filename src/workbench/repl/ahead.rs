//! Keeps a line that was typed ahead out of the refused line that the prompt starts with.
//!
//! The editor reads ahead into a buffer of its own, so only the time of the first key tells of such a line.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rustyline::{Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount};

/// Nobody reads an error and answers it this soon.
const REACTION: Duration = Duration::from_millis(150);

/// Ends the reading if its first key is text that came too soon. The refused line is then to be thrown away.
pub struct TypedAhead {
    start: Instant,
    has_had_key: AtomicBool,
    /// What the next line starts with.
    typed: Arc<OnceLock<String>>,
}

impl TypedAhead {
    pub fn from_now(typed: &Arc<OnceLock<String>>) -> Self {
        Self { start: Instant::now(), has_had_key: AtomicBool::new(false), typed: Arc::clone(typed) }
    }
}

impl ConditionalEventHandler for TypedAhead {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext<'_>) -> Option<Cmd> {
        if self.has_had_key.swap(true, Ordering::Relaxed) || self.start.elapsed() > REACTION {
            return None;
        }
        let text = match *event.get(0)? {
            KeyEvent(KeyCode::Char(c), Modifiers::NONE) => c.to_string(),
            KeyEvent(KeyCode::Enter, _) => String::new(),
            _ => return None,
        };
        self.typed.set(text).ok().map(|()| Cmd::AcceptLine)
    }
}
