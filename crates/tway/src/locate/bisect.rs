//! Causes of any size, by delta debugging between a failed and a passed test (Zeller and
//! Hildebrandt, "Simplifying and isolating failure-inducing input", 2002).
//!
//! Halving the difference between the two ends at a cell that the failure needs. The next round
//! starts from a passed test that has all the cells found so far; when there is none, they are a
//! suspect. The failed end moves to each failed midpoint, so a midpoint that trips over another
//! cause leads to that cause, not astray.
//!
//! Nothing is stored. Each choice rests on the earliest results that fit, so a later call replays
//! the same steps and gets one further.

use super::cell::{Cell, cells_of, negative_in};
use super::evidence::Evidence;
use super::space::{Finder, Space};
use crate::{Error, Interaction};

/// A failure that no small combination explains is often a flaky one, so it must recur first.
const FAILURES_BEFORE_BISECTING: usize = 4;

pub(super) enum Step {
    /// A minimal suspect. It is in a failed test of the space, perhaps not the one given.
    Found(Interaction),
    /// The search needs this test's result.
    Run(Vec<usize>),
}

/// Searches from the failed test `lead`, which must be in `space`.
pub(super) fn isolate(evidence: &Evidence, space: &Space, lead: usize) -> Result<Step, Error> {
    let mut failed = evidence.test(lead).to_vec();
    if !evidence.fails_steadily(lead, FAILURES_BEFORE_BISECTING) {
        return Ok(Step::Run(failed));
    }
    let mut finder = space.finder();
    let mut needed = Vec::from_iter(negative_in(evidence.model, cells_of(&failed)));
    while let Some(first) = evidence.passed_with(&needed).minimum() {
        let mut passed = evidence.test(first).to_vec();
        while let Some(middle) = midpoint(&mut finder, &failed, &passed)? {
            match evidence.verdict(&middle) {
                Some(true) => passed = middle,
                Some(false) => failed = middle,
                None => return Ok(Step::Run(middle)),
            }
        }
        // More than one cell is left only where the rules tie them together.
        needed.extend(difference(&failed, &passed));
    }
    Ok(Step::Found(evidence.minimise(needed)))
}

/// The cells of `test` that `other` lacks.
fn difference(test: &[usize], other: &[usize]) -> Vec<Cell> {
    cells_of(test).filter(|&(parameter, value)| other[parameter] != value).collect()
}

/// A valid test that is nearer to each end than they are to each other, halfway if possible.
fn midpoint(
    finder: &mut Finder,
    failed: &[usize],
    passed: &[usize],
) -> Result<Option<Vec<usize>>, Error> {
    let shared: Vec<Cell> = cells_of(failed).filter(|&(p, value)| passed[p] == value).collect();
    let (ours, theirs) = (difference(failed, passed), difference(passed, failed));
    let (distance, half) = (ours.len(), ours.len() / 2);
    if distance < 2 {
        return Ok(None);
    }
    let singles = (0..distance).map(|position| position..position + 1);
    for kept in [0..half, half..distance].into_iter().chain(singles) {
        let wishes = [&ours[kept.clone()], &theirs[kept.end..], &theirs[..kept.start], &ours];
        let is_between = |test: &Vec<usize>| {
            [failed, passed].iter().all(|end| difference(test, end).len() < distance)
        };
        if let Some(test) = finder.find(&shared, &wishes.concat())?.filter(is_between) {
            return Ok(Some(test));
        }
    }
    Ok(None)
}
