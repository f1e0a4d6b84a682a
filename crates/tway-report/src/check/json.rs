//! The findings of `check`, for programs.

use serde_json::{Value, json};
use tway::{Check, Idleness, Model};

use crate::json;

/// The document, with the causes of the first `most` idle rules.
pub fn document(model: &Model, check: &Check, most: usize) -> Value {
    let Check { interactions, lower_bound, dead_values: dead, causes, idle_rules: idle, .. } =
        check;
    let examined = check.rules_examined;
    let dead_values = dead.iter().enumerate().map(|(index, &(parameter, value))| {
        let parameter = &model.parameters()[parameter];
        json!({
            "parameter": parameter.name(),
            "value": parameter.values()[value].text(),
            "because": causes.get(index).map(|rules| json::rules(model, rules)),
        })
    });
    let idle_rules = idle.iter().enumerate().map(|(index, idle)| {
        let (kind, because) = match &idle.idleness {
            Idleness::Preempted(rules) => ("preempted", rules.as_deref().filter(|_| index < most)),
            _ => ("always_true", Some(&[][..])),
        };
        let because = because.map(|rules| json::rules(model, rules));
        json!({ "rule": json::rule(model, idle.rule), "kind": kind, "because": because })
    });
    let mut document = size(model);
    document["interactions"] =
        json!({ "required": interactions.required, "impossible": interactions.impossible });
    document["lower_bound"] = json!(lower_bound);
    document["dead_values"] = dead_values.collect();
    document["rules_examined"] = json!(examined);
    document["idle_rules"] = idle_rules.collect();
    document
}

/// The document for a model in which these rules leave no valid test.
pub fn contradiction(model: &Model, rules: &[usize]) -> Value {
    let mut document = size(model);
    document["contradiction"] = json::rules(model, rules);
    document
}

fn size(model: &Model) -> Value {
    json!({
        "version": json::VERSION,
        "parameters": model.parameters().len(),
        "values": model.sizes().iter().sum::<usize>(),
        "rules": model.rules().len(),
        "strength": model.strength(),
        "cover": json::cover(model),
        "groups": model.groups().iter().map(|group| json::group(model, group)).collect::<Value>(),
        "contradiction": null,
    })
}
