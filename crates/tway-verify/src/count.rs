//! Counting each interaction as covered, missing or impossible.
//!
//! An interaction is a combination on a stem of `t - 1` columns, and one value of a later column.
//! With a bit for each value, the OR of the rows that have the combination shows all values that
//! are covered with it. Any other value is missing, unless the solver refutes the interaction.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use multiversion::multiversion;
use tway_model::Error;
use tway_model::bits::{ones, range_in_word};
use tway_model::table::{Cell, OPEN, offsets};
use tway_runtime::Control;

use crate::Verification;
use crate::feasibility::Feasibility;
use crate::overlap::{Share, distinct_interactions, shares};
use crate::slice::{Slice, Subject};
use crate::walk::{Set, Walk};

/// The values are taken in blocks of at most this many words, which is one vector register. So the
/// memory needed is a few words for each row, however large the model.
const BLOCK_WORDS: usize = 8;
/// Enough tasks to keep the threads evenly busy, though the first stems have the most work.
const TASKS: usize = 64;

/// Checks the rows, and lists up to `examples` missing and as many impossible interactions.
///
/// A complete row's fault names the rules that it breaks. For an incomplete row and for a
/// contradiction the list of rules is empty: the verdict is proven, but not explained.
pub fn verify(subject: Subject<'_>, examples: usize) -> Result<Verification, Error> {
    let (mut found, control) = (Verification::default(), subject.control);
    found.invalid_rows = subject.each_slice(|slice, feasibility| {
        let counter = Counter::new(slice, feasibility, examples, control)?;
        shares(&slice.requirements).iter().try_for_each(|share| counter.count(share, &mut found))
    })?;
    let all = distinct_interactions(subject.requirements, &subject.model.sizes(), control)?;
    found.coverage.impossible = all - found.coverage.required;
    found.missing.sort_unstable();
    found.impossible.sort_unstable();
    Ok(found)
}

/// Counts within one slice.
struct Counter<'a, 'f> {
    slice: &'a Slice<'a>,
    feasibility: Mutex<Feasibility<'f>>,
    /// For each column: whether rules mention it, and which of its values some valid row holds.
    is_bound: Vec<bool>,
    is_alive: Vec<Vec<bool>>,
    examples: usize,
    control: &'a Control,
}

/// Some consecutive values of the columns that can follow a stem.
struct Block {
    /// The value that each bit stands for.
    cells: Vec<Cell>,
    /// For each row, the values that it has.
    rows: Vec<u64>,
    alive: Vec<u64>,
    bound: Vec<u64>,
}

impl<'a, 'f> Counter<'a, 'f> {
    fn new(
        slice: &'a Slice,
        mut feasibility: Feasibility<'f>,
        examples: usize,
        control: &'a Control,
    ) -> Result<Self, Error> {
        let mut is_alive = Vec::new();
        for (column, (cells, &size)) in slice.cells.iter().zip(&slice.sizes).enumerate() {
            let mut values = vec![false; size];
            cells.iter().filter(|&&cell| cell != OPEN).for_each(|&v| values[v as usize] = true);
            for (alive, value) in values.iter_mut().zip(0..).filter(|(is_seen, _)| !**is_seen) {
                *alive = slice.is_satisfiable && feasibility.allows(&[(column, value)])?;
            }
            is_alive.push(values);
        }
        let (is_bound, feasibility) = (feasibility.bound_parameters(), Mutex::new(feasibility));
        Ok(Self { slice, feasibility, is_bound, is_alive, examples, control })
    }

    /// Adds one requirement's own interactions, in an order that does not depend on the threads.
    fn count(&self, share: &Share, total: &mut Verification) -> Result<(), Error> {
        let Slice { cells, sizes, rows, is_satisfiable, .. } = self.slice;
        let Some(length) = share.requirement.strength.checked_sub(1) else {
            // The negative value alone is the interaction.
            total.coverage.required += u64::from(*is_satisfiable);
            total.coverage.covered += u64::from(!rows.is_empty());
            let list = if *is_satisfiable { &mut total.missing } else { &mut total.impossible };
            let is_listed = rows.is_empty() && list.len() < self.examples;
            list.extend(is_listed.then(|| self.slice.interaction([].into_iter())));
            return Ok(());
        };
        // The largest columns come first, since they are always in the stem and need no bits.
        let columns = share.requirement.largest_first(sizes);
        let bits_at = |place: usize| if place < length { 0 } else { sizes[columns[place]] };
        let starts = offsets((0..columns.len()).map(bits_at));
        let end = starts[columns.len()];
        let words = end.div_ceil(64).next_power_of_two().min(BLOCK_WORDS);
        for start in (0..end).step_by(64 * words) {
            let place_of = |bit: usize| starts.partition_point(|&start| start <= bit) - 1;
            let cell = |bit| (columns[place_of(bit)], (bit - starts[place_of(bit)]) as u16);
            let bits = start..end.min(start + 64 * words);
            let block = self.block(bits.clone().map(cell).collect(), words);
            // A stem ends before the last column that reaches into the block.
            let walk = Walk { cells, sizes, columns: &columns[..place_of(bits.end - 1)] };
            let count_from = |firsts: Range<usize>| {
                let (mut found, mut held) = (Verification::default(), Vec::new());
                walk.each_set(length, firsts, |stem| {
                    let later = starts[stem.places.last().map_or(0, |last| last + 1)]..end;
                    let mut wanted: [u64; BLOCK_WORDS] =
                        std::array::from_fn(|word| range_in_word(&later, start / 64 + word));
                    for earlier in share.earlier_with(stem.columns) {
                        let is_taken = |&bit: &usize| earlier.contains(block.cells[bit].0);
                        let taken = (0..block.cells.len()).filter(is_taken);
                        taken.for_each(|bit| wanted[bit / 64] &= !(1 << (bit % 64)));
                    }
                    self.count_stem(stem, (&block, &wanted[..words]), &mut held, &mut found)
                })?;
                Ok(found)
            };
            let firsts = if length == 0 { 1 } else { walk.columns.len() + 1 - length };
            let step = firsts.div_ceil(TASKS);
            let tasks = (0..firsts).step_by(step).map(|first| first..first + step);
            for found in self.control.map(tasks, count_from) {
                total.absorb(found?, self.examples);
            }
        }
        Ok(())
    }

    fn block(&self, cells: Vec<Cell>, words: usize) -> Block {
        let (mut alive, mut bound) = (vec![0; words], vec![0; words]);
        let mut rows = vec![0; self.slice.rows.len() * words];
        let mut first_bit = 0;
        for run in cells.chunk_by(|a, b| a.0 == b.0) {
            let (column, lowest) = run[0];
            for (&(_, value), bit) in run.iter().zip(first_bit..) {
                alive[bit / 64] |= u64::from(self.is_alive[column][value as usize]) << (bit % 64);
                bound[bit / 64] |= u64::from(self.is_bound[column]) << (bit % 64);
            }
            for (row, &value) in rows.chunks_exact_mut(words).zip(&self.slice.cells[column]) {
                let offset = usize::from(value).wrapping_sub(lowest.into());
                if offset < run.len() {
                    row[(first_bit + offset) / 64] |= 1 << ((first_bit + offset) % 64);
                }
            }
            first_bit += run.len();
        }
        Block { cells, rows, alive, bound }
    }

    /// Counts the interactions of a stem with the `wanted` values of a block.
    fn count_stem(
        &self,
        stem: &Set,
        (block, wanted): (&Block, &[u64]),
        held: &mut Vec<u64>,
        found: &mut Verification,
    ) -> Result<(), Error> {
        self.control.check()?;
        held.clear();
        held.resize((stem.combinations + 1) * wanted.len(), 0);
        gather(stem.ranks, &block.rows, wanted.len(), held);
        let values: u64 = wanted.iter().map(|word| u64::from(word.count_ones())).sum();
        found.coverage.required += values * stem.combinations as u64;
        found.coverage.covered += values * stem.combinations as u64;
        let mut cells = Vec::new();
        for (mut rank, held) in (0..stem.combinations).zip(held.chunks_exact(wanted.len())) {
            if wanted.iter().zip(held).fold(0, |any, (wanted, held)| any | wanted & !held) == 0 {
                continue;
            }
            cells.clear();
            for &column in stem.columns.iter().rev() {
                cells.push((column, (rank % self.slice.sizes[column]) as u16));
                rank /= self.slice.sizes[column];
            }
            self.judge_absent(&mut cells, (block, wanted), held, found)?;
        }
        Ok(())
    }

    /// Takes the wanted values that are not `held` with these cells off the counts.
    fn judge_absent(
        &self,
        cells: &mut Vec<Cell>,
        (block, wanted): (&Block, &[u64]),
        held: &[u64],
        found: &mut Verification,
    ) -> Result<(), Error> {
        // A live value goes with any possible combination, unless rules bind both.
        let is_bound = cells.iter().any(|&(column, _)| self.is_bound[column]);
        let mut solver =
            is_bound.then(|| self.feasibility.lock().unwrap_or_else(PoisonError::into_inner));
        let is_possible = held.iter().any(|&word| word != 0)
            || cells.iter().all(|&(column, value)| self.is_alive[column][usize::from(value)])
                && solver.as_mut().map_or(Ok(true), |solver| solver.allows(cells))?;
        for word in 0..wanted.len() {
            let (absent, cell) = (wanted[word] & !held[word], |bit| block.cells[64 * word + bit]);
            let mut missing = if is_possible { absent & block.alive[word] } else { 0 };
            if let Some(solver) = &mut solver {
                for bit in ones(missing & block.bound[word]) {
                    cells.push(cell(bit));
                    missing &= !(u64::from(!solver.allows_beside(cell(bit).0, cells)?) << bit);
                    cells.pop();
                }
            }
            found.coverage.covered -= u64::from(absent.count_ones());
            found.coverage.required -= u64::from((absent & !missing).count_ones());
            for (list, bits) in
                [(&mut found.missing, missing), (&mut found.impossible, absent & !missing)]
            {
                let example =
                    |bit| self.slice.interaction(cells.iter().copied().chain([cell(bit)]));
                list.extend(ones(bits).take(self.examples - list.len()).map(example));
            }
        }
        Ok(())
    }
}

/// ORs each row's `words` into those of its rank.
#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn gather(ranks: &[u32], rows: &[u64], words: usize, held: &mut [u64]) {
    #[inline(always)]
    fn of_width<const WORDS: usize>(ranks: &[u32], rows: &[u64], held: &mut [u64]) {
        let held = held.as_chunks_mut::<WORDS>().0;
        for (&rank, row) in ranks.iter().zip(rows.as_chunks::<WORDS>().0) {
            let union = &mut held[rank as usize];
            *union = std::array::from_fn(|word| union[word] | row[word]);
        }
    }
    match words {
        1 => of_width::<1>(ranks, rows, held),
        2 => of_width::<2>(ranks, rows, held),
        4 => of_width::<4>(ranks, rows, held),
        _ => of_width::<BLOCK_WORDS>(ranks, rows, held),
    }
}
