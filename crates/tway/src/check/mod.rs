//! What a model asks for, and which of its values and rules have no effect.

mod idle;
#[cfg(test)]
mod tests;

pub use idle::{IdleRule, Idleness};

use crate::{Cancel, Coverage, Error, Model, Oracle, Verifier, lower_bound};

/// Rules are examined unasked while their number times the model's size is at most this, which
/// takes a few seconds.
const CHEAP_EXAMINATION: usize = 100_000_000;

/// Checks models. For the [lower bound](lower_bound) it builds a first suite, and discards that.
#[derive(Clone, Debug)]
#[must_use]
pub struct Checker {
    explanations: usize,
    thorough: bool,
    cancel: Cancel,
}

/// What a [`Checker`] found in a model that has a valid test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// How many interactions are required and impossible. None is covered.
    pub interactions: Coverage,
    /// No complete suite has fewer tests.
    pub lower_bound: usize,
    /// The values that no valid test can hold, as `(parameter, value)` indices.
    pub dead_values: Vec<(usize, usize)>,
    /// For each of the first dead values, a minimal set of rules that excludes it.
    pub causes: Vec<Vec<usize>>,
    /// How many of the first rules were examined for being idle.
    pub rules_examined: usize,
    /// Those of them that can never apply.
    pub idle_rules: Vec<IdleRule>,
}

impl Check {
    /// Whether no dead value and no idle rule was found.
    pub fn is_clean(&self) -> bool {
        self.dead_values.is_empty() && self.idle_rules.is_empty()
    }
}

impl Default for Checker {
    fn default() -> Self {
        Self { explanations: 100, thorough: false, cancel: Cancel::new() }
    }
}

impl Checker {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how many dead values and how many idle rules get their causes. The default is 100.
    pub fn explanations(self, explanations: usize) -> Self {
        Self { explanations, ..self }
    }

    /// Examines every rule, even in a model so large that it takes long.
    pub fn thorough(self, thorough: bool) -> Self {
        Self { thorough, ..self }
    }

    /// Stops with [`Error::Cancelled`] when the flag is raised.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Checks the model. One without a valid test gives [`Error::Contradiction`].
    pub fn check(&self, model: &Model) -> Result<Check, Error> {
        let (cancel, rules) = (&self.cancel, model.rules().len());
        let mut oracle = Oracle::new(model, cancel.clone())?;
        if let Some(rules) = oracle.explain(&[])? {
            return Err(Error::Contradiction { rules });
        }
        let verifier = Verifier::new().examples(0).cancel(cancel.clone());
        let interactions = verifier.verify(model, &[])?.coverage;
        let lower_bound = lower_bound(model, cancel.clone())?;
        let mut dead_values = Vec::new();
        for (parameter, size) in model.sizes().into_iter().enumerate() {
            for cell in (0..size).map(|value| (parameter, value)) {
                dead_values.extend((!oracle.allows(&[cell])?).then_some(cell));
            }
        }
        let explain = |&cell| Ok(oracle.explain(&[cell])?.unwrap_or_default());
        let causes = dead_values.iter().take(self.explanations).map(explain);
        let causes = causes.collect::<Result<_, Error>>()?;
        let affordable = CHEAP_EXAMINATION / (rules + model.parameters().len());
        let rules_examined = if self.thorough { rules } else { rules.min(affordable) };
        let idle_rules = idle::idle_rules(model, rules_examined, self.explanations, cancel)?;
        Ok(Check { interactions, lower_bound, dead_values, causes, rules_examined, idle_rules })
    }
}
