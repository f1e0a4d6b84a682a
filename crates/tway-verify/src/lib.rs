//! The independent check of a suite, and measures of what it covers.
//!
//! This crate does not know the engine. It judges complete rows by the model's own expressions,
//! counts coverage from the cells, and excuses an interaction only when its own encoding of the
//! rules refutes it. With the engine it shares the model's definitions and the SAT library.

mod blocks;
mod count;
mod encode;
mod exclusions;
mod feasibility;
mod findings;
mod overlap;
mod pairs;
mod profile;
mod prover;
mod rows;
mod slice;
#[cfg(test)]
mod tests;
mod walk;

pub use count::verify;
pub use findings::{Coverage, Fault, InvalidRow, Verification};
pub use pairs::{Pair, pairs};
pub use profile::{Profile, profile};
pub use slice::Subject;
