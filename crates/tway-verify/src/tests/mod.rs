//! The verifier against the definitions, worked out by brute force.

mod counts;
mod encoding;
mod measures;

use tway_model::table::Table;
use tway_model::{Error, Model, Requirement, Row};
use tway_runtime::Control;

use crate::{Subject, Verification};

/// Does a job on the rows, for all that the model requires.
fn on<T>(model: &Model, rows: &[Row], job: impl FnOnce(Subject<'_>) -> T) -> T {
    let (requirements, rows) = (&Requirement::all_of(model), &Table::of_rows(model, rows).unwrap());
    job(Subject { model, requirements, rows, control: &Control::default() })
}

fn verify(model: &Model, rows: &[Row], examples: usize) -> Result<Verification, Error> {
    on(model, rows, |subject| crate::verify(subject, examples))
}
