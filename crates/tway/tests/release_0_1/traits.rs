//! The traits of the public types. Most of this is checked by compiling.

use std::fmt::Debug;
use std::hash::Hash;

use tway::*;

use crate::trait_checks::{Portable, implement};

implement!([Model, Rule]: Clone + Debug + PartialEq + Portable);
implement!([Value, Parameter, Group, Suite]: Clone + Debug + Eq + Portable);
implement!([Expr, Term]: Clone + Debug + Eq + Hash + Portable);
implement!([Arithmetic, Comparison]: Copy + Debug + Eq + Hash + Portable);
implement!([Number]: Copy + Debug + Ord + Hash + From<i64> + Portable);
implement!([Test<'_>]: Copy + Debug + Portable);
implement!([Algorithm, Effort, Submodels, Coverage]: Copy + Debug + Default + Eq + Portable);
implement!([Generator]: Clone + Default + Send + Sync + Unpin);
implement!([Cancel, Verifier]: Clone + Debug + Default + Portable);
implement!([Progress]: Copy + Debug + PartialEq + Portable);
implement!([Outcome, Locator<'_>]: Clone + Debug + Portable);
implement!([Statistics]: Clone + Debug + Default + PartialEq + Portable);
implement!([Verification, Diagnosis]: Clone + Debug + Default + Eq + Portable);
implement!([Fault, InvalidRow, Cause, Suspect]: Clone + Debug + Eq + Portable);
implement!([Oracle<'_>]: Send + Sync + Unpin);
implement!([Error]: Clone + Eq + std::error::Error + Portable);

#[test]
fn every_error_is_a_standard_error_with_a_message() {
    for error in [
        Error::InvalidModel(String::from("the cause")),
        Error::InvalidInput(String::from("the cause")),
        Error::Contradiction { rules: Vec::new() },
        Error::TooLarge { what: "tests", found: 2, limit: 1, advice: "ask for less" },
        Error::Cancelled,
        Error::TimedOut,
        Error::Internal(String::from("the cause")),
    ] {
        let boxed: Box<dyn std::error::Error + Send + Sync> = error.clone().into();
        assert!(!boxed.to_string().is_empty(), "{error:?}");
        assert_eq!(boxed.downcast_ref(), Some(&error));
    }
}
