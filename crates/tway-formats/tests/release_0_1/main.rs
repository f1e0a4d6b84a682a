//! Uses every documented item of release 0.1, as a program written against it does.
//!
//! These tests must compile and pass unchanged in every later release.

mod diagnostics;
mod models;
mod suites;
#[path = "../../../atlbo/tests/release_0_1/trait_checks.rs"]
mod trait_checks;
mod traits;
