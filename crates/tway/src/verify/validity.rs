//! Which rows are invalid. A complete row is judged by the model's own expressions.

use rayon::prelude::*;

use super::{Fault, InvalidRow};
use crate::control::Control;
use crate::table::{FREE, Table, given_cells};
use crate::{Error, Model, Oracle};

/// The invalid rows, in order.
pub(super) fn invalid_rows(
    model: &Model,
    rows: &Table,
    control: &Control,
) -> Result<Vec<InvalidRow>, Error> {
    let judge = |row: usize| Some(InvalidRow { row, fault: evident_fault(model, rows.row(row))? });
    let mut invalid: Vec<InvalidRow> = (0..rows.len()).into_par_iter().filter_map(judge).collect();
    let mut oracle = None;
    for (row, cells) in rows.rows().enumerate().filter(|(_, cells)| cells.contains(&FREE)) {
        if evident_fault(model, cells).is_some() {
            continue;
        }
        let oracle = match &mut oracle {
            Some(oracle) => oracle,
            unbuilt => unbuilt.insert(Oracle::with_control(model, control.clone())?),
        };
        let cells: Vec<_> =
            given_cells(cells).map(|(column, value)| (column, value.into())).collect();
        invalid.extend(oracle.explain(&cells)?.map(|rules| {
            let fault =
                if rules.is_empty() { Fault::SeveralNegatives } else { Fault::Rules(rules) };
            InvalidRow { row, fault }
        }));
    }
    invalid.sort_by_key(|invalid| invalid.row);
    Ok(invalid)
}

/// A fault that shows without a solver.
fn evident_fault(model: &Model, row: &[u16]) -> Option<Fault> {
    if !row.contains(&FREE) {
        let value_of = |parameter: usize| usize::from(row[parameter]);
        let rules = 0..model.rules().len();
        let broken: Vec<usize> =
            rules.filter(|&r| !model.rules()[r].expr().holds(&value_of)).collect();
        if !broken.is_empty() {
            return Some(Fault::Rules(broken));
        }
    }
    let values =
        given_cells(row).map(|(p, value)| &model.parameters()[p].values()[usize::from(value)]);
    values.filter(|value| value.is_negative()).nth(1).map(|_| Fault::SeveralNegatives)
}
