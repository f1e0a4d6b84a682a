//! Choosing among symmetries: all get a short try, and the closest get longer ones.

use rayon::prelude::*;

use super::core::Core;
use crate::construct::symmetry::Symmetry;
use crate::control::Control;
use crate::rng::Rng;
use crate::table::Table;
use crate::tune;

const MOST_INTERACTIONS: u128 = 4_000_000;
const MOST_VALUES: usize = 32;
/// Attempts that run side by side, after which the size to beat is updated.
const BATCH: usize = 8;

struct Arm {
    symmetry: Symmetry,
    /// How close its last attempt came; less is better.
    distance: f64,
}

/// Starts with fewer rows than `rival` and no fewer than `bound`, the smallest first.
pub(super) fn starts(
    core: &Core,
    (bound, rival): (usize, usize),
    budget: u64,
    rng: &mut Rng,
    control: &Control,
) -> Vec<Table> {
    let values = core.sizes[0];
    let width = core.width_from(values - values / 5);
    let interactions = crate::problem::sum_of_products(&vec![values; width], core.strength);
    if width <= core.strength + 1
        || values > MOST_VALUES
        || interactions > MOST_INTERACTIONS
        || core.bound_among(width) > width / 4
    {
        return Vec::new();
    }
    let all = Symmetry::all(values, core.strength, width).into_iter();
    let mut arms: Vec<Arm> = all
        .filter(|s| s.interactions() <= MOST_INTERACTIONS)
        .map(|symmetry| Arm { symmetry, distance: 0.0 })
        .collect();
    arms.sort_by_key(|arm| {
        std::cmp::Reverse(
            (arm.symmetry.order() as u128) * 1_000_000_000
                / arm.symmetry.interactions().pow(2).max(1)
                * interactions,
        )
    });
    arms.sort_by(|a, b| {
        let merit = |arm: &Arm| {
            arm.symmetry.order() as f64 / libm::pow(arm.symmetry.interactions() as f64, 2.0)
        };
        merit(b).total_cmp(&merit(a))
    });
    let (mut found, mut most_rows) = (Vec::new(), rival - 1);
    let (mut left, mut sweeps) = (budget, tune!("SWEEPS", 20) as u64);
    while !arms.is_empty() {
        let (mut allowance, mut tried) =
            (left / if found.is_empty() && sweeps > 2000 { 1 } else { 3 }, Vec::new());
        let mut waiting = std::collections::VecDeque::from(arms);
        while !waiting.is_empty() && !control.is_over() {
            let mut jobs = Vec::new();
            while jobs.len() < BATCH
                && let Some(arm) = waiting.pop_front()
            {
                let starters = arm.symmetry.starters_within(most_rows);
                let work = sweeps * arm.symmetry.cost_to_sweep(starters);
                let cost = work + arm.symmetry.cost_to_prepare();
                if starters > 0 && arm.symmetry.rows(starters) >= bound && cost <= allowance {
                    (allowance, left) = (allowance - cost, left - cost);
                    jobs.push((arm, starters, work, rng.fork()));
                }
            }
            let attempts: Vec<_> = jobs
                .par_iter_mut()
                .with_max_len(1)
                .map(|(arm, starters, work, rng)| {
                    arm.symmetry.attempt(*starters, *work, rng, control)
                })
                .collect();
            for ((mut arm, starters, ..), attempt) in jobs.into_iter().zip(attempts) {
                let rows = arm.symmetry.rows(starters);
                if tune!("TRACE", 0) > 2 || tune!("TRACE", 0) > 0 && attempt.unmet == 0 {
                    eprintln!(
                        "sym {} sweeps {sweeps} starters {starters} rows {rows} unmet {}",
                        arm.symmetry.describe(),
                        attempt.unmet as i64
                    );
                }
                match attempt.array {
                    Some(array) => {
                        most_rows = most_rows.min(rows - 1);
                        found.push((rows, core.embed(&array, width)));
                        waiting.push_front(arm);
                    }
                    None if attempt.unmet != usize::MAX => {
                        arm.distance = attempt.unmet as f64
                            / libm::pow(starters as f64, tune!("DPOW", 50) as f64 / 100.0);
                        tried.push(arm);
                    }
                    None => {}
                }
            }
        }
        tried.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        tried.truncate((tried.len() / tune!("CUT", 4) as usize).max(2));
        (arms, sweeps) = (tried, sweeps * tune!("GROW", 5) as u64);
    }
    found.sort_by_key(|(rows, _)| *rows);
    found.into_iter().map(|(_, start)| start).collect()
}
