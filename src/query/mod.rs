//! Questions about all the models of a formula: forced literals, counting, enumeration. It words nothing.
//!
//! Everything here rests on one fact. Assume a literal of a satisfiable 2-CNF, and all that it implies. Unless
//! that clashes by itself, what remains is a subset of the clauses, so it is satisfiable and forces nothing new.

mod count;
mod forced;
mod models;
mod probe_order;
#[cfg(test)]
mod tests;
mod what_if;

pub use count::{Count, count};
pub use forced::{Forced, forced};
pub use models::{Models, first_model};
pub use what_if::{consequences, flip};
