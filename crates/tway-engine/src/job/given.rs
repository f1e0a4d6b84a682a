//! This decides in which part of the model each given row is completed.
//!
//! A row with an open cell may have completions with different negative values, or with none. It is
//! then *movable*: tway completes it in one part, but another suite could spend it in another, and
//! a lower bound has to allow for that.

use tway_model::table::{OPEN, Table, given_cells};
use tway_model::{Error, Model, Row, is_negative, negative_values};
use tway_runtime::Control;

use crate::constraint::Oracle;

pub(super) struct Given {
    /// In the model's numbering. A row that the rules force to be negative has its negative value.
    pub(super) rows: Table,
    pub(super) is_movable: Vec<bool>,
}

impl Given {
    /// Rows that need a negative value take the possible ones in turn, so that they spread.
    pub(super) fn new(model: &Model, rows: &[Row], control: &Control) -> Result<Self, Error> {
        let mut rows = Table::of_rows(model, rows)?;
        let mut is_movable = vec![false; rows.len()];
        let negatives = negative_values(model);
        let (mut oracle, mut turn) = (None, 0);
        for (row, is_movable) in rows.rows_mut().zip(&mut is_movable) {
            if negatives.iter().all(|&(column, _)| row[column] != OPEN) {
                continue;
            }
            let cells: Vec<_> =
                given_cells(row).map(|(column, value)| (column, value.into())).collect();
            if cells.iter().any(|&cell| is_negative(model, cell)) {
                continue;
            }
            control.check()?;
            let oracle = match &mut oracle {
                Some(oracle) => oracle,
                unbuilt => unbuilt.insert(Oracle::with_control(model, control.clone())?),
            };
            // A row without any completion is reported once every part has refused it.
            let Some(test) = oracle.complete(&cells, &[])? else { continue };
            let mut is_placed = !test.into_iter().enumerate().any(|cell| is_negative(model, cell));
            let in_turn = (turn..negatives.len()).chain(0..turn);
            let open: Vec<usize> = in_turn.filter(|&at| row[negatives[at].0] == OPEN).collect();
            for at in open {
                let (column, value) = negatives[at];
                if !oracle.allows(&[&cells[..], &[(column, value)]].concat())? {
                    continue;
                }
                if is_placed {
                    *is_movable = true;
                    break;
                }
                (row[column], is_placed, turn) = (value as u16, true, at + 1);
            }
        }
        Ok(Self { rows, is_movable })
    }
}
