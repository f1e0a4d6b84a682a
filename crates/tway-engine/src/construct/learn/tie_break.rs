//! The tie-break chooses between rows of equal fitness, on which the paper is silent.
//!
//! The row at the least total Hamming distance from the rows so far wins: it repeats values but no
//! more interactions, as the rows of an orthogonal array do. Next, the row wins whose values have
//! the most interactions left. Both are sums over the row's values, so one table holds them.

use tway_model::table::offsets;

/// What one use of a value outweighs in covered interactions.
const USE: i64 = 1 << 32;

pub(super) struct TieBreak {
    offsets: Vec<usize>,
    /// For each value, numbered across columns: its uses, less the covered interactions it is in.
    merits: Vec<i64>,
}

impl TieBreak {
    pub(super) fn new(sizes: &[usize]) -> Self {
        Self { offsets: offsets(sizes.iter().copied()), merits: vec![0; sizes.iter().sum()] }
    }

    /// Notes a row of the suite, and for each of its cells how many new interactions it is in.
    pub(super) fn add(&mut self, row: &[u16], gains: &[u32]) {
        for ((offset, &value), &gain) in self.offsets.iter().zip(row).zip(gains) {
            self.merits[offset + usize::from(value)] += USE - i64::from(gain);
        }
    }

    /// Greater is better.
    #[inline]
    pub(super) fn merit(&self, row: &[u16]) -> f64 {
        let values = self.offsets.iter().zip(row);
        values.map(|(offset, &value)| self.merits[offset + usize::from(value)]).sum::<i64>() as f64
    }
}
