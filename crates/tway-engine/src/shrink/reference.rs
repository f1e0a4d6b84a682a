//! A reference suite is complete, so an interaction is possible exactly if one of its rows holds
//! it. That spares the shrinker the SAT solver.

use tway_model::table::Table;

use crate::coverage::BitmapIndex;
use crate::problem::Problem;
use crate::tuning::{MOST_BITMAP_BYTES, MOST_SHRUNK_CELLS};

pub(crate) struct ReferenceSuite {
    pub(crate) rows: Table,
    pub(crate) bitmaps: BitmapIndex,
}

impl ReferenceSuite {
    /// `None` if the suite is too large to search on.
    pub(crate) fn new(problem: &Problem, rows: &Table) -> Option<Self> {
        let fits = rows.len() * rows.width() <= MOST_SHRUNK_CELLS
            && BitmapIndex::bytes(rows.len(), &problem.sizes) <= MOST_BITMAP_BYTES;
        fits.then(|| Self { bitmaps: BitmapIndex::new(rows, &problem.sizes), rows: rows.clone() })
    }
}
