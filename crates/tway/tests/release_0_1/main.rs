//! Uses every documented item of release 0.1, as a program written against it does.
//!
//! These tests must compile and pass unchanged in every later release.

mod generate;
mod locate;
mod model;
mod rules;
mod suite;
mod support;
#[path = "../../../atlbo/tests/release_0_1/trait_checks.rs"]
mod trait_checks;
mod traits;
mod verify;
