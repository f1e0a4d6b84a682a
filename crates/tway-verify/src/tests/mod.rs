//! The verifier against the definitions, worked out by brute force.

mod counts;
mod encoding;
mod measures;
mod rows;
mod sums;

use std::sync::Arc;

use tway_model::table::Table;
use tway_model::{Error, Model, Requirement, Row};
use tway_runtime::{Control, Executor, Task};

use crate::{Subject, Verification};

/// Does a job on the rows, for all that the model requires.
fn on<T>(model: &Model, rows: &[Row], job: impl FnOnce(Subject<'_>) -> T) -> T {
    let (requirements, rows) = (&Requirement::all_of(model), &Table::of_rows(model, rows).unwrap());
    job(Subject { model, requirements, rows, control: &Control::default() })
}

fn verify(model: &Model, rows: &[Row], examples: usize) -> Result<Verification, Error> {
    on(model, rows, |subject| crate::verify(subject, examples))
}

/// Deals the tasks out to three threads, the last task first.
struct Threads;

impl Executor for Threads {
    fn threads(&self) -> usize {
        3
    }

    fn run(&self, tasks: Vec<Task<'_>>) {
        let mut hands = [(); 3].map(|()| Vec::new());
        tasks.into_iter().rev().enumerate().for_each(|(at, task)| hands[at % 3].push(task));
        std::thread::scope(|scope| {
            for hand in hands {
                scope.spawn(|| hand.into_iter().for_each(|task| task()));
            }
        });
    }
}

fn threaded() -> Control {
    let mut control = Control::default();
    control.executor = Some(Arc::new(Threads));
    control
}
