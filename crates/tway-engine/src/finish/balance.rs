//! Using the cells that coverage leaves free to follow the weights, or to spread values evenly.

use super::tally::Tally;
use crate::construct::Spread;
use crate::problem::Problem;

/// A change can free other cells, so a few passes find more than one.
const PASSES: usize = 4;

/// Moves free cells, the last rows first, to the values that are furthest below their share.
pub(super) fn balance(problem: &Problem, tally: &mut Tally) {
    let mut spread = Spread::new(problem, tally.rows);
    for _ in 0..PASSES {
        let mut has_changed = false;
        for row in (0..tally.rows.len()).rev() {
            for column in 0..problem.width() {
                if !tally.is_free(row, column) {
                    continue;
                }
                let old = tally.rows.row(row)[column];
                spread.remove((column, old));
                let mut best = old;
                for value in 0..problem.sizes[column] as u16 {
                    if spread.compare(column, value, best).is_lt()
                        && tally.allows(row, (column, value))
                    {
                        best = value;
                    }
                }
                spread.add((column, best));
                if best != old {
                    tally.set(row, (column, best));
                    has_changed = true;
                }
            }
        }
        if !has_changed {
            return;
        }
    }
}
