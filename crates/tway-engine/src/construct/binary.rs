//! This is the smallest pairwise array on two values, by Kleitman and Spencer, and by Katona.
//!
//! Under a first row of zeros, each column has its ones in a different `⌈n/2⌉` of the other `n - 1`
//! rows. Two such sets meet, and neither holds the other, so all four pairs appear.

use tway_model::counting::count_subsets;
use tway_model::table::Table;

use crate::coverage::Subsets;

/// The fewest rows that cover all pairs of this many two-valued columns, at least two.
pub(crate) fn binary_rows(columns: usize) -> usize {
    let capacity = |rows: usize| count_subsets(rows - 1, rows.div_ceil(2));
    (4..).find(|&rows| capacity(rows) >= columns as u128).unwrap_or(usize::MAX)
}

/// An array of that many rows.
pub(crate) fn binary_array(columns: usize) -> Table {
    let rows = binary_rows(columns);
    let mut array = Table::from_cells(columns, vec![0; columns * rows]);
    let mut subsets = Subsets::new(rows - 1, rows.div_ceil(2));
    for column in 0..columns {
        let ones = subsets.advance().map_or(&[][..], |(ones, _)| ones);
        ones.iter().for_each(|&row| array.row_mut(row + 1)[column] = 1);
    }
    array
}
