//! The scores are kept incrementally, so that the cost of changing any cell is always known.
//!
//! A cell's *loss* is the total weight of the interactions through it that its row alone holds.
//! Only steps between the cover counts 0, 1 and 2 change any loss. For an uncovered tuple, the
//! field that would name its holder has its position in the list of such tuples.

use std::ops::Range;

use tway_model::table::Cell;

use super::uncovered::UncoveredTuples;
use crate::coverage::{CoverCount, CoverCounts, SetsThrough, locate, with_strength};

#[derive(Clone)]
pub(super) struct Scores {
    width: usize,
    counts: CoverCounts,
    /// By row, then column.
    losses: Vec<i64>,
    pub(super) uncovered: UncoveredTuples,
    /// Scratch: sets whose interaction gained or lost a sole owner, with that count.
    handovers: Vec<(usize, CoverCount)>,
}

impl Scores {
    pub(super) fn new(rows: usize, width: usize, highest_strength: usize) -> Self {
        let (losses, uncovered) = (vec![0; rows * width], UncoveredTuples::new(highest_strength));
        Self { width, counts: CoverCounts::default(), losses, uncovered, handovers: Vec::new() }
    }

    #[inline]
    pub(super) fn losses(&self, row: usize) -> &[i64] {
        &self.losses[row * self.width..][..self.width]
    }

    /// Makes room for a new set, up to so many interactions in all.
    pub(super) fn grow(&mut self, interactions: usize) {
        self.counts.grow(interactions);
    }

    /// Counts one row for an interaction of a new set.
    #[inline]
    pub(super) fn add(&mut self, interaction: usize, row: usize) {
        self.counts.add(interaction, row);
    }

    /// Counts all its rows at once, from their number and the XOR of their indices.
    pub(super) fn count(&mut self, interaction: usize, (rows, owners): (u64, usize)) {
        self.counts[interaction] = CoverCount::new(owners, rows, 1);
    }

    /// Adds an interaction of a new set to the losses, if one row alone holds it.
    pub(super) fn charge_if_sole(&mut self, interaction: usize, columns: &[u32]) {
        if self.counts[interaction].rows() == 1 {
            self.charge(self.counts[interaction], columns.iter().map(|&c| c as usize), 1);
        }
    }

    pub(super) fn is_held(&self, interaction: usize) -> bool {
        self.counts[interaction].rows() > 0
    }

    /// Marks an interaction as impossible or implied. Two phantom rows hold it, so that a row that
    /// takes it or leaves it neither gains nor loses.
    pub(super) fn excuse(&mut self, interaction: usize) {
        self.counts[interaction] = self.counts[interaction].with(0).with(0);
    }

    /// Lists an interaction that no row holds as an uncovered tuple.
    #[inline]
    pub(super) fn list_uncovered(&mut self, interaction: usize, cells: impl Iterator<Item = Cell>) {
        let weight = self.counts[interaction].weight();
        self.counts[interaction] =
            CoverCount::new(self.uncovered.push(interaction, weight, cells), 0, weight);
    }

    #[inline]
    fn charge(&mut self, sole: CoverCount, columns: impl Iterator<Item = usize>, sign: i64) {
        let losses = &mut self.losses[sole.owner() * self.width..][..self.width];
        columns.for_each(|column| losses[column] += sign * i64::from(sole.weight()));
    }

    /// Takes a row off an interaction, whose cells are given.
    #[inline]
    pub(super) fn leave(
        &mut self,
        interaction: usize,
        row: usize,
        cells: impl Iterator<Item = Cell> + Clone,
    ) {
        let before = self.counts[interaction];
        self.counts[interaction] = before.without(row);
        let columns = cells.clone().map(|(column, _)| column);
        match before.rows() {
            1 => {
                self.charge(before, columns, -1);
                self.list_uncovered(interaction, cells);
            }
            2 => self.charge(before.without(row), columns, 1),
            _ => {}
        }
    }

    /// Puts a row on an interaction, which is listed as uncovered if no row holds it.
    #[inline]
    pub(super) fn enter(
        &mut self,
        interaction: usize,
        row: usize,
        columns: impl Iterator<Item = usize>,
    ) {
        let before = self.counts[interaction];
        self.counts[interaction] = before.with(row);
        match before.rows() {
            0 => {
                self.counts[interaction] =
                    CoverCount::new(row, 1, self.uncovered.weight(before.owner()));
                self.charge(self.counts[interaction], columns, 1);
                self.unlist(before.owner());
            }
            1 => self.charge(before, columns, -1),
            _ => {}
        }
    }

    fn unlist(&mut self, tuple: usize) {
        if let Some(moved) = self.uncovered.remove(tuple) {
            self.counts[moved] = CoverCount::new(tuple, 0, self.counts[moved].weight());
        }
    }

    /// Scores a change of one cell of row number `index` from `old` to what `row` now has.
    /// This is [`Scores::leave`] and [`Scores::enter`] for each set, with the branches taken out.
    pub(super) fn change(
        &mut self,
        sets_through: &SetsThrough,
        index: usize,
        row: &[u16],
        old: Cell,
    ) {
        let sets = sets_through.entries.len() / sets_through.strength;
        if self.handovers.len() < 2 * sets + 2 {
            self.handovers.resize(2 * sets + 2, (0, CoverCount::default()));
        }
        with_strength!(sets_through.strength, |strength| self.change_sets(
            &sets_through.entries,
            strength,
            index,
            row,
            old
        ));
    }

    #[inline(always)]
    fn change_sets(
        &mut self,
        entries: &[[u32; 2]],
        strength: usize,
        index: usize,
        row: &[u16],
        old: Cell,
    ) {
        let (column, new) = (old.0, usize::from(row[old.0]));
        let mut handovers = std::mem::take(&mut self.handovers);
        let (won, lost) = handovers.split_at_mut(entries.len() / strength + 1);
        let (mut gained, mut shared) = (0, 0);
        for (set, entry) in entries.chunks_exact(strength).enumerate() {
            let (base, stride) = locate(entry, row);
            let (from, to) = (base + usize::from(old.1) * stride, base + new * stride);
            let others = entry[1..].iter().map(|&[other, _]| other as usize);
            let left = self.counts[from];
            if left.rows() == 1 {
                let cells = others.clone().map(|other| (other, row[other]));
                self.leave(from, index, cells.chain([old]));
            } else {
                self.counts[from] = left.without(index);
                won[gained] = (set, left.without(index));
                gained += usize::from(left.rows() == 2);
            }
            let entered = self.counts[to];
            if entered.rows() == 0 {
                self.enter(to, index, others.chain([column]));
            } else {
                self.counts[to] = entered.with(index);
                lost[shared] = (set, entered);
                shared += usize::from(entered.rows() == 1);
            }
        }
        for (handovers, sign) in [(&won[..gained], 1), (&lost[..shared], -1)] {
            for &(set, sole) in handovers {
                let others =
                    entries[set * strength..][1..strength].iter().map(|&[other, _]| other as usize);
                self.charge(sole, others.chain([column]), sign);
            }
        }
        self.handovers = handovers;
    }

    /// Halves the weights of one set's interactions, except those of uncovered tuples.
    pub(super) fn halve_weights(&mut self, span: Range<usize>, columns: &[u32]) {
        for interaction in span {
            let before = self.counts[interaction];
            let after = CoverCount::new(before.owner(), before.rows(), before.weight().div_ceil(2));
            self.counts[interaction] = after;
            if before.rows() == 1 && before.weight() > 1 {
                self.charge(before, columns.iter().map(|&column| column as usize), -1);
                self.charge(after, columns.iter().map(|&column| column as usize), 1);
            }
        }
    }

    #[cfg(test)]
    pub(super) fn weight(&self, interaction: usize) -> u32 {
        self.counts[interaction].weight()
    }
}
