//! A tree to clauses of at most two literals.

mod distribute;
pub mod reduce;
mod truth_table;
