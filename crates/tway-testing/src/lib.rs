//! Random small models and brute-force answers about them, for the other crates' property tests.

#![allow(missing_docs)]

mod brute;
mod random;

pub use brute::{Truth, all_rows, can_cover, is_valid, negatives};
pub use random::{Shape, for_each_case, for_each_case_of, random_model, random_row, random_term};
