//! From a model to a verified suite.

#[cfg(test)]
mod bound_tests;
mod given;
mod job;
mod options;
mod parts;
mod shortcut;
#[cfg(test)]
mod tests;

pub use options::{Algorithm, Effort, Generator, Outcome, Statistics};
pub use shortcut::Shortcut;

use self::job::Job;
use crate::control::with_threads;
use crate::{Cancel, Error, Model, Suite};

/// A verified suite for the model, with the default options.
pub fn generate(model: &Model) -> Result<Suite, Error> {
    Ok(Generator::new().generate(model)?.suite)
}

/// A number of tests that no complete suite for the model goes below.
pub fn lower_bound(model: &Model, cancel: Cancel) -> Result<usize, Error> {
    Generator::new().cancel(cancel).lower_bound(model)
}

impl Generator {
    /// Generates a suite and verifies it.
    pub fn generate(&self, model: &Model) -> Result<Outcome, Error> {
        if self.submodels == crate::Submodels::Bundled && !model.groups().is_empty() {
            return crate::bundle::generate(self, model);
        }
        with_threads(self.threads, || Job::new(self, model).run())
    }

    /// The bound that a generation would report if the model's groups meant mixed strength.
    pub(crate) fn lower_bound(&self, model: &Model) -> Result<usize, Error> {
        let quickest = Self { observer: None, ..self.clone().algorithm(Algorithm::Auto) };
        with_threads(self.threads, || Job::new(&quickest, model).lower_bound())
    }
}
