//! The findings of `verify`, for programs.

use serde_json::{Value, json};

use super::Findings;
use crate::json;

/// The document, with at most `most` missing and as many impossible interactions.
pub fn document(findings: &Findings<'_>, most: usize) -> Value {
    let Findings { model, file, invalid, measurement, gate, .. } = findings;
    let verification = &measurement.verification;
    let by_strength = measurement.by_strength.iter().map(|(strength, coverage)| {
        json!({ "strength": strength, "interactions": json::coverage(coverage) })
    });
    let by_group = measurement.by_group.iter().map(|(group, coverage)| {
        json!({ "group": json::group(model, group), "interactions": json::coverage(coverage) })
    });
    let invalid_rows = invalid.iter().map(|(&row, flaw)| {
        json!({ "row": row + 1, "line": file.line(row), "cause": flaw.to_json(model) })
    });
    let examples = |interactions: &[tway::Interaction]| -> Value {
        interactions.iter().take(most).map(|cells| json::interaction(model, cells)).collect()
    };
    let redundant =
        measurement.profile.as_ref().map(|profile| profile.redundant.iter().map(|row| row + 1));
    json!({
        "version": json::VERSION,
        "ok": findings.passed(),
        "size": file.rows().len(),
        "strength": model.strength(),
        "cover": json::cover(model),
        "min_coverage": gate.percent(),
        "interactions": json::coverage(&verification.coverage),
        "by_strength": by_strength.collect::<Value>(),
        "by_group": by_group.collect::<Value>(),
        "invalid_rows": invalid_rows.collect::<Value>(),
        "redundant_rows": redundant.map(Value::from_iter),
        "missing": examples(&verification.missing),
        "impossible": examples(&verification.impossible),
    })
}
