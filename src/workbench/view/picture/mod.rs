//! What the terminal's drawings and the exported ones share: their input, an index of it, and the layered layout.

mod atlas;
mod elide;
mod layering;
mod layout;
#[cfg(test)]
pub mod samples;
mod scene;

pub use crate::report::words::{cite, clip, counted, grouped, harmless, shorten};
pub use atlas::{Atlas, Side};
pub use elide::{Stretch, elide};
pub use layering::layering;
pub use layout::{Layout, Spacing};
pub use scene::{Scene, Status};
