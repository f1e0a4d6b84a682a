//! How tway's long work is run, timed and stopped.
//!
//! The engine and the verifier start no thread and read no clock themselves. They get both through
//! a [`Control`], so they also run on a host that has neither.

mod control;
mod rng;
mod watchdog;

pub use control::{Cancel, Clock, Control, Executor, Observer, Progress, Task};
pub use rng::Rng;
pub use watchdog::Watchdog;
