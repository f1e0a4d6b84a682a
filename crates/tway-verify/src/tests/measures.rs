use std::collections::{BTreeSet, HashMap};

use tway_model::{Interaction, Model};
use tway_runtime::Rng;
use tway_testing::{Truth, for_each_case, random_row};

use super::on;
use crate::{Profile, pairs, profile};

#[test]
fn gains_and_redundant_rows_match_their_definitions() {
    let mut subtle = 0;
    for_each_case(|model, truth, rows| {
        let held: Vec<_> = rows.chunks(1).map(|row| truth.covered(row)).collect();
        let mut seen = BTreeSet::new();
        let gain = |row: usize| held[row].iter().filter(|&cells| seen.insert(cells)).count() as u64;
        let gains: Vec<_> = (0..rows.len()).map(gain).collect();

        let mut redundant = Vec::new();
        for row in (0..rows.len()).rev().filter(|&row| truth.is_valid(&rows[row])) {
            let others =
                || (0..rows.len()).filter(|other| *other != row && !redundant.contains(other));
            if held[row].iter().all(|cells| others().any(|other| held[other].contains(cells))) {
                redundant.insert(0, row);
            }
        }
        subtle += redundant.iter().filter(|&&row| gains[row] > 0).count();
        assert_eq!(on(model, rows, profile).unwrap(), Profile { gains, redundant });
    });
    assert!(subtle > 20, "too few redundant rows were the first to cover something");
}

#[test]
fn each_pair_of_parameters_is_counted() {
    for_each_case(|model, _, rows| {
        let (side, mut pairwise) = (model.parameters().len(), model.clone());
        pairwise.clear_groups();
        if pairwise.set_strength(2).is_err() {
            return;
        }
        let found = on(&pairwise, rows, pairs).unwrap();
        assert_eq!(found.len(), side * (side - 1) / 2);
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
fn a_set_costs_its_rows_and_not_its_combinations() {
    let model = Model::from_levels("400^400").unwrap();
    let rows = [399, 7, 399].map(|value| vec![Some(value); 400]);
    let profile = on(&model, &rows, profile).unwrap();
    assert_eq!(profile, Profile { gains: vec![79_800, 79_800, 0], redundant: vec![2] });
}

/// Each row is a mixture of three, so many are redundant, and most lack a given block's values.
#[test]
fn rows_are_measured_across_blocks() {
    let (model, mut rng) = (Model::from_levels("900 800 700 2^3").unwrap(), Rng::new(5));
    let sources = [(); 3].map(|()| random_row(&model, 9, &mut rng));
    let mixture = |_| Vec::from_iter((0..6).map(|column| sources[rng.below(3)][column]));
    let rows = Vec::from_iter((0..40).map(mixture));
    let (mut holders, mut gains) = (HashMap::<_, Vec<usize>>::new(), vec![0; rows.len()]);
    for (row, cells) in rows.iter().map(tway_model::cells_of).enumerate() {
        for pair in (0..cells.len()).flat_map(|b| (0..b).map(move |a| [a, b])) {
            holders.entry(pair.map(|at| cells[at])).or_default().push(row);
        }
    }
    holders.values().for_each(|rows| gains[rows[0]] += 1);
    let mut redundant = Vec::new();
    for row in (0..rows.len()).rev() {
        if holders.values().all(|rows| rows != &[row]) {
            holders.values_mut().for_each(|rows| rows.retain(|&other| other != row));
            redundant.insert(0, row);
        }
    }
    assert!(redundant.iter().any(|&row| gains[row] > 0));
    assert_eq!(on(&model, &rows, profile).unwrap(), Profile { gains, redundant });
}
