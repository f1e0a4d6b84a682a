use std::collections::BTreeSet;

use super::{for_each_case, is_valid};
use crate::analysis::{Profile, pairs};
use crate::testing::Truth;
use crate::{Cancel, Interaction, Model};

#[test]
fn gains_and_redundant_rows_match_their_definitions() {
    let mut subtle = 0;
    for_each_case(|model, truth, rows| {
        let held: Vec<_> = rows.chunks(1).map(|row| truth.covered(row)).collect();
        let mut seen = BTreeSet::new();
        let gain = |row: usize| held[row].iter().filter(|&cells| seen.insert(cells)).count() as u64;
        let gains: Vec<_> = (0..rows.len()).map(gain).collect();

        let mut redundant = Vec::new();
        for row in (0..rows.len()).rev().filter(|&row| is_valid(truth, &rows[row])) {
            let others =
                || (0..rows.len()).filter(|other| *other != row && !redundant.contains(other));
            if held[row].iter().all(|cells| others().any(|other| held[other].contains(cells))) {
                redundant.insert(0, row);
            }
        }
        subtle += redundant.iter().filter(|&&row| gains[row] > 0).count();
        assert_eq!(
            Profile::new(model, rows, &Cancel::new()).unwrap(),
            Profile { gains, redundant }
        );
    });
    assert!(subtle > 20, "too few redundant rows were the first to cover something");
}

#[test]
fn each_pair_of_parameters_is_counted() {
    for_each_case(|model, _, rows| {
        let side = model.parameters().len().min(4);
        let found = pairs(model, rows, 4, &Cancel::new()).unwrap();
        assert_eq!(found.len(), side * (side - 1) / 2);

        let mut pairwise = model.clone();
        pairwise.clear_groups();
        pairwise.set_strength(side.min(2)).unwrap();
        let truth = Truth::new(&pairwise);
        for pair in found {
            let count = |interactions: &BTreeSet<Interaction>| {
                interactions
                    .iter()
                    .filter(|cells| (cells[0].0, cells[1].0) == pair.parameters)
                    .count() as u64
            };
            let covered_by_first = |first: usize| count(&truth.covered(&rows[..first]));
            let covered = covered_by_first(rows.len());
            assert_eq!(
                (pair.coverage.required, pair.coverage.covered),
                (count(&truth.required), covered)
            );
            assert_eq!(covered_by_first(pair.rows_needed), covered);
            assert!(pair.rows_needed == 0 || covered_by_first(pair.rows_needed - 1) < covered);
        }
    });
}

#[test]
fn huge_domains_need_no_table_of_their_product() {
    let mut model = Model::from_levels("60000^3").unwrap();
    model.set_strength(3).unwrap();
    let rows = [[59_999, 7, 0], [59_999, 7, 1], [59_999, 7, 0]].map(|row| row.map(Some).to_vec());
    let profile = Profile::new(&model, &rows, &Cancel::new()).unwrap();
    assert_eq!(profile, Profile { gains: vec![1, 1, 0], redundant: vec![2] });
}
