//! Ways to build a first complete suite.

pub(crate) mod algebra;
mod binary;
mod grow;
mod learn;
mod spread;
pub(crate) mod symmetry;

pub(crate) use binary::{binary_array, binary_rows};
pub(crate) use grow::{Authority, Growth};
pub(crate) use learn::learn;
pub use learn::{LearningSteps, fitness_kernels};
pub(crate) use spread::Spread;
