//! How much work a problem gets. A unit of work is about a nanosecond on one core, but it is
//! counted and not timed, so that the result is the same on every machine.

use std::time::Duration;

use crate::problem::Problem;
use crate::{Effort, tune};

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
    pub(crate) fn for_effort(problem: &Problem, effort: Effort) -> Self {
        let interactions = problem.demands.interactions(&problem.sizes).min(1 << 40) as u64;
        let is_pairwise = problem.demands.list().iter().all(|demand| demand.strength <= 2);
        let (usual, from, most) =
            if is_pairwise { (500, 1_000_000, 3000) } else { (1400, 500_000, 4000) };
        let milliseconds =
            (interactions / 2).clamp(20, usual).max((usual * interactions / from).min(most));
        let work = milliseconds * 10_000 * tune!("BUDGET", 100) as u64;
        match effort {
            Effort::Fast => Self { work: 0, lanes: 1, runs_to_deadline: false },
            Effort::Normal => Self { work, lanes: 2, runs_to_deadline: false },
            Effort::High => Self { work: 8 * work, lanes: 4, runs_to_deadline: false },
        }
    }

    /// A lane for each thread, until the time is up.
    pub(crate) fn for_time(time: Duration) -> Self {
        let work = time.as_nanos().min(1 << 52) as u64;
        Self { work, lanes: rayon::current_num_threads(), runs_to_deadline: true }
    }
}
