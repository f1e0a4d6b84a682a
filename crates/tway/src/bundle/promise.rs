//! The interactions that a suite is sure to cover, as a model for the verifier.

use std::collections::BTreeSet;

use crate::{Error, Group, Model, Submodels};

impl Submodels {
    /// The model against which to [verify](crate::verify) a suite that was generated with this
    /// meaning. It asks for less than `model` only if a bundled group is weaker than the main
    /// strength.
    pub fn promise(self, model: &Model) -> Result<Model, Error> {
        let mut promised = model.clone();
        if self == Self::Mixed {
            return Ok(promised);
        }
        // Each level applies among the covered parameters of at least that level.
        let (levels, covered) = (levels(model), model.covered());
        for level in BTreeSet::from_iter(covered.iter().map(|&p| levels[p])) {
            let members = Vec::from_iter(covered.iter().copied().filter(|&p| levels[p] >= level));
            match members.len() == covered.len() {
                true => promised.set_strength(level)?,
                false => promised.add_group(Group::new(level.min(members.len()), members))?,
            }
        }
        Ok(promised)
    }
}

/// For each parameter, the main strength, unless a group asks for less.
fn levels(model: &Model) -> Vec<usize> {
    let mut levels = vec![model.strength(); model.parameters().len()];
    // A group that covers all its combinations holds nothing back, however low its strength.
    for group in model.groups().iter().filter(|g| g.strength() < g.parameters().len()) {
        for &member in group.parameters() {
            levels[member] = levels[member].min(group.strength());
        }
    }
    levels
}
