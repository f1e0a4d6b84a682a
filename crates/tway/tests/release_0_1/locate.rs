//! Finding the combinations that fail.

use tway::{Cause, Diagnosis, Error, Interaction, Locator, Model, Suspect};

use crate::support::{fast, levels, phones, raised};

/// Runs a suite and then whatever the locator asks for, until the search is over.
fn search(model: &Model, fails: impl Fn(&[usize]) -> bool) -> Result<Diagnosis, Error> {
    let suite = fast().generate(model)?.suite;
    let mut tests: Vec<Vec<usize>> = suite.tests().map(|test| test.indices().collect()).collect();
    let mut locator: Locator<'_> = Locator::new(model);
    for _ in 0..200 {
        tests.iter().try_for_each(|test| locator.record(test, !fails(test)))?;
        let diagnosis = locator.diagnose(2)?;
        if diagnosis.next_tests.is_empty() {
            return Ok(diagnosis);
        }
        tests = diagnosis.next_tests;
        assert!(tests.len() <= 2);
    }
    panic!("the search does not end");
}

#[test]
fn a_cause_comes_with_the_values_that_it_forces() -> Result<(), Error> {
    let mut model = levels("3 3 2 3");
    model.forbid([("P1", "2"), ("P2", "1"), ("P3", "0")])?;
    let Diagnosis { causes, suspects, flaky, .. } = search(&model, |test| test[..2] == [2, 1])?;
    assert!(suspects.is_empty() && flaky.is_empty());

    let [Cause { cells, inseparable, forced, failed_tests, .. }] = &causes[..] else {
        panic!("{causes:?}")
    };
    assert_eq!((cells, forced), (&vec![(0, 2), (1, 1)], &vec![(2, 1)]));
    assert_eq!(inseparable, &Vec::<Interaction>::new());
    assert!((1usize..=3).contains(failed_tests));
    Ok(())
}

#[test]
fn causes_that_no_valid_test_tells_apart_are_both_named() -> Result<(), Error> {
    let mut model = levels("2 2 3 3");
    model.forbid([("P1", "0"), ("P2", "1")])?;
    model.forbid([("P1", "1"), ("P2", "0")])?;
    let cause = search(&model, |test| test[0] == 1)?.causes.remove(0);
    let mut named = [vec![cause.cells], cause.inseparable].concat();
    named.sort();
    assert_eq!(named, [[(0, 1)], [(1, 1)]]);
    Ok(())
}

#[test]
fn one_failure_gives_suspects_and_a_test_that_does_both_is_flaky() -> Result<(), Error> {
    let model = phones();
    let mut locator = Locator::new(&model);
    locator.record(&[0, 0, 0], true)?;
    locator.record(&[0, 0, 1], false)?;
    let diagnosis = locator.diagnose(1)?;
    let Suspect { cells, failed_tests, .. } = &diagnosis.suspects[0];
    assert_eq!((cells, *failed_tests), (&vec![(2, 1)], 1usize));

    locator.record(&[0, 0, 1], true)?;
    assert_eq!(locator.diagnose(1)?.flaky, [[0usize, 0, 1]]);
    Ok(())
}

#[test]
fn a_forbidden_test_is_refused_and_a_raised_flag_stops_the_search() -> Result<(), Error> {
    let model = phones();
    let mut locator = Locator::new(&model);
    assert!(matches!(locator.record(&[1, 0, 0], false), Err(Error::InvalidInput(_))));
    assert_eq!(locator.diagnose(1)?, Diagnosis::default());
    locator.record(&[0, 0, 0], true)?;
    locator.record(&[1, 1, 1], false)?;
    assert_eq!(locator.cancel(raised()).diagnose(1), Err(Error::Cancelled));
    Ok(())
}
