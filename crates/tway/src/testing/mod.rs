//! Random small models and brute-force answers about them, for property tests.

mod brute;
mod random;

pub(crate) use brute::{Truth, all_rows, is_valid};
pub(crate) use random::{Shape, random_model, random_row, random_term};

use crate::Model;
use crate::constraint::Solver;
use crate::construct::{Authority, Growth};
use crate::control::Control;
use crate::problem::{Demands, Problem, Slice};
use crate::rng::Rng;
use crate::table::Table;

/// The model's part without negative values, if it has a valid row.
pub(crate) fn problem(model: &Model) -> Option<(Problem, Solver)> {
    let slice = Slice::all(model, &Demands::of(model)).next()?;
    Problem::new(model, slice, &Control::default()).unwrap()
}

/// That part, with a complete suite for it.
pub(crate) fn solved(model: &Model) -> Option<(Problem, Table)> {
    let ((problem, mut solver), control) = (problem(model)?, Control::default());
    let growth = Growth::new(&problem, Authority::Solver(&mut solver), Rng::new(0), &control);
    let (suite, _) = growth.unwrap().run().unwrap();
    Some((problem, suite))
}
