//! Ways to build a first complete suite.

pub(crate) mod algebra;
mod binary;
mod grow;
mod learn;
mod spread;
pub(crate) mod symmetry;

pub(crate) use binary::{binary_array, binary_rows};
pub(crate) use grow::{Authority, Growth};
pub use learn::fitness_kernels;
pub(crate) use learn::{learn, learning_settings};
pub(crate) use spread::Spread;
