//! Balancing moves the free cells toward the values' weights. A cell is free if other rows hold all
//! its interactions too, so no change loses coverage.

use super::counted_rows::CountedRows;
use crate::construct::Apportionment;
use crate::problem::Problem;
use crate::tuning::BALANCE_PASSES;

/// Moves free cells, the last rows first, to the values that are furthest below their share.
pub(super) fn balance(problem: &Problem, counted: &mut CountedRows) {
    let mut usage = Apportionment::new(problem, counted.rows);
    for _ in 0..BALANCE_PASSES {
        let mut has_changed = false;
        for row in (0..counted.rows.len()).rev() {
            for column in 0..problem.width() {
                if !counted.is_free(row, column) {
                    continue;
                }
                let old = counted.rows.row(row)[column];
                usage.remove((column, old));
                let mut best = old;
                for value in 0..problem.sizes[column] as u16 {
                    if usage.compare(column, value, best).is_lt()
                        && counted.allows(row, (column, value))
                    {
                        best = value;
                    }
                }
                usage.add((column, best));
                if best != old {
                    counted.set(row, (column, best));
                    has_changed = true;
                }
            }
        }
        if !has_changed {
            return;
        }
    }
}
