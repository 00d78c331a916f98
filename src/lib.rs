//! A 2-SAT solver that says why.
//!
//! A [`Solver`] holds numbered constraints and keeps a model as they come and go. When there is none, it
//! names constraints that conflict, as few as it can find, with chains of implications that prove it.
//!
//! ```
//! use twosat::{Rule, Solver};
//!
//! let mut solver = Solver::new();
//! solver.add("rain -> wet")?;
//! solver.require(Rule::force("rain"))?;
//! assert_eq!(solver.model().and_then(|model| model.value("wet")), Some(true));
//!
//! let dry = solver.add("!wet  # the towel was dry")?[0];
//! let conflict = solver.explain().expect("unsatisfiable");
//! assert_eq!(conflict.constraints().len(), 3);
//! println!("{conflict}");
//!
//! solver.remove(dry)?;
//! assert!(solver.is_satisfiable());
//! # Ok::<(), twosat::Error>(())
//! ```
//!
//! [`TwoSat`] is the solver alone, for numbered variables and the highest speed.
//!
//! With `default-features = false` no terminal crate is built.

mod api;
mod explain;
mod formats;
mod graph;
mod language;
mod logic;
mod optimise;
mod query;
mod report;
mod solve;
#[cfg(all(test, feature = "cli"))]
mod testing;
#[cfg(feature = "cli")]
mod workbench;
mod workspace;

pub use api::{
    Best, Conflict, Constraint, Count, Entailment, Error, Fix, Fixes, Interrupter, Literal, Model, Priority, Rule,
    Solver, Step, TwoSat, Value, ValueRange, Warning, Why,
};
pub use language::ErrorKind;
pub use logic::ConstraintId;
pub use optimise::Aim;
pub use query::{Redundancy, Redundant};

/// What `main.rs` needs. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod program {
    pub use crate::workbench::cli::main;
    pub use crate::workbench::platform::allocator::Allocator;
}
