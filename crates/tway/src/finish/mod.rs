//! The last touches to a suite of fixed size: the order of its rows, and its free cells.

mod balance;
mod order;
mod stretch;
mod tally;
#[cfg(test)]
mod tests;

use self::tally::Tally;
use crate::control::Control;
use crate::problem::Problem;
use crate::rng::Rng;
use crate::table::Table;

/// Stretching counts every interaction, in four bytes.
const MOST_STRETCHED: u128 = 200_000_000;

/// Puts the most useful rows first and settles the free cells, reading each of about `most_held`
/// interactions a few times. Returns what each row after the given ones adds.
pub(crate) fn arrange(
    problem: &Problem,
    rows: &mut Table,
    most_held: u128,
    rng: &mut Rng,
) -> Vec<f64> {
    let gains = order::order(problem, rows, most_held, rng);
    let values = problem.sizes.iter().sum::<usize>() / problem.width();
    let Some(mut tally) = Tally::new(problem, rows, most_held / (1 + values as u128 / 16)) else {
        return gains;
    };

    balance::balance(problem, &mut tally);
    order::order(problem, rows, most_held, rng)
}

/// Edits too few rows to cover more, for about `work`.
pub(crate) fn stretch(
    problem: &Problem,
    rows: &mut Table,
    work: u64,
    rng: &mut Rng,
    control: &Control,
) {
    let affordable = MOST_STRETCHED.min(u128::from(work) / 4);
    if let Some(mut tally) =
        Tally::new(problem, rows, affordable).filter(|tally| !tally.rows.is_empty())
    {
        stretch::stretch(problem, &mut tally, work, rng, control);
    }
}
