//! The steps of the textbook algorithms in plain words, as a stream or a screen at a time.

mod board;
mod cast;
mod closure;
mod grid;
mod marking;
mod narrate;
mod playback;
mod table;
mod tarjan;
#[cfg(test)]
mod tests;
mod voice;

pub use narrate::narrate;
pub use playback::Playback;
