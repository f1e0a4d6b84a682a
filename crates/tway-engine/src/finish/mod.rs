//! The last touches to a suite of fixed size: the order of its rows, and its free cells.

mod balance;
mod order;
mod stretch;
mod tally;
#[cfg(test)]
mod tests;

use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use self::tally::Tally;
use crate::Shortcut;
use crate::problem::Problem;

/// Stretching counts every interaction, in four bytes.
const MOST_STRETCHED: u128 = 200_000_000;

/// Puts the most useful rows first and settles the free cells, reading each of about `most_held`
/// interactions a few times. Returns what each row after the given ones adds, and what was cut short.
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
    let Some(mut tally) = Tally::new(problem, rows, most_held / (1 + values as u128 / 16)) else {
        let is_weighted = |weights: &Vec<u32>| weights.iter().any(|&weight| weight != weights[0]);
        shortcuts.extend(problem.weights.iter().any(is_weighted).then_some(Shortcut::NotBalanced));
        return (gains, shortcuts);
    };
    balance::balance(problem, &mut tally);
    (order::order(problem, rows, most_held, rng), shortcuts)
}

/// Edits too few rows to cover more, for about `work`. Returns `false` if they are too many to edit.
pub(crate) fn stretch(
    problem: &Problem,
    rows: &mut Table,
    work: u64,
    rng: &mut Rng,
    control: &Control,
) -> bool {
    if rows.is_empty() {
        return true;
    }
    let affordable = MOST_STRETCHED.min(u128::from(work) / 4);
    let Some(mut tally) = Tally::new(problem, rows, affordable) else { return false };
    stretch::stretch(problem, &mut tally, work, rng, control);
    true
}
