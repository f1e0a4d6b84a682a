//! The Sainte-Laguë method apportions the cells that coverage leaves free. Each goes to the value
//! with the best claim, so the uses stay in proportion to the weights.

use std::cmp::Ordering;

use tway_model::table::{Cell, OPEN, Table, given_cells};

use crate::problem::Problem;
use crate::tuning::VALUE_WINDOW;

/// How often each value is used.
pub(crate) struct Apportionment<'a> {
    weights: &'a [Vec<u32>],
    uses: Vec<Vec<u32>>,
    /// Where each column's window starts.
    turns: Vec<usize>,
}

impl<'a> Apportionment<'a> {
    pub(crate) fn new(problem: &'a Problem, rows: &Table) -> Self {
        let uses = problem.sizes.iter().map(|&size| vec![0; size]).collect();
        let mut usage = Self { weights: &problem.weights, uses, turns: vec![0; problem.width()] };
        rows.rows().flat_map(given_cells).for_each(|cell| usage.add(cell));
        usage
    }

    /// Fills the open cells of rows that no rule restricts.
    pub(crate) fn fill(problem: &'a Problem, rows: &mut Table) {
        let mut usage = Self::new(problem, rows);
        for (cell, column) in rows.rows_mut().flat_map(|row| row.iter_mut().zip(0..)) {
            if *cell == OPEN {
                *cell = usage.most_wanted(column);
                usage.add((column, *cell));
            }
        }
    }

    pub(crate) fn add(&mut self, (column, value): Cell) {
        self.uses[column][usize::from(value)] += 1;
    }

    pub(crate) fn remove(&mut self, (column, value): Cell) {
        self.uses[column][usize::from(value)] -= 1;
    }

    /// `Less` if `first` has the better claim to one more use (the Sainte-Laguë method).
    pub(crate) fn compare(&self, column: usize, first: u16, second: u16) -> Ordering {
        let load = |value: u16, other: u16| {
            (2 * u64::from(self.uses[column][usize::from(value)]) + 1)
                * u64::from(self.weights[column][usize::from(other)])
        };
        load(first, second).cmp(&load(second, first))
    }

    /// The value with the best claim. In a large column, a window that moves on is searched.
    pub(crate) fn most_wanted(&mut self, column: usize) -> u16 {
        let size = self.uses[column].len();
        self.turns[column] += usize::from(size > VALUE_WINDOW);
        let values =
            (0..size.min(VALUE_WINDOW)).map(|step| ((self.turns[column] + step) % size) as u16);
        values.min_by(|&first, &second| self.compare(column, first, second)).unwrap_or(0)
    }
}
