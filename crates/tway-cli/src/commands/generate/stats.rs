//! The file that `--stats` writes. Fields may be added, but none changes within a version.

use serde::Serialize;
use tway::{Model, Outcome};

use crate::args::SearchArgs;
use crate::args::search::{Algorithm, Effort};

const VERSION: u32 = 1;

#[derive(Serialize)]
pub(super) struct Stats {
    version: u32,
    size: usize,
    lower_bound: usize,
    optimal: bool,
    strength: usize,
    interactions: Interactions,
    seconds: f64,
    interrupted: bool,
    algorithm: Algorithm,
    effort: Effort,
    seed: u64,
    evaluations: u64,
    explore_share: Option<f64>,
    exploit_share: Option<f64>,
}

#[derive(Serialize)]
struct Interactions {
    required: u64,
    covered: u64,
    impossible: u64,
}

impl Stats {
    pub(super) fn new(search: &SearchArgs, model: &Model, outcome: &Outcome) -> Self {
        let (size, statistics) = (outcome.suite.len(), &outcome.statistics);
        let coverage = statistics.coverage;
        let steps = statistics.explore_steps + statistics.exploit_steps;
        let share = |part: u64| (steps > 0).then(|| part as f64 / steps as f64);
        Self {
            version: VERSION,
            size,
            lower_bound: statistics.lower_bound,
            optimal: coverage.missing() == 0 && size <= statistics.lower_bound,
            strength: model.strength(),
            interactions: Interactions {
                required: coverage.required,
                covered: coverage.covered,
                impossible: coverage.impossible,
            },
            seconds: statistics.elapsed.as_secs_f64(),
            interrupted: statistics.interrupted,
            algorithm: search.algorithm,
            effort: search.effort,
            seed: search.seed,
            evaluations: statistics.evaluations,
            explore_share: share(statistics.explore_steps),
            exploit_share: share(statistics.exploit_steps),
        }
    }
}
