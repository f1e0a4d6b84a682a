//! The pairs of values that the solver has refuted so far, which all threads share.
//!
//! The table only grows, and holds only what is proven. So what a thread happens to see of it
//! changes the work, but never a verdict.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use tway_model::table::Cell;

use crate::blocks::{Block, Layout, Mask};

/// The most bits that the table may grow to. A larger one is left empty.
const MOST_BITS: u64 = 1 << 32;

/// For each value of a requirement, the later values that no valid row holds with it.
pub(crate) struct Exclusions {
    /// For each of the model's columns: the number after its last value, or 0 if it has none here.
    ends: Vec<usize>,
    starts: Vec<usize>,
    rows: Vec<OnceLock<Box<[AtomicU64]>>>,
}

impl Exclusions {
    /// An empty table for a model with `width` columns.
    pub(crate) fn new(layout: &Layout, width: usize) -> Self {
        let (mut starts, mut ends) = (vec![0; width], vec![0; width]);
        for (&column, range) in layout.columns.iter().zip(layout.starts.windows(2)) {
            (starts[column], ends[column]) = (range[0], range[1]);
        }
        let values = layout.starts[layout.columns.len()];
        let values = if (values as u64).pow(2) <= MOST_BITS { values } else { 0 };
        Self { starts, ends, rows: (0..values).map(|_| OnceLock::new()).collect() }
    }

    /// Whether it keeps what it is told.
    pub(crate) fn has_room(&self) -> bool {
        !self.rows.is_empty()
    }

    fn number(&self, (column, value): Cell) -> usize {
        self.starts[column] + usize::from(value)
    }

    fn row(&self, cell: Cell) -> Option<&[AtomicU64]> {
        self.rows.get(self.number(cell))?.get().map(|row| &**row)
    }

    /// Notes a refuted pair, if the second value is of a later column of the requirement.
    #[inline]
    pub(crate) fn insert(&self, first: Cell, second: Cell) {
        let bit = self.number(second);
        if self.ends[second.0] > self.ends[first.0] {
            let words = self.rows.len().div_ceil(64);
            let empty = || (0..words).map(|_| AtomicU64::new(0)).collect();
            let word = &self.rows[self.number(first)].get_or_init(empty)[bit / 64];
            if word.load(Ordering::Relaxed) >> (bit % 64) & 1 == 0 {
                word.fetch_or(1 << (bit % 64), Ordering::Relaxed);
            }
        }
    }

    /// Whether two of the cells are known to exclude each other.
    pub(crate) fn has_pair_among(&self, cells: &[Cell]) -> bool {
        let mut rows = cells.iter().filter_map(|&cell| self.row(cell));
        rows.any(|row| cells.iter().any(|&cell| word_from(row, self.number(cell)) & 1 == 1))
    }

    /// Takes the values that the cell excludes out of a block's `mask`.
    pub(crate) fn remove(&self, cell: Cell, block: &Block, mask: &mut Mask) {
        if let Some(row) = self.row(cell) {
            for (at, word) in mask.iter_mut().enumerate().filter(|(_, word)| **word != 0) {
                *word &= !word_from(row, block.start + 64 * at);
            }
        }
    }
}

/// The 64 bits from this one on.
fn word_from(row: &[AtomicU64], bit: usize) -> u64 {
    let word = |at: usize| u128::from(row.get(at).map_or(0, |word| word.load(Ordering::Relaxed)));
    ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64
}
