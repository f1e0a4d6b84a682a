//! From a model to a verified suite.

mod options;
mod parts;
#[cfg(test)]
mod tests;

use std::time::Instant;

pub use options::{Algorithm, Effort, Generator, Outcome, Statistics};

use crate::construct::{Authority, Growth, learn, learning_settings};
use crate::control::{Control, with_threads};
use crate::problem::Demands;
use crate::rng::Rng;
use crate::table::Table;
use crate::{Cancel, Error, Model, Suite, verify};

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
        with_threads(self.threads, || self.run(model))
    }

    fn run(&self, model: &Model) -> Result<Outcome, Error> {
        let start = Instant::now();
        let deadline = self.time.and_then(|time| start.checked_add(time));
        let control = Control {
            deadline,
            observer: self.observer.clone(),
            ..Control::new(self.cancel.clone())
        };
        let demands = Demands::of(model);
        demands.require_within_limits(&model.sizes())?;
        let given = Table::of_rows(model, &self.given)?;
        let all = parts::split(model, &demands, &given, &control)?;
        let dead_values = parts::dead_values(model, all.iter().map(|(part, _)| part));
        let mut statistics = Statistics::default();
        let mut rng = Rng::new(self.seed);
        let (mut parts, mut suites, mut turns) = (Vec::new(), Vec::new(), Vec::new());
        for (part, mut solver) in all.into_iter().filter(|(part, _)| part.is_wanted()) {
            let problem = &part.problem;
            let suite = match learning_settings(self.algorithm, self.population, self.iterations) {
                Some(settings) => {
                    learn(problem, &mut solver, settings, rng.fork(), &control, &mut statistics)?
                }
                None => {
                    Growth::new(problem, Authority::Solver(&mut solver), rng.fork(), &control)?
                        .run()?
                        .0
                }
            };
            statistics.lower_bound += crate::bound::lower_bound(problem, &suite);
            turns.extend(std::iter::repeat_n(parts.len(), suite.len() - problem.given.len()));
            suites.push(suite);
            parts.push(part);
        }
        turns.truncate(self.max_tests.unwrap_or(usize::MAX).saturating_sub(given.len()));
        let rows = parts::join(&parts, &suites, &turns, given.width());
        let control = Control { finishing: true, ..control };
        let verification = verify::check(model, &demands, &rows, 1, &control)?;
        if !verification.invalid_rows.is_empty()
            || !verification.is_ok() && self.max_tests.is_none()
        {
            return Err(Error::Internal(format!("the suite fails verification: {verification:?}")));
        }
        statistics.coverage = verification.coverage;
        statistics.elapsed = start.elapsed();
        Ok(Outcome { suite: Suite::from_cells(model, rows.into_cells()), statistics, dead_values })
    }
}
