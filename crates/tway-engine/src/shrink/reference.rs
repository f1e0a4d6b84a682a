//! A complete suite as the record of which interactions are possible.

use tway_model::table::Table;

use crate::problem::{Holders, Problem};

/// A search keeps about 24 bytes for each cell.
pub(super) const MOST_CELLS: usize = 16_000_000;
const MOST_HOLDER_BYTES: u128 = 256 << 20;

pub(crate) struct Reference {
    pub(crate) rows: Table,
    pub(crate) holders: Holders,
}

impl Reference {
    /// `None` if the suite is too large to search on.
    pub(crate) fn new(problem: &Problem, rows: &Table) -> Option<Self> {
        let fits = rows.len() * rows.width() <= MOST_CELLS
            && Holders::bytes(rows.len(), &problem.sizes) <= MOST_HOLDER_BYTES;
        fits.then(|| Self { holders: Holders::new(rows, &problem.sizes), rows: rows.clone() })
    }
}
