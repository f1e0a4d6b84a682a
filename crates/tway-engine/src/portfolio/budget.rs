//! How much work a problem gets. A unit of work is about a nanosecond on one core, but it is
//! counted and not timed, so that the result is the same on every machine.

use std::time::Duration;

use crate::SearchEffort;
use crate::problem::Problem;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// For each lane.
    pub(crate) work: u64,
    pub(crate) lanes: usize,
    /// Whether the search goes on past `work` until the deadline.
    pub(crate) runs_to_deadline: bool,
}

impl Budget {
    /// Small problems are settled early, and pairwise ones should feel immediate.
    pub(crate) fn for_effort(problem: &Problem, effort: SearchEffort) -> Self {
        let interactions = problem.demands.interactions(&problem.sizes).min(1 << 40) as u64;
        let is_pairwise = problem.demands.list().iter().all(|demand| demand.strength <= 2);
        // Half a millisecond for each interaction up to the usual, and more only for huge problems.
        let usual = match (is_pairwise, interactions) {
            (true, ..100_000) => 400,
            // Setting up and ordering are not counted, and here they take a good part of a second.
            (true, _) => 250,
            (false, _) => 1200,
        };
        let milliseconds =
            (interactions / 2).clamp(20, usual).max(usual * interactions / 1_000_000);
        let work = milliseconds.min(3000) * 1_000_000;
        Self { work: effort.scale * work, lanes: effort.workers, runs_to_deadline: false }
    }

    /// A lane for each thread, until the time is up.
    pub(crate) fn for_time(time: Duration, threads: usize) -> Self {
        let work = time.as_nanos().min(1 << 52) as u64;
        Self { work, lanes: threads, runs_to_deadline: true }
    }
}
