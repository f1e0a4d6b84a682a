//! Small problems, and plain recounts of what rows cover, for property tests.

use std::collections::BTreeSet;

use tway_model::table::{Cell, Table};
use tway_model::{Model, Requirement};
use tway_runtime::{Control, Rng};

use crate::constraint::Solver;
use crate::construct::{FeasibilitySource, Ipog};
use crate::coverage::{Requirements, Subsets};
use crate::problem::{Problem, Slice};

/// The model's part without negative values, if it has a valid row.
pub(crate) fn problem(model: &Model) -> Option<(Problem, Solver)> {
    let slice = Slice::all(model, &Requirements::new(Requirement::all_of(model))).next()?;
    Problem::new(model, slice, &Control::default()).unwrap()
}

/// That part, with a complete suite for it.
pub(crate) fn solved(model: &Model) -> Option<(Problem, Table)> {
    let ((problem, mut solver), control) = (problem(model)?, Control::default());
    let ipog = Ipog::new(&problem, FeasibilitySource::Solver(&mut solver), Rng::new(0), &control);
    let (suite, _) = ipog.unwrap().run().unwrap();
    Some((problem, suite))
}

/// The required interactions that the rows hold.
pub(crate) fn interactions_of(problem: &Problem, rows: &Table) -> BTreeSet<Vec<Cell>> {
    let mut held = BTreeSet::new();
    problem.requirements.each_set(|set| {
        held.extend(
            rows.rows().map(|row| set.iter().map(|&column| (column, row[column])).collect()),
        );
    });
    held
}

/// How many column sets of a uniform array lack an interaction among the first `values` values.
pub(crate) fn incomplete_sets(array: &Table, values: usize, strength: usize) -> usize {
    let (mut subsets, mut incomplete) = (Subsets::new(array.width(), strength), 0);
    while let Some((set, _)) = subsets.advance() {
        let held =
            array.rows().map(|row| set.iter().map(|&column| row[column]).collect::<Vec<_>>());
        let held: BTreeSet<_> =
            held.filter(|tuple| tuple.iter().all(|&v| usize::from(v) < values)).collect();
        incomplete += usize::from(held.len() < values.pow(strength as u32));
    }
    incomplete
}
