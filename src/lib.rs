//! A 2-SAT solver that says why.

mod explain;
mod logic;
mod problems;
mod query;
mod render;
mod session;
mod solve;
mod syntax;
#[cfg(test)]
mod testing;
