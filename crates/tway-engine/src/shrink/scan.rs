//! A scan of all column sets finds those that the search must watch.
//!
//! Rows are written with one bit for each value. The union of the rows that agree on a stem then
//! shows every value that this combination has in the later columns. The verifier shares no code
//! with this scan, so a set that is overlooked here is still caught there.

use std::array::from_fn;
use std::sync::atomic::{AtomicUsize, Ordering};

use multiversion::multiversion;
use tway_model::Requirement;
use tway_model::bits::{ones, range_in_word};
use tway_model::table::{Cell, Table, offsets};
use tway_runtime::Control;

use super::ReferenceSuite;
use crate::cost;
use crate::coverage::Subsets;
use crate::problem::Problem;
use crate::tuning::{FRAGILE_LAYERS, MOST_WATCHED_SETS};

/// The bits of one row that fit into a vector register.
type Block = [u64; 4];
const BLOCK_BITS: usize = 8 * size_of::<Block>();

/// The sets with an interaction that few rows hold: all of them are in one layer of the rows.
/// That is always so for a single row. `None` if there are over `most`, or the work was cancelled.
pub(super) fn fragile_sets(
    problem: &Problem,
    rows: &Table,
    most: usize,
    control: &Control,
) -> Option<Vec<Vec<usize>>> {
    let rows = rows.rows().zip((0..FRAGILE_LAYERS).cycle()).collect();
    let in_one_layer = |held: [u64; FRAGILE_LAYERS]| {
        let (once, twice) =
            held.iter().fold((0, 0), |(once, twice), held| (once | held, twice | once & held));
        once & !twice
    };
    Scan { problem, rows, marks: in_one_layer, among: None }
        .sets(most.min(MOST_WATCHED_SETS), control)
}

/// The sets in which the rows lack an interaction of the reference.
pub(super) fn broken_sets(
    problem: &Problem,
    rows: &Table,
    reference: &ReferenceSuite,
    control: &Control,
) -> Option<Vec<Vec<usize>>> {
    let mut rows: Vec<_> = rows.rows().map(|row| (row, 0)).collect();
    // Where rules are dense most absent interactions are impossible, and scanning the reference
    // along is quicker than looking each of them up.
    if has_dense_rules(problem) {
        rows.extend(reference.rows.rows().map(|row| (row, 1)));
        let lost = |[held, possible]: [u64; 2]| possible & !held;
        return Scan { problem, rows, marks: lost, among: None }.sets(MOST_WATCHED_SETS, control);
    }
    let absent = |[held]: [u64; 1]| !held;
    Scan { problem, rows, marks: absent, among: Some(reference) }.sets(MOST_WATCHED_SETS, control)
}

fn has_dense_rules(problem: &Problem) -> bool {
    2 * (0..problem.width()).filter(|&column| problem.rules.binds(column)).count() > problem.width()
}

/// About what one scan costs.
pub(super) fn cost(problem: &Problem, rows: usize) -> u64 {
    let rows = if has_dense_rules(problem) { 2 * rows } else { rows };
    let each = problem.requirements.list().iter().map(|requirement| {
        let stems =
            requirement.sets() * requirement.strength as u128 / requirement.columns.len() as u128;
        let values: usize = requirement.columns.iter().map(|&column| problem.sizes[column]).sum();
        cost::scan(stems, rows, values)
    });
    each.sum::<u128>().min(u128::from(u64::MAX / 16)) as u64
}

/// A search for the sets that have a marked interaction. The rows come in `N` layers.
struct Scan<'a, const N: usize, F: Fn([u64; N]) -> u64 + Sync> {
    problem: &'a Problem,
    /// Each row with its layer.
    rows: Vec<(&'a [u16], usize)>,
    /// Marks some of 64 interactions, given which of them each layer holds.
    marks: F,
    /// If it is given, only the interactions that it holds count.
    among: Option<&'a ReferenceSuite>,
}

/// The rows of a scan on the columns of one requirement, the largest first.
struct Projection {
    columns: Vec<usize>,
    /// Where each column's values start among the bits.
    starts: Vec<usize>,
    /// By block, then row.
    blocks: Vec<Vec<Block>>,
    /// By column, then row.
    cells: Vec<Vec<u16>>,
}

impl<const N: usize, F: Fn([u64; N]) -> u64 + Sync> Scan<'_, N, F> {
    /// The sets, each once and ascending. `None` if there are over `most`.
    fn sets(&self, most: usize, control: &Control) -> Option<Vec<Vec<usize>>> {
        let (mut all, count) = (Vec::new(), AtomicUsize::new(0));
        for requirement in self.problem.requirements.list() {
            let (view, length) = (self.project(requirement), requirement.strength - 1);
            // A task takes the stems that begin with one column. A stem leaves the last one out.
            let task = |first: usize| {
                let (mut sets, mut stem, mut scratch) =
                    (Vec::new(), Vec::new(), Default::default());
                let later = view.columns.len().saturating_sub(first + 2);
                let mut rests = Subsets::new(later, length.saturating_sub(1));
                while let Some((rest, _)) = rests.advance() {
                    stem.clear();
                    stem.extend([first].into_iter().take(length));
                    stem.extend(rest.iter().map(|member| first + 1 + member));
                    let lasts = self.marked_after(&view, &stem, &mut scratch);
                    let total = count.fetch_add(lasts.len(), Ordering::Relaxed) + lasts.len();
                    control.check().ok().filter(|()| total <= most)?;
                    let set =
                        |last| stem.iter().map(|&at| view.columns[at]).chain([last]).collect();
                    sets.extend(lasts.into_iter().map(set));
                }
                Some(sets)
            };
            let tasks = if length == 0 { 1 } else { view.columns.len() - length };
            for sets in control.map(0..tasks, task) {
                all.extend(sets?);
            }
        }
        all.iter_mut().for_each(|set: &mut Vec<usize>| set.sort_unstable());
        all.sort_unstable();
        all.dedup();
        Some(all)
    }

    fn project(&self, requirement: &Requirement) -> Projection {
        let columns = requirement.largest_first(&self.problem.sizes);
        let starts = offsets(columns.iter().map(|&column| self.problem.sizes[column]));
        let of_column = |&column: &usize| self.rows.iter().map(|(row, _)| row[column]).collect();
        let cells: Vec<Vec<u16>> = columns.iter().map(of_column).collect();
        let count = starts[columns.len()].div_ceil(BLOCK_BITS);
        let mut blocks = vec![vec![Block::default(); self.rows.len()]; count];
        for (cells, start) in cells.iter().zip(&starts) {
            for (row, bit) in cells.iter().map(|&value| start + usize::from(value)).enumerate() {
                blocks[bit / BLOCK_BITS][row][bit % BLOCK_BITS / 64] |= 1 << (bit % 64);
            }
        }
        Projection { columns, starts, blocks, cells }
    }

    /// The later columns that have a marked interaction with the columns at the places `stem`.
    fn marked_after(
        &self,
        view: &Projection,
        stem: &[usize],
        (keys, unions): &mut (Vec<u32>, Vec<Block>),
    ) -> Vec<usize> {
        let size = |at: usize| view.starts[at + 1] - view.starts[at];
        // A row's key is its layer followed by its values in the stem, as digits.
        keys.clear();
        keys.extend(self.rows.iter().map(|&(_, layer)| layer as u32));
        stem.iter().for_each(|&at| append_digit(keys, size(at) as u32, &view.cells[at]));
        let combinations: usize = stem.iter().map(|&at| size(at)).product();
        let place = |bit: usize| view.starts.partition_point(|&start| start <= bit) - 1;
        let mut cells: Vec<Cell> = Vec::new();
        let mut counts = |mut combination: usize, bit: usize| {
            let Some(reference) = self.among else { return true };
            cells.clear();
            cells.push((view.columns[place(bit)], (bit - view.starts[place(bit)]) as u16));
            for &at in stem.iter().rev() {
                cells.push((view.columns[at], (combination % size(at)) as u16));
                combination /= size(at);
            }
            reference.bitmaps.first_with(&cells).is_some()
        };
        let later =
            view.starts[stem.last().map_or(0, |at| at + 1)]..view.starts[view.columns.len()];
        let mut lasts = Vec::new();
        for (block, rows) in view.blocks.iter().enumerate().skip(later.start / BLOCK_BITS) {
            unions.clear();
            unions.resize(N * combinations, Block::default());
            unite(keys, rows, unions);
            for (word, index) in (block * BLOCK_BITS / 64..).zip(0..BLOCK_BITS / 64) {
                let mut unmarked = range_in_word(&later, word);
                for combination in 0..if unmarked == 0 { 0 } else { combinations } {
                    let held = from_fn(|layer| unions[layer * combinations + combination][index]);
                    for bit in ones((self.marks)(held) & unmarked) {
                        unmarked &= !(u64::from(counts(combination, 64 * word + bit)) << bit);
                    }
                }
                let marked = ones(range_in_word(&later, word) & !unmarked);
                lasts.extend(marked.map(|bit| view.columns[place(64 * word + bit)]));
            }
        }
        lasts.dedup();
        lasts
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn append_digit(keys: &mut [u32], base: u32, digits: &[u16]) {
    keys.iter_mut().zip(digits).for_each(|(key, &digit)| *key = *key * base + u32::from(digit));
}

#[multiversion(targets("x86_64+avx2"))]
fn unite(keys: &[u32], rows: &[Block], unions: &mut [Block]) {
    for (&key, row) in keys.iter().zip(rows) {
        let union = unions[key as usize];
        unions[key as usize] = from_fn(|word| union[word] | row[word]);
    }
}
