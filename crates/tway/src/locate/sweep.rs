//! Tests for the suspects that have only ever failed beside a known cause.
//!
//! Any of them could be a second cause that the first one masks. When the sweep has nothing left
//! to ask, every combination up to the strength that was in a failed test has been in a passed
//! one too, or cannot occur without a cause.

use super::cell::{Cell, holds, negative_in};
use super::space::Space;
use super::suspects::Candidate;
use crate::{Error, Model};

/// Up to `wanted` tests of `healthy`, the space without the causes, each full of suspects.
pub(super) fn sweep(
    healthy: &Space,
    suspects: &[Candidate],
    wanted: usize,
) -> Result<Vec<Vec<usize>>, Error> {
    let mut finder = healthy.finder();
    let mut waiting: Vec<&[Cell]> = suspects.iter().rev().map(|s| &s.cells[..]).collect();
    let mut tests = Vec::new();
    while tests.len() < wanted
        && let Some(first) = waiting.pop()
    {
        if !finder.allows(first)? {
            continue;
        }
        let wishes = pack(healthy.model(), first, &waiting);
        if let Some(test) = finder.find(first, &wishes)? {
            waiting.retain(|cells| !holds(&test, cells));
            tests.push(test);
        }
    }
    Ok(tests)
}

/// The cells of as many suspects as agree with `first` and with each other, from the back.
fn pack(model: &Model, first: &[Cell], suspects: &[&[Cell]]) -> Vec<Cell> {
    let negative = |cells: &[Cell]| negative_in(model, cells.iter().copied());
    let mut row = vec![None; model.parameters().len()];
    let mut packed = Vec::new();
    for &cells in [first].iter().chain(suspects.iter().rev()) {
        let agrees = cells.iter().all(|&(p, value)| row[p].is_none_or(|taken| taken == value));
        if agrees && negative(cells) == negative(first) {
            packed.extend(cells.iter().filter(|&&(p, value)| row[p].replace(value).is_none()));
        }
    }
    packed
}
