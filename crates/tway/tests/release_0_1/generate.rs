//! The generator's options and figures.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tway::{
    Algorithm, Cancel, Coverage, Effort, Error, Generator, Group, Model, Outcome, Progress,
    Statistics, Submodels, Suite,
};

use crate::support::{fast, levels, phones, raised, row};

#[track_caller]
fn complete(generator: Generator, model: &Model) -> Outcome {
    let outcome = generator.generate(model).unwrap();
    assert!(tway::verify(model, &outcome.suite.rows()).unwrap().is_ok());
    outcome
}

#[test]
fn the_defaults_are_the_documented_ones() -> Result<(), Error> {
    let defaults = (Algorithm::default(), Effort::default(), Submodels::default());
    assert_eq!(defaults, (Algorithm::Auto, Effort::Normal, Submodels::Mixed));

    let model = phones();
    let suite: Suite = tway::generate(&model)?;
    let spelt_out =
        Generator::new().algorithm(defaults.0).effort(defaults.1).submodels(defaults.2).seed(0);
    assert_eq!(complete(spelt_out.threads(0), &model).suite, suite);
    assert_eq!(complete(Generator::default(), &model).suite, suite);
    Ok(())
}

#[test]
fn every_effort_and_a_time_limit_reach_an_easy_optimum() -> Result<(), Error> {
    let model = levels("3^4");
    assert_eq!(tway::lower_bound(&model, Cancel::new())?, 9usize);
    for effort in [Effort::Fast, Effort::Normal, Effort::High] {
        assert_eq!(complete(Generator::new().effort(effort), &model).suite.len(), 9);
    }
    assert_eq!(complete(Generator::new().time(Duration::from_secs(60)), &model).suite.len(), 9);
    Ok(())
}

#[test]
fn the_seed_changes_the_suite_and_the_threads_do_not() {
    let model = levels("4 3^3 2^4");
    let rows =
        |seed: u64, threads| complete(fast().seed(seed).threads(threads), &model).suite.rows();
    assert_eq!(rows(7, 1), rows(7, 2));
    assert!((0..7).any(|seed| rows(seed, 1) != rows(7, 1)));
}

#[test]
fn an_outcome_has_the_figures_and_the_dead_values() -> Result<(), Error> {
    let mut model = levels("3 2");
    model.forbid([("P1", "2")])?;
    let Outcome { suite, statistics, dead_values, .. } = complete(fast(), &model);
    assert_eq!((suite.len(), dead_values), (4, vec![(0usize, 2usize)]));

    let Statistics { lower_bound, coverage, elapsed, interrupted, .. } = statistics;
    let Coverage { required, covered, impossible, .. } = coverage;
    assert_eq!((lower_bound, required, covered, impossible), (4usize, 4u64, 4u64, 2u64));
    assert!(elapsed > Duration::ZERO && !interrupted);
    assert_eq!(Statistics::default().lower_bound, 0);
    Ok(())
}

#[test]
fn the_learning_algorithms_count_their_steps() {
    let model = levels("3^4");
    for algorithm in [Algorithm::Atlbo, Algorithm::Tlbo] {
        let figures = |learners: usize, iterations: usize| {
            let generator = fast().algorithm(algorithm).population(learners).iterations(iterations);
            complete(generator, &model).statistics
        };
        let Statistics { evaluations, explore_steps, exploit_steps, .. } = figures(4, 3);
        let steps: u64 = explore_steps + exploit_steps;
        assert!(0 < steps && steps < evaluations);
        assert!(evaluations < figures(40, 3).evaluations);
        assert!(evaluations < figures(4, 30).evaluations);
        assert!(fast().algorithm(algorithm).population(1).generate(&model).is_err());
    }
}

#[test]
fn a_cap_on_the_tests_leaves_interactions_missing() -> Result<(), Error> {
    let outcome = fast().max_tests(2).generate(&levels("3^2"))?;
    assert_eq!((outcome.suite.len(), outcome.statistics.coverage.missing()), (2, 7));
    Ok(())
}

#[test]
fn given_rows_come_first_and_are_completed() {
    let model = phones();
    let given = [row([0, 1, 1]), vec![Some(1), None, Some(0)]];
    let rows = complete(fast().extend(given), &model).suite.rows();
    assert_eq!(rows[..2], [row([0, 1, 1]), row([1, 1, 0])]);
    let invalid = fast().extend([row([1, 0, 0])]).generate(&model);
    assert!(matches!(invalid, Err(Error::InvalidInput(_))));
}

#[test]
fn a_bundled_group_meets_the_others_as_one_parameter() -> Result<(), Error> {
    let mut model = levels("2^4");
    model.add_group(Group::new(3, 0..3))?;
    let distinct = |submodels| {
        HashSet::<_>::from_iter(complete(fast().submodels(submodels), &model).suite.rows()).len()
    };
    assert_eq!(distinct(Submodels::Bundled), 8 * 2);
    assert!(distinct(Submodels::Mixed) < 8 * 2);
    Ok(())
}

#[test]
fn only_a_weak_bundle_promises_less_than_its_model() -> Result<(), Error> {
    let mut model = levels("2^4");
    model.add_group(Group::new(1, 0..3))?;
    assert_eq!(Submodels::Mixed.promise(&model)?, model);

    let promised: Model = Submodels::Bundled.promise(&model)?;
    let rows = fast().submodels(Submodels::Bundled).generate(&model)?.suite.rows();
    let verification = tway::verify(&promised, &rows)?;
    assert!(verification.is_ok());
    assert!(verification.coverage.required < tway::verify(&model, &rows)?.coverage.required);
    Ok(())
}

#[test]
fn a_raised_flag_stops_the_work() {
    let cancel = Cancel::default();
    let shared = cancel.clone();
    assert!(!shared.is_cancelled());
    cancel.cancel();
    assert!(shared.is_cancelled());
    assert_eq!(fast().cancel(raised()).generate(&phones()).err(), Some(Error::Cancelled));
}

#[test]
fn progress_is_reported() {
    let reports = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let sink = Arc::clone(&reports);
    let generator = fast().on_progress(move |progress| sink.lock().unwrap().push(progress));
    let size = complete(generator, &levels("4 3^3 2^4")).suite.len();

    let reports = reports.lock().unwrap();
    assert!(!reports.is_empty());
    for &Progress { stage, done, tests, .. } in reports.iter() {
        let (stage, done, tests): (&'static str, f64, Option<usize>) = (stage, done, tests);
        assert!(!stage.is_empty() && (0.0..=1.0).contains(&done));
        assert!(tests.is_none_or(|best_so_far| best_so_far >= size));
    }
}
