//! A reference suite is complete, so an interaction is possible exactly if one of its rows holds
//! it. That spares the searches the SAT solver, and shows which interactions others imply.

mod implied;
mod scan;
#[cfg(test)]
mod tests;

use tway_model::table::{Cell, Table};
use tway_runtime::Control;

use self::implied::Implications;
use crate::coverage::{BitmapIndex, Numbering};
use crate::problem::Problem;
use crate::tuning::{MOST_BITMAP_BYTES, MOST_REFERENCE_CELLS};

/// What all searches on one problem share.
#[derive(Clone, Copy)]
pub(crate) struct SearchContext<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) reference: &'a ReferenceSuite,
    pub(crate) control: &'a Control,
}

pub(crate) struct ReferenceSuite {
    pub(crate) rows: Table,
    pub(crate) bitmaps: BitmapIndex,
    pub(crate) numbering: Numbering,
    implications: Option<Implications>,
}

impl ReferenceSuite {
    /// `None` if the suite is too large to search on.
    pub(crate) fn new(problem: &Problem, rows: &Table) -> Option<Self> {
        let fits = rows.len() * rows.width() <= MOST_REFERENCE_CELLS
            && BitmapIndex::bytes(rows.len(), &problem.sizes) <= MOST_BITMAP_BYTES;
        let bitmaps = fits.then(|| BitmapIndex::new(rows, &problem.sizes))?;
        let numbering = Numbering::new(problem.sizes.iter().copied());
        let implications = Implications::new(problem, (rows, &bitmaps), &numbering);
        Some(Self { rows: rows.clone(), bitmaps, numbering, implications })
    }

    pub(crate) fn has_implications(&self) -> bool {
        self.implications.is_some()
    }

    /// Whether a possible, required interaction is *implied*: every valid row that holds a certain
    /// other one holds it too. The others are *essential*, and covering them is enough.
    #[inline]
    pub(crate) fn is_implied(&self, cells: &[Cell]) -> bool {
        self.implications.as_ref().is_some_and(|known| known.imply(cells, &self.bitmaps))
    }

    /// Whether a valid row can hold a required interaction.
    #[inline]
    pub(crate) fn is_possible(&self, cells: &[Cell]) -> bool {
        self.bitmaps.first_with(cells).is_some()
    }
}
