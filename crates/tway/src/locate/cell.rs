//! The cells of tests and combinations.

pub(super) use tway_model::is_negative;

use crate::Model;

/// A `(parameter, value)` pair of indices.
pub(super) type Cell = (usize, usize);

pub(super) fn cells_of(test: &[usize]) -> impl Iterator<Item = Cell> + '_ {
    test.iter().copied().enumerate()
}

pub(super) fn holds(test: &[usize], cells: &[Cell]) -> bool {
    cells.iter().all(|&(parameter, value)| test[parameter] == value)
}

/// Whether `whole`, which is in parameter order, has every cell of `part`.
pub(super) fn includes(whole: &[Cell], part: &[Cell]) -> bool {
    part.iter().all(|cell| whole.binary_search(cell).is_ok())
}

pub(super) fn negative_in(model: &Model, cells: impl IntoIterator<Item = Cell>) -> Option<Cell> {
    cells.into_iter().find(|&cell| is_negative(model, cell))
}
