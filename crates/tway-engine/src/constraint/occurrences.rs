//! Occurrence lists, as SAT local search keeps them, find the rules that a changed cell breaks.
//! Each value lists every conjunct that a change to it can break, so no other need be evaluated.
//!
//! Generated models often have thousands of clauses that begin alike, so clauses are sorted with
//! their commonest tests first: one true test then passes a whole run of them.

use std::cmp::Reverse;
use std::collections::HashMap;

use tway_model::table::{Cell, offsets};

use super::formula::{Conjunct, Formula};
use super::value_set::ValueSet;
use crate::tuning::{MOST_LISTED_VALUES, SHORT_OCCURRENCE_LIST};

#[derive(Clone, Debug)]
pub(super) struct OccurrenceLists {
    offsets: Vec<usize>,
    /// Ascending conjuncts for each value, numbered across columns, and for each column.
    by_value: Vec<Vec<u32>>,
    by_column: Vec<Vec<u32>>,
    /// For each conjunct and each of its leading tests: the first later conjunct that does not
    /// begin with the same tests up to that one.
    run_ends: Vec<Vec<u32>>,
}

/// The tests on single columns with which a clause begins.
fn leading_tests(formula: &Formula) -> impl Iterator<Item = (usize, &ValueSet)> {
    let parts = if let Formula::Any(parts) = formula { &parts[..] } else { &[] };
    parts.iter().map_while(Formula::as_test)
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
        for (conjunct, id) in conjuncts.iter().zip(0..) {
            let note = |list: &mut Vec<u32>| {
                if list.last() != Some(&id) {
                    list.push(id);
                }
            };
            conjunct.formula.each_mention(&mut |column, safe| match safe {
                Some(safe) if safe.excluded() <= MOST_LISTED_VALUES => {
                    for value in safe.complement().values() {
                        note(&mut by_value[offsets[column] + usize::from(value)]);
                    }
                }
                _ => note(&mut by_column[column]),
            });
        }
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
        Self { offsets, by_value, by_column, run_ends }
    }

    /// Calls `note` with each conjunct that the row's cell can break and that is broken. Returns
    /// how many it evaluated.
    #[inline]
    pub(super) fn each_broken(
        &self,
        conjuncts: &[Conjunct],
        row: &[u16],
        (column, value): Cell,
        mut note: impl FnMut(u32),
    ) -> u64 {
        let mut evaluated = 0;
        let listed = &self.by_value[self.offsets[column] + usize::from(value)];
        for mut list in [&listed[..], &self.by_column[column]] {
            while let Some((&id, rest)) = list.split_first() {
                (list, evaluated) = (rest, evaluated + 1);
                let parts = match &conjuncts[id as usize].formula {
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
        }
        evaluated
    }
}
