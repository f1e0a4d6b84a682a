//! A bitmap index has, for each value, a bit for each row that has it. The AND of some values'
//! bitmaps is then exactly the rows that hold their interaction.

use tway_model::table::{Cell, Table, given_cells, offsets};

#[derive(Clone)]
pub(crate) struct BitmapIndex {
    offsets: Vec<usize>,
    words: usize,
    bits: Vec<u64>,
}

impl BitmapIndex {
    pub(crate) fn new(table: &Table, sizes: &[usize]) -> Self {
        let (offsets, words) = (offsets(sizes.iter().copied()), table.len().div_ceil(64));
        let mut index = Self { bits: vec![0; offsets[sizes.len()] * words], offsets, words };
        for (at, row) in table.rows().enumerate() {
            given_cells(row).for_each(|cell| index.toggle(cell, at));
        }
        index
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

    /// The first row that has all the cells, of which there is at least one.
    pub(crate) fn first_with(&self, cells: &[Cell]) -> Option<usize> {
        (0..self.words).find_map(|word| {
            let rows = cells.iter().fold(!0, |rows, &cell| rows & self.of(cell)[word]);
            (rows != 0).then(|| word * 64 + rows.trailing_zeros() as usize)
        })
    }
}
