//! Values with one text, such as `1` and `"1"`, which a dict can list and a model file cannot.

use std::collections::{HashMap, HashSet};

use tway::{Expr, Model};

/// Makes a condition treat each value like the first with its text, the one that a reader finds.
pub(crate) fn unite(model: &Model, condition: &mut Expr) {
    match condition {
        Expr::In(parameter, members) => {
            let named: HashSet<usize> = members.drain(..).collect();
            let mut first = HashMap::new();
            for (index, value) in model.parameters()[*parameter].values().iter().enumerate() {
                if named.contains(first.entry(value.text()).or_insert(index)) {
                    members.push(index);
                }
            }
        }
        Expr::Not(inner) => unite(model, inner),
        Expr::All(parts) | Expr::Any(parts) => parts.iter_mut().for_each(|part| unite(model, part)),
        Expr::Iff(left, right) => [left, right].into_iter().for_each(|side| unite(model, side)),
        _ => {}
    }
}
