//! The reported lower bound against an exhaustive search for a smaller suite.

use tway_runtime::Rng;
use tway_testing::{Shape, Truth, can_cover, random_model};

use super::tests::given_rows;
use crate::{Effort, Generator, Group, Model, Parameter, Submodels, Value, verify};

/// The required interactions that a valid test holds, as bits.
fn held(truth: &Truth, test: &[usize]) -> u128 {
    let covered = truth.covered(&[test.iter().copied().map(Some).collect()]);
    truth.required.iter().fold(0, |bits, wanted| bits << 1 | u128::from(covered.contains(wanted)))
}

fn negatives(model: &Model, test: impl Iterator<Item = usize>) -> usize {
    model
        .parameters()
        .iter()
        .zip(test)
        .filter(|(p, value)| p.values()[*value].is_negative())
        .count()
}

/// A small model, with negative values if they are `wanted`.
fn small_model(wants_negatives: bool, rng: &mut Rng) -> Model {
    let shape =
        Shape { parameters: 4, values: 3, strength: 3, negatives: wants_negatives, ..Shape::SMALL };
    loop {
        let model = random_model(shape, rng);
        let valid = Truth::new(&model).valid;
        let has_negatives = valid.iter().any(|row| negatives(&model, row.iter().copied()) > 0);
        if (2..=12).contains(&valid.len()) && has_negatives == wants_negatives {
            return model;
        }
    }
}

#[test]
fn no_suite_that_passes_the_verifier_is_smaller_than_the_bound() {
    let (mut rng, mut tight) = (Rng::new(2), [0; 16]);
    for case in 0..960 {
        let [extends, has_negatives, is_bundled, is_limited] =
            [0, 1, 2, 3].map(|bit| case >> bit & 1 == 1);
        let model = small_model(has_negatives, &mut rng);
        let meaning = if is_bundled { Submodels::Bundled } else { Submodels::Mixed };
        let promised = meaning.promise(&model).unwrap();
        let truth = Truth::new(&promised);
        let mut given = given_rows(&model, &truth, 3 * usize::from(extends), &mut rng);
        // Rows that repeat are what raises a bound above that of the model alone.
        given.extend(given.first().filter(|_| rng.one_in(2)).cloned());

        let mut generator = Generator::new()
            .effort(if case % 32 < 16 { Effort::Fast } else { Effort::Normal })
            .threads(1)
            .submodels(meaning)
            .extend(given.clone());
        let most = if is_limited { given.len() + 1 + rng.below(5) } else { usize::MAX };
        if is_limited {
            generator = generator.max_tests(most);
        }
        let outcome = generator.generate(&model).unwrap();
        let (size, statistics) = (outcome.suite.len(), &outcome.statistics);
        let more = statistics.lower_bound - given.len();
        let valid: Vec<u128> = truth.valid.iter().map(|test| held(&truth, test)).collect();
        let completions = |row| truth.completions(row).map(|test| held(&truth, test)).collect();
        let given_tests: Vec<Vec<u128>> = given.iter().map(completions).collect();
        let all = valid.iter().fold(0, |all, test| all | test);
        assert_eq!(all.count_ones() as usize, truth.required.len());
        assert!(more == 0 || !can_cover(&given_tests, &valid, more - 1, all), "case {case}");

        let covered = truth.covered(&outcome.suite.rows());
        assert_eq!(statistics.coverage.missing() == 0, covered == truth.required, "case {case}");
        assert!(size <= most && (is_limited || covered == truth.required), "case {case}");
        for (row, test) in given.iter().zip(outcome.suite.tests()).filter(|_| !is_bundled) {
            let fewest = truth.completions(row).map(|row| negatives(&model, row.iter().copied()));
            assert_eq!(fewest.min(), Some(negatives(&model, test.indices())), "case {case}");
        }
        tight[case % 16] +=
            usize::from(covered == truth.required && statistics.lower_bound == size);
    }
    assert!(tight.iter().all(|&cases| cases >= 12), "{tight:?}");
}

fn size_and_bound(generator: Generator, model: &Model) -> (usize, usize) {
    let outcome = generator.generate(model).unwrap();
    (outcome.suite.len(), outcome.statistics.lower_bound)
}

fn with_two_negatives() -> Model {
    let port = [Value::new("80"), Value::new("~0").negative(), Value::new("~-1").negative()];
    Model::new([Parameter::with_values("Port", port), Parameter::new("Mode", ["on", "off"])])
        .unwrap()
}

#[test]
fn rows_that_must_be_negative_spread_over_the_negative_values() {
    let mut model = with_two_negatives();
    model.forbid([("Port", "80"), ("Mode", "off")]).unwrap();
    let generator = Generator::new().extend(vec![vec![None, Some(1)]; 2]);
    assert_eq!(size_and_bound(generator, &model), (5, 5));
}

#[test]
fn the_bound_allows_for_an_open_cell_that_could_be_negative() {
    // tway keeps all three rows ordinary, but six tests suffice if two take the negative values.
    let generator = Generator::new().extend(vec![vec![None, Some(1)]; 3]);
    assert_eq!(size_and_bound(generator, &with_two_negatives()), (8, 6));
}

#[test]
fn the_bound_of_a_bundled_suite_holds_for_a_suite_that_is_not_bundled() {
    let mut model = Model::from_levels("2^3 6").unwrap();
    model.add_group(Group::new(2, 0..3)).unwrap();
    let row = |bits: usize| [bits >> 2, bits >> 1 & 1, bits & 1, 0].map(Some).to_vec();
    let generator = Generator::new().extend((0..7).map(row));
    let mixed = generator.generate(&model).unwrap().suite;
    let promised = Submodels::Bundled.promise(&model).unwrap();
    assert!(verify(&promised, &mixed.rows()).unwrap().is_ok());
    // Four configurations meet six values, beside the three given rows that are none of them.
    let bundled = size_and_bound(generator.submodels(Submodels::Bundled), &model);
    assert_eq!((bundled, mixed.len()), ((4 * 6 + 3, 17), 17));
}

#[test]
fn an_open_cell_stays_ordinary_if_any_choice_of_the_others_allows_it() {
    for forcing in ["a", "b"] {
        let values = || [Value::new("a"), Value::new("b"), Value::new("~c").negative()];
        let parameters = ["P", "Q"].map(|name| Parameter::with_values(name, values()));
        let mut model = Model::new(parameters).unwrap();
        for ordinary in ["a", "b"] {
            model.forbid([("P", forcing), ("Q", ordinary)]).unwrap();
        }
        let mut oracle = crate::Oracle::new(&model, crate::Cancel::new()).unwrap();
        let test = oracle.complete(&[], &[]).unwrap().unwrap();
        assert_eq!(negatives(&model, test.into_iter()), 0);
    }
}
