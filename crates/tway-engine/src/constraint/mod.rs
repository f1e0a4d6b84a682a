//! This module holds the rules in the engine's terms, and answers questions about them.
//!
//! [`Rules`] checks complete rows, [`Repairer`] mends a row by local changes, and [`Solver`]
//! decides what is possible at all. As in FastCA and CAmpactor, no step of a local search calls the
//! SAT solver.

mod cnf;
mod counted_sat;
mod encode;
mod formula;
mod linear;
mod mending;
mod occurrences;
mod oracle;
#[cfg(feature = "planted-fault")]
mod planted_fault;
mod propagator;
#[cfg(test)]
mod propagator_tests;
mod query_cache;
mod repair;
mod row_clauses;
mod rules;
mod sat;
mod solver;
mod sum;
#[cfg(test)]
mod sum_tests;
#[cfg(test)]
mod tests;
mod value_set;

pub(crate) use cnf::positive;
pub(crate) use counted_sat::CountedSat;
pub use oracle::{Oracle, contradiction};
#[cfg(feature = "planted-fault")]
pub use planted_fault::plant_strict_encoding;
pub(crate) use propagator::{Completion, Propagator};
pub(crate) use repair::{Repair, Repairer};
pub(crate) use row_clauses::RowClauses;
pub(crate) use rules::Rules;
pub(crate) use solver::Solver;
