//! A bitmap index has, for each value, a bit for each row that has it. The AND of some values'
//! bitmaps is then exactly the rows that hold their interaction.

use tway_model::bits::{ones, positions};
use tway_model::table::{Cell, Table, given_cells, offsets};

#[derive(Clone)]
pub(crate) struct BitmapIndex {
    offsets: Vec<usize>,
    words: usize,
    bits: Vec<u64>,
}

impl BitmapIndex {
    pub(crate) fn new(table: &Table, sizes: &[usize]) -> Self {
        let mut index = Self::empty(table.len(), sizes);
        for (at, row) in table.rows().enumerate() {
            given_cells(row).for_each(|cell| index.toggle(cell, at));
        }
        index
    }

    /// An index with room for so many rows.
    pub(crate) fn empty(rows: usize, sizes: &[usize]) -> Self {
        let (offsets, words) = (offsets(sizes.iter().copied()), rows.div_ceil(64));
        Self { bits: vec![0; offsets[sizes.len()] * words], offsets, words }
    }

    /// What [`BitmapIndex::new`] would allocate.
    pub(crate) fn bytes(rows: usize, sizes: &[usize]) -> u128 {
        sizes.iter().sum::<usize>() as u128 * rows.div_ceil(64) as u128 * 8
    }

    pub(crate) fn words(&self) -> usize {
        self.words
    }

    #[inline]
    pub(crate) fn of(&self, (column, value): Cell) -> &[u64] {
        &self.bits[(self.offsets[column] + usize::from(value)) * self.words..][..self.words]
    }

    /// Adds the row to the cell's bitmap, or takes it out.
    #[inline]
    pub(crate) fn toggle(&mut self, (column, value): Cell, row: usize) {
        self.bits[(self.offsets[column] + usize::from(value)) * self.words + row / 64] ^=
            1 << (row % 64);
    }

    /// Adds the rows to the cell's bitmap.
    pub(crate) fn unite(&mut self, (column, value): Cell, rows: &[u64]) {
        let bitmap = &mut self.bits[(self.offsets[column] + usize::from(value)) * self.words..];
        bitmap.iter_mut().zip(rows).for_each(|(word, more)| *word |= more);
    }

    /// The first row that has all the cells, of which there is at least one.
    pub(crate) fn first_with(&self, cells: &[Cell]) -> Option<usize> {
        self.rows_with(cells).next()
    }

    /// How many rows have all the cells, and the XOR of their indices.
    pub(crate) fn count_with(&self, cells: &[Cell]) -> (u64, usize) {
        let (mut count, mut high, mut low) = (0, 0, 0);
        for at in 0..self.words {
            let rows = cells.iter().fold(!0, |rows, &cell| rows & self.of(cell)[at]);
            count += u64::from(rows.count_ones());
            (high, low) = (high ^ (64 * at * (rows.count_ones() as usize % 2)), low ^ rows);
        }
        (count, ones(low).fold(high, |all, bit| all ^ bit))
    }

    /// The rows that have all the cells, of which there is at least one.
    #[inline]
    pub(crate) fn rows_with(&self, cells: &[Cell]) -> impl Iterator<Item = usize> {
        positions(
            (0..self.words).map(|at| cells.iter().fold(!0, |rows, &it| rows & self.of(it)[at])),
        )
    }
}
