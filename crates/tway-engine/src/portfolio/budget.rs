//! A budget is the work that a problem gets, by the cost model. It depends on the problem and the
//! effort alone, unless there is a deadline.

use std::time::Duration;

use crate::SearchEffort;
use crate::problem::Problem;
use crate::tuning::{
    GUEST_ALLOWANCE, HIGHER_BUDGET_MS, HUGE_INTERACTIONS, INTERACTIONS_PER_MS, LARGE_PAIRWISE,
    LONGEST_BUDGET_MS, PAIRWISE_BUDGET_MS, SHORTEST_BUDGET_MS, TIGHT_BUDGET_MS,
    TIGHT_INTERACTIONS_PER_MS, TIGHT_MS_PER_ROOT,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// For each worker.
    pub(crate) work: u64,
    pub(crate) workers: usize,
    /// Whether the search goes on past `work` until the deadline.
    pub(crate) runs_to_deadline: bool,
}

impl Budget {
    pub(crate) fn for_effort(problem: &Problem, effort: SearchEffort) -> Self {
        let interactions = problem.requirements.interactions(&problem.sizes).min(1 << 40) as u64;
        let is_pairwise =
            problem.requirements.list().iter().all(|requirement| requirement.strength <= 2);
        let usual = match (is_pairwise, interactions) {
            (true, _) if interactions < LARGE_PAIRWISE.0 => PAIRWISE_BUDGET_MS,
            (true, _) => LARGE_PAIRWISE.1,
            (false, _) => HIGHER_BUDGET_MS,
        };
        let milliseconds = (interactions / INTERACTIONS_PER_MS)
            .clamp(SHORTEST_BUDGET_MS, usual)
            .max(usual * interactions / HUGE_INTERACTIONS);
        let [shortest, longest] = TIGHT_BUDGET_MS;
        let tight = (TIGHT_MS_PER_ROOT * interactions.isqrt())
            .min(longest.min(shortest + interactions / TIGHT_INTERACTIONS_PER_MS));
        let milliseconds = milliseconds.min(LONGEST_BUDGET_MS);
        let milliseconds = match (problem.is_tight, is_pairwise && !problem.rules.is_empty()) {
            (true, _) => milliseconds.max(tight),
            (false, true) => milliseconds + milliseconds / GUEST_ALLOWANCE,
            (false, false) => milliseconds,
        };
        let work = milliseconds * 1_000_000;
        Self { work: effort.scale * work, workers: effort.workers, runs_to_deadline: false }
    }

    /// A worker for each thread, until the time is up.
    pub(crate) fn for_time(time: Duration, threads: usize) -> Self {
        let work = time.as_nanos().min(1 << 52) as u64;
        Self { work, workers: threads, runs_to_deadline: true }
    }
}
