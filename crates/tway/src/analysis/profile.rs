//! What each row adds to a suite, and which rows it could do without.
//!
//! The redundant rows are those that go when each row, from the last to the first, is dropped if
//! the remaining rows hold all its interactions. Three scans give the same answer: a row that is
//! the first to hold nothing always goes; of the rest, the only holder of an interaction always
//! stays; and the few rows left in doubt are settled on the interactions that depend on them.

use std::collections::HashSet;

use super::rows;
use super::scan::Scan;
use crate::problem::Demands;
use crate::{Cancel, Error, Model, Row};

/// The worth of each row of a suite, at the model's strength and groups.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// For each row, how many interactions it is the first to cover.
    pub gains: Vec<u64>,
    /// Valid rows that can all be dropped together at no loss, after which no other can.
    pub redundant: Vec<usize>,
}

impl Profile {
    /// Measures the rows.
    pub fn new(model: &Model, rows: &[Row], cancel: &Cancel) -> Result<Self, Error> {
        let demands = Demands::of(model);
        let scan = |chosen: &[usize]| Scan::new(model, rows, chosen, cancel);
        let valid = rows::valid(rows, &rows::invalid(model, rows, cancel)?);
        let covering = rows::covering(model, rows, &valid, cancel)?;
        let mut tally = Tally::new(&scan(&covering), &demands, covering.len())?;
        let mut gains = vec![0; rows.len()];
        covering.iter().zip(&tally.first).for_each(|(&row, &gain)| gains[row] = gain);

        let (useful, mut redundant): (Vec<_>, Vec<_>) =
            valid.iter().partition(|&&row| gains[row] > 0);
        let scan = scan(&useful);
        if !redundant.is_empty() {
            tally = Tally::new(&scan, &demands, useful.len())?;
        }
        if tally.is_sole.contains(&false) {
            let dropped = settle(shared_holders(&scan, &demands, &tally.is_sole)?, &tally.is_sole);
            redundant.extend(dropped.into_iter().map(|row| useful[row]));
            redundant.sort_unstable();
        }
        Ok(Self { gains, redundant })
    }

    /// About how many steps, of a few nanoseconds each, [`Profile::new`] takes for so many rows.
    pub fn cost(model: &Model, rows: usize) -> u128 {
        Demands::of(model).sets().saturating_mul(rows.max(1) as u128)
    }
}

struct Tally {
    /// For each row, how many interactions it is the first to hold.
    first: Vec<u64>,
    /// For each row, whether it is the only holder of some interaction.
    is_sole: Vec<bool>,
}

impl Tally {
    fn new(scan: &Scan<'_>, demands: &Demands, rows: usize) -> Result<Self, Error> {
        let mut tally = Self { first: vec![0; rows], is_sole: vec![false; rows] };
        // For each class: how many rows hold it, and the first of them.
        let mut holders: Vec<(u32, u32)> = Vec::new();
        scan.run(demands, |_, classes| {
            holders.clear();
            holders.resize(classes.count(), (0, 0));
            for (row, class) in classes.iter().rev() {
                holders[class] = (holders[class].0 + 1, row as u32);
            }
            for &(count, first) in holders.iter().filter(|(count, _)| *count > 0) {
                tally.first[first as usize] += 1;
                tally.is_sole[first as usize] |= count == 1;
            }
        })?;
        Ok(tally)
    }
}

/// The holders of each interaction that no row which `stays` holds.
fn shared_holders(
    scan: &Scan<'_>,
    demands: &Demands,
    stays: &[bool],
) -> Result<HashSet<Vec<usize>>, Error> {
    let (mut found, mut is_safe, mut at_risk) = (HashSet::new(), Vec::new(), Vec::new());
    scan.run(demands, |_, classes| {
        is_safe.clear();
        is_safe.resize(classes.count(), false);
        classes.iter().for_each(|(row, class)| is_safe[class] |= stays[row]);
        at_risk.clear();
        at_risk.extend(classes.iter().filter(|&(_, class)| !is_safe[class]));
        at_risk.sort_by_key(|&(_, class)| class);
        for holders in at_risk.chunk_by(|a, b| a.1 == b.1) {
            found.insert(holders.iter().map(|&(row, _)| row).collect());
        }
    })?;
    Ok(found)
}

/// Drops rows from the last to the first, so that each ascending list of holders keeps one.
fn settle(holders: HashSet<Vec<usize>>, stays: &[bool]) -> Vec<usize> {
    let mut holders: Vec<_> = holders.into_iter().collect();
    holders.sort_unstable_by_key(|rows| std::cmp::Reverse(rows[0]));
    let mut stays = stays.to_vec();
    for rows in holders {
        // The fate of every later holder is settled, and the first is the last chance.
        if !rows.iter().any(|&row| stays[row]) {
            stays[rows[0]] = true;
        }
    }
    (0..stays.len()).filter(|&row| !stays[row]).collect()
}
