//! How a caller watches and stops long work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Error;

/// A flag that stops work from another thread or a signal handler. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop soon.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Where a running generation stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The present stage, as a word for people: "building", "shrinking" or "verifying".
    pub stage: &'static str,
    /// The finished share of that stage, from 0 to 1.
    pub done: f64,
    /// The size of the best complete suite so far.
    pub tests: Option<usize>,
}

const GRACE: Duration = Duration::from_millis(500);

pub(crate) type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The caller's hooks, as the engine's loops see them. Nothing else in the engine reads a clock.
#[derive(Clone, Default)]
pub(crate) struct Control {
    pub(crate) cancel: Cancel,
    pub(crate) deadline: Option<Instant>,
    observer: Option<Observer>,
    stake: Stake,
}

/// What is lost if the present work stops early.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stake {
    /// There is no result without it, so it outlasts the time limit but not cancellation.
    #[default]
    Needed,
    /// Only a chance of a smaller suite.
    Optional,
    /// A finished suite, which is being verified. Only a solver that stays stuck for this long
    /// past the end gives up.
    Finishing(Duration),
}

impl Control {
    pub(crate) fn new(cancel: Cancel) -> Self {
        Self { cancel, ..Self::default() }
    }

    /// The control for a generation.
    pub(crate) fn observed(
        cancel: Cancel,
        deadline: Option<Instant>,
        observer: Option<Observer>,
    ) -> Self {
        Self { cancel, deadline, observer, stake: Stake::Needed }
    }

    /// The control for work that may be abandoned, and reports no progress.
    pub(crate) fn optional(&self) -> Self {
        Self { stake: Stake::Optional, observer: None, ..self.clone() }
    }

    /// The control for verifying a suite whose first version took `build_time`. The verifier asks
    /// the solver much the same questions again.
    pub(crate) fn finishing(&self, build_time: Duration) -> Self {
        Self { stake: Stake::Finishing(GRACE + 10 * build_time), ..self.clone() }
    }

    /// How long hard questions may keep the solver busy once the work is over.
    pub(crate) fn grace(&self) -> Duration {
        if let Stake::Finishing(grace) = self.stake { grace } else { GRACE }
    }

    /// Fails once the work should stop: for work that is useless until it is complete.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        let stops = match self.stake {
            Stake::Needed => self.cancel.is_cancelled(),
            Stake::Optional => self.is_over(),
            Stake::Finishing(_) => false,
        };
        if stops { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Whether optional work should end, because of cancellation or the time limit.
    pub(crate) fn is_over(&self) -> bool {
        self.cancel.is_cancelled() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    pub(crate) fn report(&self, stage: &'static str, done: f64, tests: Option<usize>) {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, done: done.clamp(0.0, 1.0), tests });
        }
    }
}

/// Runs `work` with its parallel iterators on `threads` threads, or on all cores for 0.
pub(crate) fn with_threads<T: Send>(
    threads: usize,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    /// Recursion over the deepest rule allowed must fit.
    const STACK_BYTES: usize = 16 << 20;
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // The work is all computation, so far more threads than cores only cost memory.
    let threads = if threads == 0 { cores } else { threads.min(4 * cores) };
    // A pool per call, not the global one, which would not survive a fork of the host process.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::InvalidInput(format!("cannot start {threads} threads: {error}")))?
        .install(work)
}
