//! The pieces that the JSON documents share. Rows and rules are numbered from 1.

use serde_json::{Value, json};
use tway::{Coverage, Group, Model};
use tway_model::partial_cover;

/// The version of every document. Within one, fields may be added but never change.
pub(crate) const VERSION: u32 = 1;

pub(crate) fn coverage(coverage: &Coverage) -> Value {
    json!({
        "required": coverage.required,
        "covered": coverage.covered,
        "missing": coverage.missing(),
        "impossible": coverage.impossible,
        "share": coverage.share(),
    })
}

/// An object from parameters' names to values.
pub(crate) fn interaction(model: &Model, cells: &[(usize, usize)]) -> Value {
    let entry = |&(parameter, value): &(usize, usize)| {
        let parameter = &model.parameters()[parameter];
        (parameter.name(), parameter.values()[value].text())
    };
    cells.iter().map(entry).collect()
}

pub(crate) fn group(model: &Model, group: &Group) -> Value {
    json!({ "strength": group.strength(), "parameters": names(model, group.parameters()) })
}

/// The covered parameters by name, unless those are all.
pub(crate) fn cover(model: &Model) -> Option<Value> {
    partial_cover(model).map(|covered| names(model, covered))
}

fn names(model: &Model, parameters: &[usize]) -> Value {
    parameters.iter().map(|&parameter| model.parameters()[parameter].name()).collect()
}

pub(crate) fn rule(model: &Model, index: usize) -> Value {
    let rule = &model.rules()[index];
    json!({ "number": index + 1, "line": rule.line(), "text": rule.text() })
}

pub(crate) fn rules(model: &Model, indices: &[usize]) -> Value {
    indices.iter().map(|&index| rule(model, index)).collect()
}
