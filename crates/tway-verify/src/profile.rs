//! What each row adds to a suite, and which rows it could do without.
//!
//! The redundant rows are those that go when each row, from the last to the first, is dropped if
//! the remaining rows hold all its interactions. Three walks give the same answer: a row that is
//! the first to hold nothing always goes; of the rest, the only holder of an interaction always
//! stays; and the few rows left in doubt are settled on the interactions that depend on them.

use std::collections::HashSet;

use tway_model::Error;
use tway_runtime::Control;

use crate::slice::{Slice, Subject};
use crate::walk::Set;

/// The worth of each row of a suite, for what it must cover.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// For each row, how many interactions it is the first to cover.
    pub gains: Vec<u64>,
    /// Valid rows that can all be dropped together at no loss, after which no other can.
    pub redundant: Vec<usize>,
}

/// Measures each row.
pub fn profile(subject: Subject<'_>) -> Result<Profile, Error> {
    let (mut gains, mut stays) = (vec![0; subject.rows.len()], vec![false; subject.rows.len()]);
    let invalid = subject.each_slice(|slice, _| {
        let mut is_sole = vec![false; slice.rows.len()];
        // The first walk finds the gains. Without the rows that gain nothing, more rows are alone.
        let mut is_useful = vec![true; slice.rows.len()];
        each_held(slice, &is_useful, subject.control, |first, count| {
            gains[slice.rows[first]] += 1;
            is_sole[first] |= count == 1;
        })?;
        is_useful = slice.rows.iter().map(|&row| gains[row] > 0).collect();
        if is_useful.contains(&false) {
            let note = |first: usize, count| is_sole[first] |= count == 1;
            each_held(slice, &is_useful, subject.control, note)?;
        }
        if is_useful != is_sole {
            let shared = shared_holders(slice, (&is_useful, &is_sole), subject.control)?;
            keep_one_of_each(shared, &mut is_sole);
        }
        slice.rows.iter().zip(is_sole).for_each(|(&row, is_needed)| stays[row] = is_needed);
        Ok(())
    })?;
    invalid.iter().for_each(|invalid| stays[invalid.row] = true);
    Ok(Profile { gains, redundant: (0..stays.len()).filter(|&row| !stays[row]).collect() })
}

/// The rows that hold each of a set's interactions, with the number of that interaction.
fn holding<'a>(set: &'a Set, takes_part: &'a [bool]) -> impl Iterator<Item = (usize, usize)> {
    let ranks = set.ranks.iter().map(|&rank| rank as usize).enumerate();
    ranks.filter(|&(row, rank)| rank < set.combinations && takes_part[row])
}

/// Calls `visit` for each interaction that is held, with its first holder and their number.
fn each_held(
    slice: &Slice,
    takes_part: &[bool],
    control: &Control,
    mut visit: impl FnMut(usize, u32),
) -> Result<(), Error> {
    // It is all zero between sets, so a set costs its rows and not its combinations.
    let mut counts: Vec<u32> = Vec::new();
    slice.each_set(control, |set| {
        counts.resize(counts.len().max(set.combinations), 0);
        holding(set, takes_part).for_each(|(_, rank)| counts[rank] += 1);
        for (row, rank) in holding(set, takes_part) {
            if counts[rank] > 0 {
                visit(row, std::mem::take(&mut counts[rank]));
            }
        }
    })
}

/// The useful holders of each interaction that no row which `stays` holds.
fn shared_holders(
    slice: &Slice,
    (is_useful, stays): (&[bool], &[bool]),
    control: &Control,
) -> Result<HashSet<Vec<usize>>, Error> {
    let (mut found, mut is_safe, mut at_risk) = (HashSet::new(), Vec::new(), Vec::new());
    slice.each_set(control, |set| {
        is_safe.resize(is_safe.len().max(set.combinations), false);
        holding(set, stays).for_each(|(_, rank)| is_safe[rank] = true);
        at_risk.clear();
        at_risk.extend(holding(set, is_useful).filter(|&(_, rank)| !is_safe[rank]));
        at_risk.sort_by_key(|&(_, rank)| rank);
        for holders in at_risk.chunk_by(|a, b| a.1 == b.1) {
            found.insert(holders.iter().map(|&(row, _)| row).collect());
        }
        holding(set, stays).for_each(|(_, rank)| is_safe[rank] = false);
    })?;
    Ok(found)
}

/// Drops rows from the last to the first, so that each ascending list of holders keeps one.
fn keep_one_of_each(holders: HashSet<Vec<usize>>, stays: &mut [bool]) {
    let mut holders: Vec<_> = holders.into_iter().collect();
    holders.sort_unstable_by_key(|rows| std::cmp::Reverse(rows[0]));
    for rows in holders {
        // The fate of every later holder is settled, and the first is the last chance.
        if !rows.iter().any(|&row| stays[row]) {
            stays[rows[0]] = true;
        }
    }
}
