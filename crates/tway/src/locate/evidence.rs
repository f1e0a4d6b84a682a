//! The results so far, indexed by the values that the tests hold.
//!
//! A test that has ever passed counts as passed, even if it has failed too: nothing in it fails
//! *whenever* it is present. A test with a negative value may be rejected before its other values
//! are looked at, so it speaks only of the combinations that include that value.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use super::cell::{Cell, cells_of, is_negative, negative_in};
use crate::{Interaction, Model};

/// A set of distinct tests, numbered in the order of their first runs.
pub(super) type Tests = FixedBitSet;

/// How unlikely a run of failures must be by chance before anything is built on it.
pub(super) const CHANCE: f64 = 0.001;
/// The most repeats of one test that are asked for, however rarely flaky tests pass.
const MOST_REPEATS: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct Evidence<'m> {
    pub model: &'m Model,
    tests: Vec<Vec<usize>>,
    numbers: HashMap<Vec<usize>, usize>,
    /// For each test, how many of its runs failed, and how many passed.
    failures: Vec<usize>,
    passes: Vec<usize>,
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
            passes: Vec::new(),
            holders: holders.collect(),
            ordinary: Tests::new(),
            passed: Tests::new(),
            failed: Tests::new(),
        }
    }

    pub fn record(&mut self, test: &[usize], passed: bool) {
        let number = self.numbers.get(test).copied().unwrap_or_else(|| self.add(test));
        if passed {
            self.passes[number] += 1;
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
        self.passes.push(0);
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

    /// The share of failures among the tests that did not fail with one of these causes.
    pub fn rate_without<'c>(&self, causes: impl Iterator<Item = &'c Interaction>) -> f64 {
        let failed = self.unexplained(causes).count_ones(..);
        failed as f64 / (failed + self.passed.count_ones(..)).max(1) as f64
    }

    /// The failed tests that hold none of these causes.
    pub fn unexplained<'c>(&self, causes: impl Iterator<Item = &'c Interaction>) -> Tests {
        let mut tests = self.failed.clone();
        causes.for_each(|cause| tests.difference_with(&self.failed_with(cause)));
        tests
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

    /// Whether the test has failed often enough to build on: `usually` times, and so often that
    /// one like the flaky tests seen so far would almost surely have passed.
    pub fn fails_steadily(&self, number: usize, usually: usize) -> bool {
        let total = |runs: &[usize]| self.flaky().map(|test| runs[test]).sum::<usize>() as f64;
        let (failed, passed) = (total(&self.failures), total(&self.passes));
        // One more failure than seen keeps a rate from few runs on the safe side.
        let rate = (failed + 1.0) / (failed + 1.0 + passed);
        let streak = self.failures[number];
        let beats_chance = || streak >= MOST_REPEATS || power(rate, streak) <= CHANCE;
        streak >= usually && (passed == 0.0 || beats_chance())
    }
}

/// Unlike `powi`, plain products round alike on every machine.
pub(super) fn power(base: f64, exponent: usize) -> f64 {
    std::iter::repeat_n(base, exponent).product()
}
