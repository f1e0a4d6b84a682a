//! Rules in the engine's terms, and the questions asked about them.
//!
//! [`Rules`] checks complete rows, [`Repairer`] mends a row by local changes, and [`Solver`]
//! decides what is possible at all. Only the last calls a SAT solver, so the searches never do.

mod encode;
mod formula;
mod memory;
mod oracle;
#[cfg(feature = "planted-fault")]
mod planted_fault;
mod repair;
mod rules;
mod sat;
mod solver;
#[cfg(test)]
mod tests;
mod threats;
mod value_set;

pub use oracle::{Oracle, contradiction};
#[cfg(feature = "planted-fault")]
pub use planted_fault::plant_strict_encoding;
pub(crate) use repair::{Repair, Repairer};
pub(crate) use rules::Rules;
pub(crate) use solver::Solver;
