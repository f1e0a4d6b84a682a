//! A suite with a count of the rows that hold each interaction, for edits that must keep coverage.

use tway_model::table::{Cell, FREE, Table};

use crate::problem::{Problem, SetIndex};

/// Indexing a set takes about a hundred bytes, and a fifth of a microsecond.
const MOST_SETS: u128 = 2_000_000;

pub(super) struct Tally<'a> {
    problem: &'a Problem,
    pub(super) rows: &'a mut Table,
    pub(super) index: SetIndex,
    counts: Vec<u32>,
}

impl<'a> Tally<'a> {
    /// `None` if the rows have more than `most_held` interactions between them.
    pub(super) fn new(problem: &'a Problem, rows: &'a mut Table, most_held: u128) -> Option<Self> {
        let size = (problem.demands.sets() * rows.len() as u128)
            .max(problem.demands.interactions(&problem.sizes));
        if size > most_held || problem.demands.sets() > MOST_SETS {
            return None;
        }
        let mut index = SetIndex::new(&problem.sizes);
        problem.demands.each_set(|set| index.add(set));
        let mut counts = vec![0; index.interactions()];
        for set in 0..index.sets() {
            rows.rows().for_each(|row| counts[index.held(set, row)] += 1);
        }
        Some(Self { problem, rows, index, counts })
    }

    pub(super) fn is_given(&self, row: usize, column: usize) -> bool {
        row < self.problem.given.len() && self.problem.given.row(row)[column] != FREE
    }

    /// Whether the cell may change, and other rows hold all its interactions too.
    pub(super) fn is_free(&self, row: usize, column: usize) -> bool {
        let cells = self.rows.row(row);
        !self.is_given(row, column)
            && self
                .index
                .through(column, cells)
                .all(|(base, stride)| self.counts[base + usize::from(cells[column]) * stride] > 1)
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
            self.counts[from] -= 1;
            gain += i64::from(self.counts[to] == 0) - i64::from(self.counts[from] == 0);
            self.counts[to] += 1;
        });
        gain
    }
}
