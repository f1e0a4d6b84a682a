//! An interaction is implied if one of its values can give way to a *stronger* one, which forces
//! it, and the result is still possible and required. This is Sammy's universe reduction.
//!
//! A suite that holds every possible pair shows that `b` forces `a`: all its rows with `b` have
//! `a`. Of two values that force each other, the first counts as stronger. So the values have an
//! order, each exchange moves up in it, and a chain of them ends at an interaction that is kept.

use tway_model::bits::positions;
use tway_model::table::{Cell, Table};

use crate::coverage::{BitmapIndex, Numbering};
use crate::problem::Problem;
use crate::tuning::MOST_IMPLICATION_WORK;

pub(super) struct Implications {
    /// For each value, the rows that have a stronger one.
    outdone: BitmapIndex,
}

impl Implications {
    /// `None` if no value forces another, or if finding out would take too long.
    pub(super) fn new(
        problem: &Problem,
        (rows, bitmaps): (&Table, &BitmapIndex),
        numbering: &Numbering,
    ) -> Option<Self> {
        let owners = problem.requirements.by_column(problem.width());
        let has_pairs = |&index: &usize| problem.requirements.list()[index].strength > 1;
        let is_paired = |&c: &usize| problem.rules.binds(c) && owners[c].iter().any(has_pairs);
        let columns = Vec::from_iter((0..problem.width()).filter(is_paired));
        let values = Vec::from_iter(columns.iter().flat_map(|&column| numbering.of_column(column)));
        let words = values.len().div_ceil(64);
        if (rows.len() * columns.len()).saturating_mul(words) > MOST_IMPLICATION_WORK {
            return None;
        }
        let holders = |value: u32| positions(bitmaps.of(numbering.cell(value)).iter().copied());
        let mut row_bits = vec![0u64; rows.len() * words];
        for (place, &value) in values.iter().enumerate() {
            holders(value).for_each(|row| row_bits[row * words + place / 64] |= 1 << (place % 64));
        }
        let (mut outdone, mut is_any) = (BitmapIndex::empty(rows.len(), &problem.sizes), false);
        for &value in &values {
            let mut forced = vec![!0u64; words];
            for row in holders(value) {
                forced.iter_mut().zip(&row_bits[row * words..]).for_each(|(all, has)| *all &= has);
            }
            for place in positions(forced) {
                let [strong, weak] = [value, values[place]].map(|value| numbering.cell(value));
                let is_stronger = strong < weak || bitmaps.of(strong) != bitmaps.of(weak);
                if is_stronger && owners[weak.0].iter().all(|it| owners[strong.0].contains(it)) {
                    outdone.unite(weak, bitmaps.of(strong));
                    is_any = true;
                }
            }
        }
        is_any.then_some(Self { outdone })
    }

    pub(super) fn imply(&self, cells: &[Cell], bitmaps: &BitmapIndex) -> bool {
        cells.iter().any(|&weak| {
            let others = || cells.iter().filter(move |&&cell| cell != weak).map(|&c| bitmaps.of(c));
            let mut outdone = self.outdone.of(weak).iter().enumerate();
            // The stronger value must not be one of the interaction's own.
            let forces = |rows: &[u64]| rows.iter().zip(bitmaps.of(weak)).all(|(a, b)| a & !b == 0);
            outdone.any(|(word, &rows)| others().fold(rows, |all, other| all & other[word]) != 0)
                && !others().any(forces)
        })
    }
}
