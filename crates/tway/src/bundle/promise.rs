//! The interactions that a bundled suite is sure to cover, as groups for the verifier.

use std::collections::BTreeSet;

use crate::{Group, Model};

/// The model's groups and, for each level, all interactions of that strength among the parameters
/// of at least that level. A parameter's level is the main strength unless a group asks for less.
pub(super) fn groups(model: &Model) -> Vec<Group> {
    let mut levels = vec![model.strength(); model.parameters().len()];
    // A group that covers all its combinations holds nothing back, however low its strength.
    for group in model.groups().iter().filter(|g| g.strength() < g.parameters().len()) {
        for &member in group.parameters() {
            levels[member] = levels[member].min(group.strength());
        }
    }
    let of_level = |level: usize| {
        let members: Vec<usize> = (0..levels.len()).filter(|&p| levels[p] >= level).collect();
        Group::new(level.min(members.len()), members)
    };
    let distinct: BTreeSet<usize> = levels.iter().copied().collect();
    model.groups().iter().cloned().chain(distinct.into_iter().map(of_level)).collect()
}
