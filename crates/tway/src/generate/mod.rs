//! From a model to a verified suite.

mod options;

pub use options::{Algorithm, Effort, Generator, Outcome, Statistics};

use crate::{Error, Model, Suite};

/// A verified suite for the model, with the default options.
pub fn generate(model: &Model) -> Result<Suite, Error> {
    Ok(Generator::new().generate(model)?.suite)
}

impl Generator {
    /// Generates a suite and verifies it.
    pub fn generate(&self, _model: &Model) -> Result<Outcome, Error> {
        Err(Error::Internal("the engine is not written yet".into()))
    }
}
