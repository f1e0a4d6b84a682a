//! What each row adds to a suite, and which rows it could do without.
//!
//! The redundant rows are those that go when each row, from the last to the first, is dropped if
//! the remaining rows hold all its interactions. Three walks give the same answer: a row that is
//! the first to hold nothing always goes; of the rest, the only holder of an interaction always
//! stays; and the few rows left in doubt are settled on the interactions that depend on them.

use std::collections::HashSet;

use tway_model::Error;
use tway_model::bits::ones;
use tway_runtime::Control;

use crate::blocks::{Block, Layout, Stem};
use crate::overlap::shares;
use crate::slice::{Slice, Subject};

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
        let control = subject.control;
        let mut firsts = sum_by_row(slice, control, count_firsts)?;
        // The negative value alone may be an interaction, which all these rows hold.
        let is_shared_by_all = slice.requirements.iter().any(|it| it.strength == 0);
        firsts.iter_mut().take(1).for_each(|first| *first += u64::from(is_shared_by_all));
        let is_useful = Vec::from_iter(firsts.iter().map(|&gain| gain > 0));
        let soles = sum_by_row(slice, control, |block, stem, scratch, soles| {
            mark_soles((block, stem), &is_useful, scratch, soles);
        })?;
        let mut is_needed = Vec::from_iter(soles.iter().map(|&marks| marks > 0));
        if is_useful != is_needed {
            let mut shared = shared_holders(slice, (&is_useful, &is_needed), control)?;
            let useful = || (0..is_useful.len()).filter(|&row| is_useful[row]).collect();
            shared.extend(is_shared_by_all.then(useful));
            keep_one_of_each(shared, &mut is_needed);
        }
        for (at, &row) in slice.rows.iter().enumerate() {
            (gains[row], stays[row]) = (firsts[at], is_needed[at]);
        }
        Ok(())
    })?;
    invalid.iter().for_each(|invalid| stays[invalid.row] = true);
    Ok(Profile { gains, redundant: (0..stays.len()).filter(|&row| !stays[row]).collect() })
}

/// Visits each stem of each block, and hands each task's findings to `merge`. A visit gets two
/// masks for each combination, which are all zero.
fn each_stem<T: Default + Send>(
    slice: &Slice,
    control: &Control,
    visit: impl Fn(&Block, &Stem, &mut [u64], &mut T) + Sync,
    mut merge: impl FnMut(&Block, T),
) -> Result<(), Error> {
    for share in shares(&slice.requirements) {
        for block in Layout::new(slice, &share).blocks() {
            let found = block.map_stems(control, |stem, scratch, found| {
                let (width, count) = (2 * block.words, stem.combinations + 1);
                if scratch.len() < count * width {
                    *scratch = vec![0; count * width];
                }
                visit(&block, stem, scratch, found);
                // A stem costs no more than its rows, however many combinations it has.
                let mut clear = |rank: usize| scratch[rank * width..][..width].fill(0);
                match count < stem.ranks.len() {
                    true => (0..count).for_each(clear),
                    false => stem.ranks.iter().for_each(|&rank| clear(rank as usize)),
                }
                Ok(())
            })?;
            found.into_iter().for_each(|found| merge(&block, found));
        }
    }
    Ok(())
}

/// For each row, the sum of what `visit` adds for it as one of a block's holders.
fn sum_by_row(
    slice: &Slice,
    control: &Control,
    visit: impl Fn(&Block, &Stem, &mut [u64], &mut [u64]) + Sync,
) -> Result<Vec<u64>, Error> {
    let mut sums = vec![0; slice.rows.len()];
    let add = |block: &Block, stem: &Stem, scratch: &mut [u64], part: &mut Vec<u64>| {
        part.resize(block.holders.len(), 0);
        visit(block, stem, scratch, part);
    };
    each_stem(slice, control, add, |block, part| {
        block.holders.iter().zip(part).for_each(|(&row, more)| sums[row] += more);
    })?;
    Ok(sums)
}

/// For each of the block's holders that has a combination on the stem and `takes_part`: its place
/// among them, where the masks of its combination start, and its values.
fn holding<'a>(
    (block, stem): (&'a Block, &'a Stem),
    takes_part: impl Fn(usize) -> bool + 'a,
) -> impl Iterator<Item = (usize, usize, &'a [u64])> {
    let rows = block.rows.chunks_exact(block.words).zip(stem.ranks).enumerate();
    rows.filter_map(move |(at, (values, &rank))| {
        let is_counted = (rank as usize) < stem.combinations && takes_part(block.holders[at]);
        is_counted.then_some((at, rank as usize * 2 * block.words, values))
    })
}

/// Adds how many interactions each holder is the first to hold.
fn count_firsts(block: &Block, stem: &Stem, masks: &mut [u64], firsts: &mut [u64]) {
    for (at, start, values) in holding((block, stem), |_| true) {
        for ((seen, values), wanted) in masks[start..].iter_mut().zip(values).zip(&stem.wanted) {
            let new = values & wanted & !*seen;
            if new != 0 {
                *seen |= new;
                firsts[at] += u64::from(new.count_ones());
            }
        }
    }
}

/// Marks the useful holders that have an interaction which no other useful row has.
fn mark_soles(pair: (&Block, &Stem), is_useful: &[bool], masks: &mut [u64], soles: &mut [u64]) {
    let (words, wanted) = (pair.0.words, &pair.1.wanted);
    for (_, start, values) in holding(pair, |row| is_useful[row]) {
        let (once, twice) = masks[start..].split_at_mut(words);
        for ((once, twice), values) in once.iter_mut().zip(twice).zip(values) {
            *twice |= *once & values;
            *once |= values;
        }
    }
    for (at, start, values) in holding(pair, |row| is_useful[row]) {
        let mut words = masks[start + words..].iter().zip(values).zip(wanted);
        if soles[at] == 0 && words.any(|((twice, values), wanted)| values & wanted & !twice != 0) {
            soles[at] = 1;
        }
    }
}

/// The useful holders of each interaction that no row which `stays` holds.
fn shared_holders(
    slice: &Slice,
    (is_useful, stays): (&[bool], &[bool]),
    control: &Control,
) -> Result<HashSet<Vec<usize>>, Error> {
    let list = |block: &Block, stem: &Stem, safe: &mut [u64], found: &mut HashSet<Vec<usize>>| {
        for (_, start, values) in holding((block, stem), |row| stays[row]) {
            safe[start..].iter_mut().zip(values).for_each(|(safe, values)| *safe |= values);
        }
        let mut at_risk = Vec::new();
        for (at, start, values) in holding((block, stem), |row| is_useful[row] && !stays[row]) {
            for (word, (values, wanted)) in (start..).zip(values.iter().zip(&stem.wanted)) {
                let bits = ones(values & wanted & !safe[word]);
                at_risk.extend(bits.map(|bit| (64 * word + bit, block.holders[at])));
            }
        }
        at_risk.sort_unstable();
        for holders in at_risk.chunk_by(|a, b| a.0 == b.0) {
            found.insert(holders.iter().map(|&(_, row)| row).collect());
        }
    };
    let mut found = HashSet::new();
    each_stem(slice, control, list, |_, more| found.extend(more))?;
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
