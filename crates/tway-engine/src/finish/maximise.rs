//! Simulated annealing maximises the coverage of fewer rows than a complete suite needs. A move
//! changes a random cell and repairs its row, so all rows are valid throughout.

use tway_model::table::Cell;
use tway_runtime::{Control, Rng};

use super::counted_rows::CountedRows;
use crate::constraint::{Repair, Repairer};
use crate::cost;
use crate::problem::Problem;
use crate::tuning::{
    COOLING_SHARE, FEWEST_STAGES, LONGEST_STAGE, MAXIMISE_GUESSES, MAXIMISE_TEMPERATURE,
};

/// Anneals the cells for about `work`. The rows never end up covering less than they did.
pub(super) fn maximise_coverage(
    problem: &Problem,
    counted: &mut CountedRows,
    work: u64,
    rng: &mut Rng,
    control: &Control,
) {
    let mut repairer = Repairer::new(&problem.rules, rng.fork());
    let (mut best, mut lead) = (counted.rows.clone(), 0);
    let mut draft = Vec::new();
    let stages = FEWEST_STAGES.max(work / LONGEST_STAGE);
    for stage in (0..stages).take_while(|_| !control.is_over()) {
        let temperature =
            MAXIMISE_TEMPERATURE * (1.0 - stage as f64 / (COOLING_SHARE * stages as f64)).max(0.0);
        let mut spent = 0;
        while spent < work / stages {
            let (row, column) = (rng.below(counted.rows.len()), rng.below(problem.width()));
            let cell = (column, rng.below(problem.sizes[column]) as u16);
            spent += cost::propose_move(problem.width(), repairer.take_rule_checks());
            draft.clear();
            draft.extend(counted.rows.row(row));
            let price = |column: usize| (!counted.is_given(row, column)).then_some(0);
            if draft[column] == cell.1
                || price(column).is_none()
                || repairer.force(&mut draft, &[cell], price, 0, MAXIMISE_GUESSES) != Repair::Done
            {
                continue;
            }
            let replaced: &[Cell] = repairer.replaced();
            let gain: i64 =
                replaced.iter().map(|&(column, _)| counted.set(row, (column, draft[column]))).sum();
            spent += replaced.iter().map(|&(column, _)| counted.index.load(column)).sum::<u64>()
                * cost::TRY_MOVE;
            let luck = -temperature * libm::log((rng.bits() | 1) as f64 / u64::MAX as f64);
            match gain as f64 + luck >= 0.0 {
                true => lead += gain,
                false => replaced.iter().for_each(|&old| _ = counted.set(row, old)),
            }
        }
        if lead > 0 {
            (best, lead) = (counted.rows.clone(), 0);
        }
    }
    for (row, cells) in best.rows().enumerate() {
        cells.iter().copied().enumerate().for_each(|cell| _ = counted.set(row, cell));
    }
}
