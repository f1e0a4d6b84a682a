//! Which of a user's rows count.

use crate::{
    Cancel, Error, Expr, Group, Interaction, InvalidRow, Model, Oracle, Row, Rule, Verifier,
};

/// The cells that are not open.
pub(super) fn given(row: &Row) -> Interaction {
    row.iter().enumerate().filter_map(|(parameter, cell)| Some((parameter, (*cell)?))).collect()
}

pub(super) fn is_negative(model: &Model, (parameter, value): (usize, usize)) -> bool {
    model.parameters()[parameter].values()[value].is_negative()
}

/// The invalid rows, in order, without the cost of measuring the model's coverage.
pub(super) fn invalid(
    model: &Model,
    rows: &[Row],
    cancel: &Cancel,
) -> Result<Vec<InvalidRow>, Error> {
    let verifier = Verifier::new().only(Group::new(1, [0])).examples(0).cancel(cancel.clone());
    Ok(verifier.verify(model, rows)?.invalid_rows)
}

/// The indices of all rows but the invalid ones.
pub(super) fn valid(rows: &[Row], invalid: &[InvalidRow]) -> Vec<usize> {
    let is_valid = |row: &usize| invalid.binary_search_by_key(row, |invalid| invalid.row).is_err();
    (0..rows.len()).filter(is_valid).collect()
}

/// Those of the `valid` rows that cover their cells. A row does not if only a negative value can
/// complete it, since the test would then count only toward that value's interactions.
pub(super) fn covering(
    model: &Model,
    rows: &[Row],
    valid: &[usize],
    cancel: &Cancel,
) -> Result<Vec<usize>, Error> {
    if !valid.iter().any(|&row| rows[row].contains(&None)) {
        return Ok(valid.to_vec());
    }
    let mut ordinary = model.clone();
    for (parameter, size) in model.sizes().into_iter().enumerate() {
        let values = (0..size).filter(|&value| !is_negative(model, (parameter, value)));
        ordinary.add_rule(Rule::new(Expr::In(parameter, values.collect()), ""))?;
    }
    let mut oracle = Oracle::new(&ordinary, cancel.clone())?;
    let mut covering = Vec::new();
    for &row in valid {
        let cells = given(&rows[row]);
        let is_settled =
            cells.len() == rows[row].len() || cells.iter().any(|&cell| is_negative(model, cell));
        if is_settled || oracle.allows(&cells)? {
            covering.push(row);
        }
    }
    Ok(covering)
}
