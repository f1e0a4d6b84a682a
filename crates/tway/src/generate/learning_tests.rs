use std::sync::{Arc, Mutex};

use tway_model::{Error, Group, Model};
use tway_runtime::{Cancel, Rng};
use tway_testing::{Shape, Truth, is_valid, random_model, random_row};

use crate::{Algorithm, Generator};

const ALGORITHMS: [Algorithm; 2] = [Algorithm::Atlbo, Algorithm::Tlbo];

fn atlbo() -> Generator {
    Generator::new().algorithm(Algorithm::Atlbo).threads(1)
}

fn levels(levels: &str, strength: usize) -> Model {
    let mut model = Model::from_levels(levels).unwrap();
    model.set_strength(strength).unwrap();
    model
}

#[test]
fn suites_match_brute_force_and_keep_the_given_cells() {
    let rng = &mut Rng::new(5);
    for case in 0..400 {
        let model = random_model(Shape::SMALL, rng);
        let truth = Truth::new(&model);
        if truth.valid.is_empty() {
            continue;
        }
        let given = (0..rng.below(5)).map(|_| random_row(&model, 3, rng));
        let given: Vec<_> = given.filter(|row| truth.completions(row).next().is_some()).collect();
        let generator = atlbo().algorithm(ALGORITHMS[case % 2]).extend(given.clone());
        let generator = generator.population(2 + rng.below(6)).iterations(rng.below(6));
        let suite = generator.generate(&model).unwrap().suite;

        assert!(suite.tests().all(|test| is_valid(&model, &test.indices().collect::<Vec<_>>())));
        let rows = suite.rows();
        assert_eq!(truth.covered(&rows), truth.required, "{model:?}");
        for (given, row) in given.iter().flatten().zip(rows.iter().flatten()) {
            assert!(given.is_none() || given == row, "{model:?}");
        }
    }
}

#[test]
fn the_gaming_model_needs_at_most_the_ten_tests_of_the_paper() {
    let mut model = levels("2^3 3^2", 2);
    model.add_group(Group::new(3, 0..3)).unwrap();
    for seed in 0..10 {
        let generator = atlbo().algorithm(ALGORITHMS[seed % 2]).seed(seed as u64);
        assert!(generator.generate(&model).unwrap().suite.len() <= 10, "{seed}");
    }
}

#[test]
fn both_algorithms_spend_the_same_evaluations_on_each_test() {
    for algorithm in ALGORITHMS {
        let outcome = atlbo().algorithm(algorithm).generate(&levels("3^6", 2)).unwrap();
        let (tests, steps) = (outcome.suite.len() as u64, outcome.statistics);
        assert_eq!(steps.evaluations, tests * 4040);
        assert_eq!(steps.explore_steps + steps.exploit_steps, tests * 4000);
        assert_eq!(steps.explore_steps == steps.exploit_steps, algorithm == Algorithm::Tlbo);
    }
}

#[test]
fn exploration_rises_with_parameters_and_with_strength() {
    let explored = |text, strength| {
        let steps = atlbo().generate(&levels(text, strength)).unwrap().statistics;
        steps.explore_steps as f64 / steps.evaluations as f64
    };
    let shares = [explored("3^4", 2), explored("3^10", 2), explored("3^10", 4)];
    assert!(shares.is_sorted(), "{shares:?}");
}

#[test]
fn the_seed_alone_decides_the_suite() {
    let mut model = levels("4^3 3^5", 2);
    model.forbid([("P1", "0"), ("P4", "1")]).unwrap();
    let suite = |seed, threads| atlbo().seed(seed).threads(threads).generate(&model).unwrap().suite;
    assert_eq!(suite(1, 1), suite(1, 3));
    assert_ne!(suite(1, 1), suite(2, 1));
}

#[test]
fn there_is_no_cap_at_64_parameters_or_256_values() {
    let generator = atlbo().population(4).iterations(2);
    for (text, interactions) in [("2^70", 2415 * 4), ("300 2^2", 1204)] {
        let coverage = generator.generate(&levels(text, 2)).unwrap().statistics.coverage;
        assert_eq!(coverage.covered, interactions);
    }
}

#[test]
fn the_tie_break_leads_to_an_orthogonal_array() {
    for seed in 0..5 {
        assert_eq!(atlbo().seed(seed).generate(&levels("3^4", 2)).unwrap().suite.len(), 9);
    }
}

#[test]
fn absurd_work_and_memory_are_refused_with_advice() {
    let jobs = [
        (atlbo(), levels("10^20", 6)),
        (atlbo().population(2).iterations(0), levels("2^1000", 3)),
        (atlbo().iterations(usize::MAX), levels("2^3", 2)),
    ];
    for (generator, model) in jobs {
        let error = generator.generate(&model).unwrap_err();
        assert!(
            matches!(error, Error::TooLarge { advice: "use the default algorithm", .. }),
            "{error}"
        );
    }
    let lonely = atlbo().population(1).generate(&levels("2^3", 2));
    assert!(matches!(lonely, Err(Error::InvalidInput(_))));
}

#[test]
fn progress_rises_until_a_cancellation_ends_the_run() {
    let (cancel, seen) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let (flag, log) = (cancel.clone(), Arc::clone(&seen));
    let generator = atlbo().cancel(cancel).on_progress(move |progress| {
        log.lock().unwrap().push(progress.done);
        if progress.done > 0.5 {
            flag.cancel();
        }
    });
    assert_eq!(generator.generate(&levels("4^8", 2)).unwrap_err(), Error::Cancelled);
    let seen = seen.lock().unwrap();
    assert!(seen.len() > 8 && seen.is_sorted() && seen[seen.len() - 2] <= 0.5, "{seen:?}");
}
