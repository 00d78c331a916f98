//! What the three front ends share: looks, printing, progress, history, and leaving the terminal in order.

pub mod allocator;
pub mod history;
pub mod printer;
pub mod progress;
pub mod terminal;
pub mod theme;

use crate::render;
use crate::session::{Outcome, Picture, Reply, Session, files};

/// Writes the file that an export asks for. The session cannot, as it renders nothing.
#[inline]
pub fn deliver(session: &Session, outcome: &mut Outcome) {
    if let Ok(Reply::Picture(Picture::Export(kind, Some(path)), study)) = &outcome.reply
        && let Err(error) = files::write(path, |out| render::export::write(out, *kind, session, study))
    {
        outcome.reply = Err(vec![error]);
    }
}
