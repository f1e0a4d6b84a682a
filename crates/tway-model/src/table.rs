//! Rows of value indices, in the compact form that the engine and the verifier read.

use crate::suite::require_fit;
use crate::{Error, Model, Row, Suite};

/// A cell whose value is still open.
pub const OPEN: u16 = u16::MAX;

/// A column and one of its values.
pub type Cell = (usize, u16);

/// Rows of equal, positive width, stored one after the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    width: usize,
    cells: Vec<u16>,
}

impl Table {
    /// A table without rows.
    pub fn new(width: usize) -> Self {
        Self::from_cells(width, Vec::new())
    }

    /// A table of these cells, row by row.
    pub fn from_cells(width: usize, cells: Vec<u16>) -> Self {
        debug_assert!(cells.len().is_multiple_of(width));
        Self { width, cells }
    }

    /// A table of at least one column, all of one length.
    pub fn from_columns(columns: &[Vec<u16>]) -> Self {
        let rows =
            (0..columns[0].len()).flat_map(|row| columns.iter().map(move |column| column[row]));
        Self::from_cells(columns.len(), rows.collect())
    }

    /// A caller's rows, which must fit the model.
    pub fn of_rows(model: &Model, rows: &[Row]) -> Result<Self, Error> {
        let mut table = Self::new(model.parameters().len());
        for (index, row) in rows.iter().enumerate() {
            require_fit(model, index, row.iter().copied())?;
            table.cells.extend(row.iter().map(|cell| cell.map_or(OPEN, |value| value as u16)));
        }
        Ok(table)
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len() / self.width
    }

    /// Whether there is no row.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// One row.
    #[inline]
    pub fn row(&self, index: usize) -> &[u16] {
        &self.cells[index * self.width..][..self.width]
    }

    /// One row, to change.
    #[inline]
    pub fn row_mut(&mut self, index: usize) -> &mut [u16] {
        &mut self.cells[index * self.width..][..self.width]
    }

    /// The rows, in order.
    #[inline]
    pub fn rows(&self) -> std::slice::ChunksExact<'_, u16> {
        self.cells.chunks_exact(self.width)
    }

    /// The rows, to change.
    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, u16> {
        self.cells.chunks_exact_mut(self.width)
    }

    /// Adds a row.
    pub fn push(&mut self, row: &[u16]) {
        debug_assert_eq!(row.len(), self.width);
        self.cells.extend_from_slice(row);
    }

    /// Adds a row in which every cell is open, and returns it.
    pub fn push_open(&mut self) -> &mut [u16] {
        self.cells.resize(self.cells.len() + self.width, OPEN);
        self.row_mut(self.len() - 1)
    }

    /// The rows with these indices, in this order.
    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut selected = Self::new(self.width);
        indices.into_iter().for_each(|index| selected.push(self.row(index)));
        selected
    }

    /// The rows, which are complete and in the model's numbering, as a suite.
    pub fn into_suite(self, model: &Model) -> Suite {
        Suite::from_cells(model, self.cells)
    }
}

/// The cells of a row that are not open.
#[inline]
pub fn given_cells(row: &[u16]) -> impl Iterator<Item = Cell> + '_ {
    row.iter().copied().enumerate().filter(|&(_, value)| value != OPEN)
}

/// Where each column's values start when all values are numbered in a row, and then their count.
pub fn offsets(sizes: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut offsets = vec![0];
    let mut total = 0;
    offsets.extend(sizes.into_iter().map(|size| {
        total += size;
        total
    }));
    offsets
}
