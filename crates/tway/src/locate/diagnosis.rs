//! What a [`crate::Locator`] reports.

use std::cmp::Reverse;

use super::evidence::Evidence;
use super::space::Space;
use super::suspects::Candidate;
use crate::{Error, Interaction};

const MOST_SUSPECTS: usize = 20;

/// What the results so far show. Tests are lists of value indices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The combinations that have withstood every attempt to make them pass.
    pub causes: Vec<Cause>,
    /// The likeliest of the combinations that are neither confirmed nor cleared, best first.
    pub suspects: Vec<Suspect>,
    /// The tests that have both passed and failed. No cause is drawn from their failures.
    pub flaky: Vec<Vec<usize>>,
    /// Valid tests to run next; some may be repeats. When there are none the search is over: each
    /// failed test holds a cause or is flaky, and no suspect is left.
    pub next_tests: Vec<Vec<usize>>,
    /// The most values that a suspect could have, if there were too many combinations to reach
    /// the strength. A larger cause is then missed if a smaller one masks it.
    pub largest_suspect: Option<usize>,
}

/// A minimal failing combination: each test with it failed, and each part of it was in a test
/// that passed. One without a negative value says nothing about tests that have one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// The combination. It is empty when every test fails.
    pub cells: Interaction,
    /// Other combinations that may be the cause instead: no valid test tells them from this one.
    pub inseparable: Vec<Interaction>,
    /// Further values that the rules force along with the combination, so that they may be part
    /// of the cause.
    pub forced: Interaction,
    /// How many different failed tests hold it.
    pub failed_tests: usize,
}

/// A combination that is in a failed test and in no passed one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suspect {
    /// The combination.
    pub cells: Interaction,
    /// How many different failed tests hold it and no known cause.
    pub failed_tests: usize,
}

/// The `open` hypotheses, then the suspects in the most failures that the `causes` leave open.
pub(super) fn rank(
    evidence: &Evidence,
    space: &Space,
    causes: &[&Interaction],
    open: &[Interaction],
    suspects: &[Candidate],
) -> Result<Vec<Suspect>, Error> {
    let unexplained = evidence.unexplained(causes.iter().copied());
    let open: Vec<_> = open.iter().map(|cells| Candidate::new(evidence, cells.clone())).collect();
    let others = suspects.iter().filter(|suspect| open.iter().all(|o| o.cells != suspect.cells));
    let count = |suspect: &Candidate| suspect.failed.intersection_count(&unexplained);
    let mut others: Vec<&Candidate> = others.collect();
    others.sort_by_cached_key(|suspect| Reverse(count(suspect)));

    let healthy = space.without(causes);
    let mut finder = healthy.finder();
    let mut ranked = Vec::new();
    for suspect in open.iter().chain(others) {
        let failed_tests = count(suspect);
        if failed_tests > 0 || finder.allows(&suspect.cells)? {
            ranked.push(Suspect { cells: suspect.cells.clone(), failed_tests });
        }
        if ranked.len() == MOST_SUSPECTS {
            break;
        }
    }
    Ok(ranked)
}
