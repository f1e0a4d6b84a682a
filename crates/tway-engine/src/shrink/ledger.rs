//! Who covers each interaction, and what each cell would cost to change.
//!
//! An interaction keeps a count of its rows and the XOR of their indices, which names the owner
//! when the count is one. A cell's *loss* is the total weight of the interactions through it that
//! its row alone holds. Only steps between the counts 0, 1 and 2 change any loss.

use tway_model::table::Cell;

use super::gaps::Gaps;
use crate::problem::{Family, locate, with_strength};

/// From the low bits: the XOR of the rows (or, for a gap, its position), the count, the weight.
#[derive(Clone, Copy, Default)]
struct Slot(u64);

/// Rows and gaps are numbered in this many bits.
pub(super) const FIELD_BITS: u32 = 24;
const FIELD: u64 = (1 << FIELD_BITS) - 1;
pub(super) const HEAVIEST: u32 = u16::MAX as u32;

impl Slot {
    fn new(owner: usize, count: u64, weight: u32) -> Self {
        Self(owner as u64 | count << FIELD_BITS | u64::from(weight) << (2 * FIELD_BITS))
    }

    fn owner(self) -> usize {
        (self.0 & FIELD) as usize
    }

    fn count(self) -> u64 {
        self.0 >> FIELD_BITS & FIELD
    }

    fn weight(self) -> u32 {
        (self.0 >> (2 * FIELD_BITS)) as u32
    }

    fn with(self, row: usize) -> Self {
        Self((self.0 ^ row as u64) + (1 << FIELD_BITS))
    }

    fn without(self, row: usize) -> Self {
        Self((self.0 ^ row as u64) - (1 << FIELD_BITS))
    }
}

#[derive(Clone)]
pub(super) struct Ledger {
    width: usize,
    slots: Vec<Slot>,
    /// By row, then column.
    losses: Vec<i64>,
    pub(super) gaps: Gaps,
    /// Scratch: sets whose interaction gained or lost a sole owner, with that slot.
    turns: Vec<(usize, Slot)>,
}

impl Ledger {
    pub(super) fn new(rows: usize, width: usize, highest_strength: usize) -> Self {
        let (losses, gaps) = (vec![0; rows * width], Gaps::new(highest_strength));
        Self { width, slots: Vec::new(), losses, gaps, turns: Vec::new() }
    }

    #[inline]
    pub(super) fn losses(&self, row: usize) -> &[i64] {
        &self.losses[row * self.width..][..self.width]
    }

    /// Opens the books of a new set, whose interactions end at `end`, from the rows that hold them.
    pub(super) fn open(
        &mut self,
        end: usize,
        columns: &[u32],
        held: impl Iterator<Item = (usize, usize)>,
    ) {
        let start = self.slots.len();
        self.slots.resize(end, Slot::new(0, 0, 1));
        held.for_each(|(interaction, row)| {
            self.slots[interaction] = self.slots[interaction].with(row)
        });
        for interaction in start..end {
            if self.slots[interaction].count() == 1 {
                self.charge(self.slots[interaction], columns.iter().map(|&c| c as usize), 1);
            }
        }
    }

    pub(super) fn is_held(&self, interaction: usize) -> bool {
        self.slots[interaction].count() > 0
    }

    /// Marks an interaction as impossible. Two phantom rows hold it, so that a row that passes
    /// through it in the middle of a move neither gains nor loses.
    pub(super) fn excuse(&mut self, interaction: usize) {
        self.slots[interaction] = Slot::new(0, 2, 1);
    }

    /// Lists an interaction that no row holds as a gap.
    #[inline]
    pub(super) fn open_gap(&mut self, interaction: usize, cells: impl Iterator<Item = Cell>) {
        let weight = self.slots[interaction].weight();
        self.slots[interaction] = Slot::new(self.gaps.push(interaction, weight, cells), 0, weight);
    }

    #[inline]
    fn charge(&mut self, sole: Slot, columns: impl Iterator<Item = usize>, sign: i64) {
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
        let before = self.slots[interaction];
        self.slots[interaction] = before.without(row);
        let columns = cells.clone().map(|(column, _)| column);
        match before.count() {
            1 => {
                self.charge(before, columns, -1);
                self.open_gap(interaction, cells);
            }
            2 => self.charge(before.without(row), columns, 1),
            _ => {}
        }
    }

    /// Puts a row on an interaction, which is a gap if nobody holds it.
    #[inline]
    pub(super) fn enter(
        &mut self,
        interaction: usize,
        row: usize,
        columns: impl Iterator<Item = usize>,
    ) {
        let before = self.slots[interaction];
        self.slots[interaction] = before.with(row);
        match before.count() {
            0 => {
                self.slots[interaction] = Slot::new(row, 1, self.gaps.weight(before.owner()));
                self.charge(self.slots[interaction], columns, 1);
                self.close_gap(before.owner());
            }
            1 => self.charge(before, columns, -1),
            _ => {}
        }
    }

    fn close_gap(&mut self, gap: usize) {
        if let Some(moved) = self.gaps.remove(gap) {
            self.slots[moved] = Slot::new(gap, 0, self.slots[moved].weight());
        }
    }

    /// Books a change of one cell of row number `index` from `old` to what `row` now has.
    /// This is [`Ledger::leave`] and [`Ledger::enter`] for each set, with the branches taken out.
    pub(super) fn change(&mut self, family: &Family, index: usize, row: &[u16], old: Cell) {
        let sets = family.entries.len() / family.strength;
        if self.turns.len() < 2 * sets + 2 {
            self.turns.resize(2 * sets + 2, (0, Slot::default()));
        }
        with_strength!(family.strength, |strength| self.change_sets(
            &family.entries,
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
        let mut turns = std::mem::take(&mut self.turns);
        let (won, lost) = turns.split_at_mut(entries.len() / strength + 1);
        let (mut wins, mut defeats) = (0, 0);
        for (set, entry) in entries.chunks_exact(strength).enumerate() {
            let (base, stride) = locate(entry, row);
            let (from, to) = (base + usize::from(old.1) * stride, base + new * stride);
            let others = entry[1..].iter().map(|&[other, _]| other as usize);
            let left = self.slots[from];
            if left.count() == 1 {
                self.leave(
                    from,
                    index,
                    others.clone().map(|other| (other, row[other])).chain([old]),
                );
            } else {
                self.slots[from] = left.without(index);
                won[wins] = (set, left.without(index));
                wins += usize::from(left.count() == 2);
            }
            let entered = self.slots[to];
            if entered.count() == 0 {
                self.enter(to, index, others.chain([column]));
            } else {
                self.slots[to] = entered.with(index);
                lost[defeats] = (set, entered);
                defeats += usize::from(entered.count() == 1);
            }
        }
        for (turns, sign) in [(&won[..wins], 1), (&lost[..defeats], -1)] {
            for &(set, sole) in turns {
                let others =
                    entries[set * strength..][1..strength].iter().map(|&[other, _]| other as usize);
                self.charge(sole, others.chain([column]), sign);
            }
        }
        self.turns = turns;
    }

    /// Halves the weights of one set's interactions, except those of gaps.
    pub(super) fn halve_weights(&mut self, span: std::ops::Range<usize>, columns: &[u32]) {
        for interaction in span {
            let before = self.slots[interaction];
            let after = Slot::new(before.owner(), before.count(), before.weight().div_ceil(2));
            self.slots[interaction] = after;
            if before.count() == 1 && before.weight() > 1 {
                self.charge(before, columns.iter().map(|&column| column as usize), -1);
                self.charge(after, columns.iter().map(|&column| column as usize), 1);
            }
        }
    }

    #[cfg(test)]
    pub(super) fn weight(&self, interaction: usize) -> u32 {
        self.slots[interaction].weight()
    }
}
