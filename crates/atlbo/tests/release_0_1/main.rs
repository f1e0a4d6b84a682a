//! Uses every documented item of release 0.1, as a program written against it does.
//!
//! These tests must compile and pass unchanged in every later release.

mod fuzzy;
mod optimizer;
mod trait_checks;
mod traits;
