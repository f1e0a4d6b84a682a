//! The threads and the clock that the engine and the verifier get on an ordinary computer.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use tway_runtime::{Control, Executor, Task};

use crate::{Cancel, Error};

/// Recursion over the deepest rule allowed must fit.
const STACK_BYTES: usize = 16 << 20;

/// The pool of the thread that asks.
struct CurrentPool;

impl Executor for CurrentPool {
    fn threads(&self) -> usize {
        rayon::current_num_threads()
    }

    fn run(&self, tasks: Vec<Task<'_>>) {
        tasks.into_par_iter().with_max_len(1).for_each(|task| task());
    }
}

/// Does `work` on `threads` threads, or on all cores for 0, with a clock that starts now.
pub(crate) fn run<T: Send>(
    threads: usize,
    cancel: &Cancel,
    work: impl FnOnce(Control) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // The work is all computation, so far more threads than cores only cost memory.
    let threads = if threads == 0 { cores } else { threads.min(4 * cores) };
    // A pool per call, not the global one, which would not survive a fork of the host process.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    let pool = pool
        .map_err(|error| Error::InvalidInput(format!("cannot start {threads} threads: {error}")))?;
    let (mut control, start) = (Control::new(cancel.clone()), Instant::now());
    control.clock = Some(Arc::new(move || start.elapsed()));
    control.executor = Some(Arc::new(CurrentPool));
    pool.install(|| work(control))
}
