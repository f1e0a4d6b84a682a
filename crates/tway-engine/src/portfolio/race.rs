//! In a race, workers shrink suites side by side.
//!
//! They run in time slices of equal work and are compared only between those, so the result does
//! not depend on how threads are scheduled, or on how many there are.

use tway_model::table::Table;
use tway_runtime::Rng;

use crate::reference::SearchContext;
use crate::shrink::Shrinker;
use crate::tuning::{FIRST_TIME_SLICE, LONGEST_TIME_SLICE, MOST_WORKER_BYTES, TIME_SLICE_GROWTH};

/// Another method, which borrows a worker's thread.
pub(super) type Guest<'g> = Box<dyn FnOnce(&Table) -> u64 + Send + 'g>;

pub(super) struct Race<'a> {
    context: SearchContext<'a>,
    workers: Vec<Shrinker<'a>>,
    best: Table,
    /// No complete suite has fewer rows.
    pub(super) bound: usize,
    time_slice: u64,
    has_started: bool,
    lacked_memory: bool,
}

impl<'a> Race<'a> {
    pub(super) fn new(context: SearchContext<'a>, bound: usize) -> Self {
        let (workers, best) = (Vec::new(), context.reference.rows.clone());
        let time_slice = FIRST_TIME_SLICE;
        Self { context, workers, best, bound, time_slice, has_started: false, lacked_memory: false }
    }

    /// Whether any worker was ever set up.
    pub(super) fn has_started(&self) -> bool {
        self.has_started
    }

    /// Whether a worker was left out to stay within [`MOST_WORKER_BYTES`].
    pub(super) fn lacked_memory(&self) -> bool {
        self.lacked_memory
    }

    pub(super) fn size(&self) -> usize {
        self.best.len()
    }

    pub(super) fn best(&self) -> &Table {
        &self.best
    }

    pub(super) fn workers(&self) -> usize {
        self.workers.len()
    }

    pub(super) fn is_over(&self) -> bool {
        self.best.len() <= self.bound || self.context.control.is_over()
    }

    pub(super) fn into_best(self) -> Table {
        self.best
    }

    /// Adds a worker for each complete suite, and lets the new workers alone do `work` each. A
    /// worker is left out if setting it up takes over `setup`.
    pub(super) fn enter(&mut self, suites: Vec<Table>, setup: u64, work: u64, rng: &mut Rng) {
        if let Some(smallest) =
            suites.iter().min_by_key(|suite| suite.len()).filter(|s| s.len() < self.best.len())
        {
            self.best = smallest.clone();
        }
        let mut earlier = std::mem::take(&mut self.workers);
        // Two at a time, and only while a third of the memory is in use, so that both will fit.
        for pair in suites.chunks(2) {
            if self.is_over() {
                break;
            }
            let bytes: usize = earlier.iter().chain(&self.workers).map(Shrinker::bytes).sum();
            if bytes > MOST_WORKER_BYTES / 3 {
                self.lacked_memory = true;
                break;
            }
            let jobs: Vec<_> = pair.iter().map(|suite| (suite, rng.fork())).collect();
            let begin = |(suite, rng)| Shrinker::new(self.context, suite, setup, rng);
            self.workers.extend(self.context.control.map(jobs, begin).into_iter().flatten());
        }
        self.has_started |= !self.workers.is_empty();
        self.run(work);
        earlier.append(&mut self.workers);
        self.workers = earlier;
    }

    /// Lets every worker do about `work`.
    pub(super) fn run(&mut self, mut work: u64) {
        while work > 0 && !self.is_over() && !self.workers.iter().all(Shrinker::is_finished) {
            let time_slice = self.time_slice.min(work);
            self.context.control.map(&mut self.workers, |it| it.run(time_slice, self.bound));
            self.note_best();
            work -= time_slice;
            self.time_slice += self.time_slice / TIME_SLICE_GROWTH;
            self.time_slice = self.time_slice.min(LONGEST_TIME_SLICE);
        }
    }

    /// One time slice, in which each of the first workers gets what a guest leaves of it. A guest
    /// sees the best suite, and returns its work. This returns the most work on any thread.
    pub(super) fn run_with(&mut self, time_slice: u64, guests: Vec<Guest<'_>>) -> u64 {
        let threads = guests.len().max(self.workers.len());
        let (mut guests, mut workers) = (guests.into_iter(), self.workers.iter_mut());
        let pairs = Vec::from_iter((0..threads).map(|_| (guests.next(), workers.next())));
        let works = self.context.control.map(pairs, |(guest, worker)| {
            let taken = guest.map_or(0, |guest| guest(&self.best));
            let own = worker.map_or(0, |it| it.run(time_slice.saturating_sub(taken), self.bound));
            time_slice.max(taken + own)
        });
        self.note_best();
        works.into_iter().max().unwrap_or(time_slice)
    }

    fn note_best(&mut self) {
        let leader = self.workers.iter().map(Shrinker::best).min_by_key(|suite| suite.len());
        if let Some(smaller) = leader.filter(|suite| suite.len() < self.best.len()) {
            self.best = smaller.clone();
        }
    }

    /// Keeps the best `count` workers.
    pub(super) fn keep(&mut self, count: usize) {
        self.workers.retain(|worker| !worker.is_finished());
        self.workers.sort_by_key(Shrinker::standing);
        self.workers.truncate(count);
    }

    /// Keeps the workers within `slack` rows of the leader, and fills up to `count` with its
    /// copies.
    pub(super) fn regroup(&mut self, count: usize, slack: usize, rng: &mut Rng) {
        self.keep(count);
        let Some(leader) = self.workers.first() else { return };
        let (rows, fitting) = (leader.standing().0, MOST_WORKER_BYTES / leader.bytes().max(1));
        self.workers.retain(|worker| worker.standing().0 <= rows + slack);
        self.lacked_memory |= fitting.max(self.workers.len()) < count;
        while self.workers.len() < count.min(fitting) {
            self.workers.push(self.workers[0].fork(rng.fork()));
        }
    }
}
