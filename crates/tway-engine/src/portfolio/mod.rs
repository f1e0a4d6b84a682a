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

pub(crate) use self::budget::Budget;
use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use self::core::{Core, Starts};
pub(crate) use self::first::{First, first_suite};
use self::race::Race;
use crate::construct::{Authority, Growth};
use crate::problem::Problem;
use crate::shrink::{Arena, Reference};
use crate::{Shortcut, Strategy};

/// The final race is cut into this many parts, between which the lanes are compared.
const LAPS: u64 = 16;
const MOST_ALGEBRAIC_STARTS: u64 = 6;
const MOST_SYMMETRIC_STARTS: usize = 4;

struct Portfolio<'a> {
    arena: Arena<'a>,
    budget: Budget,
    race: Race<'a>,
    /// What each lane may still spend.
    left: u64,
    growth_work: u64,
    rng: &'a mut Rng,
}

/// A complete suite that is no larger than the first, and stops at `bound`, with what the search
/// had to leave out.
pub(crate) fn improve(
    problem: &Problem,
    (first, bound): (First, usize),
    (budget, strategy): (Budget, &Strategy),
    rng: &mut Rng,
    control: &Control,
) -> (Table, Option<Shortcut>) {
    if first.rows.len() <= bound {
        return (first.rows, None);
    }
    if control.is_over() {
        return (first.rows, out_of_time(control));
    }
    let Some(reference) = Reference::new(problem, &first.rows) else {
        return (first.rows, Some(Shortcut::NotShrunk));
    };
    let arena = Arena { problem, reference: &reference, bound, control };
    // Growth touches each interaction a few times.
    let growth_work =
        first.growth_work.unwrap_or(4 * problem.demands.interactions(&problem.sizes) as u64);
    let mut portfolio =
        Portfolio { arena, budget, race: Race::new(arena), left: budget.work, growth_work, rng };
    portfolio.warm_up(first);
    if let Some(core) = Core::new(problem) {
        if strategy.algebra {
            portfolio.try_algebra(&core);
        }
        if strategy.symmetry {
            portfolio.try_symmetry(&core);
        }
    }
    portfolio.finish()
}

/// Why a search that is over did not start. A cancellation is reported on its own.
fn out_of_time(control: &Control) -> Option<Shortcut> {
    (!control.cancel.is_cancelled()).then_some(Shortcut::NoTimeToShrink)
}

impl Portfolio<'_> {
    fn warm_up(&mut self, first: First) {
        let work = self.budget.work;
        let mut suites: Vec<Table> = [first.rows].into_iter().chain(first.rival).collect();
        // An algebraic suite is often too rigid to shrink, so a grown one runs beside it.
        if first.growth_work.is_none() && self.growth_work < work / 8 {
            suites.extend(self.complete(vec![Table::new(self.arena.problem.width())]));
        }
        self.spend(0);
        self.race.enter(suites, work / 2, 0, self.rng);
        self.race.regroup(self.race.lanes().max(2), usize::MAX / 2, self.rng);
        self.race.run(work / 16);
        self.spend(work / 16);
    }

    fn try_algebra(&mut self, core: &Core) {
        if self.race.is_over() {
            return;
        }
        // What cannot be shrunk can only be built smaller.
        let budget = if self.race.lanes() == 0 { 2 * self.left } else { self.budget.work / 3 };
        let mut starts =
            algebraic::starts(core, self.race.size(), budget, self.rng, self.arena.control);
        let affordable = self.budget.work / 2 / self.growth_work.max(1);
        starts.rows.truncate(affordable.clamp(1, MOST_ALGEBRAIC_STARTS) as usize);
        self.enter(starts);
    }

    fn try_symmetry(&mut self, core: &Core) {
        if self.race.is_over() {
            return;
        }
        let sizes = self.arena.bound..self.race.size();
        let mut starts =
            symmetric::starts(core, sizes, self.budget.work * 2 / 3, self.rng, self.arena.control);
        starts.rows.truncate(MOST_SYMMETRIC_STARTS);
        self.enter(starts);
    }

    /// Completes the starts and gives each a trial. Work is counted as if two threads shared it.
    fn enter(&mut self, starts: Starts) {
        let (pairs, trial) = (starts.rows.len().div_ceil(2) as u64, self.budget.work / 32);
        let suites = self.complete(starts.rows);
        self.race.enter(suites, self.budget.work / 4, trial, self.rng);
        self.spend(starts.work / 2 + pairs * (self.growth_work + trial));
    }

    fn complete(&mut self, starts: Vec<Table>) -> Vec<Table> {
        let jobs: Vec<(Table, Rng)> =
            starts.into_iter().map(|start| (start, self.rng.fork())).collect();
        let (Arena { problem, reference, .. }, control) =
            (self.arena, self.arena.control.optional());
        let complete = |(start, rng): (Table, Rng)| {
            let authority = Authority::Suite(&reference.rows, &reference.holders);
            let mut growth = Growth::new(problem, authority, rng, &control).ok()?;
            growth.start_from(&start).ok()?;
            growth.run().ok().map(|(suite, _)| suite)
        };
        // A start is optional, so one that is stopped or too large is simply left out.
        control.map(jobs, complete).into_iter().flatten().collect()
    }

    /// Halves the field down to the budget's lanes, which then run to the end.
    fn finish(mut self) -> (Table, Option<Shortcut>) {
        let Budget { work, lanes, runs_to_deadline } = self.budget;
        while self.race.lanes() > lanes {
            self.race.keep(self.race.lanes().div_ceil(2).max(lanes));
            self.race.run(work / 32);
            self.spend(work / 32 * self.race.lanes().div_ceil(lanes) as u64);
        }
        let lap_work = self.left.max(work / 4) / LAPS + 1;
        for lap in (0..).take_while(|&lap| runs_to_deadline || lap < LAPS) {
            // At first a lane may trail by a little, since some starts are slow to pay off.
            let slack = (LAPS / 2).saturating_sub(lap) as usize * self.race.size().div_ceil(200);
            self.race.regroup(lanes, slack, self.rng);
            if self.race.is_over() || self.race.lanes() == 0 {
                break;
            }
            self.race.run(lap_work);
            self.spend(lap_work);
        }
        let shortcut = match self.race.has_started() {
            _ if self.race.size() <= self.arena.bound => None,
            true => self.race.lacked_memory().then_some(Shortcut::FewerSearches),
            false if self.arena.control.is_over() => out_of_time(self.arena.control),
            false => Some(Shortcut::NotShrunk),
        };
        (self.race.into_best(), shortcut)
    }

    fn spend(&mut self, work: u64) {
        self.left = self.left.saturating_sub(work);
        let done = 1.0 - self.left as f64 / self.budget.work.max(1) as f64;
        self.arena.control.report("shrinking", done, Some(self.race.size()));
    }
}
