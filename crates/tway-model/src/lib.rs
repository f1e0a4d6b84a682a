//! The words that all of tway's crates share: models, rules, suites, errors and limits.
//!
//! The `tway` crate exports the types that users need, so their methods are a promise. What only
//! the other crates need is therefore a free function, or a type that `tway` does not export.

pub mod bits;
pub mod counting;
mod error;
pub mod limits;
mod model;
mod requirement;
mod suite;
pub mod table;

pub use error::Error;
pub use model::{
    Arithmetic, Comparison, Expr, Group, Model, Number, Parameter, Rule, Term, Value, apply,
    demands_more, evaluate, fraction, is_negative, negative_values, partial_cover, place,
    require_group_fit, with_only_groups, without_negatives,
};
pub use requirement::Requirement;
pub use suite::{Interaction, Row, Suite, Test, cells_of, require_fit};
