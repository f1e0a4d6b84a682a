//! The independent check of a suite.
//!
//! Rows are judged by the model's own expressions and coverage is recounted from the cells, so a
//! fault in the search's tables cannot hide. An interaction that no row holds is excused only when
//! the SAT solver refutes it.

mod census;
mod report;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;
mod validity;

pub use report::{Coverage, Fault, Interaction, InvalidRow, Verification};

use self::census::{Census, Tally};
use crate::control::{Control, with_threads};
use crate::problem::{Demand, Demands, Slice};
use crate::table::Table;
use crate::{Cancel, Error, Group, Model, Oracle, Row};

/// Checks that the rows are valid and cover the model, with the default options.
pub fn verify(model: &Model, rows: &[Row]) -> Result<Verification, Error> {
    Verifier::new().verify(model, rows)
}

/// Checks suites. An incomplete row is valid if some completion is, and covers its given cells.
#[derive(Clone, Debug)]
#[must_use]
pub struct Verifier {
    examples: usize,
    only: Option<Group>,
    threads: usize,
    cancel: Cancel,
}

impl Default for Verifier {
    fn default() -> Self {
        Self { examples: 100, only: None, threads: 0, cancel: Cancel::new() }
    }
}

impl Verifier {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how many missing and how many impossible interactions are listed. The default is 100.
    pub fn examples(self, examples: usize) -> Self {
        Self { examples, ..self }
    }

    /// Measures this group alone, in place of the model's strength and groups.
    pub fn only(self, group: Group) -> Self {
        Self { only: Some(group), ..self }
    }

    /// Sets the number of threads. The default, 0, uses every core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops with [`Error::Cancelled`] when the flag is raised.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Checks the rows.
    pub fn verify(&self, model: &Model, rows: &[Row]) -> Result<Verification, Error> {
        let demands = match &self.only {
            None => Demands::of(model),
            Some(group) => {
                model.require_fit(group)?;
                let (strength, columns) = (group.strength(), group.parameters().to_vec());
                Demands::new(vec![Demand { strength, columns }])
            }
        };
        let (rows, control) = (Table::of_rows(model, rows)?, Control::new(self.cancel.clone()));
        with_threads(self.threads, || check(model, &demands, &rows, self.examples, &control))
    }
}

/// Checks rows in the model's numbering, on the present thread pool.
pub(crate) fn check(
    model: &Model,
    demands: &Demands,
    rows: &Table,
    most_examples: usize,
    control: &Control,
) -> Result<Verification, Error> {
    let sizes = model.sizes();
    demands.require_within_limits(&sizes)?;
    let invalid_rows = validity::invalid_rows(model, rows, control)?;
    let is_valid = |index: &usize| invalid_rows.binary_search_by_key(index, |i| i.row).is_err();
    let (mut total, mut is_satisfiable) = (Tally::default(), false);
    for slice in Slice::all(model, demands) {
        let valid = (0..rows.len()).filter(is_valid).map(|index| rows.row(index));
        let census = Census::new((model, &slice), valid, most_examples, control)?;
        is_satisfiable |= census.has_valid_rows();
        total.absorb(census.take()?, most_examples);
    }
    if !is_satisfiable {
        return Err(Oracle::contradiction(model, control));
    }
    let Tally { covered, missing, mut missing_examples, mut impossible_examples } = total;
    let required = covered + missing;
    let impossible = demands.distinct_interactions(&sizes) - required;
    missing_examples.sort_unstable();
    impossible_examples.sort_unstable();
    Ok(Verification {
        invalid_rows,
        coverage: Coverage { required, covered, impossible },
        missing: missing_examples,
        impossible: impossible_examples,
    })
}
