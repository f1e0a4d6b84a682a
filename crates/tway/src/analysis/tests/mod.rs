//! Each analysis against its definition, worked out by brute force on small random models.

mod coverage;
mod rules;

use crate::rng::Rng;
use crate::testing::{Shape, Truth, random_model, random_row};
use crate::{Model, Row};

/// Checks models that have a valid test, each with rows that may be invalid or incomplete.
fn for_each_case(mut check: impl FnMut(&Model, &Truth<'_>, &[Row])) {
    for seed in 0..400 {
        let mut rng = Rng::new(seed);
        let model = random_model(Shape { parameters: 5, ..Shape::SMALL }, &mut rng);
        let rows: Vec<_> = (0..rng.below(30)).map(|_| random_row(&model, 8, &mut rng)).collect();
        let truth = Truth::new(&model);
        if !truth.valid.is_empty() {
            // The harness shows this only when the test fails.
            println!("seed {seed}");
            check(&model, &truth, &rows);
        }
    }
}

fn is_valid(truth: &Truth<'_>, row: &Row) -> bool {
    truth.completions(row).next().is_some()
}
