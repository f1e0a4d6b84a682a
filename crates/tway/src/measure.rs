//! A suite's coverage at each strength and in each group.

use tway_model::Requirement;
use tway_model::counting::sum_of_products;

use crate::{Coverage, Error, Group, Model, Profile, Row, Verification, Verifier};

/// A strength that was not asked for is measured if it has at most this many interactions, or if
/// it is lower than the model's and has fewer.
const CHEAP_INTERACTIONS: u128 = 200_000;
/// Rows are profiled unasked up to so many rows times column sets, which takes a few seconds.
const CHEAP_PROFILE: u128 = 1_000_000_000;
/// Each group costs a pass of the verifier.
const MOST_GROUPS: usize = 100;

/// What [`Verifier::measure`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measurement {
    /// The verdict.
    pub verification: Verification,
    /// Coverage of the covered parameters at the model's strength and at the cheap ones near it,
    /// ascending.
    pub by_strength: Vec<(usize, Coverage)>,
    /// Coverage of each of the model's first groups, which are at most 100.
    pub by_group: Vec<(Group, Coverage)>,
    /// What each row is worth. It is absent when it would take long.
    pub profile: Option<Profile>,
}

impl Verifier {
    /// Checks the rows, and also measures them by strength, by group and row by row.
    pub fn measure(&self, model: &Model, rows: &[Row]) -> Result<Measurement, Error> {
        let verification = self.verify(model, rows)?;
        let coverage_of = |group: Group| {
            Ok::<_, Error>(self.clone().examples(0).only(group).verify(model, rows)?.coverage)
        };
        let is_plain = model.groups().is_empty() && self.only.is_none();
        let at_strength = |strength| match is_plain && strength == model.strength() {
            true => Ok((strength, verification.coverage)),
            false => Ok((strength, coverage_of(Group::new(strength, model.covered().to_vec()))?)),
        };
        let by_strength = strengths(model).map(at_strength).collect::<Result<_, Error>>()?;
        let groups = model.groups().iter().take(MOST_GROUPS);
        let by_group = groups.map(|group| Ok((group.clone(), coverage_of(group.clone())?)));
        let by_group = by_group.collect::<Result<_, Error>>()?;
        let sets = Requirement::total(&self.requirements(model)?, Requirement::sets);
        let is_cheap = sets.saturating_mul(rows.len().max(1) as u128) <= CHEAP_PROFILE;
        let profile = (is_cheap || self.thorough).then(|| self.profile(model, rows)).transpose()?;
        Ok(Measurement { verification, by_strength, by_group, profile })
    }
}

/// The model's strength, and those around it that are cheap to measure.
fn strengths(model: &Model) -> impl Iterator<Item = usize> {
    let size = |&parameter: &usize| model.parameters()[parameter].values().len();
    let (main, sizes) = (model.strength(), Vec::from_iter(model.covered().iter().map(size)));
    let demanded = sum_of_products(&sizes, main);
    (1..=sizes.len().min(main + 1)).filter(move |&strength| {
        let interactions = sum_of_products(&sizes, strength);
        interactions <= CHEAP_INTERACTIONS || strength <= main && interactions <= demanded
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn costly_strengths_are_left_out() {
        let chosen = |levels, strength| {
            let mut model = Model::from_levels(levels).unwrap();
            model.set_strength(strength).unwrap();
            strengths(&model).collect::<Vec<_>>()
        };
        assert_eq!(chosen("3^10", 2), [1, 2, 3]);
        assert_eq!(chosen("3^2", 2), [1, 2]);
        assert_eq!(chosen("10^200", 2), [1, 2]);
        assert_eq!(chosen("2^20", 20), [1, 2, 3, 4, 5, 20]);
    }
}
