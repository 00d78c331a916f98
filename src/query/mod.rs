//! Questions about all the models of a formula: the backbone, counting, enumeration, redundancy. It words nothing.
//!
//! Everything here rests on one fact. Assume a literal of a satisfiable 2-CNF, and all that it implies. Unless
//! that clashes by itself, what remains is a subset of the clauses, so it is satisfiable and forces nothing new.

mod backbone;
#[cfg(feature = "cli")]
mod consequences;
mod count;
mod models;
mod probe_order;
mod redundant;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod what_if;

pub use backbone::forced;
pub use count::{Count, count};
pub use models::Models;
pub use redundant::{Redundancy, Redundant, redundant};
pub use what_if::flip;
#[cfg(feature = "cli")]
pub use {
    backbone::Forced,
    consequences::{Consequences, Follows},
    models::first_model,
    what_if::flipped,
};
