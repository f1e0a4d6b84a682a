//! These are the rows that finishing edits. Their cover counts equal a recount after every change.

use tway_model::table::{Cell, OPEN, Table};

use crate::coverage::{CoverCounts, SetIndex};
use crate::problem::Problem;
use crate::tuning::MOST_COUNTED_SETS;

pub(super) struct CountedRows<'a> {
    problem: &'a Problem,
    pub(super) rows: &'a mut Table,
    pub(super) index: SetIndex,
    counts: CoverCounts,
}

impl<'a> CountedRows<'a> {
    /// `None` if the rows have more than `most_held` interactions between them.
    pub(super) fn new(problem: &'a Problem, rows: &'a mut Table, most_held: u128) -> Option<Self> {
        let size = (problem.stated.sets() * rows.len() as u128)
            .max(problem.stated.interactions(&problem.sizes));
        if size > most_held || problem.stated.sets() > MOST_COUNTED_SETS {
            return None;
        }
        let mut index = SetIndex::new(&problem.sizes);
        problem.stated.each_set(|set| index.add(set));
        let mut counts = CoverCounts::new(index.interactions());
        for set in 0..index.sets() {
            rows.rows().for_each(|row| counts.add(index.held(set, row), 0));
        }
        Some(Self { problem, rows, index, counts })
    }

    pub(super) fn is_given(&self, row: usize, column: usize) -> bool {
        row < self.problem.given.len() && self.problem.given.row(row)[column] != OPEN
    }

    /// Whether the cell may change, and other rows hold all its interactions too.
    pub(super) fn is_free(&self, row: usize, column: usize) -> bool {
        let cells = self.rows.row(row);
        let mut held = self.index.through(column, cells);
        let is_shared = |(base, stride): (usize, usize)| {
            self.counts[base + usize::from(cells[column]) * stride].rows() > 1
        };
        !self.is_given(row, column) && held.all(is_shared)
    }

    /// Whether the row stays valid with this cell.
    pub(super) fn allows(&mut self, row: usize, (column, value): Cell) -> bool {
        let cells = self.rows.row_mut(row);
        let old = std::mem::replace(&mut cells[column], value);
        let is_valid = self.problem.rules.allow_change(cells, column);
        cells[column] = old;
        is_valid
    }

    /// Changes a cell, and returns how many more interactions are covered.
    pub(super) fn set(&mut self, row: usize, (column, value): Cell) -> i64 {
        let cells = self.rows.row_mut(row);
        let (old, mut gain) = (std::mem::replace(&mut cells[column], value), 0);
        self.index.each_through(column, cells, |base, stride| {
            let (from, to) = (base + usize::from(old) * stride, base + usize::from(value) * stride);
            gain += self.counts.shift(from, to);
        });
        gain
    }
}
