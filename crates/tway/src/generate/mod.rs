//! From a model to a verified suite.

#[cfg(test)]
mod bound_tests;
#[cfg(test)]
mod learning_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tight_tests;

use crate::{Cancel, Error, Generator, Model, Outcome, Submodels, Suite, bundle, verified};

/// A verified suite for the model, with the default options.
pub fn generate(model: &Model) -> Result<Suite, Error> {
    Ok(Generator::new().generate(model)?.suite)
}

/// A number of tests that no complete suite for the model goes below. It builds a first suite,
/// which shows what is possible, so it takes about as long as [`crate::Effort::Fast`]. Under rules,
/// a search often proves a higher one.
pub fn lower_bound(model: &Model, cancel: Cancel) -> Result<usize, Error> {
    verified::lower_bound(&Generator::new().cancel(cancel), model)
}

impl Generator {
    /// Generates a suite and verifies it.
    pub fn generate(&self, model: &Model) -> Result<Outcome, Error> {
        match self.submodels == Submodels::Bundled && !model.groups().is_empty() {
            true => bundle::generate(self, model),
            false => verified::generate(self, model),
        }
    }
}
