//! The document that `--stats` writes.

use serde_json::{Value, json};
use tway::{Model, Outcome};

use super::Args;
use super::extend::Changes;
use crate::json;

pub(super) fn document(
    args: &Args,
    model: &Model,
    outcome: &Outcome,
    changes: Option<&Changes<'_>>,
) -> Value {
    let (size, statistics) = (outcome.suite.len(), &outcome.statistics);
    let steps = statistics.explore_steps + statistics.exploit_steps;
    let share = |part: u64| (steps > 0).then(|| part as f64 / steps as f64);
    let shard = args
        .shard
        .map(|shard| json!({ "part": shard.part, "parts": shard.parts, "size": shard.size(size) }));
    json!({
        "version": json::VERSION,
        "size": size,
        "lower_bound": statistics.lower_bound,
        "optimal": statistics.coverage.missing() == 0 && size <= statistics.lower_bound,
        "strength": model.strength(),
        "interactions": json::coverage(&statistics.coverage),
        "seconds": statistics.elapsed.as_secs_f64(),
        "interrupted": statistics.interrupted,
        "shortcuts": Vec::from_iter(statistics.shortcuts.iter().map(|shortcut| shortcut.name())),
        "algorithm": args.search.algorithm,
        "effort": args.search.effort,
        "seed": args.search.seed,
        "evaluations": statistics.evaluations,
        "explore_share": share(statistics.explore_steps),
        "exploit_share": share(statistics.exploit_steps),
        "shard": shard,
        "extend": changes.map(Changes::to_json),
    })
}
