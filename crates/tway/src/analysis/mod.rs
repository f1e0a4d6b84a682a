//! Questions about a model or a suite, beyond whether the suite is right.
//!
//! tway's own front ends share this module. It is not part of the stable interface.

mod idle;
mod pairs;
mod profile;
mod reconcile;
mod rows;
mod scan;
#[cfg(test)]
mod tests;

pub use idle::{IdleRule, Idleness, idle_rules};
pub use pairs::{Pair, pairs};
pub use profile::Profile;
pub use reconcile::{Fate, Reconciled, reconcile};

use crate::problem::sum_of_products;
use crate::{Error, Model, Oracle};

/// How many combinations of values of `strength` parameters there are, before the rules.
pub fn interactions(model: &Model, strength: usize) -> u128 {
    sum_of_products(&model.sizes(), strength)
}

/// The values that no valid test can hold, as `(parameter, value)` indices.
pub fn dead_values(model: &Model, oracle: &mut Oracle<'_>) -> Result<Vec<(usize, usize)>, Error> {
    let mut dead = Vec::new();
    for (parameter, size) in model.sizes().into_iter().enumerate() {
        for value in 0..size {
            if !oracle.allows(&[(parameter, value)])? {
                dead.push((parameter, value));
            }
        }
    }
    Ok(dead)
}
