//! How a caller watches and stops long work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tway_model::Error;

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
    #[inline]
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

/// Receives reports of progress, from any thread.
pub type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// Tells the time that has passed since some fixed moment.
pub type Clock = Arc<dyn Fn() -> Duration + Send + Sync>;

/// A piece of work for an [`Executor`].
pub type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

/// A way to run work in parallel. No result may depend on it.
pub trait Executor: Send + Sync {
    /// How many tasks can run at once.
    fn threads(&self) -> usize;
    /// Runs the tasks in any order, and returns when all are done. A task may call this too.
    fn run(&self, tasks: Vec<Task<'_>>);
}

/// How long hard questions may keep a solver busy once the work should have ended.
const GRACE: Duration = Duration::from_millis(500);

/// What long work gets from its host and its caller. By default it runs to its end.
#[derive(Clone, Default)]
pub struct Control {
    /// Stops the work when it is raised.
    pub cancel: Cancel,
    /// The time on the clock at which optional work ends.
    pub deadline: Option<Duration>,
    /// Who hears of progress.
    pub observer: Option<Observer>,
    /// Without a clock, no time passes.
    pub clock: Option<Clock>,
    /// Without an executor, tasks run one after the other.
    pub executor: Option<Arc<dyn Executor>>,
    stop_policy: StopPolicy,
}

/// When work stops early, which depends on what would be lost.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum StopPolicy {
    /// There is no result without the work, so it outlasts the deadline but not cancellation.
    #[default]
    Needed,
    /// Only a chance of a smaller suite is lost, so it stops for either.
    Optional,
    /// A finished suite is being verified. Only a solver that stays stuck for this long past the
    /// end gives up.
    Finishing(Duration),
}

impl Control {
    /// A control that has only this flag.
    pub fn new(cancel: Cancel) -> Self {
        Self { cancel, ..Self::default() }
    }

    /// The control for work that may be abandoned, and reports no progress.
    pub fn optional(&self) -> Self {
        Self { stop_policy: StopPolicy::Optional, observer: None, ..self.clone() }
    }

    /// The control for verifying a suite whose first version took `build_time`. The verifier asks
    /// its solver much the same questions as the engine did.
    pub fn finishing(&self, build_time: Duration) -> Self {
        Self { stop_policy: StopPolicy::Finishing(GRACE + 10 * build_time), ..self.clone() }
    }

    pub(crate) fn grace(&self) -> Duration {
        if let StopPolicy::Finishing(grace) = self.stop_policy { grace } else { GRACE }
    }

    /// Fails once the work should stop: for work that is useless until it is complete.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        let stops = match self.stop_policy {
            StopPolicy::Needed => self.cancel.is_cancelled(),
            StopPolicy::Optional => self.is_over(),
            StopPolicy::Finishing(_) => false,
        };
        if stops { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Whether optional work should end, because of cancellation or the deadline.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.cancel.is_cancelled() || self.deadline.is_some_and(|end| self.now() >= end)
    }

    /// The time on the clock.
    pub fn now(&self) -> Duration {
        self.clock.as_ref().map_or(Duration::ZERO, |clock| clock())
    }

    /// Tells the observer where the work stands.
    pub fn report(&self, stage: &'static str, done: f64, tests: Option<usize>) {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, done: done.clamp(0.0, 1.0), tests });
        }
    }

    /// How many tasks can run at once.
    pub fn threads(&self) -> usize {
        self.executor.as_ref().map_or(1, |executor| executor.threads())
    }

    /// Does `work` on each item, in parallel. The results are in the order of the items.
    pub fn map<T: Send, U: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> U + Sync,
    ) -> Vec<U> {
        let (items, work): (Vec<T>, _) = (items.into_iter().collect(), &work);
        let Some(executor) = self.executor.as_ref().filter(|_| items.len() > 1) else {
            return items.into_iter().map(work).collect();
        };
        let mut results: Vec<Option<U>> = items.iter().map(|_| None).collect();
        let tasks = items.into_iter().zip(&mut results);
        let tasks =
            tasks.map(|(item, result)| Box::new(move || *result = Some(work(item))) as Task);
        executor.run(tasks.collect());
        results.into_iter().map(|result| result.expect("an executor runs every task")).collect()
    }
}
