//! Making a complete suite smaller: drop the row that is needed least, close the gaps, repeat.
//!
//! In a wide model most column sets are covered many times over, and keeping count of them would
//! be nearly all the work. So only the fragile sets are watched. A suite without gaps is swept
//! before it counts as complete, and any set that the sweep finds broken is watched from then on.

mod board;
mod gaps;
mod ledger;
mod scan;
mod search;
#[cfg(test)]
mod tests;

use self::board::Board;
use self::search::Search;
use crate::control::Control;
use crate::problem::{Holders, Problem};
use crate::rng::Rng;
use crate::table::Table;
use crate::tune;

/// Eight bytes each.
const MOST_INTERACTIONS: u128 = 40_000_000;
const MOST_CELLS: usize = 16_000_000;
const MOST_HOLDER_BYTES: u128 = 256 << 20;
const MOST_GAPS: usize = 1 << (ledger::FIELD_BITS - 2);
/// The work between two looks at the clock.
const WORK_PER_LOOK: u64 = 1_000_000;

/// A complete suite, which tells which interactions are possible.
pub(crate) struct Reference {
    pub(crate) rows: Table,
    pub(crate) holders: Holders,
}

impl Reference {
    /// `None` if the suite is too large to search on.
    pub(crate) fn new(problem: &Problem, rows: &Table) -> Option<Self> {
        let fits = rows.len() * rows.width() <= MOST_CELLS
            && Holders::bytes(rows.len(), &problem.sizes) <= MOST_HOLDER_BYTES;
        fits.then(|| Self { holders: Holders::new(rows, &problem.sizes), rows: rows.clone() })
    }
}

/// A search that can be paused, resumed and copied.
#[derive(Clone)]
pub(crate) struct Shrinker<'a> {
    problem: &'a Problem,
    reference: &'a Reference,
    board: Board,
    search: Search<'a>,
    best: Table,
    /// `None` if every set is watched.
    sweeps: Option<Sweeps>,
    /// The fewest gaps seen at the present size.
    fewest_gaps: usize,
    is_finished: bool,
}

/// When to sweep. While rows fall faster than a sweep takes, several are dropped between two.
#[derive(Clone)]
struct Sweeps {
    cost: u64,
    /// The board's work at the last sweep.
    last: u64,
    /// The rows dropped since the last complete suite.
    dropped: Vec<usize>,
    /// Cleared once the search has run ahead too far and had to take a row back.
    may_skip: bool,
}

impl<'a> Shrinker<'a> {
    /// A search from a complete suite, unless setting it up takes over `budget` or too much memory.
    pub(crate) fn new(
        (problem, reference): (&'a Problem, &'a Reference),
        start: &Table,
        budget: u64,
        rng: Rng,
        control: &Control,
    ) -> Option<Self> {
        let sweep_cost = scan::cost(problem, start.len());
        let all = (problem.demands.sets(), problem.demands.interactions(&problem.sizes));
        let is_affordable = |(sets, interactions): (u128, u128)| {
            sets <= scan::MOST_SETS as u128
                && interactions <= MOST_INTERACTIONS
                && Board::cost_to_watch(sets, interactions, start.len()) <= budget.into()
        };
        let is_wide =
            all.0 > tune!("WIDE", 40) as u128 * problem.width() as u128 && sweep_cost <= budget / 8;
        let fragile = is_wide.then(|| scan::fragile_sets(problem, start, control)).flatten();
        let fragile = fragile.filter(|sets| 2 * (sets.len() as u128) < all.0);
        let size =
            fragile.as_ref().map_or(all, |sets| (sets.len() as u128, interactions(problem, sets)));
        if !is_affordable(size) || start.len() * start.width() > MOST_CELLS {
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
        if tune!("TRACE", 0) > 0 {
            eprintln!("watch {:?} of {:?} rows {}", size, all, start.len());
        }
        board.work += if is_wide { 2 * sweep_cost } else { 0 };
        let sweeps = fragile.map(|_| Sweeps {
            cost: sweep_cost,
            last: board.work,
            dropped: Vec::new(),
            may_skip: true,
        });
        let search = Search::new(problem, reference, start.len(), rng);
        let (best, fewest_gaps) = (start.clone(), usize::MAX);
        let shrinker = Self {
            problem,
            reference,
            board,
            search,
            best,
            sweeps,
            fewest_gaps,
            is_finished: false,
        };
        (!control.is_over()).then_some(shrinker)
    }

    /// The smallest complete suite so far.
    pub(crate) fn best(&self) -> &Table {
        &self.best
    }

    /// How far the search has come; less is better.
    pub(crate) fn standing(&self) -> (usize, usize) {
        (self.board.present().len() + 1, self.fewest_gaps).min((self.best.len(), usize::MAX))
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// The work done since the start, setting up included.
    pub(crate) fn work(&self) -> u64 {
        self.board.work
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

    /// Searches for about `work` more, or until the suite has `bound` rows.
    pub(crate) fn run(&mut self, work: u64, bound: usize, control: &Control) {
        let end = self.board.work.saturating_add(work);
        while self.board.work < end && !self.is_finished && !control.is_over() {
            let pause = end.min(self.board.work + WORK_PER_LOOK);
            while self.board.work < pause && !self.board.gaps().is_empty() {
                self.step();
            }
            match self.board.gaps().is_empty() {
                true => self.descend(bound, control),
                false => self.take_back_if_stuck(),
            }
        }
    }

    fn step(&mut self) {
        self.search.step(&mut self.board);
        if self.search.rng.one_in(tune!("TICK", 16) as usize) {
            self.search.tick();
        }
        self.fewest_gaps = self.fewest_gaps.min(self.board.gaps().len());
        if self.search.raises
            > tune!("FORGET", 30) as u64 * self.board.index().interactions() as u64 / 100
        {
            self.search.raises = 0;
            self.board.forget(|weight| 1 + (weight - 1) * tune!("KEEP", 8) as u32 / 16);
        }
    }

    /// With no gap in the watched sets: keeps the suite if it is complete, and drops a row.
    fn descend(&mut self, bound: usize, control: &Control) {
        let rows = self.board.present().len();
        if rows < self.best.len() {
            let is_early = |sweeps: &Sweeps| {
                sweeps.may_skip
                    && self.board.work - sweeps.last < sweeps.cost * tune!("SKIP", 1) as u64
            };
            if rows <= bound || !self.sweeps.as_ref().is_some_and(is_early) {
                if !self.confirm(control) {
                    return;
                }
                self.best = self.board.suite();
            }
        }
        let movable =
            self.board.present().iter().copied().filter(|&row| row >= self.problem.given.len());
        let least_needed =
            movable.rev().min_by_key(|&row| self.board.losses(row).iter().sum::<i64>());
        self.board.work += (rows * (self.problem.width() + 10)) as u64;
        match least_needed.filter(|_| rows > bound) {
            Some(row) => {
                self.board.drop_row(row);
                self.sweeps.iter_mut().for_each(|sweeps| sweeps.dropped.push(row));
                self.fewest_gaps = self.board.gaps().len();
            }
            None => self.is_finished = true,
        }
    }

    /// Whether the sets that are not watched are covered too. Those that are not become watched.
    fn confirm(&mut self, control: &Control) -> bool {
        let Some(sweeps) = &mut self.sweeps else { return true };
        let broken = scan::broken_sets(self.problem, &self.board.suite(), self.reference, control);
        let watched = self.board.index().interactions() as u128;
        let fits = |sets: &Vec<Vec<usize>>| {
            watched + interactions(self.problem, sets) <= MOST_INTERACTIONS
        };
        let Some(broken) = broken.filter(fits) else {
            self.is_finished = true;
            return false;
        };
        for set in &broken {
            self.is_finished |= self.board.gaps().len() > MOST_GAPS;
            if !self.is_finished {
                self.board.watch(set, Some(&self.reference.holders));
            }
        }
        if tune!("TRACE", 0) > 1 {
            eprintln!(
                "sweep rows {} broken {} sets {} work {}",
                self.board.present().len(),
                broken.len(),
                self.board.index().sets(),
                self.board.work / 1000000
            );
        }
        self.board.work += sweeps.cost;
        sweeps.last = self.board.work;
        if broken.is_empty() {
            sweeps.dropped.clear();
        }
        broken.is_empty()
    }

    /// Gives a row back when the search has stalled more than one row below its last sweep, so that
    /// the sizes in between are not lost.
    fn take_back_if_stuck(&mut self) {
        let Some(sweeps) = &mut self.sweeps else { return };
        if sweeps.dropped.len() > 1 && self.board.work - sweeps.last > 4 * sweeps.cost {
            (sweeps.may_skip, sweeps.last) = (false, self.board.work);
            sweeps.dropped.pop().into_iter().for_each(|row| self.board.restore_row(row));
        }
    }
}

fn interactions(problem: &Problem, sets: &[Vec<usize>]) -> u128 {
    sets.iter()
        .map(|set| set.iter().map(|&column| problem.sizes[column] as u128).product::<u128>())
        .sum()
}
