//! The values of all columns are numbered in one sequence, column by column.

use std::ops::Range;

use tway_model::table::{Cell, given_cells, offsets};

#[derive(Clone)]
pub(crate) struct Numbering {
    offsets: Vec<usize>,
    columns: Vec<u32>,
}

impl Numbering {
    pub(crate) fn new(sizes: impl Iterator<Item = usize> + Clone) -> Self {
        let each = sizes.clone().zip(0..).flat_map(|(size, c)| std::iter::repeat_n(c, size));
        Self { offsets: offsets(sizes), columns: each.collect() }
    }

    /// The number of values.
    pub(crate) fn len(&self) -> u32 {
        self.columns.len() as u32
    }

    pub(crate) fn columns(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn value(&self, (column, value): Cell) -> u32 {
        self.offsets[column] as u32 + u32::from(value)
    }

    #[inline]
    pub(crate) fn cell(&self, value: u32) -> Cell {
        let column = self.columns[value as usize] as usize;
        (column, (value as usize - self.offsets[column]) as u16)
    }

    /// Replaces `cells` with those of the values.
    #[inline]
    pub(crate) fn write_cells(&self, values: &[u32], cells: &mut Vec<Cell>) {
        cells.clear();
        cells.extend(values.iter().map(|&value| self.cell(value)));
    }

    pub(crate) fn of_column(&self, column: usize) -> Range<u32> {
        self.offsets[column] as u32..self.offsets[column + 1] as u32
    }

    /// The values of a row's cells that are not open.
    pub(crate) fn of_row<'a>(&'a self, row: &'a [u16]) -> impl Iterator<Item = u32> + 'a {
        given_cells(row).map(|cell| self.value(cell))
    }
}
