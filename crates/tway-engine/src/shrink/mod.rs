//! The shrinker is a local search in the manner of Lin's TCA and FastCA. It drops the row that is
//! needed least, covers the uncovered tuples again by tabu search, and repeats. Every row is valid
//! at all times, and only a complete suite becomes the best.
//!
//! In a wide model most column sets are covered many times over, and keeping count of them would be
//! nearly all the work. So only the fragile sets are watched. All sets are scanned before a suite
//! counts as complete, and any that the scan finds broken is watched from then on.

mod schedule;
mod scores;
mod state;
mod tabu;
#[cfg(test)]
mod tests;
mod uncovered;

use tway_model::table::Table;
use tway_runtime::Rng;

use self::schedule::ScanSchedule;
use self::state::SearchState;
use self::tabu::TabuSearch;
use crate::cost;
use crate::coverage::CoverCount;
use crate::problem::Problem;
use crate::reference::SearchContext;
use crate::tuning::{
    MOST_SHRUNK_CELLS, MOST_WATCHED_INTERACTIONS, MOST_WATCHED_SETS, SCAN_SHARE, WIDE_FROM,
    WORK_PER_LOOK,
};

/// So far below what a cover count can number that one more column set cannot overflow it.
const MOST_UNCOVERED: usize = 1 << (CoverCount::BITS - 2);

/// A search that can be paused, resumed and copied.
#[derive(Clone)]
pub(crate) struct Shrinker<'a> {
    context: SearchContext<'a>,
    state: SearchState,
    search: TabuSearch<'a>,
    /// The fewest uncovered tuples at the present size.
    fewest_uncovered: usize,
    best: Table,
    /// `None` if every set is watched.
    schedule: Option<ScanSchedule>,
    is_finished: bool,
}

impl<'a> Shrinker<'a> {
    /// A search from a complete suite, unless setting it up takes over `budget` or too much memory.
    pub(crate) fn new(
        context: SearchContext<'a>,
        start: &Table,
        budget: u64,
        rng: Rng,
    ) -> Option<Self> {
        let SearchContext { problem, reference, control } = context;
        let scan_cost = context.scan_cost(start.len());
        let all_sets = problem.requirements.sets();
        let is_wide =
            all_sets > WIDE_FROM * problem.width() as u128 && scan_cost <= budget / SCAN_SHARE;
        let most_fragile =
            (all_sets / 2).min(u128::from(budget) / cost::watch_sets(2, 0, start.len()));
        let fragile = is_wide
            .then(|| context.fragile_sets(start, MOST_WATCHED_SETS.min(most_fragile as usize)))
            .flatten();
        let (sets, interactions) = match &fragile {
            Some(sets) => (sets.len() as u128, interactions(problem, sets)),
            None => (all_sets, problem.requirements.interactions(&problem.sizes)),
        };
        let fits = sets <= MOST_WATCHED_SETS as u128
            && interactions <= MOST_WATCHED_INTERACTIONS
            && start.len() * start.width() <= MOST_SHRUNK_CELLS;
        if !fits || cost::watch_sets(sets, interactions, start.len()) > budget.into() {
            return None;
        }
        let mut state = SearchState::new(problem, start.clone());
        let mut watch = |set: &[usize]| {
            if !control.is_over() {
                state.watch(set, reference);
            }
        };
        match &fragile {
            Some(sets) => sets.iter().for_each(|set| watch(set)),
            None => problem.requirements.each_set(watch),
        }
        let schedule = fragile.map(|_| ScanSchedule::new(scan_cost, state.work, start.len()));
        let search = TabuSearch::new(problem, context.reference, start.len(), rng);
        (!control.is_over()).then_some(Self {
            context,
            state,
            search,
            fewest_uncovered: usize::MAX,
            best: start.clone(),
            schedule,
            is_finished: false,
        })
    }

    /// The smallest complete suite so far.
    pub(crate) fn best(&self) -> &Table {
        &self.best
    }

    /// The size that the search has beaten or is about to beat, and its fewest uncovered tuples
    /// below that.
    pub(crate) fn standing(&self) -> (usize, usize) {
        let attempt = (self.state.present().len() + 1, self.fewest_uncovered);
        attempt.min((self.best.len(), usize::MAX))
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// About the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        let index = self.state.index();
        cost::worker_bytes(index.interactions(), index.sets(), self.best.len() * self.best.width())
    }

    /// A copy that goes its own way.
    pub(crate) fn fork(&self, rng: Rng) -> Self {
        let mut copy = self.clone();
        copy.search.rng = rng;
        copy
    }

    /// Searches for about `work` more, or until it has reached the lower `bound`. Returns the work
    /// that it did.
    pub(crate) fn run(&mut self, work: u64, bound: usize) -> u64 {
        let (start, end) = (self.state.work, self.state.work.saturating_add(work));
        while self.state.work < end && !self.is_finished && !self.context.control.is_over() {
            let pause = end.min(self.state.work + WORK_PER_LOOK);
            while self.state.work < pause && !self.state.uncovered().is_empty() {
                self.fewest_uncovered = self.fewest_uncovered.min(self.state.uncovered().len());
                self.search.step(&mut self.state);
            }
            if self.state.uncovered().is_empty() {
                self.descend(bound);
            }
            while let Some(row) =
                self.schedule.as_mut().and_then(|schedule| schedule.row_to_restore(self.state.work))
            {
                self.state.restore_row(row);
            }
        }
        self.state.work - start
    }

    /// With no uncovered tuple in the watched sets: keeps the suite if it is complete, and drops a
    /// row.
    fn descend(&mut self, bound: usize) {
        let problem = self.context.problem;
        let rows = self.state.present().len();
        let may_skip = rows > bound
            && self.schedule.as_ref().is_some_and(|schedule| schedule.may_skip(self.state.work));
        if rows < self.best.len() && !may_skip {
            if !self.confirm() {
                return;
            }
            self.best = self.state.suite();
        }
        let movable =
            self.state.present().iter().copied().filter(|&row| row >= problem.given.len());
        let least_needed =
            movable.rev().min_by_key(|&row| self.state.losses(row).iter().sum::<i64>());
        self.state.work += cost::rank_rows(rows, problem.width());
        match least_needed.filter(|_| rows > bound) {
            Some(row) => {
                self.state.drop_row(row);
                self.schedule.iter_mut().for_each(|schedule| schedule.note_drop(row));
                self.fewest_uncovered = self.state.uncovered().len();
            }
            None => self.is_finished = true,
        }
    }

    /// Whether the sets that are not watched are covered too. Those that are not become watched.
    fn confirm(&mut self) -> bool {
        let SearchContext { problem, reference, .. } = self.context;
        let Some(schedule) = &mut self.schedule else { return true };
        let watched = self.state.index().interactions() as u128;
        let fits = |sets: &Vec<Vec<usize>>| {
            watched + interactions(problem, sets) <= MOST_WATCHED_INTERACTIONS
        };
        let Some(broken) = self.context.broken_sets(&self.state.suite()).filter(fits) else {
            self.is_finished = true;
            return false;
        };
        for set in &broken {
            self.is_finished |= self.state.uncovered().len() > MOST_UNCOVERED;
            if !self.is_finished {
                self.state.watch(set, reference);
            }
        }
        self.state.work += schedule.scan_cost;
        schedule.note_scan(self.state.work, broken.is_empty());
        broken.is_empty()
    }
}

fn interactions(problem: &Problem, sets: &[Vec<usize>]) -> u128 {
    let each = sets
        .iter()
        .map(|set| set.iter().map(|&column| problem.sizes[column] as u128).product::<u128>());
    each.sum()
}
