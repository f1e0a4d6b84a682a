//! IPOG's two kinds of growth for a large column. There are millions of rows then, so no step may
//! look at each value for each row, or at each row for each interaction.

use tway_model::Error;
use tway_model::table::{Cell, OPEN, offsets};

use super::Ipog;
use super::lines::{Gains, TupleLines};
use super::partial_rows::PartialRows;
use crate::cost;
use crate::tuning::{MOST_ROWS_COMPARED, MOST_ROWS_REPAIRED, MOST_VALUES_REFUSED};

/// The new column's pending tuples, for each requirement.
type Pending<'a, 'b> = &'a mut [&'b mut TupleLines];

impl Ipog<'_> {
    /// Gives rows the polynomial's value where that is a good one, and each other row the value
    /// that covers most.
    pub(super) fn grow_large_horizontally(
        &mut self,
        column: usize,
        pending: Pending,
    ) -> Result<(), Error> {
        let size = self.problem.sizes[column];
        for index in 0..self.partial.rows().len() {
            if self.partial.rows().row(index)[column] != OPEN {
                self.cover(index, column, pending);
            }
        }
        let mut gains = Gains::default();
        for follows_polynomial in [true, false] {
            for index in 0..self.partial.rows().len() {
                let row = self.partial.rows().row(index);
                if pending.iter().all(|tuples| tuples.is_done()) {
                    return Ok(());
                } else if row[column] != OPEN {
                    continue;
                }
                self.control.check()?;
                pending.iter_mut().for_each(|tuples| tuples.view(row));
                let lines = pending.iter().map(|tuples| tuples.met().len()).sum();
                let value = if follows_polynomial {
                    self.work += cost::ipog_large_row(lines, 0);
                    polynomial_value(row, size, pending)
                        .filter(|&value| self.partial.settle(index, &[(column, value)]))
                } else {
                    self.work += cost::ipog_large_row(lines, size.div_ceil(64));
                    self.settle_best_of_lines(index, column, pending, &mut gains)?
                };
                if let Some(value) = value {
                    pending.iter_mut().for_each(|tuples| tuples.cover(value));
                }
            }
        }
        Ok(())
    }

    /// Strikes out what a row covers whose cell in the new column is settled.
    fn cover(&mut self, index: usize, column: usize, pending: Pending) {
        let row = self.partial.rows().row(index);
        for tuples in pending {
            tuples.view(row);
            tuples.cover(row[column]);
            self.work += cost::ipog_large_row(tuples.met().len(), 0);
        }
    }

    fn settle_best_of_lines(
        &mut self,
        index: usize,
        column: usize,
        pending: Pending,
        gains: &mut Gains,
    ) -> Result<Option<u16>, Error> {
        let count = |gains: &mut Gains, pending: Pending| {
            gains.count(pending.iter().flat_map(|it| it.met().iter().map(|&line| it.line(line))));
        };
        count(gains, pending);
        for refused in 0..MOST_VALUES_REFUSED {
            let Some(value) = gains.take_best(&mut self.rng) else { break };
            if self.partial.settle(index, &[(column, value)]) {
                return Ok(Some(value));
            }
            // An impossible tuple would draw row after row to a value that none can take.
            let mut has_struck = false;
            for tuples in pending.iter_mut().filter(|_| refused == 0) {
                for at in 0..tuples.met().len() {
                    has_struck |= self.sift(tuples, tuples.met()[at])?;
                }
            }
            if has_struck {
                count(gains, pending);
            }
        }
        Ok(None)
    }

    fn sift(&mut self, tuples: &mut TupleLines, line: usize) -> Result<bool, Error> {
        self.control.check()?;
        tuples.sift(line, |cells| self.partial.is_possible(cells))
    }

    /// Places each interaction that is left, if it is possible.
    pub(super) fn grow_large_vertically(
        &mut self,
        column: usize,
        placed: &[usize],
        pending: Pending,
    ) -> Result<(), Error> {
        for tuples in pending.iter_mut().filter(|tuples| !tuples.is_done()) {
            for line in 0..tuples.lines() {
                self.sift(tuples, line)?;
            }
        }
        if pending.iter().all(|tuples| tuples.is_done()) {
            return Ok(());
        }
        let has_room = |row: &[u16]| placed.iter().any(|&column| row[column] == OPEN);
        let mut roomy = vec![Vec::new(); self.problem.sizes[column]];
        // The rows with room that have the value in turn, and those that have none yet.
        let mut candidates = [(); 2].map(|()| RowsByCell::new(&self.problem.sizes));
        for (index, row) in self.partial.rows().rows().enumerate() {
            match row[column] {
                OPEN => candidates[1].add(index, &self.partial, placed),
                value if has_room(row) => roomy[usize::from(value)].push(index),
                _ => {}
            }
        }
        let mut cells = Vec::new();
        for (rows, value) in roomy.into_iter().zip(0..) {
            candidates[0].clear();
            for index in rows {
                candidates[0].add(index, &self.partial, placed);
            }
            for at in 0..pending.len() {
                let mut next = 0;
                while let Some(line) = pending[at].next_pending(next, value) {
                    self.control.check()?;
                    next = line + 1;
                    pending[at].decode(line, value, &mut cells);
                    let index = match self.settle_in_candidate(&cells, &mut candidates) {
                        Some(index) => index,
                        None => self.partial.push(&cells)?,
                    };
                    self.cover(index, column, pending);
                    if has_room(self.partial.rows().row(index)) {
                        candidates[0].add(index, &self.partial, placed);
                    }
                }
            }
        }
        Ok(())
    }

    /// Settles an interaction in some row with room, if one is found soon. Rows that have the new
    /// column's cell come first, and then those that have the next cell.
    fn settle_in_candidate(
        &mut self,
        cells: &[Cell],
        candidates: &mut [RowsByCell; 2],
    ) -> Option<usize> {
        let ((new, value), (column, other)) = (cells[0], *cells.get(1).unwrap_or(&cells[0]));
        let mut repairs = 0;
        for (rows, in_new) in candidates.iter_mut().zip([value, OPEN]) {
            for in_other in [other, OPEN] {
                let list = rows.with((column, in_other));
                let (mut at, mut compared) = (self.rng.below(list.len()), 0);
                while compared < list.len().min(MOST_ROWS_COMPARED) && repairs < MOST_ROWS_REPAIRED
                {
                    at %= list.len();
                    self.work += cost::IPOG_CANDIDATE;
                    let index = list[at] as usize;
                    let row = self.partial.rows().row(index);
                    if row[new] != in_new || row[column] != in_other && row[column] != OPEN {
                        list.swap_remove(at);
                        continue;
                    }
                    if cells.iter().all(|&(c, value)| row[c] == value || row[c] == OPEN) {
                        if self.partial.settle(index, cells) {
                            return Some(index);
                        }
                        repairs += 1;
                    }
                    (at, compared) = (at + 1, compared + 1);
                }
            }
        }
        None
    }
}

/// The value that the polynomial gives the row in view, if most of its tuples there are pending.
fn polynomial_value(row: &[u16], size: usize, pending: &[&mut TupleLines]) -> Option<u16> {
    let (tuples, extrapolation) =
        pending.iter().rev().find_map(|tuples| Some((tuples, tuples.extrapolation.as_ref()?)))?;
    let value = extrapolation.value(row).filter(|&value| value < size)? as u16;
    let gain = tuples.met().iter().filter(|&&line| tuples.is_pending(line, value)).count();
    (2 * gain > tuples.met().len()).then_some(value)
}

/// Rows listed under their cells, open ones too. A row stays listed when an open cell is settled.
/// It is also listed under its witness's value there, which may be the only one that it can take.
struct RowsByCell {
    offsets: Vec<usize>,
    lists: Vec<Vec<u32>>,
    used: Vec<usize>,
}

impl RowsByCell {
    fn new(sizes: &[usize]) -> Self {
        let offsets = offsets(sizes.iter().map(|size| size + 1));
        Self { lists: vec![Vec::new(); offsets[sizes.len()]], offsets, used: Vec::new() }
    }

    /// An open cell comes before the column's values.
    fn number(&self, (column, value): Cell) -> usize {
        self.offsets[column] + usize::from(value.wrapping_add(1))
    }

    fn with(&mut self, cell: Cell) -> &mut Vec<u32> {
        let number = self.number(cell);
        &mut self.lists[number]
    }

    fn add(&mut self, index: usize, partial: &PartialRows, columns: &[usize]) {
        let row = partial.rows().row(index);
        for &column in columns {
            let witness = partial.witness_of(index).filter(|_| row[column] == OPEN);
            for value in [row[column]].into_iter().chain(witness.map(|witness| witness[column])) {
                let number = self.number((column, value));
                if self.lists[number].is_empty() {
                    self.used.push(number);
                }
                self.lists[number].push(index as u32);
            }
        }
    }

    fn clear(&mut self) {
        self.used.drain(..).for_each(|number| self.lists[number].clear());
    }
}
