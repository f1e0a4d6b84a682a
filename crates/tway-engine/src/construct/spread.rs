//! Choosing values where coverage does not care: in proportion to their weights.

use std::cmp::Ordering;

use tway_model::table::{Cell, FREE, Table, given_cells};

use crate::problem::Problem;

/// How often each value is used.
pub(crate) struct Spread<'a> {
    weights: &'a [Vec<u32>],
    uses: Vec<Vec<u32>>,
    /// Where each column's window starts.
    turns: Vec<usize>,
}

impl<'a> Spread<'a> {
    pub(crate) fn new(problem: &'a Problem, rows: &Table) -> Self {
        let uses = problem.sizes.iter().map(|&size| vec![0; size]).collect();
        let mut spread = Self { weights: &problem.weights, uses, turns: vec![0; problem.width()] };
        rows.rows().flat_map(given_cells).for_each(|cell| spread.add(cell));
        spread
    }

    /// Fills the open cells of rows that no rule restricts.
    pub(crate) fn fill(problem: &'a Problem, rows: &mut Table) {
        let mut spread = Self::new(problem, rows);
        for (cell, column) in rows.rows_mut().flat_map(|row| row.iter_mut().zip(0..)) {
            if *cell == FREE {
                *cell = spread.most_wanted(column);
                spread.add((column, *cell));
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
        const WINDOW: usize = 64;
        let size = self.uses[column].len();
        self.turns[column] += usize::from(size > WINDOW);
        let values = (0..size.min(WINDOW)).map(|step| ((self.turns[column] + step) % size) as u16);
        values.min_by(|&first, &second| self.compare(column, first, second)).unwrap_or(0)
    }
}
