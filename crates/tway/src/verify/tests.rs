use std::collections::BTreeSet;

use super::*;
use crate::problem::Subsets;
use crate::rng::Rng;
use crate::testing::{Shape, Truth, random_model, random_row};
use crate::{Effort, Generator, Parameter};

#[test]
fn counts_and_examples_match_brute_force() {
    let mut rng = Rng::new(1);
    for case in 0..600 {
        let model = random_model(Shape::SMALL, &mut rng);
        let truth = Truth::new(&model);
        let open = [4, usize::MAX][case % 2];
        let rows: Vec<Row> =
            (0..rng.below(30)).map(|_| random_row(&model, open, &mut rng)).collect();
        let found = match Verifier::new().examples(usize::MAX).verify(&model, &rows) {
            Err(Error::Contradiction { .. }) if truth.valid.is_empty() => continue,
            other => other.unwrap(),
        };
        let invalid = (0..rows.len()).filter(|&row| truth.completions(&rows[row]).next().is_none());
        assert!(found.invalid_rows.iter().map(|invalid| invalid.row).eq(invalid), "case {case}");
        let covered = truth.covered(&rows);
        let expected = Coverage {
            required: truth.required.len() as u64,
            covered: covered.len() as u64,
            impossible: (truth.interactions() - truth.required.len()) as u64,
        };
        assert_eq!(found.coverage, expected, "case {case}");
        assert!(found.missing.iter().eq(truth.required.difference(&covered)), "case {case}");
        assert!(found.impossible.iter().all(|interaction| !truth.required.contains(interaction)));
    }
}

/// Wide and large enough that the sweep needs several blocks, and columns straddle them.
#[test]
fn wide_models_match_a_plain_recount() {
    let mut rng = Rng::new(2);
    for (levels, strength) in
        [("700 300 2^9", 2), ("3^400", 2), ("40^14 3^5", 3), ("600^2", 1), ("2^40", 3)]
    {
        let mut model = Model::from_levels(levels).unwrap();
        model.set_strength(strength).unwrap();
        let rows: Vec<Row> = (0..12).map(|_| random_row(&model, 9, &mut rng)).collect();
        let (mut sets, mut covered) = (Subsets::new(model.parameters().len(), strength), 0);
        while let Some((set, _)) = sets.advance() {
            let held = rows
                .iter()
                .filter_map(|row| set.iter().map(|&p| row[p]).collect::<Option<Vec<_>>>());
            covered += held.collect::<BTreeSet<_>>().len() as u64;
        }
        let coverage = verify(&model, &rows).unwrap().coverage;
        assert_eq!((coverage.covered, coverage.impossible), (covered, 0), "{levels}");
    }
}

fn shop() -> Model {
    let mut model = Model::new([
        Parameter::new("Pay", ["card", "cash", "invoice"]),
        Parameter::new("Ship", ["post", "pickup"]),
        Parameter::new("Gift", ["no", "yes"]),
    ])
    .unwrap();
    model.forbid([("Pay", "cash"), ("Ship", "post")]).unwrap();
    model.forbid([("Ship", "pickup"), ("Gift", "yes")]).unwrap();
    model
}

#[test]
fn an_implied_conflict_is_excused() {
    let found = verify(&shop(), &[]).unwrap();
    assert_eq!(found.impossible, [[(0, 1), (1, 0)], [(0, 1), (2, 1)], [(1, 1), (2, 1)]]);
    assert_eq!(found.coverage, Coverage { required: 13, covered: 0, impossible: 3 });
}

#[test]
fn a_dropped_row_is_caught() {
    let mut rows = Generator::new().effort(Effort::Fast).generate(&shop()).unwrap().suite.rows();
    assert!(verify(&shop(), &rows).unwrap().is_ok());
    rows.retain(|row| row[0] != Some(1));
    assert_eq!(verify(&shop(), &rows).unwrap().missing, [[(0, 1), (1, 1)], [(0, 1), (2, 0)]]);
}

#[test]
fn an_invalid_row_is_caught_and_covers_nothing() {
    let found =
        verify(&shop(), &[vec![Some(1), Some(0), Some(0)], vec![Some(1), None, Some(1)]]).unwrap();
    let faults: Vec<Fault> = found.invalid_rows.into_iter().map(|invalid| invalid.fault).collect();
    assert_eq!(faults, [Fault::Rules(vec![0]), Fault::Rules(vec![0, 1])]);
    assert_eq!(found.coverage.covered, 0);
}

#[test]
fn one_group_can_be_measured_alone() {
    let found = Verifier::new().only(Group::new(2, [1, 2])).verify(&shop(), &[]).unwrap();
    assert_eq!(found.coverage, Coverage { required: 3, covered: 0, impossible: 1 });
}
