//! Walking through sets of columns, with the combination that each row has in them.
//!
//! A set's ranks follow from those of the set without its last column, in one pass over the rows.

use std::ops::Range;

use multiversion::multiversion;
use tway_model::Error;
use tway_model::table::OPEN;

/// One set of columns on a walk.
pub(crate) struct Set<'a> {
    /// Where its columns are in the list that is walked, ascending.
    pub(crate) places: &'a [usize],
    pub(crate) columns: &'a [usize],
    /// The number of combinations of their values.
    pub(crate) combinations: usize,
    /// For each row, the number of its combination, in which the first column counts most. A row
    /// with an open cell among the columns has the number `combinations`.
    pub(crate) ranks: &'a [u32],
}

/// Rows by column, and the columns to walk through.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'a> {
    pub(crate) cells: &'a [Vec<u16>],
    pub(crate) sizes: &'a [usize],
    pub(crate) columns: &'a [usize],
}

impl Walk<'_> {
    /// Visits, in lexicographic order, the sets of `length` columns whose first place is among
    /// `firsts`. They have no more combinations than the limit on rows allows.
    pub(crate) fn each_set(
        &self,
        length: usize,
        firsts: Range<usize>,
        mut visit: impl FnMut(&Set) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut ranks = vec![vec![0; self.cells[0].len()]; length + 1];
        let mut counts = vec![1; length + 1];
        let (mut places, mut columns, mut next) = (Vec::new(), Vec::new(), firsts.start);
        loop {
            let depth = places.len();
            if depth == length {
                let (places, columns) = (&places[..], &columns[..]);
                visit(&Set { places, columns, combinations: counts[depth], ranks: &ranks[depth] })?;
            } else if next + length - depth <= self.columns.len()
                && (depth > 0 || next < firsts.end)
            {
                let (column, (shorter, longer)) =
                    (self.columns[next], ranks.split_at_mut(depth + 1));
                counts[depth + 1] = counts[depth] * self.sizes[column];
                let (size, open) = (self.sizes[column] as u32, counts[depth + 1] as u32);
                rank(&shorter[depth], &self.cells[column], size, open, &mut longer[0]);
                places.push(next);
                columns.push(column);
                next += 1;
                continue;
            }
            let Some(last) = places.pop() else { return Ok(()) };
            columns.pop();
            next = last + 1;
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn rank(shorter: &[u32], cells: &[u16], size: u32, open: u32, ranks: &mut [u32]) {
    for ((rank, &before), &cell) in ranks.iter_mut().zip(shorter).zip(cells) {
        let extended = before.wrapping_mul(size).wrapping_add(cell.into()).min(open);
        *rank = if cell == OPEN { open } else { extended };
    }
}
