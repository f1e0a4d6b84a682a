//! The pending tuples of a large column are kept in lines. A line belongs to one combination on
//! `t - 1` earlier columns, and has a bit for each value of the new column.
//!
//! A row meets one line for each set of earlier columns. Adding those lines up in bit planes scores
//! 64 values at once.

use tway_model::Error;
use tway_model::bits::{ones, range_in_word};
use tway_model::table::{Cell, OPEN};
use tway_runtime::Rng;

use super::polynomial::Extrapolation;
use crate::coverage::Subsets;

/// Earlier columns with their sizes, and the number of their first line.
struct ColumnSet {
    columns: Vec<(usize, usize)>,
    first: usize,
}

pub(super) struct TupleLines {
    column: usize,
    sets: Vec<ColumnSet>,
    words: usize,
    bits: Vec<u64>,
    left: u64,
    /// For each line, whether its impossible tuples have been struck out.
    is_sifted: Vec<bool>,
    /// The lines that the row in view meets.
    met: Vec<usize>,
    pub(super) extrapolation: Option<Extrapolation>,
}

impl TupleLines {
    /// All interactions of `column` with `strength - 1` of the `earlier` columns.
    pub(super) fn new(column: usize, earlier: &[usize], strength: usize, sizes: &[usize]) -> Self {
        let (mut subsets, mut sets, mut lines) =
            (Subsets::new(earlier.len(), strength - 1), Vec::new(), 0);
        while let Some((members, _)) = subsets.advance() {
            let columns: Vec<_> =
                members.iter().map(|&m| (earlier[m], sizes[earlier[m]])).collect();
            let combinations: usize = columns.iter().map(|&(_, size)| size).product();
            sets.push(ColumnSet { columns, first: lines });
            lines += combinations;
        }
        let (values, words) = (0..sizes[column], sizes[column].div_ceil(64));
        let full: Vec<u64> = (0..words).map(|word| range_in_word(&values, word)).collect();
        let (bits, left) = (full.repeat(lines), lines as u64 * values.len() as u64);
        let extrapolation = Extrapolation::new(earlier, strength, sizes);
        let is_sifted = vec![false; lines];
        Self { column, sets, words, bits, left, is_sifted, met: Vec::new(), extrapolation }
    }

    pub(super) fn is_done(&self) -> bool {
        self.left == 0
    }

    /// Brings a row into view.
    pub(super) fn view(&mut self, row: &[u16]) {
        self.met.clear();
        self.met.extend(self.sets.iter().filter_map(|set| {
            let step = |at: usize, &(column, size): &(usize, usize)| {
                (row[column] != OPEN).then(|| at * size + usize::from(row[column]))
            };
            Some(set.first + set.columns.iter().try_fold(0, step)?)
        }));
    }

    /// The numbers of the lines that the row in view meets.
    pub(super) fn met(&self) -> &[usize] {
        &self.met
    }

    pub(super) fn lines(&self) -> usize {
        self.is_sifted.len()
    }

    pub(super) fn line(&self, line: usize) -> &[u64] {
        &self.bits[line * self.words..][..self.words]
    }

    #[inline]
    pub(super) fn is_pending(&self, line: usize, value: u16) -> bool {
        self.bits[line * self.words + usize::from(value / 64)] >> (value % 64) & 1 == 1
    }

    /// The first line from `start` on in which the value is pending.
    pub(super) fn next_pending(&self, start: usize, value: u16) -> Option<usize> {
        (start..self.lines()).find(|&line| self.is_pending(line, value))
    }

    #[inline]
    fn strike(&mut self, line: usize, value: u16) {
        self.left -= u64::from(self.is_pending(line, value));
        self.bits[line * self.words + usize::from(value / 64)] &= !(1 << (value % 64));
    }

    /// Strikes out what the row in view covers with this value in the new column.
    pub(super) fn cover(&mut self, value: u16) {
        (0..self.met.len()).for_each(|at| self.strike(self.met[at], value));
    }

    /// Strikes out a line's impossible tuples, unless that has been done. Returns whether it struck
    /// any. One line's tuples differ in one cell, so each question is easy after the last.
    pub(super) fn sift(
        &mut self,
        line: usize,
        mut is_possible: impl FnMut(&[Cell]) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        if std::mem::replace(&mut self.is_sifted[line], true) {
            return Ok(false);
        }
        let (before, mut cells) = (self.left, Vec::new());
        self.decode(line, 0, &mut cells);
        for word in 0..self.words {
            for bit in ones(self.line(line)[word]) {
                cells[0].1 = (word * 64 + bit) as u16;
                if !is_possible(&cells)? {
                    self.strike(line, cells[0].1);
                }
            }
        }
        Ok(self.left < before)
    }

    /// Writes one tuple's cells, the new column's first.
    pub(super) fn decode(&self, line: usize, value: u16, cells: &mut Vec<Cell>) {
        let set = &self.sets[self.sets.partition_point(|set| set.first <= line) - 1];
        let mut combination = line - set.first;
        cells.clear();
        cells.push((self.column, value));
        for &(column, size) in set.columns.iter().rev() {
            cells.push((column, (combination % size) as u16));
            combination /= size;
        }
    }
}

/// For each value, in how many of some lines it is pending.
#[derive(Default)]
pub(super) struct Gains {
    words: usize,
    /// One plane for each binary digit of the counts, the lowest first.
    planes: Vec<u64>,
    scratch: Vec<u64>,
}

impl Gains {
    /// Counts in these lines, which are equally long.
    pub(super) fn count<'a>(&mut self, lines: impl Iterator<Item = &'a [u64]>) {
        self.planes.clear();
        for (line, count) in lines.zip(1usize..) {
            self.words = line.len();
            if count.is_power_of_two() {
                self.planes.resize(self.planes.len() + self.words, 0);
            }
            line.clone_into(&mut self.scratch);
            for plane in self.planes.chunks_exact_mut(self.words) {
                for (digit, carry) in plane.iter_mut().zip(&mut self.scratch) {
                    (*digit, *carry) = (*digit ^ *carry, *digit & *carry);
                }
            }
        }
    }

    /// Removes a value with the highest positive count, a random one among equals.
    pub(super) fn take_best(&mut self, rng: &mut Rng) -> Option<u16> {
        let (best, mut is_positive) = (&mut self.scratch, false);
        best.fill(!0);
        for plane in self.planes.chunks_exact(self.words.max(1)).rev() {
            if best.iter().zip(plane).any(|(best, digits)| best & digits != 0) {
                best.iter_mut().zip(plane).for_each(|(best, digits)| *best &= digits);
                is_positive = true;
            }
        }
        if !is_positive {
            return None;
        }
        let (start, turn) = (rng.below(self.words), rng.below(64) as u32);
        let word = (start..self.words).chain(0..start).find(|&word| best[word] != 0)?;
        let bit = (best[word].rotate_right(turn).trailing_zeros() + turn) % 64;
        self.planes[word..].iter_mut().step_by(self.words).for_each(|it| *it &= !(1 << bit));
        Some((word * 64) as u16 + bit as u16)
    }
}
