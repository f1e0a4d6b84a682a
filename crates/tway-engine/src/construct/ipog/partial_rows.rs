//! The rows under construction can always be completed validly.
//!
//! Under rules, each row carries a *witness*: a valid, complete row that agrees with its settled
//! cells. Settling a cell repairs the witness's other cells, so it rarely needs more than a look at
//! the rules that mention the cell, and never the solver.

use tway_model::table::{Cell, OPEN, Table, given_cells};
use tway_model::{Error, limits};
use tway_runtime::{Control, Rng};

use crate::constraint::{Repair, Repairer};
use crate::construct::{Apportionment, FeasibilitySource};
use crate::problem::Problem;
use crate::tuning::{GUESSES_GROWTH, IPOG_GUESSES, LARGE_COLUMN, MOST_REFUSED_FILLS};

pub(super) struct PartialRows<'a> {
    problem: &'a Problem,
    feasibility: FeasibilitySource<'a>,
    rows: Table,
    /// Empty without rules.
    witnesses: Table,
    repairer: Repairer<'a>,
    /// A valid row from which new witnesses are made.
    spare: Vec<u16>,
}

impl<'a> PartialRows<'a> {
    /// The problem's given rows.
    pub(super) fn new(
        problem: &'a Problem,
        feasibility: FeasibilitySource<'a>,
        rng: Rng,
    ) -> Result<Self, Error> {
        let spare = feasibility.example().to_vec();
        let (rows, witnesses) = (Table::new(problem.width()), Table::new(problem.width()));
        let repairer = Repairer::new(&problem.rules, rng);
        let mut partial = Self { problem, feasibility, rows, witnesses, repairer, spare };
        for row in problem.given.rows() {
            partial.push(&given_cells(row).collect::<Vec<_>>())?;
        }
        Ok(partial)
    }

    pub(super) fn rows(&self) -> &Table {
        &self.rows
    }

    /// A valid row that agrees with this one, if there are rules.
    pub(super) fn witness_of(&self, index: usize) -> Option<&[u16]> {
        (!self.witnesses.is_empty()).then(|| self.witnesses.row(index))
    }

    pub(super) fn take_rule_checks(&mut self) -> u64 {
        self.repairer.take_rule_checks()
    }

    pub(super) fn solver_work(&self) -> u64 {
        self.feasibility.work()
    }

    /// Whether a valid row can hold an interaction that some requirement has.
    pub(super) fn is_possible(&mut self, cells: &[Cell]) -> Result<bool, Error> {
        let bound = || cells.iter().filter(|cell| self.problem.rules.binds(cell.0));
        if bound().count() < 2 {
            return Ok(true);
        }
        let is_large = bound().any(|cell| self.problem.sizes[cell.0] > LARGE_COLUMN);
        if is_large || bound().any(|cell| self.problem.rules.is_tied_by_long_sum(cell.0)) {
            match self.repair_spare(cells, IPOG_GUESSES) {
                Repair::GaveUp => {}
                outcome => return Ok(outcome == Repair::Done),
            }
        }
        if is_large && !self.feasibility.knows_impossible(cells) && self.repair_at_length(cells) {
            return Ok(true);
        }
        self.feasibility.is_possible(cells)
    }

    /// Adds a row with these cells, which must be possible together, and returns its index.
    pub(super) fn push(&mut self, cells: &[Cell]) -> Result<usize, Error> {
        let index = self.rows.len();
        limits::require_rows(index as u128 + 1, self.problem.width())?;
        if !self.problem.rules.is_empty() {
            self.witness(cells)?;
            self.witnesses.push(&self.spare);
        }
        let row = self.rows.push_open();
        cells.iter().for_each(|&(column, value)| row[column] = value);
        Ok(index)
    }

    fn repair_spare(&mut self, cells: &[Cell], guesses: usize) -> Repair {
        self.repairer.force(&mut self.spare, cells, |_| Some(0), 0, guesses)
    }

    /// Tries ever longer repairs. With a large column, as many guesses as that has values still
    /// cost less than a solution.
    fn repair_at_length(&mut self, cells: &[Cell]) -> bool {
        let largest = cells.iter().map(|cell| self.problem.sizes[cell.0]).max().unwrap_or(0);
        let longer =
            |&last: &usize| (largest > last.max(LARGE_COLUMN)).then(|| last * GUESSES_GROWTH);
        let attempts = std::iter::successors(Some(IPOG_GUESSES), longer);
        let mut outcomes = attempts.map(|guesses| self.repair_spare(cells, guesses));
        outcomes.find(|&outcome| outcome != Repair::GaveUp) == Some(Repair::Done)
    }

    /// Makes the spare row hold the cells.
    fn witness(&mut self, cells: &[Cell]) -> Result<(), Error> {
        if self.repair_at_length(cells) {
            return Ok(());
        }
        let found = self.feasibility.complete(cells, &mut self.spare)?;
        found.then_some(()).ok_or_else(|| Error::Internal("a possible row has no witness".into()))
    }

    /// Settles cells that are open or already so in a row, if it stays completable.
    #[inline]
    pub(super) fn settle(&mut self, index: usize, cells: &[Cell]) -> bool {
        let row = self.rows.row_mut(index);
        if !self.problem.rules.is_empty() {
            let price = |column: usize| (row[column] == OPEN).then_some(0);
            let witness = self.witnesses.row_mut(index);
            if self.repairer.force(witness, cells, price, 0, IPOG_GUESSES) != Repair::Done {
                return false;
            }
        }
        cells.iter().for_each(|&(column, value)| row[column] = value);
        true
    }

    /// Fills the open cells by the values' weights.
    pub(super) fn finish(mut self, control: &Control) -> Result<Table, Error> {
        if self.rows.is_empty() {
            self.push(&[])?;
        }
        let mut usage = Apportionment::new(self.problem, &self.rows);
        for index in 0..self.rows.len() {
            control.check()?;
            let mut refused = 0;
            for column in 0..self.problem.width() {
                if self.rows.row(index)[column] == OPEN {
                    let mut value = usage.most_wanted(column);
                    let is_dear = self.problem.rules.is_tied_by_long_sum(column);
                    if is_dear && refused >= MOST_REFUSED_FILLS
                        || !self.settle(index, &[(column, value)])
                    {
                        refused += usize::from(is_dear);
                        value = self.witnesses.row(index)[column];
                        self.rows.row_mut(index)[column] = value;
                    }
                    usage.add((column, value));
                }
            }
        }
        Ok(self.rows)
    }
}
