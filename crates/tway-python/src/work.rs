//! Long work without the GIL, which still answers Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

const SIGNAL_CHECKS: Duration = Duration::from_millis(20);
/// What a main thread usually has. The limit on nesting counts on it, and Python's threads may
/// have far less.
const STACK_BYTES: usize = 8 << 20;

/// A flag that stops work on other threads of this process.
#[pyclass(frozen, module = "tway._native")]
pub(crate) struct Cancel(pub(crate) tway::Cancel);

#[pymethods]
impl Cancel {
    #[new]
    fn new() -> Self {
        Self(tway::Cancel::new())
    }

    fn cancel(&self) {
        self.0.cancel();
    }

    /// Another process gets a flag of its own.
    fn __getnewargs__<'py>(&self, py: Python<'py>) -> Bound<'py, pyo3::types::PyTuple> {
        pyo3::types::PyTuple::empty(py)
    }
}

/// Does `work` on a thread of its own while this one runs Python's signal handlers. If a handler
/// raises, as that of Ctrl-C does, `cancel` is raised and the exception follows when the work ends.
pub(crate) fn interruptible<T: Send>(
    py: Python<'_>,
    cancel: &tway::Cancel,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    thread::scope(|scope| {
        let (running, mut ended) = mpsc::channel::<()>();
        let worker =
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let _running = running;
                work()
            })?;
        let mut signals = Ok(());
        loop {
            let ended = &mut ended;
            if py.detach(move || ended.recv_timeout(SIGNAL_CHECKS))
                != Err(RecvTimeoutError::Timeout)
            {
                break;
            }
            signals = signals.and_then(|()| py.check_signals().inspect_err(|_| cancel.cancel()));
        }
        let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        signals.map(|()| result)
    })
}
