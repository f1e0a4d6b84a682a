//! Spending a budget on making a suite small.
//!
//! The first suite is shrunk briefly, which settles most everyday models. Then algebraic and
//! symmetric starts join the race, and the budget moves to the lanes that lead.

mod algebraic;
mod budget;
mod core;
mod first;
mod race;
mod symmetric;

use rayon::prelude::*;

pub(crate) use self::budget::Budget;
use self::core::Core;
pub(crate) use self::first::{First, first_suite};
use self::race::Race;
use crate::construct::{Authority, Growth};
use crate::control::Control;
use crate::problem::Problem;
use crate::rng::Rng;
use crate::shrink::Reference;
use crate::table::Table;
use crate::tune;

/// The final race is cut into this many parts, between which the lanes are compared.
const LAPS: u64 = 16;

pub(crate) struct Portfolio<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) bound: usize,
    pub(crate) budget: Budget,
    /// Whether other starts may join the first suite.
    pub(crate) has_rivals: bool,
    pub(crate) control: &'a Control,
}

impl Portfolio<'_> {
    /// A complete suite that is no larger than the first.
    pub(crate) fn improve(&self, first: First, rng: &mut Rng) -> Table {
        let is_settled = first.rows.len() <= self.bound || self.control.is_over();
        let Some(reference) =
            (!is_settled).then(|| Reference::new(self.problem, &first.rows)).flatten()
        else {
            return first.rows;
        };
        let (work, lanes) = (self.budget.work, self.budget.lanes);
        let mut race = Race::new(self.problem, &reference, self.bound, self.control);
        let mut suites = vec![first.rows];
        // Growth costs about as much as a few sweeps, and at least what reading the rows does.
        let growth = first
            .growth_work
            .unwrap_or(self.problem.demands.interactions(&self.problem.sizes) as u64 * 4);
        if first.growth_work.is_none() && growth < work / 8 {
            suites.extend(self.complete(&reference, vec![Table::new(self.problem.width())], rng));
        }
        self.report(&race, 0.0);
        race.enter(suites, (work / 2, 0), rng);
        race.regroup(2, usize::MAX / 2, rng);
        race.run(work / 16);
        let mut left = work - work / 16;
        if let Some(core) = Core::new(self.problem).filter(|_| self.has_rivals && tune!("RIV", 1) == 1 && !race.is_over()) {
            let most = (work / 4 / growth.max(1)).clamp(1, 6) as usize;
            let mut starts = algebraic::starts(
                &core,
                race.size(),
                work / tune!("ALG", 3) as u64,
                rng,
                self.control,
            );
            starts.truncate(most);
            left -= self.enter(&mut race, &reference, starts, rng);
            if !race.is_over() {
                let mut starts = symmetric::starts(
                    &core,
                    (self.bound, race.size()),
                    work * tune!("SYM", 60) as u64 / 100,
                    rng,
                    self.control,
                );
                starts.truncate(most.min(4));
                left -= self.enter(&mut race, &reference, starts, rng);
            }
        }
        while race.lanes() > lanes {
            race.keep(race.lanes().div_ceil(2).max(lanes));
            race.run(work / 32);
            left -= work / 32;
        }
        for lap in 0..if self.budget.runs_to_deadline { u64::MAX } else { LAPS } {
            race.regroup(
                lanes,
                (LAPS / 2).saturating_sub(lap) as usize * race.size().div_ceil(200),
                rng,
            );
            if race.is_over() || race.lanes() == 0 {
                break;
            }
            self.report(&race, 0.5 + 0.5 * lap as f64 / LAPS as f64);
            race.run(left / 2 / LAPS + 1);
        }
        race.into_best()
    }

    /// Completes the starts and gives each a trial. Returns the work that this took from each lane.
    fn enter(
        &self,
        race: &mut Race,
        reference: &Reference,
        starts: Vec<Table>,
        rng: &mut Rng,
    ) -> u64 {
        let (suites, trial) = (self.complete(reference, starts, rng), self.budget.work / 32);
        let spent = trial * suites.len().div_ceil(2) as u64;
        race.enter(suites, (self.budget.work / 4, trial), rng);
        spent
    }

    fn complete(&self, reference: &Reference, starts: Vec<Table>, rng: &mut Rng) -> Vec<Table> {
        let jobs: Vec<(Table, Rng)> = starts.into_iter().map(|start| (start, rng.fork())).collect();
        let control = self.control.optional();
        let complete = |(start, rng): (Table, Rng)| {
            let authority = Authority::Suite(&reference.rows, &reference.holders);
            let mut growth = Growth::new(self.problem, authority, rng, &control).ok()?;
            growth.start_from(&start).ok()?;
            growth.run().ok().map(|(suite, _)| suite)
        };
        // A start is optional, so one that is stopped or too large is simply left out.
        jobs.into_par_iter().with_max_len(1).filter_map(complete).collect()
    }

    fn report(&self, race: &Race, done: f64) {
        self.control.report("shrinking", done, Some(race.size()));
    }
}
