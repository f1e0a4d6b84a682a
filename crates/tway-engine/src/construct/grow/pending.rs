//! The interactions that the column being added still has to cover.
//!
//! Each is a value of the new column, a combination in a *stem* of `t - 2` earlier columns, and a
//! value in one more column before the stem. That last value is a bit. With the row also written
//! as one bit for each value, an AND and a population count score dozens of column sets at once.

use multiversion::multiversion;
use tway_model::Error;
use tway_model::bits::{ones, range_in_word};
use tway_model::table::{Cell, FREE, offsets};

use crate::problem::Subsets;

/// Marks a stem in which the row has an open cell.
const OPEN: usize = usize::MAX;

/// One column added to a shorter stem. Stems that begin alike share those steps.
struct Step {
    /// The shorter stem, as one more than its step's index; 0 is the empty stem.
    parent: usize,
    column: usize,
    size: usize,
}

/// Where a whole stem's bits are, laid out by combination, then word, then new value.
struct Stem {
    step: usize,
    start: usize,
    words: usize,
}

/// The pending interactions of one demand.
pub(super) struct Pending {
    column: usize,
    size: usize,
    /// The earlier columns, and where each starts among a row's bits.
    earlier: Vec<usize>,
    starts: Vec<usize>,
    steps: Vec<Step>,
    stems: Vec<Stem>,
    bits: Vec<u64>,
    left: u64,
    /// The row in view: its bits, its combination at each step, and its place in each stem.
    row: Vec<u64>,
    combinations: Vec<usize>,
    spans: Vec<(usize, usize)>,
}

impl Pending {
    /// All interactions of `column` with `strength - 1` of the `earlier` columns.
    pub(super) fn new(column: usize, earlier: &[usize], strength: usize, sizes: &[usize]) -> Self {
        // At strength 1 there is no other column, and a bit that every row has stands in for it.
        let earlier = if strength == 1 { Vec::new() } else { earlier.to_vec() };
        let starts = offsets(earlier.iter().map(|&column| sizes[column]));
        let row = vec![0; starts[earlier.len()].div_ceil(64).max(1)];
        let mut pending = Self {
            column,
            size: sizes[column],
            earlier,
            starts,
            steps: Vec::new(),
            stems: Vec::new(),
            bits: Vec::new(),
            left: 0,
            row,
            combinations: Vec::new(),
            spans: Vec::new(),
        };
        pending.lay_out(strength.saturating_sub(2), sizes);
        pending.combinations = vec![0; pending.steps.len() + 1];
        pending
    }

    fn lay_out(&mut self, stem_length: usize, sizes: &[usize]) {
        let mut subsets = Subsets::new(self.earlier.len().saturating_sub(1), stem_length);
        let mut path = vec![(0, 1)];
        while let Some((members, kept)) = subsets.advance() {
            path.truncate(kept + 1);
            for member in &members[kept..] {
                let (parent, combinations) = path[path.len() - 1];
                let column = self.earlier[member + 1];
                self.steps.push(Step { parent, column, size: sizes[column] });
                path.push((self.steps.len(), combinations * sizes[column]));
            }
            let (step, combinations) = path[path.len() - 1];
            let count = self.starts[members.first().map_or(self.earlier.len(), |m| m + 1)].max(1);
            let (start, words) = (self.bits.len(), count.div_ceil(64));
            for word in 0..words {
                self.bits.extend(std::iter::repeat_n(range_in_word(&(0..count), word), self.size));
            }
            (1..combinations)
                .for_each(|_| self.bits.extend_from_within(start..start + words * self.size));
            self.left += (count * combinations * self.size) as u64;
            self.stems.push(Stem { step, start, words });
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.left == 0
    }

    /// The words that scoring the row in view reads.
    pub(super) fn work(&self) -> u64 {
        (self.earlier.len()
            + self.steps.len()
            + self.spans.len() * self.size * self.row.len().div_ceil(2)) as u64
    }

    /// Brings a row into view.
    pub(super) fn view(&mut self, row: &[u16]) {
        self.row.fill(0);
        self.row[0] = self.earlier.is_empty().into();
        for (&column, start) in
            self.earlier.iter().zip(&self.starts).filter(|(c, _)| row[**c] != FREE)
        {
            let bit = start + usize::from(row[column]);
            self.row[bit / 64] |= 1 << (bit % 64);
        }
        for (index, step) in self.steps.iter().enumerate() {
            self.combinations[index + 1] = match (self.combinations[step.parent], row[step.column])
            {
                (OPEN, _) | (_, FREE) => OPEN,
                (parent, value) => parent * step.size + usize::from(value),
            };
        }
        self.spans.clear();
        self.spans.extend(self.stems.iter().filter_map(|stem| {
            let combination = self.combinations[stem.step];
            (combination != OPEN)
                .then(|| (stem.start + combination * stem.words * self.size, stem.words))
        }));
    }

    /// Adds, for each value of the new column, what it would cover in the row in view.
    pub(super) fn score(&self, gains: &mut [u32]) {
        score(&self.bits, &self.spans, &self.row, gains);
    }

    /// Strikes out what the row in view covers with this value in the new column.
    pub(super) fn cover(&mut self, value: u16) {
        self.left -= strike(&mut self.bits[value.into()..], self.size, &self.spans, &self.row);
    }

    /// Hands each interaction that has this value of the new column, and is still pending when its
    /// turn comes, to `place`. That may strike out others.
    pub(super) fn drain(
        &mut self,
        value: u16,
        mut place: impl FnMut(&mut Self, &[Cell]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut cells = Vec::new();
        for index in 0..self.stems.len() {
            let Stem { step, start, words } = self.stems[index];
            let end = self.stems.get(index + 1).map_or(self.bits.len(), |next| next.start);
            for (slot, at) in (start + usize::from(value)..end).step_by(self.size).enumerate() {
                while let Some(bit) = ones(self.bits[at]).next() {
                    self.bits[at] &= !(1 << bit);
                    self.left -= 1;
                    cells.clear();
                    cells.push((self.column, value));
                    self.decode(step, slot / words, slot % words * 64 + bit, &mut cells);
                    place(self, &cells)?;
                }
            }
        }
        Ok(())
    }

    fn decode(&self, mut step: usize, mut combination: usize, bit: usize, cells: &mut Vec<Cell>) {
        if !self.earlier.is_empty() {
            let place = self.starts.partition_point(|&start| start <= bit) - 1;
            cells.push((self.earlier[place], (bit - self.starts[place]) as u16));
        }
        while let Some(Step { parent, column, size }) = step.checked_sub(1).map(|s| &self.steps[s])
        {
            cells.push((*column, (combination % size) as u16));
            (step, combination) = (*parent, combination / size);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
fn score(bits: &[u64], spans: &[(usize, usize)], row: &[u64], gains: &mut [u32]) {
    match gains.len() {
        2 => score_few::<2>(bits, spans, row, gains),
        3 => score_few::<3>(bits, spans, row, gains),
        4 => score_few::<4>(bits, spans, row, gains),
        _ => score_into(bits, spans, row, gains),
    }
}

/// With the number of values known, the gains stay in registers.
#[inline(always)]
fn score_few<const SIZE: usize>(
    bits: &[u64],
    spans: &[(usize, usize)],
    row: &[u64],
    gains: &mut [u32],
) {
    let mut local = [0; SIZE];
    score_into(bits, spans, row, &mut local);
    gains.iter_mut().zip(local).for_each(|(gain, more)| *gain += more);
}

#[inline(always)]
fn score_into(bits: &[u64], spans: &[(usize, usize)], row: &[u64], gains: &mut [u32]) {
    let size = gains.len();
    for &(start, words) in spans {
        for (word, &mask) in row[..words].iter().enumerate().filter(|(_, mask)| **mask != 0) {
            for (gain, pending) in gains.iter_mut().zip(&bits[start + word * size..][..size]) {
                *gain += (pending & mask).count_ones();
            }
        }
    }
}

#[multiversion(targets("x86_64+popcnt"))]
fn strike(bits: &mut [u64], size: usize, spans: &[(usize, usize)], row: &[u64]) -> u64 {
    let mut struck = 0;
    for &(start, words) in spans {
        for (word, &mask) in row[..words].iter().enumerate() {
            let pending = &mut bits[start + word * size];
            struck += u64::from((*pending & mask).count_ones());
            *pending &= !mask;
        }
    }
    struck
}
