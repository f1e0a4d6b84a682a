//! The rows being edited, kept in step with the ledger of the watched column sets.

use tway_model::table::{Cell, Table, given_cells};

use super::gaps::Gaps;
use super::ledger::{HEAVIEST, Ledger};
use crate::problem::{Holders, Problem, SetIndex};

/// Even on a tiny problem, weights must have time to grow.
const FEWEST_RAISES: usize = 1000;

#[derive(Clone)]
pub(super) struct Board {
    /// Dropped rows keep their place, so that no index changes.
    rows: Table,
    /// The rows in the suite, ascending.
    present: Vec<usize>,
    holders: Holders,
    index: SetIndex,
    ledger: Ledger,
    /// Since the weights were last halved.
    raises: usize,
    /// About a nanosecond each.
    pub(super) work: u64,
}

impl Board {
    pub(super) fn new(problem: &Problem, rows: Table) -> Self {
        let strength = problem.demands.list().iter().map(|demand| demand.strength).max();
        Self {
            present: (0..rows.len()).collect(),
            holders: Holders::new(&rows, &problem.sizes),
            index: SetIndex::new(&problem.sizes),
            ledger: Ledger::new(rows.len(), rows.width(), strength.unwrap_or(1)),
            raises: 0,
            work: 0,
            rows,
        }
    }

    #[inline]
    pub(super) fn row(&self, index: usize) -> &[u16] {
        self.rows.row(index)
    }

    pub(super) fn present(&self) -> &[usize] {
        &self.present
    }

    pub(super) fn suite(&self) -> Table {
        self.rows.select(self.present.iter().copied())
    }

    pub(super) fn holders(&self) -> &Holders {
        &self.holders
    }

    pub(super) fn index(&self) -> &SetIndex {
        &self.index
    }

    #[inline]
    pub(super) fn gaps(&self) -> &Gaps {
        &self.ledger.gaps
    }

    /// What changing each cell of a row would uncover, by weight.
    #[inline]
    pub(super) fn losses(&self, row: usize) -> &[i64] {
        self.ledger.losses(row)
    }

    /// Starts to watch a column set. Its gaps are what `complete` holds and the rows do not;
    /// without it, the rows are complete.
    pub(super) fn watch(&mut self, columns: &[usize], complete: Option<&Holders>) {
        let set = self.index.sets();
        self.index.add(columns);
        let span = self.index.span(set);
        let held = self.present.iter().map(|&row| (self.index.held(set, self.rows.row(row)), row));
        self.ledger.open(span.end, self.index.columns(set), held);
        self.work += Self::cost_to_watch(1, span.len() as u128, self.present.len()) as u64;
        let mut cells = Vec::new();
        for interaction in span {
            if !self.ledger.is_held(interaction) {
                self.index.decode(set, interaction, &mut cells);
                match complete.is_some_and(|complete| complete.first_with(&cells).is_some()) {
                    true => self.ledger.open_gap(interaction, cells.iter().copied()),
                    false => self.ledger.excuse(interaction),
                }
            }
        }
    }

    pub(super) fn cost_to_watch(sets: u128, interactions: u128, rows: usize) -> u128 {
        sets * (150 + 3 * rows as u128) + 3 * interactions
    }

    /// Changes a cell. The caller sees to it that the row ends up valid.
    pub(super) fn set(&mut self, index: usize, (column, value): Cell) {
        let old = (column, std::mem::replace(&mut self.rows.row_mut(index)[column], value));
        self.holders.toggle(old, index);
        self.holders.toggle((column, value), index);
        for family in self.index.families(column) {
            self.ledger.change(family, index, self.rows.row(index), old);
        }
        self.work += 40 + self.index.load(column) * self.cost_per_entry() / 2;
    }

    /// Tables beyond the processor's caches are slower.
    fn cost_per_entry(&self) -> u64 {
        match self.index.interactions() {
            ..100_000 => 5,
            100_000..2_000_000 => 7,
            _ => 12,
        }
    }

    pub(super) fn drop_row(&mut self, index: usize) {
        self.present.retain(|&row| row != index);
        let row = self.rows.row(index);
        given_cells(row).for_each(|cell| self.holders.toggle(cell, index));
        for set in 0..self.index.sets() {
            let cells = self.index.columns(set).iter().map(|&c| (c as usize, row[c as usize]));
            self.ledger.leave(self.index.held(set, row), index, cells);
        }
        self.work += self.index.sets() as u64 * 2 * self.cost_per_entry();
    }

    pub(super) fn restore_row(&mut self, index: usize) {
        self.present.insert(self.present.partition_point(|&row| row < index), index);
        let row = self.rows.row(index);
        given_cells(row).for_each(|cell| self.holders.toggle(cell, index));
        for set in 0..self.index.sets() {
            let columns = self.index.columns(set).iter().map(|&column| column as usize);
            self.ledger.enter(self.index.held(set, row), index, columns);
        }
    }

    /// Makes a gap weigh more. Now and then all weights are halved, so that old troubles stop
    /// steering the search.
    pub(super) fn raise(&mut self, gap: usize) {
        let weight = self.ledger.gaps.weight_mut(gap);
        *weight = HEAVIEST.min(*weight + 1);
        self.raises += 1;
        if self.raises > FEWEST_RAISES.max(self.index.interactions() / 3) {
            self.raises = 0;
            for set in 0..self.index.sets() {
                self.ledger.halve_weights(self.index.span(set), self.index.columns(set));
            }
            self.work += 2 * self.index.interactions() as u64;
        }
    }

    #[cfg(test)]
    pub(super) fn weight(&self, interaction: usize) -> u32 {
        self.ledger.weight(interaction)
    }
}
