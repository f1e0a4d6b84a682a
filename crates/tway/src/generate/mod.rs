//! From a model to a verified suite.

mod job;
mod options;
mod parts;
#[cfg(test)]
mod tests;

pub use options::{Algorithm, Effort, Generator, Outcome, Statistics};

use self::job::Job;
use crate::control::with_threads;
use crate::{Cancel, Error, Model, Suite};

/// A verified suite for the model, with the default options.
pub fn generate(model: &Model) -> Result<Suite, Error> {
    Ok(Generator::new().generate(model)?.suite)
}

/// A number of tests that no complete suite for the model goes below.
pub fn lower_bound(model: &Model, cancel: Cancel) -> Result<usize, Error> {
    Ok(Generator::new().effort(Effort::Fast).cancel(cancel).generate(model)?.statistics.lower_bound)
}

impl Generator {
    /// Generates a suite and verifies it.
    pub fn generate(&self, model: &Model) -> Result<Outcome, Error> {
        if self.submodels == crate::Submodels::Bundled && !model.groups().is_empty() {
            return crate::bundle::generate(self, model);
        }
        with_threads(self.threads, || Job::new(self, model).run())
    }
}
