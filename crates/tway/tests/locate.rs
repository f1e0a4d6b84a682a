//! Fault localisation, held against planted causes and, on small models, against every valid test.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use tway::{Diagnosis, Effort, Expr, Generator, Group, Locator, Model, Parameter, Rule, Value};

type Cells = Vec<(usize, usize)>;

fn holds(test: &[usize], cells: &[(usize, usize)]) -> bool {
    cells.iter().all(|&(parameter, value)| test[parameter] == value)
}

fn add_rule(model: &mut Model, expr: Expr) {
    model.add_rule(Rule::new(expr, "a rule")).unwrap();
}

/// Runs the suite and then what the locator asks for. Returns the number of extra runs too.
fn search(
    model: &Model,
    batch: usize,
    mut fails: impl FnMut(&[usize]) -> bool,
) -> (Diagnosis, usize) {
    let suite = Generator::new().effort(Effort::Fast).generate(model).unwrap().suite;
    let mut tests: Vec<Vec<usize>> = suite.tests().map(|test| test.indices().collect()).collect();
    let (mut locator, mut extra_runs) = (Locator::new(model), 0);
    loop {
        for test in &tests {
            locator.record(test, !fails(test)).expect("the test is valid");
        }
        let diagnosis = locator.diagnose(batch).unwrap();
        if diagnosis.next_tests.is_empty() {
            assert_eq!(diagnosis.suspects, []);
            return (diagnosis, extra_runs);
        }
        assert!(diagnosis.next_tests.len() <= batch);
        extra_runs += diagnosis.next_tests.len();
        assert!(extra_runs < 1000, "the search does not end");
        tests = diagnosis.next_tests;
    }
}

fn plant(model: &Model, planted: &[Cells]) -> (Diagnosis, usize) {
    search(model, 1, |test| planted.iter().any(|cause| holds(test, cause)))
}

fn named(diagnosis: &Diagnosis) -> Vec<Cells> {
    let mut causes: Vec<_> = diagnosis.causes.iter().map(|cause| cause.cells.clone()).collect();
    causes.sort();
    causes
}

#[test]
fn nothing_is_asked_when_nothing_fails() {
    assert_eq!(plant(&Model::from_levels("3^4").unwrap(), &[]), (Diagnosis::default(), 0));
}

#[test]
fn a_cause_outside_the_cover_is_found() {
    let mut model = Model::from_levels("3^5").unwrap();
    model.set_cover(0..3).unwrap();
    let suite = Generator::new().effort(Effort::Fast).generate(&model).unwrap().suite;
    let first: Vec<usize> = suite.tests().next().unwrap().indices().collect();
    let planted = [vec![(0, first[0]), (4, first[4])]];
    assert_eq!(named(&plant(&model, &planted).0), planted);
}

#[test]
fn several_causes_are_found_among_two_hundred_parameters() {
    let planted = [vec![(3, 1), (150, 0)], vec![(77, 0)], vec![(190, 3), (199, 2)]];
    let (diagnosis, extra_runs) = plant(&Model::from_levels("2^180 4^20").unwrap(), &planted);
    assert_eq!(named(&diagnosis), planted);
    assert!(extra_runs < 120, "{extra_runs} extra runs");
}

#[test]
fn a_cause_that_hides_behind_another_is_found() {
    let model = Model::from_levels("4^5").unwrap();
    let suite = Generator::new().effort(Effort::Fast).generate(&model).unwrap().suite;
    let tests: Vec<Vec<usize>> = suite.tests().map(|test| test.indices().collect()).collect();
    let pair = |test: &[usize]| vec![(1, test[1]), (2, test[2])];
    let is_only = |test: &&Vec<usize>| tests.iter().filter(|t| holds(t, &pair(test))).count() == 1;
    let test = tests.iter().find(is_only).unwrap();
    let planted = [vec![(0, test[0])], pair(test)];
    assert_eq!(named(&plant(&model, &planted).0), planted);
}

#[test]
fn causes_larger_than_the_strength_are_found_once_they_fail_a_test() {
    let model = Model::from_levels("2^200").unwrap();
    let suite = Generator::new().effort(Effort::Fast).generate(&model).unwrap().suite;
    let part = |row: usize, parameters: &[usize]| -> Cells {
        let test: Vec<usize> = suite.tests().nth(row).unwrap().indices().collect();
        parameters.iter().map(|&parameter| (parameter, test[parameter])).collect()
    };
    let planted = [part(2, &[5, 60, 61, 130, 198]), part(7, &[20, 90, 170]), part(4, &[40, 41])];
    let (diagnosis, extra_runs) = plant(&model, &planted);
    assert_eq!(named(&diagnosis), planted);
    assert!(extra_runs < 200, "{extra_runs} extra runs");
}

#[test]
fn a_stronger_group_is_swept_at_its_own_strength() {
    let mut model = Model::from_levels("3^7").unwrap();
    model.add_group(Group::new(3, 1..4)).unwrap();
    for value in 0..3 {
        let planted = [vec![(0, value)], vec![(1, 0), (2, 1), (3, 2)]];
        assert_eq!(named(&plant(&model, &planted).0), planted);
    }
}

#[test]
fn when_every_test_fails_the_cause_is_empty() {
    let (diagnosis, _) = plant(&Model::from_levels("3^6").unwrap(), &[vec![]]);
    assert_eq!(named(&diagnosis), [[]]);
}

#[test]
fn a_suite_that_only_happens_to_fail_throughout_does_not_mislead() {
    let model = Model::from_levels("2^3").unwrap();
    let mut locator = Locator::new(&model);
    let fails = |test: &[usize]| test.contains(&0);
    let mut tests = vec![vec![0, 0, 0], vec![0, 1, 1], vec![1, 0, 1], vec![1, 1, 0]];
    while !tests.is_empty() {
        tests.iter().for_each(|test| locator.record(test, !fails(test)).unwrap());
        tests = locator.diagnose(1).unwrap().next_tests;
    }
    assert_eq!(named(&locator.diagnose(1).unwrap()), [[(0, 0)], [(1, 0)], [(2, 0)]]);
}

#[test]
fn causes_that_the_rules_tie_together_are_reported_as_inseparable() {
    let mut model = Model::from_levels("3^5").unwrap();
    add_rule(&mut model, Expr::Iff(Expr::is(0, 1).into(), Expr::is(1, 2).into()));
    add_rule(&mut model, Expr::is(3, 0).implies(Expr::is(4, 1)));
    let (diagnosis, _) = plant(&model, &[vec![(1, 2), (3, 0)]]);
    let [cause] = &diagnosis.causes[..] else { panic!("{diagnosis:?}") };
    assert_eq!(cause.cells, [(0, 1), (3, 0)]);
    assert_eq!(cause.inseparable, [[(1, 2), (3, 0)]]);
    assert_eq!(cause.forced, [(4, 1)]);
}

#[test]
fn a_rejected_negative_value_does_not_clear_the_values_beside_it() {
    let values =
        || [Value::new("a"), Value::new("b"), Value::new("c"), Value::new("~d").negative()];
    let model = Model::new(["P", "Q", "R", "S"].map(|name| Parameter::with_values(name, values())));
    let fails = |test: &[usize]| match test.contains(&3) {
        true => holds(test, &[(2, 3), (3, 1)]),
        false => holds(test, &[(0, 0), (1, 2)]),
    };
    let (diagnosis, _) = search(&model.unwrap(), 1, fails);
    assert_eq!(named(&diagnosis), [[(0, 0), (1, 2)], [(2, 3), (3, 1)]]);
}

#[test]
fn random_failures_are_called_flaky_and_a_real_cause_is_still_found() {
    let model = Model::from_levels("3^10").unwrap();
    let mut flaky = 0;
    for seed in 0..30 {
        let mut random = SplitMix64::seed_from_u64(seed);
        let fails = |test: &[usize]| holds(test, &[(2, 1), (7, 0)]) || random.next_u64() % 10 == 0;
        let (diagnosis, _) = search(&model, 1, fails);
        assert_eq!(named(&diagnosis), [[(2, 1), (7, 0)]], "seed {seed}");
        flaky += diagnosis.flaky.len();
    }
    assert!(flaky > 30, "only {flaky} flaky tests");
}

#[test]
fn a_combination_that_fails_only_at_times_is_not_a_cause() {
    let model = Model::from_levels("3^10").unwrap();
    for seed in 0..30 {
        let mut random = SplitMix64::seed_from_u64(seed);
        let (diagnosis, _) = search(&model, 1, |test| test[4] == 1 && random.next_u64() % 2 == 0);
        assert_eq!(diagnosis.causes, [], "seed {seed}");
        assert!(diagnosis.flaky.iter().all(|test| test[4] == 1));
    }
}

#[test]
fn failures_without_a_small_cause_get_none() {
    let model = Model::from_levels("2^40").unwrap();
    let suite = Generator::new().effort(Effort::Fast).generate(&model).unwrap().suite;
    let mut tests: Vec<Vec<usize>> = suite.tests().map(|test| test.indices().collect()).collect();
    let (mut locator, mut diagnosis) = (Locator::new(&model), Diagnosis::default());
    for _ in 0..150 {
        for test in &tests {
            locator.record(test, test.iter().sum::<usize>() % 2 == 0).unwrap();
        }
        diagnosis = locator.diagnose(1).unwrap();
        tests = diagnosis.next_tests.clone();
    }
    assert_eq!(diagnosis.causes, []);
}

#[test]
fn invalid_tests_are_refused() {
    let mut model = Model::from_levels("2^2").unwrap();
    model.forbid([("P1", "0"), ("P2", "0")]).unwrap();
    for test in [&[0, 0][..], &[0, 2], &[1]] {
        assert!(Locator::new(&model).record(test, false).is_err(), "{test:?}");
    }
}

/// A small model with random rules and causes, and all its valid tests.
fn random_case(seed: u64) -> (Model, Vec<Cells>, Vec<Vec<usize>>) {
    let mut random = SplitMix64::seed_from_u64(seed);
    let mut below = |bound: usize| random.next_u64() as usize % bound;
    let sizes: Vec<usize> = (0..4 + below(3)).map(|_| 2 + below(3)).collect();
    let (strength, rules, causes) = (2 + below(2), below(5), 1 + below(3));
    let mut combination = |least: usize, most: usize| {
        let mut parameters: Vec<usize> = (0..sizes.len()).collect();
        while parameters.len() > most || (parameters.len() > least && below(3) == 0) {
            parameters.remove(below(parameters.len()));
        }
        parameters.into_iter().map(|p| (p, below(sizes[p]))).collect::<Cells>()
    };
    let forbidden: Vec<Cells> = (0..rules).map(|_| combination(2, 2)).collect();
    let planted = (0..causes).map(|_| combination(1, strength)).collect();

    let parameters =
        sizes.iter().enumerate().map(|(p, &size)| Parameter::new(p.to_string(), 0..size));
    let mut model = Model::new(parameters).unwrap();
    model.set_strength(strength).unwrap();
    for cells in &forbidden {
        add_rule(&mut model, !Expr::All(cells.iter().map(|&(p, v)| Expr::is(p, v)).collect()));
    }
    let mut tests = sizes.iter().fold(vec![vec![]], |tests: Vec<Vec<usize>>, &size| {
        tests.iter().flat_map(|test| (0..size).map(move |v| [&test[..], &[v]].concat())).collect()
    });
    tests.retain(|test| !forbidden.iter().any(|cells| holds(test, cells)));
    (model, planted, tests)
}

#[test]
fn on_small_models_the_causes_are_minimal_and_predict_every_valid_test() {
    for seed in 0..300 {
        let (model, planted, valid) = random_case(seed);
        let any_of = |causes: &[Cells], test: &[usize]| causes.iter().any(|c| holds(test, c));
        let always_fails =
            |cells: &Cells| valid.iter().all(|t| !holds(t, cells) || any_of(&planted, t));
        let (diagnosis, _) = search(&model, 1 + seed as usize % 4, |test| any_of(&planted, test));
        let found = named(&diagnosis);
        for test in &valid {
            assert_eq!(any_of(&found, test), any_of(&planted, test), "seed {seed}: {found:?}");
        }
        for cause in &diagnosis.causes {
            for dropped in 0..cause.cells.len() {
                let mut part = cause.cells.clone();
                part.remove(dropped);
                assert!(!always_fails(&part), "seed {seed}: {cause:?} is not minimal");
            }
            assert!(cause.inseparable.iter().all(always_fails), "seed {seed}: {cause:?}");
            let mut tests = valid.iter().filter(|test| holds(test, &cause.cells));
            assert!(tests.all(|test| holds(test, &cause.forced)), "seed {seed}: {cause:?}");
        }
    }
}

#[test]
fn with_negative_values_the_search_ends_and_explains_every_failure() {
    for seed in 0..150 {
        let (plain, planted, mut valid) = random_case(seed);
        // The third values of the first three parameters become negative.
        let is_negative = |(p, v): (usize, usize)| p < 3 && v == 2;
        let value = |cell: (usize, usize)| match is_negative(cell) {
            true => Value::new("~").negative(),
            false => Value::new(cell.1.to_string()),
        };
        let parameters = plain.parameters().iter().enumerate().map(|(p, old)| {
            Parameter::with_values(old.name(), (0..old.values().len()).map(|v| value((p, v))))
        });
        let mut model = Model::new(parameters).unwrap();
        model.set_strength(plain.strength()).unwrap();
        plain.rules().iter().for_each(|rule| add_rule(&mut model, rule.expr().clone()));
        let negatives = |test: &[usize]| (0..3).filter(|&p| is_negative((p, test[p]))).count();
        valid.retain(|test| negatives(test) < 2);
        if valid.is_empty() {
            continue;
        }

        let applies = |test: &[usize], cells: &Cells| {
            holds(test, cells) && (negatives(test) == 0 || cells.iter().any(|&c| is_negative(c)))
        };
        let fails = |test: &[usize]| planted.iter().any(|cause| applies(test, cause));
        let found = named(&search(&model, 1 + seed as usize % 3, fails).0);
        for test in &valid {
            match fails(test) {
                true => assert!(found.iter().any(|c| holds(test, c)), "seed {seed}: {found:?}"),
                false => assert!(!found.iter().any(|c| applies(test, c)), "seed {seed}: {found:?}"),
            }
        }
    }
}

#[test]
fn a_diagnosis_says_when_its_suspects_stop_short_of_the_strength() {
    let largest_suspect = |strength| {
        let mut model = Model::from_levels("2^600").unwrap();
        model.set_strength(strength).unwrap();
        let mut locator = Locator::new(&model);
        locator.record(&[0; 600], true).unwrap();
        locator.record(&[1; 600], false).unwrap();
        locator.diagnose(1).unwrap().largest_suspect
    };
    assert_eq!([2, 4].map(largest_suspect), [None, Some(2)]);
}
