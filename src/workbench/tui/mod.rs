//! The full-screen front end: `keys` turns a key into an action, `App` routes it to the prompt, a popup or the panes,
//! and each of those draws itself.

mod analysis;
mod app;
mod context;
mod cursor;
mod display;
mod header;
mod input;
mod keys;
mod layout;
mod paint;
mod panes;
mod popup;
mod prompt;
mod replies;
mod screen;
mod selection;
#[cfg(test)]
mod tests;

use context::Context;
use cursor::{Distance, ListCursor};
use keys::Action;
pub use screen::run;
use selection::Selection;
