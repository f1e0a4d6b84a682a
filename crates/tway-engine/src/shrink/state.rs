//! The search state is the rows being edited. After every change, their bitmap index and the scores
//! of the watched column sets equal a recount.

use tway_model::table::{Cell, Table, given_cells};

use super::scores::Scores;
use super::uncovered::UncoveredTuples;
use crate::cost;
use crate::coverage::{BitmapIndex, CoverCount, SetIndex};
use crate::problem::Problem;
use crate::reference::ReferenceSuite;
use crate::tuning::{FEWEST_RAISES, INTERACTIONS_PER_RAISE};

#[derive(Clone)]
pub(super) struct SearchState {
    /// Dropped rows keep their place, so that no index changes.
    rows: Table,
    /// The rows in the suite, ascending.
    present: Vec<usize>,
    bitmaps: BitmapIndex,
    index: SetIndex,
    scores: Scores,
    /// Since the weights were last halved.
    raises: usize,
    /// By the cost model.
    pub(super) work: u64,
}

impl SearchState {
    pub(super) fn new(problem: &Problem, rows: Table) -> Self {
        let strength =
            problem.requirements.list().iter().map(|requirement| requirement.strength).max();
        Self {
            present: (0..rows.len()).collect(),
            bitmaps: BitmapIndex::new(&rows, &problem.sizes),
            index: SetIndex::new(&problem.sizes),
            scores: Scores::new(rows.len(), rows.width(), strength.unwrap_or(1)),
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

    pub(super) fn bitmaps(&self) -> &BitmapIndex {
        &self.bitmaps
    }

    pub(super) fn index(&self) -> &SetIndex {
        &self.index
    }

    #[inline]
    pub(super) fn uncovered(&self) -> &UncoveredTuples {
        &self.scores.uncovered
    }

    /// What changing each cell of a row would uncover, by weight.
    #[inline]
    pub(super) fn losses(&self, row: usize) -> &[i64] {
        self.scores.losses(row)
    }

    /// Starts to watch a column set. Only its essential interactions count.
    pub(super) fn watch(&mut self, columns: &[usize], reference: &ReferenceSuite) {
        let set = self.index.sets();
        self.index.add(columns);
        let span = self.index.span(set);
        let mut cells = Vec::new();
        self.scores.grow(span.end);
        // Where a set has few interactions, reading their bitmaps is quicker than visiting the
        // rows.
        if span.len() * self.bitmaps.words() * 4 < self.present.len() {
            for interaction in span.clone() {
                self.index.decode(set, interaction, &mut cells);
                self.scores.count(interaction, self.bitmaps.count_with(&cells));
            }
        } else {
            for &row in &self.present {
                self.scores.add(self.index.held(set, self.rows.row(row)), row);
            }
        }
        self.work += cost::watch_sets(1, span.len() as u128, self.present.len()) as u64;
        for interaction in span {
            let is_held = self.scores.is_held(interaction);
            if !is_held || reference.has_implications() {
                self.index.decode(set, interaction, &mut cells);
                if !is_held && !reference.is_possible(&cells) || reference.is_implied(&cells) {
                    self.scores.excuse(interaction);
                } else if !is_held {
                    self.scores.list_uncovered(interaction, cells.iter().copied());
                }
            }
            self.scores.charge_if_sole(interaction, self.index.columns(set));
        }
    }

    /// Changes a cell. The caller sees to it that the row ends up valid.
    pub(super) fn set(&mut self, index: usize, (column, value): Cell) {
        let old = (column, std::mem::replace(&mut self.rows.row_mut(index)[column], value));
        self.bitmaps.toggle(old, index);
        self.bitmaps.toggle((column, value), index);
        for sets_through in self.index.by_strength(column) {
            self.scores.change(sets_through, index, self.rows.row(index), old);
        }
        self.work += cost::change_cell(self.index.load(column), self.index.interactions());
    }

    pub(super) fn drop_row(&mut self, index: usize) {
        self.present.retain(|&row| row != index);
        let row = self.rows.row(index);
        given_cells(row).for_each(|cell| self.bitmaps.toggle(cell, index));
        for set in 0..self.index.sets() {
            let cells = self.index.columns(set).iter().map(|&c| (c as usize, row[c as usize]));
            self.scores.leave(self.index.held(set, row), index, cells);
        }
        self.work += cost::drop_row(self.index.sets(), self.index.interactions());
    }

    pub(super) fn restore_row(&mut self, index: usize) {
        self.present.insert(self.present.partition_point(|&row| row < index), index);
        let row = self.rows.row(index);
        given_cells(row).for_each(|cell| self.bitmaps.toggle(cell, index));
        for set in 0..self.index.sets() {
            let columns = self.index.columns(set).iter().map(|&column| column as usize);
            self.scores.enter(self.index.held(set, row), index, columns);
        }
    }

    /// Makes an uncovered tuple weigh more. Now and then all weights are halved, so that old
    /// troubles stop steering the search.
    pub(super) fn raise(&mut self, tuple: usize) {
        let weight = self.scores.uncovered.weight_mut(tuple);
        *weight = CoverCount::HEAVIEST.min(*weight + 1);
        self.raises += 1;
        if self.raises > FEWEST_RAISES.max(self.index.interactions() / INTERACTIONS_PER_RAISE) {
            self.raises = 0;
            for set in 0..self.index.sets() {
                self.scores.halve_weights(self.index.span(set), self.index.columns(set));
            }
            self.work += cost::HALVE_WEIGHT * self.index.interactions() as u64;
        }
    }

    #[cfg(test)]
    pub(super) fn weight(&self, interaction: usize) -> u32 {
        self.scores.weight(interaction)
    }
}
