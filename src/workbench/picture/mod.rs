//! What the terminal's drawings and the exported ones share: their input, an index of it, and the layered layout.

mod abridge;
mod bound;
mod index;
mod layering;
mod layout;
#[cfg(test)]
pub mod samples;
mod solved;

pub use crate::graph::Side;
pub use crate::report::words::{cite, clip, counted, grouped, harmless, shorten};
pub use abridge::{Stretch, abridge};
pub use bound::bound_label;
pub use index::PictureIndex;
pub use layering::layering;
pub use layout::{Layout, Spacing};
pub use solved::{SolvedGraph, Status, with_solved};
