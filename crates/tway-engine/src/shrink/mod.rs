//! Making a complete suite smaller: drop the row that is needed least, close the gaps, repeat.
//!
//! In a wide model most column sets are covered many times over, and keeping count of them would
//! be nearly all the work. So only the fragile sets are watched. A suite without gaps is swept
//! before it counts as complete, and any set that the sweep finds broken is watched from then on.

mod board;
mod gaps;
mod ledger;
mod pace;
mod reference;
mod scan;
mod search;
#[cfg(test)]
mod tests;

use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use self::board::Board;
use self::pace::Pace;
use self::reference::MOST_CELLS;
pub(crate) use self::reference::Reference;
use self::search::Search;
use crate::problem::Problem;

/// Eight bytes each.
const MOST_INTERACTIONS: u128 = 40_000_000;
/// So far below what a slot can number that one more column set cannot overflow it.
const MOST_GAPS: usize = 1 << (ledger::FIELD_BITS - 2);
/// With fewer sets than this for each column, watching them all is quicker than sweeping.
const WIDE_FROM: u128 = 40;
/// The work between two looks at the clock.
const WORK_PER_LOOK: u64 = 1_000_000;

/// What all searches on one problem share.
#[derive(Clone, Copy)]
pub(crate) struct Arena<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) reference: &'a Reference,
    /// No complete suite has fewer rows.
    pub(crate) bound: usize,
    pub(crate) control: &'a Control,
}

/// A search that can be paused, resumed and copied.
#[derive(Clone)]
pub(crate) struct Shrinker<'a> {
    arena: Arena<'a>,
    board: Board,
    search: Search<'a>,
    /// The fewest gaps at the present size.
    fewest_gaps: usize,
    best: Table,
    /// `None` if every set is watched.
    pace: Option<Pace>,
    is_finished: bool,
}

impl<'a> Shrinker<'a> {
    /// A search from a complete suite, unless setting it up takes over `budget` or too much memory.
    pub(crate) fn new(arena: Arena<'a>, start: &Table, budget: u64, rng: Rng) -> Option<Self> {
        let Arena { problem, control, .. } = arena;
        let sweep_cost = scan::cost(problem, start.len());
        let all_sets = problem.demands.sets();
        let is_wide = all_sets > WIDE_FROM * problem.width() as u128 && sweep_cost <= budget / 4;
        let most_fragile =
            (all_sets / 2).min(u128::from(budget) / Board::cost_to_watch(2, 0, start.len()));
        let fragile = is_wide
            .then(|| scan::fragile_sets(problem, start, most_fragile as usize, control))
            .flatten();
        let (sets, interactions) = match &fragile {
            Some(sets) => (sets.len() as u128, interactions(problem, sets)),
            None => (all_sets, problem.demands.interactions(&problem.sizes)),
        };
        let fits = sets <= scan::MOST_SETS as u128
            && interactions <= MOST_INTERACTIONS
            && start.len() * start.width() <= MOST_CELLS;
        if !fits || Board::cost_to_watch(sets, interactions, start.len()) > budget.into() {
            return None;
        }
        let mut board = Board::new(problem, start.clone());
        let mut watch = |set: &[usize]| {
            if !control.is_over() {
                board.watch(set, None);
            }
        };
        match &fragile {
            Some(sets) => sets.iter().for_each(|set| watch(set)),
            None => problem.demands.each_set(watch),
        }
        let pace = fragile.map(|_| Pace::new(sweep_cost, board.work, start.len()));
        let search = Search::new(problem, arena.reference, start.len(), rng);
        (!control.is_over()).then_some(Self {
            arena,
            board,
            search,
            fewest_gaps: usize::MAX,
            best: start.clone(),
            pace,
            is_finished: false,
        })
    }

    /// The smallest complete suite so far.
    pub(crate) fn best(&self) -> &Table {
        &self.best
    }

    /// The size that the search has beaten or is about to beat, and its fewest gaps below that.
    pub(crate) fn standing(&self) -> (usize, usize) {
        let attempt = (self.board.present().len() + 1, self.fewest_gaps);
        attempt.min((self.best.len(), usize::MAX))
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// About the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        let index = self.board.index();
        8 * index.interactions() + 150 * index.sets() + 24 * self.best.len() * self.best.width()
    }

    /// A copy that goes its own way.
    pub(crate) fn fork(&self, rng: Rng) -> Self {
        let mut copy = self.clone();
        copy.search.rng = rng;
        copy
    }

    /// Searches for about `work` more, or until the bound is reached.
    pub(crate) fn run(&mut self, work: u64) {
        let end = self.board.work.saturating_add(work);
        while self.board.work < end && !self.is_finished && !self.arena.control.is_over() {
            let pause = end.min(self.board.work + WORK_PER_LOOK);
            while self.board.work < pause && !self.board.gaps().is_empty() {
                self.fewest_gaps = self.fewest_gaps.min(self.board.gaps().len());
                self.search.step(&mut self.board);
            }
            if self.board.gaps().is_empty() {
                self.descend();
            }
            while let Some(row) =
                self.pace.as_mut().and_then(|pace| pace.row_to_restore(self.board.work))
            {
                self.board.restore_row(row);
            }
        }
    }

    /// With no gap in the watched sets: keeps the suite if it is complete, and drops a row.
    fn descend(&mut self) {
        let Arena { problem, bound, .. } = self.arena;
        let rows = self.board.present().len();
        let may_skip =
            rows > bound && self.pace.as_ref().is_some_and(|pace| pace.may_skip(self.board.work));
        if rows < self.best.len() && !may_skip {
            if !self.confirm() {
                return;
            }
            self.best = self.board.suite();
        }
        let movable =
            self.board.present().iter().copied().filter(|&row| row >= problem.given.len());
        let least_needed =
            movable.rev().min_by_key(|&row| self.board.losses(row).iter().sum::<i64>());
        self.board.work += (rows * (problem.width() + 10)) as u64;
        match least_needed.filter(|_| rows > bound) {
            Some(row) => {
                self.board.drop_row(row);
                self.pace.iter_mut().for_each(|pace| pace.note_drop(row));
                self.fewest_gaps = self.board.gaps().len();
            }
            None => self.is_finished = true,
        }
    }

    /// Whether the sets that are not watched are covered too. Those that are not become watched.
    fn confirm(&mut self) -> bool {
        let Arena { problem, reference, control, .. } = self.arena;
        let Some(pace) = &mut self.pace else { return true };
        let watched = self.board.index().interactions() as u128;
        let fits =
            |sets: &Vec<Vec<usize>>| watched + interactions(problem, sets) <= MOST_INTERACTIONS;
        let Some(broken) =
            scan::broken_sets(problem, &self.board.suite(), reference, control).filter(fits)
        else {
            self.is_finished = true;
            return false;
        };
        for set in &broken {
            self.is_finished |= self.board.gaps().len() > MOST_GAPS;
            if !self.is_finished {
                self.board.watch(set, Some(&reference.holders));
            }
        }
        self.board.work += pace.sweep_cost;
        pace.note_sweep(self.board.work, broken.is_empty());
        broken.is_empty()
    }
}

fn interactions(problem: &Problem, sets: &[Vec<usize>]) -> u128 {
    let each = sets
        .iter()
        .map(|set| set.iter().map(|&column| problem.sizes[column] as u128).product::<u128>());
    each.sum()
}
