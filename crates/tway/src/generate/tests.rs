use std::time::Duration;

use tway_runtime::Rng;
use tway_testing::{Shape, Truth, random_model, random_row};

use super::*;
use crate::{Comparison, Effort, Expr, Group, Number, Parameter, Row, Rule, Shortcut, Term, Value};

fn levels(levels: &str, strength: usize) -> Model {
    let mut model = Model::from_levels(levels).unwrap();
    model.set_strength(strength).unwrap();
    model
}

/// Up to `count` random rows with open cells that have a valid completion.
pub(super) fn given_rows(model: &Model, truth: &Truth, count: usize, rng: &mut Rng) -> Vec<Row> {
    let rows = (0..count).map(|_| random_row(model, 3, rng));
    rows.filter(|row| truth.completions(row).next().is_some()).collect()
}

#[test]
fn suites_match_brute_force() {
    let mut rng = Rng::new(1);
    for case in 0..500 {
        let model = random_model(Shape::SMALL, &mut rng);
        let truth = Truth::new(&model);
        let given = given_rows(&model, &truth, case % 4, &mut rng);
        let generator = Generator::new().seed(case as u64).extend(given.clone());
        let generator = if case % 3 == 0 {
            generator.time(Duration::from_millis(10))
        } else {
            generator.effort(Effort::Fast)
        };
        let outcome = match generator.generate(&model) {
            Err(Error::Contradiction { .. }) if truth.valid.is_empty() => continue,
            other => other.unwrap_or_else(|error| panic!("case {case}: {error}")),
        };
        let rows = outcome.suite.rows();
        assert!(rows.iter().all(|row| truth.completions(row).count() == 1), "case {case}");
        assert_eq!(truth.covered(&rows), truth.required, "case {case}");
        for (given, test) in given.iter().zip(outcome.suite.tests()) {
            assert!(truth.completions(given).any(|row| test.indices().eq(row.iter().copied())));
        }
        let grouped = model.groups().iter().flat_map(|group| group.parameters());
        let counted = Vec::from_iter(grouped.chain(model.covered()).copied());
        let is_dead = |&(p, value): &(usize, usize)| {
            counted.contains(&p) && truth.valid.iter().all(|row| row[p] != value)
        };
        let values = model
            .sizes()
            .into_iter()
            .enumerate()
            .flat_map(|(p, size)| (0..size).map(move |v| (p, v)));
        assert_eq!(outcome.dead_values, values.filter(is_dead).collect::<Vec<_>>());
    }
}

#[test]
fn known_optima_are_reached_and_proven() {
    for (model, strength, rows) in [
        ("2^100", 2, 10),
        ("3^4", 2, 9),
        ("7^8", 2, 49),
        ("4^6", 3, 64),
        ("12^4", 2, 144),
        ("6^2 5^3 4^3", 2, 36),
        ("300^2 2", 2, 90_000),
    ] {
        let outcome = Generator::new().generate(&levels(model, strength)).unwrap();
        assert_eq!((outcome.suite.len(), outcome.statistics.lower_bound), (rows, rows), "{model}");
    }
}

#[test]
fn the_suite_depends_on_the_seed_and_not_on_the_threads() {
    let mut model = levels("3^7 2^2", 2);
    model.add_group(Group::new(3, [0, 7, 8])).unwrap();
    model.forbid([("P1", "0"), ("P2", "0")]).unwrap();
    let suite = |seed, threads| {
        Generator::new().seed(seed).threads(threads).generate(&model).unwrap().suite
    };
    assert_eq!(suite(1, 1), suite(1, 5));
    assert_ne!(suite(1, 2), suite(2, 2));
}

#[test]
fn extending_a_complete_suite_adds_nothing() {
    let model = levels("4 3^5", 2);
    let first = Generator::new().effort(Effort::Fast).generate(&model).unwrap().suite;
    let again = Generator::new().extend(first.rows()).generate(&model).unwrap();
    assert_eq!((again.statistics.lower_bound, again.suite), (first.len(), first));
}

#[test]
fn a_budget_of_tests_is_used_fully() {
    // Nine rows of five three-valued columns can hold at most 90 pairs, and no orthogonal array
    // exists.
    let outcome = Generator::new().max_tests(9).generate(&levels("3^5", 2)).unwrap();
    assert_eq!(outcome.suite.len(), 9);
    assert!((82..90).contains(&outcome.statistics.coverage.covered), "{:?}", outcome.statistics);
    let rows = outcome.suite.rows();
    assert!(matches!(
        Generator::new().max_tests(8).extend(rows).generate(&levels("3^5", 2)),
        Err(Error::InvalidInput(_))
    ));
}

#[test]
fn free_cells_follow_the_weights() {
    let weighted = [Value::new("often").with_weight(4), Value::new("seldom")];
    let parameters = [
        Parameter::new("A", 0..10),
        Parameter::new("B", 0..10),
        Parameter::with_values("C", weighted),
        Parameter::new("D", 0..4),
    ];
    let suite = generate(&Model::new(parameters).unwrap()).unwrap();
    let uses = |name, value| suite.tests().filter(|test| &test[name] == value).count();
    assert!((75..=85).contains(&uses("C", "often")), "{}", uses("C", "often"));
    assert!(["0", "1", "2", "3"].iter().all(|value| (23..=27).contains(&uses("D", value))));
}

#[test]
fn cancelling_the_search_keeps_the_best_suite() {
    let cancel = Cancel::new();
    let generator = Generator::new().time(Duration::from_secs(3600)).cancel(cancel.clone());
    let stop_once_complete =
        move |progress: crate::Progress| progress.tests.into_iter().for_each(|_| cancel.cancel());
    let outcome = generator.on_progress(stop_once_complete).generate(&levels("5^12", 2)).unwrap();
    assert!(outcome.statistics.interrupted && outcome.statistics.coverage.missing() == 0);
}

#[test]
fn absurd_jobs_are_refused() {
    for (model, strength, what) in [
        ("10^1000", 6, "interactions"),
        ("5000^2", 2, "tests"),
        ("2^30", 30, "tests"),
        ("4000^2 2^80", 2, "cells in the suite"),
    ] {
        let error = Generator::new().generate(&levels(model, strength)).unwrap_err();
        assert!(matches!(error, Error::TooLarge { what: found, .. } if found == what), "{error}");
    }
}

#[test]
fn too_many_negative_values_are_refused() {
    let values = || [Value::new("a"), Value::new("b"), Value::new("~c").negative()];
    let model =
        Model::new((0..4000).map(|index| Parameter::with_values(format!("P{index}"), values())))
            .unwrap();
    assert!(matches!(
        generate(&model),
        Err(Error::TooLarge { what: "bytes for the negative values", .. })
    ));
}

/// Shapes on which a careless loop takes the square of the size.
#[test]
fn lopsided_models_get_optimal_suites() {
    let mut disjoint = levels("200^4", 1);
    [[0, 1], [2, 3]].into_iter().for_each(|pair| disjoint.add_group(Group::new(2, pair)).unwrap());
    let mut long_rule = levels("8000 2", 2);
    long_rule.forbid([("P1", "1"), ("P2", "0")]).unwrap();
    let mut mostly_free = levels("3000 200 200", 1);
    mostly_free.add_group(Group::new(2, [1, 2])).unwrap();
    let mut star = levels("2^101", 1);
    let rays = (1..=100).flat_map(|a| (1..a).map(move |b| Group::new(3, [0, a, b])));
    rays.for_each(|group| star.add_group(group).unwrap());
    let fast = |model: &Model| Generator::new().effort(Effort::Fast).generate(model).unwrap();
    assert_eq!(
        [&disjoint, &long_rule, &mostly_free].map(|model| fast(model).suite.len()),
        [40_000, 15_999, 40_000]
    );
    assert_eq!(fast(&star).statistics.coverage.covered, 2 * 101 + 8 * 4950);
}

/// Eight pigeons in seven holes unless `P1` is 0: each refutation takes the solver a while.
#[test]
fn a_stop_does_not_cost_a_finished_suite() {
    let mut model = levels("2 7^8", 1);
    for (a, b, hole) in
        (1..9).flat_map(|a| (1..a).flat_map(move |b| (0..7).map(move |hole| (a, b, hole))))
    {
        let clash = crate::Expr::All(vec![
            crate::Expr::is(0, 1),
            crate::Expr::is(a, hole),
            crate::Expr::is(b, hole),
        ]);
        model.add_rule(crate::Rule::new(!clash, "")).unwrap();
    }
    let cancel = Cancel::new();
    let generator = Generator::new().cancel(cancel.clone());
    let stop_before_verifying =
        move |progress: crate::Progress| progress.tests.into_iter().for_each(|_| cancel.cancel());
    let outcome = generator.on_progress(stop_before_verifying).generate(&model).unwrap();
    assert_eq!((outcome.suite.len(), outcome.dead_values), (7, vec![(0, 1)]));
}

#[test]
fn what_is_cut_short_is_reported() {
    let shortcuts = |generator: Generator, model: &Model| {
        Vec::from_iter(generator.generate(model).unwrap().statistics.shortcuts)
    };
    assert_eq!(shortcuts(Generator::new(), &levels("3^5", 2)), []);
    let no_time = Generator::new().time(Duration::ZERO);
    assert_eq!(shortcuts(no_time.clone(), &levels("3^5", 2)), [Shortcut::NoTimeToShrink]);
    assert_eq!(shortcuts(no_time, &levels("3^4", 2)), []);

    // Ten million pairs are more than a search can set up in the work that a few tests are worth.
    let mut wide = levels("2^2300", 2).parameters().to_vec();
    wide[0] = Parameter::with_values("heavy", [Value::new("a").with_weight(5), Value::new("b")]);
    let wide = Model::new(wide).unwrap();
    assert_eq!(shortcuts(Generator::new().effort(Effort::Fast), &wide), []);
    assert_eq!(
        shortcuts(Generator::new().max_tests(5), &wide),
        [Shortcut::NotMaximised, Shortcut::RoughlyOrdered, Shortcut::NotBalanced]
    );

    // Each test is given, but for the last few, and together they pass the shrinker's limit.
    let mut long = levels("3^5 1^3995", 1);
    long.add_group(Group::new(2, 0..5)).unwrap();
    let given = vec![vec![Some(0); 4000]; 4001];
    assert_eq!(shortcuts(Generator::new().extend(given), &long), [Shortcut::NotShrunk]);
}

/// Thirty pigeons in twenty-nine holes: no resolution proof is short.
#[test]
fn a_hard_question_obeys_the_time_limit() {
    let mut model = Model::from_levels("29^30").unwrap();
    let hole = |pigeon| Term::Parameter(pigeon, (0..29).map(Number::from).collect());
    for (a, b) in (0..30).flat_map(|a| (0..a).map(move |b| (a, b))) {
        model
            .add_rule(Rule::new(Expr::compare(hole(a), Comparison::NotEqual, hole(b)), ""))
            .unwrap();
    }
    let limited = Generator::new().time(Duration::from_millis(50));
    assert_eq!(limited.generate(&model).unwrap_err(), Error::TimedOut);
}

#[test]
fn an_endless_time_is_no_limit() {
    let model = levels("3^5", 2);
    let endless = Generator::new().time(Duration::MAX).generate(&model).unwrap();
    assert_eq!(endless.suite, generate(&model).unwrap());
}
