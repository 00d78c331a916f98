//! The panes: a key becomes an action, the action changes the state, and the state is drawn.

mod act;
mod analysis;
mod app;
mod cursor;
mod draw;
mod input;
mod keys;
mod replies;
mod rows;
mod screen;
mod select;
#[cfg(test)]
mod tests;

pub use screen::run;
