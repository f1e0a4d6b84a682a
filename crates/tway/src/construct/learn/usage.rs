//! How often the suite has used each value: the tie-break between equally fit rows.
//!
//! The row that agrees most with the rows so far wins, which is the one at the least total Hamming
//! distance. It repeats values but no more interactions, as the rows of an orthogonal array do.

use crate::table::offsets;

pub(super) struct Usage {
    offsets: Vec<usize>,
    /// For each value, numbered across columns.
    uses: Vec<u32>,
}

impl Usage {
    pub(super) fn new(sizes: &[usize]) -> Self {
        Self { offsets: offsets(sizes.iter().copied()), uses: vec![0; sizes.iter().sum()] }
    }

    pub(super) fn add(&mut self, row: &[u16]) {
        for (offset, &value) in self.offsets.iter().zip(row) {
            self.uses[offset + usize::from(value)] += 1;
        }
    }

    /// The number of cells in the rows so far that equal this row's.
    #[inline]
    pub(super) fn agreement(&self, row: &[u16]) -> u32 {
        let values = self.offsets.iter().zip(row);
        values.map(|(offset, &value)| self.uses[offset + usize::from(value)]).sum()
    }
}
