//! The results so far, indexed by the values that the tests hold.
//!
//! A test that has ever passed counts as passed, even if it has failed too: nothing in it fails
//! *whenever* it is present. A test with a negative value may be rejected before its other values
//! are looked at, so it speaks only of the combinations that include that value.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use super::{Cell, cells_of, is_negative, negative_in};
use crate::{Interaction, Model};

/// A set of distinct tests, numbered in the order of their first runs.
pub(super) type Tests = FixedBitSet;

/// How often a failure must recur before it is trusted, once some test has proved flaky. A test
/// that fails seven times in ten gets this far once in fifty.
const FAILURES_AMID_FLAKINESS: usize = 12;

#[derive(Clone, Debug)]
pub(super) struct Evidence<'m> {
    pub model: &'m Model,
    tests: Vec<Vec<usize>>,
    numbers: HashMap<Vec<usize>, usize>,
    /// For each test, how many of its runs failed.
    failures: Vec<usize>,
    /// For each parameter and value, the tests that hold it.
    holders: Vec<Vec<Tests>>,
    /// The tests without a negative value.
    ordinary: Tests,
    passed: Tests,
    /// The tests that have never passed.
    failed: Tests,
}

impl<'m> Evidence<'m> {
    pub fn new(model: &'m Model) -> Self {
        let holders = model.parameters().iter().map(|p| vec![Tests::new(); p.values().len()]);
        Self {
            model,
            tests: Vec::new(),
            numbers: HashMap::new(),
            failures: Vec::new(),
            holders: holders.collect(),
            ordinary: Tests::new(),
            passed: Tests::new(),
            failed: Tests::new(),
        }
    }

    pub fn record(&mut self, test: &[usize], passed: bool) {
        let number = self.numbers.get(test).copied().unwrap_or_else(|| self.add(test));
        if passed {
            self.passed.insert(number);
            self.failed.remove(number);
        } else {
            self.failures[number] += 1;
        }
    }

    fn add(&mut self, test: &[usize]) -> usize {
        let number = self.tests.len();
        // Every set keeps one length, which grows by doubling.
        if number == self.passed.len() {
            let own = [&mut self.ordinary, &mut self.passed, &mut self.failed];
            let sets = self.holders.iter_mut().flatten().chain(own);
            sets.for_each(|set| set.grow((2 * number).max(128)));
        }
        cells_of(test).for_each(|(parameter, value)| self.holders[parameter][value].insert(number));
        self.ordinary.set(number, negative_in(self.model, cells_of(test)).is_none());
        self.failed.insert(number);
        self.failures.push(0);
        self.numbers.insert(test.to_vec(), number);
        self.tests.push(test.to_vec());
        number
    }

    /// The number of distinct tests.
    pub fn len(&self) -> usize {
        self.tests.len()
    }

    pub fn test(&self, number: usize) -> &[usize] {
        &self.tests[number]
    }

    /// Whether the test passed, if it was run.
    pub fn verdict(&self, test: &[usize]) -> Option<bool> {
        self.numbers.get(test).map(|&number| self.passed.contains(number))
    }

    pub fn failed(&self) -> &Tests {
        &self.failed
    }

    pub fn failures_of(&self, number: usize) -> usize {
        self.failures[number]
    }

    pub fn holders(&self, (parameter, value): Cell) -> &Tests {
        &self.holders[parameter][value]
    }

    /// The failed tests that these cells would account for.
    pub fn failed_with(&self, cells: &[Cell]) -> Tests {
        self.narrow(self.failed.clone(), cells)
    }

    /// The passed tests that clear these cells.
    pub fn passed_with(&self, cells: &[Cell]) -> Tests {
        self.narrow(self.in_scope(self.passed.clone(), cells), cells)
    }

    /// Those of `tests` that can speak of these cells, if they hold them.
    pub fn in_scope(&self, mut tests: Tests, cells: &[Cell]) -> Tests {
        if negative_in(self.model, cells.iter().copied()).is_none() {
            tests.intersect_with(&self.ordinary);
        }
        tests
    }

    fn narrow(&self, mut tests: Tests, cells: &[Cell]) -> Tests {
        cells.iter().for_each(|&cell| tests.intersect_with(self.holders(cell)));
        tests
    }

    /// Drops ordinary cells, the earlier first, for as long as no passed test holds the rest.
    pub fn minimise(&self, mut cells: Interaction) -> Interaction {
        for cell in cells.clone() {
            let rest: Interaction = cells.iter().copied().filter(|&c| c != cell).collect();
            if !is_negative(self.model, cell) && self.passed_with(&rest).is_clear() {
                cells = rest;
            }
        }
        cells.sort_unstable();
        cells
    }

    fn flaky(&self) -> impl Iterator<Item = usize> {
        self.passed.ones().filter(|&number| self.failures[number] > 0)
    }

    /// The tests that have both passed and failed.
    pub fn flaky_tests(&self) -> Vec<Vec<usize>> {
        self.flaky().map(|number| self.tests[number].clone()).collect()
    }

    pub fn has_flaky_tests(&self) -> bool {
        self.flaky().next().is_some()
    }

    /// Whether the test has failed often enough to build on: `usually` times, or many more if the
    /// system is known to be flaky.
    pub fn fails_steadily(&self, number: usize, usually: usize) -> bool {
        let needed = if self.has_flaky_tests() { FAILURES_AMID_FLAKINESS } else { usually };
        self.failures[number] >= needed
    }
}
