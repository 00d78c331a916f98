//! The steps of the textbook algorithms in plain words, as a stream or a screen at a time.

mod closure;
mod grid;
mod input;
mod marking;
mod narrate;
mod playback;
mod state;
mod table;
mod tarjan;
#[cfg(test)]
mod tests;
mod writer;

pub use narrate::narrate;
pub use playback::Playback;
