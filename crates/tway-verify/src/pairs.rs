//! Coverage for each pair of parameters.

use std::collections::BTreeMap;

use tway_model::{Error, limits};

use crate::{Coverage, Subject, verify};

/// The most missing pairs of values that are listed in order to be counted.
const MOST_MISSING: u64 = 4_000_000;

/// How well a suite combines the values of two parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The two parameters' indices, ascending.
    pub parameters: (usize, usize),
    /// The counts of their pairs of values.
    pub coverage: Coverage,
    /// How many of the suite's first rows it takes to reach that coverage.
    pub rows_needed: usize,
}

/// The pairs of parameters in lexicographic order, for requirements that all have strength 2.
pub fn pairs(subject: Subject<'_>) -> Result<Vec<Pair>, Error> {
    let (missing, advice) = (verify(subject, 0)?.coverage.missing(), "measure fewer parameters");
    limits::require("missing pairs of values", missing.into(), MOST_MISSING, advice)?;
    let mut pairs = BTreeMap::new();
    for requirement in subject.requirements {
        for (place, &a) in requirement.columns.iter().enumerate() {
            for parameters in requirement.columns[place + 1..].iter().map(|&b| (a, b)) {
                let coverage = Coverage::default();
                pairs.insert(parameters, Pair { parameters, coverage, rows_needed: 0 });
            }
        }
    }
    subject.each_slice(|slice, _| {
        slice.each_set(subject.control, |set| {
            let (a, b) = (set.columns[0], slice.negative.map_or_else(|| set.columns[1], |it| it.0));
            pairs.entry((a.min(b), a.max(b))).and_modify(|pair| {
                let mut is_seen = vec![false; set.combinations + 1];
                is_seen[set.combinations] = true;
                for (&row, &rank) in slice.rows.iter().zip(set.ranks) {
                    if !std::mem::replace(&mut is_seen[rank as usize], true) {
                        pair.coverage.covered += 1;
                        pair.coverage.required += 1;
                        pair.rows_needed = pair.rows_needed.max(row + 1);
                    }
                }
            });
        })
    })?;
    for cells in if missing == 0 { Vec::new() } else { verify(subject, missing as usize)?.missing }
    {
        pairs.entry((cells[0].0, cells[1].0)).and_modify(|pair| pair.coverage.required += 1);
    }
    let sizes = subject.model.sizes();
    for (&(a, b), pair) in &mut pairs {
        pair.coverage.impossible = sizes[a] as u64 * sizes[b] as u64 - pair.coverage.required;
    }
    Ok(pairs.into_values().collect())
}
