use super::*;
use crate::rng::Rng;
use crate::testing::{Shape, Truth, random_model, random_row};

#[test]
fn suites_match_brute_force() {
    let mut rng = Rng::new(1);
    for case in 0..400 {
        let model = random_model(Shape::SMALL, &mut rng);
        let truth = Truth::new(&model);
        let mut given: Vec<_> = (0..case % 4).map(|_| random_row(&model, 3, &mut rng)).collect();
        given.retain(|row| truth.completions(row).next().is_some());
        let generator =
            Generator::new().effort(Effort::Fast).seed(case as u64).extend(given.clone());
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
        assert!(outcome.statistics.lower_bound <= rows.len(), "case {case}");
    }
}
