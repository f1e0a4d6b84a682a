//! Using the cells that coverage leaves free: to cover more in early rows, and to follow the weights.

use super::tally::Tally;
use crate::construct::Spread;
use crate::problem::Problem;

/// A change can free other cells, so a few passes find more than one.
const PASSES: usize = 4;

/// Gives each free cell the value that covers most of what the rows before it do not, as long as
/// that value stays near its fair share.
pub(super) fn front_load(problem: &Problem, tally: &mut Tally) {
    let mut spread = Spread::new(problem, tally.rows);
    let mut is_seen = vec![false; tally.index.interactions()];
    let mut gains = Vec::new();
    for row in 0..tally.rows.len() {
        for column in 0..problem.width() {
            if !tally.is_free(row, column) {
                continue;
            }
            gains.clear();
            gains.resize(problem.sizes[column], 0u32);
            tally.index.each_through(column, tally.rows.row(row), |base, stride| {
                gains
                    .iter_mut()
                    .zip(is_seen[base..].iter().step_by(stride))
                    .for_each(|(gain, &seen)| *gain += u32::from(!seen));
            });
            let old = tally.rows.row(row)[column];
            let mut best = old;
            for value in 0..gains.len() as u16 {
                let is_better = gains[usize::from(value)] > gains[usize::from(best)];
                if is_better
                    && spread.has_room((column, value), tally.rows.len())
                    && tally.allows(row, (column, value))
                {
                    best = value;
                }
            }
            tally.set(row, (column, best));
            spread.replace((column, old), best);
        }
        (0..tally.index.sets())
            .for_each(|set| is_seen[tally.index.held(set, tally.rows.row(row))] = true);
    }
}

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
