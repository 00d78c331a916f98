//! The implication graph in the terminal: its components, the contradiction's cycle, all of it, and a literal's neighbours.

mod boxes;
mod canvas;
mod components;
mod cycle;
mod label;
mod literals;
mod neighbours;
mod plan;
mod region;
#[cfg(test)]
mod tests;
mod view;
mod wires;

pub use view::{Direction, GraphKind, GraphView};
