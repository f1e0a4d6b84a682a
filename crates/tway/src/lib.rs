//! Small, verified combinatorial test suites.
//!
//! Describe the parameters of a system as a [`Model`], and [`generate`] returns a suite in which
//! every possible combination of `t` values appears. [`Generator`] has the options.
//!
//! ```
//! use tway::{Model, Parameter};
//!
//! let mut model = Model::new([
//!     Parameter::new("OS", ["iOS", "Android"]),
//!     Parameter::new("Browser", ["Safari", "Chrome", "Opera"]),
//!     Parameter::new("Network", ["wifi", "5G"]),
//! ])?;
//! model.forbid([("OS", "Android"), ("Browser", "Safari")])?;
//!
//! for test in tway::generate(&model)?.tests() {
//!     assert_ne!((&test["OS"], &test["Browser"]), ("Android", "Safari"));
//! }
//! # Ok::<(), tway::Error>(())
//! ```

#[doc(hidden)]
pub mod analysis;
mod bits;
mod bound;
mod bundle;
mod constraint;
mod construct;
mod control;
mod error;
mod finish;
mod generate;
pub mod limits;
mod locate;
mod model;
mod portfolio;
mod problem;
mod rng;
mod shrink;
mod suite;
mod table;
#[cfg(test)]
mod testing;
mod verify;

pub use bundle::Submodels;
pub use constraint::Oracle;
#[doc(hidden)]
pub use construct::fitness_kernels;
pub use control::{Cancel, Progress};
pub use error::Error;
pub use generate::{
    Algorithm, Effort, Generator, Outcome, Shortcut, Statistics, generate, lower_bound,
};
pub use locate::{Cause, Diagnosis, Locator, Suspect};
pub use model::{Arithmetic, Comparison, Expr, Group, Model, Number, Parameter, Rule, Term, Value};
#[doc(hidden)]
pub use portfolio::Ablation;
pub use suite::{Row, Suite, Test};
pub use verify::{Coverage, Fault, Interaction, InvalidRow, Verification, Verifier, verify};
