//! The interactions that a bundled suite is sure to cover, as groups for the verifier.

use crate::{Error, Group, Model, limits};

/// The most sets of parameters that are listed one by one.
const SETS: u64 = 1_000_000;

/// The model's groups, and each *admissible* set of as many parameters as the main strength: one
/// that takes no more parameters from any group than that group's strength.
pub(super) fn groups(model: &Model) -> Result<Vec<Group>, Error> {
    let (count, strength) = (model.parameters().len(), model.strength());
    let is_weak = |group: &&Group| group.strength() < strength.min(group.parameters().len());
    let mut weak_groups: Vec<Vec<&Group>> = vec![Vec::new(); count];
    for group in model.groups().iter().filter(is_weak) {
        group.parameters().iter().for_each(|&member| weak_groups[member].push(group));
    }
    let (free, limited): (Vec<usize>, Vec<usize>) =
        (0..count).partition(|&parameter| weak_groups[parameter].is_empty());

    let mut groups = model.groups().to_vec();
    if !free.is_empty() {
        groups.push(Group::new(strength.min(free.len()), free.iter().copied()));
    }
    let sets = sets_with_limited(&limited, &free, &weak_groups, strength)?;
    groups.extend(sets.into_iter().map(|set| Group::new(strength, set)));
    Ok(groups)
}

/// The admissible sets of `size` parameters of which at least one is `limited`.
fn sets_with_limited(
    limited: &[usize],
    free: &[usize],
    weak_groups: &[Vec<&Group>],
    size: usize,
) -> Result<Vec<Vec<usize>>, Error> {
    // Sets grow along this order, so a set has a limited parameter if its first one is.
    let order = [limited, free].concat();
    let has_room = |set: &[usize], parameter: usize| {
        weak_groups[parameter].iter().all(|group| {
            let taken = set.iter().filter(|p| group.parameters().binary_search(p).is_ok());
            taken.count() < group.strength()
        })
    };
    // Each set comes with the position in the order from which it may go on.
    let mut sets: Vec<_> =
        limited.iter().zip(1..).map(|(&first, next)| (vec![first], next)).collect();
    for still_to_come in (0..size - 1).rev() {
        let mut longer = Vec::new();
        for (set, next) in &sets {
            for position in
                (*next..order.len() - still_to_come).filter(|&p| has_room(set, order[p]))
            {
                longer.push(([set, &order[position..=position]].concat(), position + 1));
            }
            let advice = "raise the strength of the weakest sub-models, or lower the main strength";
            limits::require("sets of parameters to combine", longer.len() as u128, SETS, advice)?;
        }
        sets = longer;
    }
    Ok(sets.into_iter().map(|(set, _)| set).collect())
}
