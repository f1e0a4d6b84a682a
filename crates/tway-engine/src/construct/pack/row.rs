//! One row is packed greedily as a partial assignment, and completed only at the end. A value's
//! *gain* is the number of waiting interactions that lack nothing else.
//!
//! Propagation cannot foresee every conflict, so the completion may give up some of the choices.
//! It never gives up the values that the row was opened for.

use std::cmp::Reverse;

use batsat::Lit;
use tway_model::Error;
use tway_model::table::{Cell, Table};
use tway_runtime::Rng;

use super::backlog::Backlog;
use crate::constraint::{Completion, Propagator, RowClauses};
use crate::construct::{Apportionment, FeasibilitySource};
use crate::cost;
use crate::problem::Problem;
use crate::tuning::{CHOICES_PER_RANKING, COMPLETION_CONFLICTS};

pub(super) struct RowPacker<'a> {
    clauses: &'a RowClauses,
    pub(super) propagator: &'a mut Propagator,
    feasibility: FeasibilitySource<'a>,
    usage: Apportionment<'a>,
    /// The columns that requirements have, and then the others, which those often determine.
    fill_order: [Vec<usize>; 2],
    pub(super) rng: Rng,
    pub(super) rows: Table,
    /// The last row, with a bit for each value, and the waiting interactions that it took.
    pub(super) bits: Vec<u64>,
    pub(super) covered: Vec<u32>,
    /// How many rows the propagator has left to the solver.
    pub(super) given_up: usize,
    // The row under construction.
    choices: Vec<Lit>,
    /// How many of the propagator's consequences the gains reflect.
    counted: usize,
    is_counted: Vec<bool>,
    gains: Vec<u32>,
    /// The values with a gain that have not been tried.
    candidates: Vec<u32>,
}

impl<'a> RowPacker<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        (clauses, propagator): (&'a RowClauses, &'a mut Propagator),
        feasibility: FeasibilitySource<'a>,
        rng: Rng,
    ) -> Self {
        let (rows, values) = (Table::new(problem.width()), clauses.numbering.len() as usize);
        let owners = problem.requirements.by_column(problem.width());
        let is_required = |&column: &usize| !owners[column].is_empty();
        Self {
            clauses,
            propagator,
            feasibility,
            usage: Apportionment::new(problem, &rows),
            fill_order: <[_; 2]>::from((0..problem.width()).partition::<Vec<_>, _>(is_required)),
            rng,
            rows,
            bits: vec![0; values.div_ceil(64)],
            covered: Vec::new(),
            given_up: 0,
            choices: Vec::new(),
            counted: 0,
            is_counted: vec![false; values],
            gains: vec![0; values],
            candidates: Vec::new(),
        }
    }

    /// Adds a row with the `required` values, unless no valid row has them. It takes the `offered`
    /// interactions that fit, in their order, and then the others greedily.
    pub(super) fn add_row(
        &mut self,
        required: &[u32],
        offered: &[u32],
        backlog: &mut Backlog,
    ) -> Result<bool, Error> {
        self.propagator.restart();
        self.choices.clear();
        if !self.propagator.assume(self.clauses.literals(required)) {
            return Ok(false);
        }
        self.propagator.work += cost::OFFER_INTERACTION * offered.len() as u64;
        for &id in offered.iter().filter(|&&id| backlog.is_waiting(id)) {
            self.take(backlog.get(id));
        }
        self.pack(backlog);
        let Some(row) = self.complete(required)? else { return Ok(false) };
        let values = Vec::from_iter(self.clauses.numbering.of_row(&row));
        self.bits.fill(0);
        values.iter().for_each(|&value| self.bits[value as usize / 64] |= 1 << (value % 64));
        self.is_counted.fill(false);
        values.iter().for_each(|&value| self.is_counted[value as usize] = true);
        self.covered = backlog.cover(&values, &self.is_counted);
        row.iter().enumerate().for_each(|(column, &value)| self.usage.add((column, value)));
        self.rows.push(&row);
        Ok(true)
    }

    fn is_open(&self, value: u32) -> bool {
        let literal = self.clauses.literal(value);
        !self.propagator.is_true(literal) && !self.propagator.is_false(literal)
    }

    #[inline]
    fn may_have(&self, values: &[u32]) -> bool {
        !self.clauses.literals(values).any(|literal| self.propagator.is_false(literal))
    }

    /// Puts the values into the row if propagation allows it.
    fn take(&mut self, values: &[u32]) -> bool {
        if !self.may_have(values) {
            return false;
        }
        let before = self.choices.len();
        let lacking = self.clauses.literals(values).filter(|&it| !self.propagator.is_true(it));
        self.choices.extend(lacking);
        let fits = self.propagator.assume(self.choices[before..].iter().copied());
        if !fits {
            self.choices.truncate(before);
        }
        fits
    }

    /// Follows the gains, and takes a whole interaction whenever they run out.
    fn pack(&mut self, backlog: &Backlog) {
        self.counted = 0;
        self.is_counted.fill(false);
        self.gains.fill(0);
        self.propagator.work += cost::PACK_VALUE * self.gains.len() as u64;
        self.follow_gains(backlog);
        let values = 0..self.gains.len() as u32;
        let mut open = Vec::from_iter(values.filter(|&v| backlog.degree(v) > 0 && self.is_open(v)));
        open.sort_by_key(|&value| Reverse(backlog.degree(value)));
        for value in open {
            if self.is_open(value) && self.take_one_with(value, backlog) {
                self.follow_gains(backlog);
            }
        }
    }

    /// Takes some waiting interaction that has the value, which is propagated only once for all.
    fn take_one_with(&mut self, value: u32, backlog: &Backlog) -> bool {
        self.propagator.work += cost::OFFER_INTERACTION * backlog.degree(value) as u64;
        let (level, choices) = (self.propagator.depth(), self.choices.len());
        if !backlog.with(value).any(|(_, others)| self.may_have(&others)) || !self.take(&[value]) {
            return false;
        }
        let mut waiting = backlog.with(value);
        let fits = waiting.any(|(id, others)| self.may_have(&others) && self.take(backlog.get(id)));
        if !fits {
            self.propagator.backtrack(level);
            self.choices.truncate(choices);
        }
        fits
    }

    fn follow_gains(&mut self, backlog: &Backlog) {
        loop {
            self.count_gains(backlog);
            let mut candidates = std::mem::take(&mut self.candidates);
            candidates.retain(|&value| self.is_open(value));
            if candidates.is_empty() {
                return;
            }
            self.propagator.work += cost::PACK_VALUE * candidates.len() as u64;
            let merit = |&value: &u32| (self.gains[value as usize], backlog.degree(value), value);
            let others = candidates.len() - candidates.len().div_ceil(CHOICES_PER_RANKING);
            candidates.select_nth_unstable_by_key(others, merit);
            candidates[others..].sort_unstable_by_key(merit);
            candidates.drain(others..).rev().for_each(|value| _ = self.take(&[value]));
            self.candidates = candidates;
        }
    }

    /// Brings the gains up to date with the values that have become true.
    fn count_gains(&mut self, backlog: &Backlog) {
        let mut visits = 0;
        let fresh = &self.propagator.consequences()[self.counted..];
        for value in fresh.iter().filter_map(|&literal| self.clauses.value(literal)) {
            self.is_counted[value as usize] = true;
            visits += backlog.degree(value) as u64;
            let gains = &mut self.gains[..];
            backlog.each_last_lacking(value, &self.is_counted, |last| {
                gains[last as usize] += 1;
                if gains[last as usize] == 1 {
                    self.candidates.push(last);
                }
            });
        }
        self.counted += fresh.len();
        self.propagator.work += cost::COUNT_GAIN * visits;
    }

    /// Fills the open cells by the values' weights.
    fn complete(&mut self, required: &[u32]) -> Result<Option<Vec<u16>>, Error> {
        let (clauses, mut wished) = (self.clauses, std::mem::take(&mut self.choices));
        for columns in &self.fill_order {
            let start = wished.len();
            for &column in columns {
                if clauses.numbering.of_column(column).any(|value| self.is_open(value)) {
                    let cell = (column, self.usage.most_wanted(column));
                    wished.push(clauses.literal(clauses.numbering.value(cell)));
                }
            }
            self.rng.shuffle(&mut wished[start..]);
        }
        let literals = (&Vec::from_iter(clauses.literals(required))[..], &wished[..]);
        Ok(match self.propagator.complete(literals, COMPLETION_CONFLICTS, &mut self.rng) {
            Completion::Done => Some(clauses.row(|literal| self.propagator.is_true(literal))),
            Completion::Refuted => None,
            Completion::GaveUp => {
                self.given_up += 1;
                let cells = required.iter().map(|&value| clauses.numbering.cell(value));
                let mut row = self.feasibility.example().to_vec();
                self.feasibility.complete(&cells.collect::<Vec<Cell>>(), &mut row)?.then_some(row)
            }
        })
    }
}
