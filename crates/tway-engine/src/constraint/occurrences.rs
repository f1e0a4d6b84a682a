//! Occurrence lists, as SAT local search keeps them, find the rules that a changed cell breaks.
//! Each value lists every conjunct that a change to it can break, so no other need be evaluated.
//!
//! Generated models often have thousands of clauses that begin alike, so clauses are sorted with
//! their commonest tests first: one true test then passes a whole run of them.
//!
//! In "if a is 1 then b is 2", nearly any change to a large `b` can break the clause, but only
//! while `a` is 1. Where many clauses have such a *guard*, they are found in the list of its value.
//!
//! The tests of large columns are too many for the processor's caches. So their lists hold a
//! *blocker*, as SAT solvers' do: another cell that the row must have for the clause to be broken.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use tway_model::table::{Cell, offsets};

use super::formula::{Conjunct, Formula};
use super::value_set::ValueSet;
use crate::cost;
use crate::tuning::{
    GUARD_RARITY, LARGE_COLUMN, LEAST_GUARD_SAVING, LISTED_SHARE, MOST_LISTED_VALUES,
    SHORT_OCCURRENCE_LIST,
};

#[derive(Clone, Debug)]
pub(super) struct OccurrenceLists {
    offsets: Vec<usize>,
    /// Ascending conjuncts for each value, numbered across columns, and for each column.
    by_value: Vec<Vec<u32>>,
    by_column: Vec<Vec<u32>>,
    /// For each value, the clauses that `by_value` leaves out. Empty if no column is large.
    blocked: Vec<Vec<Blocked>>,
    /// For each column, the columns that guard clauses which its own list leaves out.
    guards: Vec<Vec<usize>>,
    /// For each conjunct and each of its leading tests: the first later conjunct that does not
    /// begin with the same tests up to that one.
    run_ends: Vec<Vec<u32>>,
}

/// A clause that holds unless the row has this value in this column.
#[derive(Clone, Copy, Debug)]
struct Blocked {
    id: u32,
    column: u32,
    value: u16,
}

/// The tests on single columns with which a clause begins.
fn leading_tests(formula: &Formula) -> impl Iterator<Item = (usize, &ValueSet)> {
    let parts = if let Formula::Any(parts) = formula { &parts[..] } else { &[] };
    parts.iter().map_while(Formula::as_test)
}

/// Whether a test is listed under each value that breaks it.
fn is_listed(safe: &ValueSet, size: usize) -> bool {
    safe.excluded() <= MOST_LISTED_VALUES.max(size / LISTED_SHARE)
}

/// The clause with its rarest blocker outside the column `own`, if it has one.
fn with_blocker(formula: &Formula, id: u32, own: usize, sizes: &[usize]) -> Option<Blocked> {
    let others = leading_tests(formula).filter(|&(column, _)| column != own);
    let cells = others.filter_map(|(column, safe)| Some((column, safe.only_excluded()?)));
    let (column, value) = cells.max_by_key(|&(column, _)| sizes[column])?;
    Some(Blocked { id, column: column as u32, value })
}

/// One in how many of the column's values breaks the test.
fn rarity(safe: &ValueSet, size: usize) -> usize {
    size / safe.excluded()
}

/// The column of the clause's listed test that is false most rarely, and how rarely.
fn guard_of(formula: &Formula, sizes: &[usize]) -> Option<(usize, usize)> {
    let listed = leading_tests(formula).filter(|&(column, safe)| is_listed(safe, sizes[column]));
    listed.map(|(column, safe)| (column, rarity(safe, sizes[column]))).max_by_key(|guard| guard.1)
}

/// Takes from a column's `list` the clauses that are quicker to find through their guards, and
/// returns those guards. `listed` tells how long a column's lists by value are on average.
fn take_guarded(
    list: &mut Vec<u32>,
    guard_of: impl Fn(u32) -> Option<usize>,
    listed: &[usize],
) -> Vec<usize> {
    let mut guarded: BTreeMap<usize, usize> = BTreeMap::new();
    list.iter().filter_map(|&id| guard_of(id)).for_each(|it| *guarded.entry(it).or_default() += 1);
    guarded.retain(|&guard, count| *count >= listed[guard] + LEAST_GUARD_SAVING);
    list.retain(|&id| guard_of(id).is_none_or(|guard| !guarded.contains_key(&guard)));
    guarded.into_keys().collect()
}

/// Puts each clause's commonest tests first, and clauses that begin alike next to each other.
fn sort_alike(conjuncts: &mut [Conjunct]) {
    let mut counts: HashMap<(usize, ValueSet), usize> = HashMap::new();
    for (column, set) in conjuncts.iter().flat_map(|conjunct| leading_tests(&conjunct.formula)) {
        *counts.entry((column, set.clone())).or_default() += 1;
    }
    for conjunct in conjuncts.iter_mut() {
        if let Formula::Any(parts) = &mut conjunct.formula {
            let count =
                |(column, set): (usize, &ValueSet)| counts.get(&(column, set.clone())).copied();
            parts.sort_by_cached_key(|part| Reverse(part.as_test().and_then(count)));
        }
    }
    conjuncts.sort_by(|a, b| leading_tests(&a.formula).cmp(leading_tests(&b.formula)));
}

impl OccurrenceLists {
    /// Reorders the conjuncts and indexes them.
    pub(super) fn new(conjuncts: &mut [Conjunct], sizes: &[usize]) -> Self {
        sort_alike(conjuncts);
        let offsets = offsets(sizes.iter().copied());
        let mut by_value = vec![Vec::new(); offsets[sizes.len()]];
        let mut by_column = vec![Vec::new(); sizes.len()];
        let has_large = sizes.iter().any(|&size| size > LARGE_COLUMN);
        let mut blocked = vec![Vec::new(); if has_large { by_value.len() } else { 0 }];
        for (conjunct, id) in conjuncts.iter().zip(0..) {
            let note = |list: &mut Vec<u32>| {
                if list.last() != Some(&id) {
                    list.push(id);
                }
            };
            // Beside a far rarer guard, a test's own lists would be long and seldom matter.
            let guard = guard_of(&conjunct.formula, sizes).filter(|guard| guard.1 > LARGE_COLUMN);
            let is_worth_listing = |safe: &ValueSet, size: usize| {
                is_listed(safe, size)
                    && guard.is_none_or(|it| it.1 < GUARD_RARITY * rarity(safe, size))
            };
            conjunct.formula.each_mention(&mut |column, safe| match safe {
                Some(safe) if is_worth_listing(safe, sizes[column]) => {
                    let blocker = (sizes[column] > LARGE_COLUMN)
                        .then(|| with_blocker(&conjunct.formula, id, column, sizes));
                    for value in safe.complement().values() {
                        let number = offsets[column] + usize::from(value);
                        match blocker.flatten() {
                            Some(entry) => blocked[number].push(entry),
                            None => note(&mut by_value[number]),
                        }
                    }
                }
                _ => note(&mut by_column[column]),
            });
        }
        let mean = |ends: &[usize]| {
            by_value[ends[0]..ends[1]].iter().map(Vec::len).sum::<usize>() / (ends[1] - ends[0])
        };
        let listed: Vec<usize> = offsets.windows(2).map(mean).collect();
        let guard_of = |id: u32| guard_of(&conjuncts[id as usize].formula, sizes).map(|it| it.0);
        let guards = by_column.iter_mut().map(|it| take_guarded(it, guard_of, &listed)).collect();
        let mut run_ends: Vec<Vec<u32>> = vec![Vec::new(); conjuncts.len()];
        for (id, conjunct) in conjuncts.iter().enumerate().rev() {
            let tests = || leading_tests(&conjunct.formula);
            let next =
                conjuncts.get(id + 1).into_iter().flat_map(|next| leading_tests(&next.formula));
            let shared = tests().zip(next).take_while(|(own, next)| own == next).count();
            let end =
                |place: usize| if place < shared { run_ends[id + 1][place] } else { id as u32 + 1 };
            run_ends[id] = (0..tests().count()).map(end).collect();
        }
        Self { offsets, by_value, by_column, blocked, guards, run_ends }
    }

    /// Calls `note` with each conjunct that the row's cell can break and that is broken, and
    /// perhaps with other broken ones. Returns the rule checks that it took.
    #[inline]
    pub(super) fn each_broken(
        &self,
        conjuncts: &[Conjunct],
        row: &[u16],
        (column, value): Cell,
        mut note: impl FnMut(u32),
    ) -> u64 {
        let mut checks = self.check_value((column, value), conjuncts, row, &mut note);
        checks += self.check(&self.by_column[column], conjuncts, row, &mut note);
        for &guard in &self.guards[column] {
            checks += self.check_value((guard, row[guard]), conjuncts, row, &mut note);
        }
        checks
    }

    #[inline(always)]
    fn check_value(
        &self,
        (column, value): Cell,
        conjuncts: &[Conjunct],
        row: &[u16],
        note: &mut impl FnMut(u32),
    ) -> u64 {
        let number = self.offsets[column] + usize::from(value);
        let mut checks = self.check(&self.by_value[number], conjuncts, row, note);
        if let Some(blocked) = self.blocked.get(number) {
            checks += blocked.len().div_ceil(cost::BLOCKERS_PER_CHECK) as u64;
            for entry in blocked.iter().filter(|entry| row[entry.column as usize] == entry.value) {
                checks += self.check(&[entry.id], conjuncts, row, note);
            }
        }
        checks
    }

    #[inline(always)]
    fn check(
        &self,
        mut list: &[u32],
        conjuncts: &[Conjunct],
        row: &[u16],
        note: &mut impl FnMut(u32),
    ) -> u64 {
        let mut checks = 0;
        while let Some((&id, rest)) = list.split_first() {
            let conjunct = &conjuncts[id as usize];
            (list, checks) = (rest, checks + conjunct.checks);
            let parts = match &conjunct.formula {
                Formula::Any(parts) => &parts[..],
                other => std::slice::from_ref(other),
            };
            let Some(place) = parts.iter().position(|part| part.holds(row)) else {
                note(id);
                continue;
            };
            if rest.len() > SHORT_OCCURRENCE_LIST
                && let Some(&end) = self.run_ends[id as usize].get(place)
                && rest[0] < end
            {
                list = &rest[rest.partition_point(|&later| later < end)..];
            }
        }
        checks
    }
}
