//! What the terminal's drawings and the exported ones share: their input, an index of it, and the layered layout.

mod bound;
mod elide;
mod index;
mod layering;
mod layout;
#[cfg(test)]
pub mod samples;
mod solved;

pub use crate::graph::Side;
pub use crate::report::words::{cite, clip, counted, grouped, harmless, shorten};
pub use bound::bound_label;
pub use elide::{Stretch, elide};
pub use index::PictureIndex;
pub use layering::layering;
pub use layout::{Layout, Spacing};
pub use solved::{SolvedGraph, Status, with_solved};
