//! Ways to build a first complete suite.

mod binary;
mod grow;
mod spread;

pub(crate) use binary::{binary_array, binary_rows};
pub(crate) use grow::{Authority, Growth};
pub(crate) use spread::Spread;
