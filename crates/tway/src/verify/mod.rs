//! The independent check of a suite.

mod report;

pub use report::{Coverage, Fault, Interaction, InvalidRow, Verification};

use crate::{Cancel, Error, Group, Model, Row};

/// Checks that the rows are valid and cover the model, with the default options.
pub fn verify(model: &Model, rows: &[Row]) -> Result<Verification, Error> {
    Verifier::new().verify(model, rows)
}

/// Checks suites. An incomplete row is valid if some completion is, and covers its given cells.
#[derive(Clone, Debug)]
#[must_use]
pub struct Verifier {
    examples: usize,
    only: Option<Group>,
    threads: usize,
    cancel: Cancel,
}

impl Default for Verifier {
    fn default() -> Self {
        Self { examples: 100, only: None, threads: 0, cancel: Cancel::new() }
    }
}

impl Verifier {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how many missing and how many impossible interactions are listed. The default is 100.
    pub fn examples(self, examples: usize) -> Self {
        Self { examples, ..self }
    }

    /// Measures this group alone, in place of the model's strength and groups.
    pub fn only(self, group: Group) -> Self {
        Self { only: Some(group), ..self }
    }

    /// Sets the number of threads. The default, 0, uses every core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops with [`Error::Cancelled`] when the flag is raised.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Checks the rows.
    pub fn verify(&self, _model: &Model, _rows: &[Row]) -> Result<Verification, Error> {
        Err(Error::Internal("the verifier is not written yet".into()))
    }
}
