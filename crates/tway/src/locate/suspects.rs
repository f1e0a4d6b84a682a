//! The minimal suspects up to the strength, by a depth-first walk over sets of tests.

use std::cmp::Reverse;

use super::cell::{Cell, is_negative};
use super::evidence::{Evidence, Tests};
use crate::{Cancel, Error, Interaction, Model};

/// The most combinations that one walk visits. Where the strength would need more, the walk stops
/// at a smaller size and leaves larger causes to bisection.
const MOST_VISITED: f64 = 3e7;
/// The most suspects kept. The others come back as passed tests thin these out.
const MOST_KEPT: usize = 50_000;

/// A combination that no passed test holds, though one holds each of its parts.
#[derive(Clone)]
pub(super) struct Candidate {
    pub cells: Interaction,
    /// The failed tests that hold it.
    pub failed: Tests,
}

impl Candidate {
    pub fn new(evidence: &Evidence, mut cells: Interaction) -> Self {
        cells.sort_unstable();
        Self { failed: evidence.failed_with(&cells), cells }
    }
}

/// The suspects: those in the most failed tests first, then the smaller. With them comes the size
/// at which the walk stopped, if that is short of the strength.
pub(super) fn enumerate(
    evidence: &Evidence,
    cancel: &Cancel,
) -> Result<(Vec<Candidate>, Option<usize>), Error> {
    let (model, mut stopped_at) = (evidence.model, None);
    let mut walk = Walk { evidence, cancel, found: Vec::new() };
    // A parameter outside the cover can be to blame like any other.
    let everything: Vec<usize> = (0..model.parameters().len()).collect();
    let groups = model.groups().iter().map(|group| (group.strength(), group.parameters()));
    let stronger = groups.filter(|&(strength, _)| strength > model.strength());
    for (strength, parameters) in stronger.chain([(model.strength(), &everything[..])]) {
        let (negative, ordinary): (Vec<Cell>, Vec<Cell>) = cells_in(model, parameters)
            .filter(|&cell| !evidence.failed().is_disjoint(evidence.holders(cell)))
            .partition(|&cell| is_negative(model, cell));
        let size = affordable_size(&ordinary, evidence.failed().count_ones(..), strength);
        stopped_at = stopped_at.into_iter().chain((size < strength).then_some(size)).min();
        walk.start(Vec::new(), &ordinary, size)?;
        for cell in negative {
            walk.start(vec![cell], &ordinary, size - 1)?;
        }
    }
    walk.keep_the_best();
    Ok((walk.found, stopped_at))
}

fn cells_in<'a>(model: &'a Model, parameters: &'a [usize]) -> impl Iterator<Item = Cell> + 'a {
    let values = |p: usize| 0..model.parameters()[p].values().len();
    parameters.iter().flat_map(move |&p| values(p).map(move |value| (p, value)))
}

/// The largest size, up to `strength`, whose combinations of `cells` can all be visited.
fn affordable_size(cells: &[Cell], failed_tests: usize, strength: usize) -> usize {
    let domains = cells.chunk_by(|a, b| a.0 == b.0).map(|values| values.len() as f64);
    // For each size, the combinations of values and of parameters.
    let mut counts = vec![(0.0, 0.0); strength + 1];
    counts[0] = (1.0, 1.0);
    for values in domains {
        for size in (1..=strength).rev() {
            counts[size].0 += counts[size - 1].0 * values;
            counts[size].1 += counts[size - 1].1;
        }
    }
    // The walk extends only the combinations that a failed test holds.
    let visited = |size: usize| {
        let extended = counts[size - 1].1 * failed_tests as f64;
        f64::min(counts[size].0, extended * cells.len() as f64 / size as f64)
    };
    (2..=strength).take_while(|&size| visited(size) <= MOST_VISITED).last().unwrap_or(1)
}

struct Walk<'a> {
    evidence: &'a Evidence<'a>,
    cancel: &'a Cancel,
    found: Vec<Candidate>,
}

impl Walk<'_> {
    /// Finds the suspects that add up to `depth` of the `cells` to `root`.
    fn start(&mut self, mut root: Interaction, cells: &[Cell], depth: usize) -> Result<(), Error> {
        let failed = self.evidence.in_scope(self.evidence.failed_with(&root), &root);
        let passed = self.evidence.passed_with(&root);
        match (failed.is_clear(), passed.is_clear()) {
            (true, _) => {}
            (false, true) => self.add(root),
            (false, false) if depth > 0 => {
                self.extend(&mut root, &failed, &passed, cells, depth)?
            }
            (false, false) => {}
        }
        Ok(())
    }

    /// `failed` and `passed` are the tests that hold `prefix`, and neither is empty.
    fn extend(
        &mut self,
        prefix: &mut Interaction,
        failed: &Tests,
        passed: &Tests,
        cells: &[Cell],
        depth: usize,
    ) -> Result<(), Error> {
        if self.cancel.is_cancelled() {
            return Err(Error::Cancelled);
        }
        for (position, &cell) in cells.iter().enumerate() {
            let holders = self.evidence.holders(cell);
            let cleared = !passed.is_disjoint(holders);
            if (cleared && depth == 1) || failed.is_disjoint(holders) {
                continue;
            }
            prefix.push(cell);
            if cleared {
                let (failed, passed) = (failed & holders, passed & holders);
                self.extend(prefix, &failed, &passed, &cells[position + 1..], depth - 1)?;
            } else if self.evidence.minimise(prefix.clone()).len() == prefix.len() {
                self.add(prefix.clone());
            }
            prefix.pop();
        }
        Ok(())
    }

    fn add(&mut self, cells: Interaction) {
        self.found.push(Candidate::new(self.evidence, cells));
        if self.found.len() >= 2 * MOST_KEPT {
            self.keep_the_best();
        }
    }

    fn keep_the_best(&mut self) {
        let rank = |c: &Candidate| (Reverse(c.failed.count_ones(..)), c.cells.len());
        self.found.sort_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| a.cells.cmp(&b.cells)));
        self.found.dedup_by(|a, b| a.cells == b.cells);
        self.found.truncate(MOST_KEPT);
    }
}
