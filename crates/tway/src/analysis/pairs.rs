//! Coverage for each pair of parameters.

use std::collections::HashMap;

use super::rows;
use super::scan::Scan;
use crate::problem::{Demand, Demands};
use crate::{Cancel, Coverage, Error, Group, Model, Row, Verification, Verifier, limits};

/// The most missing pairs of values that are listed in order to be counted.
const MOST_MISSING: u64 = 4_000_000;

/// How well a suite combines the values of two parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    /// The two parameters' indices, ascending.
    pub parameters: (usize, usize),
    /// The counts of their pairs of values.
    pub coverage: Coverage,
    /// How many of the suite's first rows it takes to reach that coverage.
    pub rows_needed: usize,
}

/// The pairs among the model's first `parameters` parameters, in lexicographic order.
pub fn pairs(
    model: &Model,
    rows: &[Row],
    parameters: usize,
    cancel: &Cancel,
) -> Result<Vec<Pair>, Error> {
    let group = Group::new(2, 0..parameters.min(model.parameters().len()));
    if group.parameters().len() < 2 {
        return Ok(Vec::new());
    }
    let verification = list_missing(model, rows, &group, cancel)?;
    let mut missing: HashMap<_, u64> = HashMap::new();
    for cells in verification.missing {
        *missing.entry((cells[0].0, cells[1].0)).or_default() += 1;
    }
    let covering =
        rows::covering(model, rows, &rows::valid(rows, &verification.invalid_rows), cancel)?;
    let demands = Demands::new(vec![Demand { strength: 2, columns: group.parameters().into() }]);
    let (sizes, mut pairs, mut seen) = (model.sizes(), Vec::new(), Vec::new());
    Scan::new(model, rows, &covering, cancel).run(&demands, |set, classes| {
        let (mut covered, mut rows_needed) = (0, 0);
        seen.clear();
        seen.resize(classes.count(), false);
        for (row, class) in classes.iter() {
            if !seen[class] {
                seen[class] = true;
                covered += 1;
                rows_needed = covering[row] + 1;
            }
        }
        let parameters = (set[0], set[1]);
        let required = covered + missing.get(&parameters).unwrap_or(&0);
        let impossible = sizes[set[0]] as u64 * sizes[set[1]] as u64 - required;
        let coverage = Coverage { required, covered, impossible };
        pairs.push(Pair { parameters, coverage, rows_needed });
    })?;
    Ok(pairs)
}

/// A verification that lists every missing interaction of the group.
fn list_missing(
    model: &Model,
    rows: &[Row],
    group: &Group,
    cancel: &Cancel,
) -> Result<Verification, Error> {
    let verifier = Verifier::new().only(group.clone()).cancel(cancel.clone());
    let found = verifier.verify(model, rows)?;
    let missing = found.coverage.missing();
    if missing == found.missing.len() as u64 {
        return Ok(found);
    }
    limits::require(
        "missing pairs of values",
        missing.into(),
        MOST_MISSING,
        "measure fewer parameters",
    )?;
    verifier.examples(missing as usize).verify(model, rows)
}
