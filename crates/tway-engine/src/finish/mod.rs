//! Finishing orders the rows of a suite whose size is fixed, and sets the cells that are still
//! free. It never loses coverage, breaks a rule or changes a given cell.

mod balance;
mod counted_rows;
mod maximise;
mod order;
#[cfg(test)]
mod tests;

use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use self::counted_rows::CountedRows;
use crate::problem::Problem;
use crate::tuning::{MOST_MAXIMISED, VALUES_PER_COUNT};
use crate::{Shortcut, cost};

/// Puts the most useful rows first and settles the free cells, reading each of about `most_held`
/// interactions a few times. Returns what each row after the given ones adds, and what was cut
/// short.
pub(crate) fn arrange(
    problem: &Problem,
    rows: &mut Table,
    most_held: u128,
    rng: &mut Rng,
) -> (Vec<f64>, Vec<Shortcut>) {
    let is_rough =
        rows.len() > problem.given.len() + 1 && !order::is_exact(problem, rows, most_held);
    let mut shortcuts = Vec::from_iter(is_rough.then_some(Shortcut::RoughlyOrdered));
    let gains = order::order(problem, rows, most_held, rng);
    let values = problem.sizes.iter().sum::<usize>() / problem.width();
    let Some(mut counted) =
        CountedRows::new(problem, rows, most_held / (1 + values as u128 / VALUES_PER_COUNT))
    else {
        let is_weighted = |weights: &Vec<u32>| weights.iter().any(|&weight| weight != weights[0]);
        shortcuts.extend(problem.weights.iter().any(is_weighted).then_some(Shortcut::NotBalanced));
        return (gains, shortcuts);
    };
    balance::balance(problem, &mut counted);
    (order::order(problem, rows, most_held, rng), shortcuts)
}

/// Edits an incomplete suite to cover more, for about `work`. Returns `false` if it is too large.
pub(crate) fn maximise_coverage(
    problem: &Problem,
    rows: &mut Table,
    work: u64,
    rng: &mut Rng,
    control: &Control,
) -> bool {
    if rows.is_empty() {
        return true;
    }
    let affordable = MOST_MAXIMISED.min(u128::from(work) / cost::COUNT_INTERACTION);
    let Some(mut counted) = CountedRows::new(problem, rows, affordable) else { return false };
    maximise::maximise_coverage(problem, &mut counted, work, rng, control);
    true
}
