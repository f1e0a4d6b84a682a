//! Shrinkers that run side by side.
//!
//! They run in heats of equal work and are compared only between heats, so the result does not
//! depend on how threads are scheduled, or on how many there are.

use tway_model::table::Table;
use tway_runtime::Rng;

use crate::shrink::{Arena, Shrinker};

/// Heats start short, so that reaching the bound ends the race at once, and grow to this.
const LONGEST_HEAT: u64 = 40_000_000;
const FIRST_HEAT: u64 = 200_000;
/// For all lanes together.
const MOST_BYTES: usize = 1 << 30;

pub(super) struct Race<'a> {
    arena: Arena<'a>,
    lanes: Vec<Shrinker<'a>>,
    best: Table,
    heat: u64,
    has_started: bool,
    lacked_memory: bool,
}

impl<'a> Race<'a> {
    pub(super) fn new(arena: Arena<'a>) -> Self {
        let (lanes, best) = (Vec::new(), arena.reference.rows.clone());
        Self { arena, lanes, best, heat: FIRST_HEAT, has_started: false, lacked_memory: false }
    }

    /// Whether any lane was ever set up.
    pub(super) fn has_started(&self) -> bool {
        self.has_started
    }

    /// Whether a lane was left out to stay within [`MOST_BYTES`].
    pub(super) fn lacked_memory(&self) -> bool {
        self.lacked_memory
    }

    pub(super) fn size(&self) -> usize {
        self.best.len()
    }

    pub(super) fn lanes(&self) -> usize {
        self.lanes.len()
    }

    pub(super) fn is_over(&self) -> bool {
        self.best.len() <= self.arena.bound || self.arena.control.is_over()
    }

    pub(super) fn into_best(self) -> Table {
        self.best
    }

    /// Adds a lane for each complete suite, and lets the new lanes alone do `work` each. A lane is
    /// left out if setting it up takes over `setup`.
    pub(super) fn enter(&mut self, suites: Vec<Table>, setup: u64, work: u64, rng: &mut Rng) {
        if let Some(smallest) =
            suites.iter().min_by_key(|suite| suite.len()).filter(|s| s.len() < self.best.len())
        {
            self.best = smallest.clone();
        }
        let mut earlier = std::mem::take(&mut self.lanes);
        // Two at a time, so that the memory in use is known before more is taken.
        for pair in suites.chunks(2) {
            if self.is_over() {
                break;
            }
            let bytes: usize = earlier.iter().chain(&self.lanes).map(Shrinker::bytes).sum();
            if bytes > MOST_BYTES / 3 {
                self.lacked_memory = true;
                break;
            }
            let jobs: Vec<_> = pair.iter().map(|suite| (suite, rng.fork())).collect();
            let begin = |(suite, rng)| Shrinker::new(self.arena, suite, setup, rng);
            self.lanes.extend(self.arena.control.map(jobs, begin).into_iter().flatten());
        }
        self.has_started |= !self.lanes.is_empty();
        self.run(work);
        earlier.append(&mut self.lanes);
        self.lanes = earlier;
    }

    /// Lets every lane do about `work`.
    pub(super) fn run(&mut self, mut work: u64) {
        while work > 0 && !self.is_over() && !self.lanes.iter().all(Shrinker::is_finished) {
            let heat = self.heat.min(work);
            self.arena.control.map(&mut self.lanes, |lane| lane.run(heat));
            let leader = self.lanes.iter().map(Shrinker::best).min_by_key(|suite| suite.len());
            if let Some(smaller) = leader.filter(|suite| suite.len() < self.best.len()) {
                self.best = smaller.clone();
            }
            (work, self.heat) = (work - heat, (self.heat + self.heat / 4).min(LONGEST_HEAT));
        }
    }

    /// Keeps the best `count` lanes.
    pub(super) fn keep(&mut self, count: usize) {
        self.lanes.retain(|lane| !lane.is_finished());
        self.lanes.sort_by_key(Shrinker::standing);
        self.lanes.truncate(count);
    }

    /// Keeps the lanes within `slack` rows of the leader, and fills up to `count` with its copies.
    pub(super) fn regroup(&mut self, count: usize, slack: usize, rng: &mut Rng) {
        self.keep(count);
        let Some(leader) = self.lanes.first() else { return };
        let (rows, fitting) = (leader.standing().0, MOST_BYTES / leader.bytes().max(1));
        self.lanes.retain(|lane| lane.standing().0 <= rows + slack);
        self.lacked_memory |= fitting.max(self.lanes.len()) < count;
        while self.lanes.len() < count.min(fitting) {
            self.lanes.push(self.lanes[0].fork(rng.fork()));
        }
    }
}
