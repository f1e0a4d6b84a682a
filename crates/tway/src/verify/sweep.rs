//! Finding which interactions some rows hold, hundreds at a time.
//!
//! Write each row with one bit for each value. For a *stem* of `t - 1` columns, OR together the
//! rows that agree on the stem: the result shows every value that appears with that combination, in
//! all later columns at once. The bits are taken in blocks of one vector register, so the memory
//! needed is a few words for each row however large the model.

use std::ops::Range;

use multiversion::multiversion;
use rayon::prelude::*;

use crate::Error;
use crate::bits::range_in_word;
use crate::control::Control;
use crate::problem::{Demand, Subsets};
use crate::table::{Cell, FREE, Table, offsets};

/// The widest block, in words.
pub(crate) const BLOCK_WORDS: usize = 8;

/// A sweep over one demand. The rows come in layers, which are reported apart.
pub(crate) struct Sweep<'a> {
    sizes: &'a [usize],
    stem_length: usize,
    /// The demand's columns, the largest first: those are in stems, where a value costs no bit.
    columns: Vec<usize>,
    /// Where each of them starts among the bits. The first `stem_length` have none.
    starts: Vec<usize>,
    /// The cells of each of them, through all layers.
    cells: Vec<Vec<u16>>,
    layer_of_row: Vec<u32>,
    layers: usize,
    words: usize,
}

/// What the rows hold for one stem, within one block of bits.
pub(crate) struct Stem<'a> {
    sweep: &'a Sweep<'a>,
    pub(crate) columns: &'a [usize],
    /// The number of combinations of the stem's values.
    pub(crate) combinations: usize,
    /// The block's bits that belong to later columns. Only those mean anything.
    pub(crate) later: &'a [u64],
    /// The position of the block's first bit among all bits.
    pub(crate) first_bit: usize,
    held: &'a [u64],
}

impl Stem<'_> {
    /// The values that a layer's rows have together with one combination.
    #[inline]
    pub(crate) fn held(&self, layer: usize, combination: usize) -> &[u64] {
        let words = self.later.len();
        &self.held[(layer * self.combinations + combination) * words..][..words]
    }

    /// Replaces `cells` with those of a combination.
    pub(crate) fn decode(&self, mut combination: usize, cells: &mut Vec<Cell>) {
        cells.clear();
        for &column in self.columns.iter().rev() {
            let size = self.sweep.sizes[column];
            cells.push((column, (combination % size) as u16));
            combination /= size;
        }
    }

    /// The value that one of the block's bits stands for.
    pub(crate) fn cell(&self, bit: usize) -> Cell {
        let (starts, bit) = (&self.sweep.starts, self.first_bit + bit);
        let place = starts.partition_point(|&start| start <= bit) - 1;
        (self.sweep.columns[place], (bit - starts[place]) as u16)
    }
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(demand: &Demand, sizes: &'a [usize], layers: &[&Table]) -> Self {
        let (columns, stem_length) = (demand.largest_first(sizes), demand.strength - 1);
        let bits =
            |(place, &column): (usize, &usize)| if place < stem_length { 0 } else { sizes[column] };
        let starts = offsets(columns.iter().enumerate().map(bits));
        let rows = || layers.iter().flat_map(|layer| layer.rows());
        let cells = columns.iter().map(|&column| rows().map(|row| row[column]).collect()).collect();
        let layer_of_row =
            layers.iter().zip(0..).flat_map(|(layer, id)| vec![id; layer.len()]).collect();
        let words = starts[columns.len()].div_ceil(64).next_power_of_two().min(BLOCK_WORDS);
        Self {
            sizes,
            stem_length,
            columns,
            starts,
            cells,
            layer_of_row,
            layers: layers.len(),
            words,
        }
    }

    /// The bits of the values that `accepts`, padded to whole blocks.
    pub(crate) fn mask(&self, accepts: impl Fn(Cell) -> bool) -> Vec<u64> {
        let mut mask = vec![0; self.blocks() * self.words];
        for (&column, span) in self.columns.iter().zip(self.starts.windows(2)) {
            for bit in (span[0]..span[1]).filter(|bit| accepts((column, (bit - span[0]) as u16))) {
                mask[bit / 64] |= 1 << (bit % 64);
            }
        }
        mask
    }

    fn blocks(&self) -> usize {
        self.starts[self.columns.len()].div_ceil(64 * self.words)
    }

    /// Visits every stem in every block, in parallel. Each task gathers a `T`, and `collect` gets
    /// them in an order that does not depend on the threads.
    pub(crate) fn run<T: Send>(
        &self,
        control: &Control,
        begin: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &Stem) -> Result<(), Error> + Sync,
        mut collect: impl FnMut(T),
    ) -> Result<(), Error> {
        for block in 0..self.blocks() {
            let bits = block * 64 * self.words..(block + 1) * 64 * self.words;
            let rows = self.rows_as_bits(&bits);
            // A stem's columns all come before the last column that reaches into the block.
            let end =
                self.starts[..self.columns.len()].partition_point(|&start| start < bits.end) - 1;
            let firsts = if self.stem_length == 0 { 1 } else { end + 1 - self.stem_length };
            let task = |first: usize| {
                let mut gathered = begin();
                self.walk(first..end, &bits, &rows, |stem| {
                    control.check()?;
                    visit(&mut gathered, stem)
                })?;
                Ok(gathered)
            };
            let tasks = (0..firsts).into_par_iter().with_max_len(firsts.div_ceil(64));
            tasks.map(task).collect::<Result<Vec<T>, Error>>()?.into_iter().for_each(&mut collect);
        }
        Ok(())
    }

    fn rows_as_bits(&self, bits: &Range<usize>) -> Vec<u64> {
        let mut rows = vec![0; self.layer_of_row.len() * self.words];
        for (cells, span) in self.cells.iter().zip(self.starts.windows(2)) {
            if span[0] < span[1] && span[0] < bits.end && bits.start < span[1] {
                for (row, &cell) in rows.chunks_exact_mut(self.words).zip(cells) {
                    let bit = span[0] + usize::from(cell);
                    if cell != FREE && bits.contains(&bit) {
                        row[(bit - bits.start) / 64] |= 1 << (bit % 64);
                    }
                }
            }
        }
        rows
    }

    /// Visits the stems that start at `places.start` and stay inside `places`.
    fn walk(
        &self,
        places: Range<usize>,
        bits: &Range<usize>,
        rows: &[u64],
        mut visit: impl FnMut(&Stem) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // At each depth: every row's slot, which is its layer and its combination so far, and the
        // number of slots. A row with an open cell in the stem goes to the one slot past those.
        let mut slots = vec![self.layer_of_row.clone(); self.stem_length + 1];
        let mut counts = vec![self.layers; self.stem_length + 1];
        let (mut columns, mut held, mut later) = (Vec::new(), Vec::new(), vec![0; self.words]);
        let mut rest =
            Subsets::new(places.len().saturating_sub(1), self.stem_length.saturating_sub(1));
        while let Some((members, kept)) = rest.advance() {
            let place =
                |depth: usize| places.start + depth.checked_sub(1).map_or(0, |d| members[d] + 1);
            columns.truncate(kept + 1);
            for depth in columns.len()..self.stem_length {
                let column = self.columns[place(depth)];
                let (done, next) = slots.split_at_mut(depth + 1);
                counts[depth + 1] = counts[depth] * self.sizes[column];
                let (size, spare) = (self.sizes[column] as u32, counts[depth + 1] as u32);
                refine(&done[depth], &self.cells[place(depth)], size, spare, &mut next[0]);
                columns.push(column);
            }
            let after = self.stem_length.checked_sub(1).map_or(0, |last| place(last) + 1);
            let later_bits = self.starts[after]..self.starts[self.columns.len()];
            for (word, mask) in (bits.start / 64..).zip(&mut later) {
                *mask = range_in_word(&later_bits, word);
            }
            held.clear();
            held.resize((counts[self.stem_length] + 1) * self.words, 0);
            gather(&slots[self.stem_length], rows, self.words, &mut held);
            let combinations = counts[self.stem_length] / self.layers;
            let (columns, later, held) = (&columns[..], &later[..], &held[..]);
            visit(&Stem {
                sweep: self,
                columns,
                combinations,
                later,
                first_bit: bits.start,
                held,
            })?;
        }
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn refine(slots: &[u32], cells: &[u16], size: u32, spare: u32, refined: &mut [u32]) {
    for ((refined, &slot), &cell) in refined.iter_mut().zip(slots).zip(cells) {
        let slot = slot.wrapping_mul(size).wrapping_add(cell.into()).min(spare);
        *refined = if cell == FREE { spare } else { slot };
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn gather(slots: &[u32], rows: &[u64], words: usize, held: &mut [u64]) {
    match words {
        1 => gather_blocks::<1>(slots, rows, held),
        2 => gather_blocks::<2>(slots, rows, held),
        4 => gather_blocks::<4>(slots, rows, held),
        _ => gather_blocks::<BLOCK_WORDS>(slots, rows, held),
    }
}

#[inline(always)]
fn gather_blocks<const WORDS: usize>(slots: &[u32], rows: &[u64], held: &mut [u64]) {
    let held = held.as_chunks_mut::<WORDS>().0;
    for (&slot, row) in slots.iter().zip(rows.as_chunks::<WORDS>().0) {
        let slot = &mut held[slot as usize];
        *slot = std::array::from_fn(|word| slot[word] | row[word]);
    }
}
