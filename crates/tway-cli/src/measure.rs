//! Everything that `verify` and the report say about a suite's coverage.

use tway::analysis::{self, Profile};
use tway::{Cancel, Coverage, Error, Group, Model, Row, Verification, Verifier};

use crate::terminal;

/// A strength that was not asked for is measured if it has at most this many interactions, or if
/// it is lower than the model's and has fewer.
const CHEAP_INTERACTIONS: u128 = 200_000;
/// Rows are profiled unasked up to this [`Profile::cost`], which takes a few seconds.
const CHEAP_PROFILE: u128 = 1_000_000_000;
/// Each group costs a pass of the verifier.
const MOST_GROUPS: usize = 100;

pub(crate) struct Measurement {
    pub(crate) verification: Verification,
    /// Coverage of all parameters at each strength, ascending.
    pub(crate) by_strength: Vec<(usize, Coverage)>,
    /// Coverage of the model's first groups.
    pub(crate) by_group: Vec<(Group, Coverage)>,
    /// Absent when it would take long.
    pub(crate) profile: Option<Profile>,
}

impl Measurement {
    /// Measures the rows, with `examples` of missing and of impossible interactions.
    pub(crate) fn new(
        model: &Model,
        rows: &[Row],
        examples: usize,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let verifier = Verifier::new().cancel(cancel.clone());
        let verification = verifier.clone().examples(examples).verify(model, rows)?;
        let coverage_of = |group: Group| {
            Ok::<_, Error>(verifier.clone().examples(0).only(group).verify(model, rows)?.coverage)
        };
        let mut by_strength = Vec::new();
        for strength in strengths(model) {
            by_strength.push(match strength == model.strength() && model.groups().is_empty() {
                true => (strength, verification.coverage),
                false => {
                    (strength, coverage_of(Group::new(strength, 0..model.parameters().len()))?)
                }
            });
        }
        let groups = model.groups().iter().take(MOST_GROUPS);
        if model.groups().len() > MOST_GROUPS {
            terminal::note(format_args!(
                "only the first {MOST_GROUPS} groups are measured one by one; the total counts all"
            ));
        }
        let by_group = groups.map(|group| Ok((group.clone(), coverage_of(group.clone())?)));
        let by_group = by_group.collect::<Result<_, Error>>()?;
        let is_cheap = Profile::cost(model, rows.len()) <= CHEAP_PROFILE;
        let profile = is_cheap.then(|| Profile::new(model, rows, cancel)).transpose()?;
        Ok(Self { verification, by_strength, by_group, profile })
    }

    /// Each line of the coverage table: its label, its counts, and whether the model demands it.
    pub(crate) fn table(&self, model: &Model) -> Vec<(String, Coverage, bool)> {
        let strengths = self.by_strength.iter().map(|&(strength, coverage)| {
            (format!("strength {strength}"), coverage, strength <= model.strength())
        });
        let groups = self.by_group.iter();
        let groups =
            groups.map(|(group, coverage)| (crate::words::group(model, group), *coverage, true));
        strengths.chain(groups).collect()
    }
}

/// The model's strength, and those around it that are cheap to measure.
fn strengths(model: &Model) -> impl Iterator<Item = usize> {
    let main = model.strength();
    let demanded = analysis::interactions(model, main);
    (1..=model.parameters().len().min(main + 1)).filter(move |&strength| {
        let interactions = analysis::interactions(model, strength);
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
