//! Covering as much as possible with fewer rows than a complete suite needs.

use tway_model::table::Cell;
use tway_runtime::{Control, Rng};

use super::tally::Tally;
use crate::constraint::{Repair, Repairer};
use crate::problem::Problem;

const GUESSES: usize = 6;
/// Between stages the temperature falls, the best rows are kept and the clock is read.
const FEWEST_STAGES: u64 = 256;
const LONGEST_STAGE: u64 = 20_000_000;
/// The first temperature, in interactions. It falls to zero over the first three quarters.
const HEAT: f64 = 0.6;

/// Anneals the cells for about `work`. The rows never end up covering less than they did.
pub(super) fn stretch(
    problem: &Problem,
    tally: &mut Tally,
    work: u64,
    rng: &mut Rng,
    control: &Control,
) {
    let mut repairer = Repairer::new(&problem.rules, rng.fork());
    let (mut best, mut lead) = (tally.rows.clone(), 0);
    let mut draft = Vec::new();
    let stages = FEWEST_STAGES.max(work / LONGEST_STAGE);
    for stage in (0..stages).take_while(|_| !control.is_over()) {
        let temperature = HEAT * (1.0 - stage as f64 / (0.75 * stages as f64)).max(0.0);
        let mut spent = 0;
        while spent < work / stages {
            let (row, column) = (rng.below(tally.rows.len()), rng.below(problem.width()));
            let cell = (column, rng.below(problem.sizes[column]) as u16);
            spent += 60 + problem.width() as u64 / 16 + 8 * repairer.take_work();
            draft.clear();
            draft.extend(tally.rows.row(row));
            let price = |column: usize| (!tally.is_given(row, column)).then_some(0);
            if draft[column] == cell.1
                || price(column).is_none()
                || repairer.force(&mut draft, &[cell], price, 0, GUESSES) != Repair::Done
            {
                continue;
            }
            let replaced: &[Cell] = repairer.replaced();
            let gain: i64 =
                replaced.iter().map(|&(column, _)| tally.set(row, (column, draft[column]))).sum();
            spent += replaced.iter().map(|&(column, _)| 3 * tally.index.load(column)).sum::<u64>();
            let luck = -temperature * libm::log((rng.bits() | 1) as f64 / u64::MAX as f64);
            match gain as f64 + luck >= 0.0 {
                true => lead += gain,
                false => replaced.iter().for_each(|&old| _ = tally.set(row, old)),
            }
        }
        if lead > 0 {
            (best, lead) = (tally.rows.clone(), 0);
        }
    }
    for (row, cells) in best.rows().enumerate() {
        cells.iter().copied().enumerate().for_each(|cell| _ = tally.set(row, cell));
    }
}
