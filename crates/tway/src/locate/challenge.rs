//! Tests that could refute a hypothesis.
//!
//! A hypothesis's *witnesses* are the failed tests that no other hypothesis accounts for, and its
//! *core* is all that they have in common. It is confirmed when one witness keeps failing, the
//! core is as small as the rules let it be, and the witnesses are many enough. Every test asked
//! for either passes, which refutes the hypothesis, or brings it nearer to that, so the search ends.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::cell::{Cell, cells_of, includes, is_negative};
use super::evidence::{CHANCE, Evidence, Tests, power};
use super::space::Space;
use super::suspects::Candidate;
use crate::{Error, Interaction};

/// How often one witness must have failed before other tests are spent on a hypothesis, and before
/// it is confirmed. A single pass in between shows that the test is flaky.
const FAILURES_TO_PURSUE: usize = 2;
const FAILURES_TO_CONFIRM: usize = 3;
/// The most rivals that are weighed when they are split in two.
const MOST_RIVALS: usize = 256;

pub(super) enum Standing {
    Confirmed,
    /// Not confirmed. These tests, at least one, come next.
    Open(Vec<Vec<usize>>),
}

pub(super) struct Hypothesis<'a> {
    pub evidence: &'a Evidence<'a>,
    pub cells: &'a Interaction,
    pub others: Vec<&'a Interaction>,
    pub core: Interaction,
    witnesses: Tests,
    /// The witness that has failed most often.
    lead: usize,
}

impl<'a> Hypothesis<'a> {
    pub fn new(
        evidence: &'a Evidence,
        cells: &'a Interaction,
        others: Vec<&'a Interaction>,
        witnesses: Tests,
    ) -> Self {
        let lead = witnesses.ones().min_by_key(|&test| Reverse(evidence.failures_of(test)));
        let lead = lead.expect("an explanation keeps no hypothesis without a witness");
        let in_all = |&cell: &Cell| witnesses.is_subset(evidence.holders(cell));
        let core = cells_of(evidence.test(lead)).filter(in_all).collect();
        Self { evidence, cells, others, core, witnesses, lead }
    }

    /// Whether the hypothesis is confirmed. If not, about `room` tests are worth the search.
    pub fn challenge(
        &self,
        space: &Space,
        suspects: &[Candidate],
        room: usize,
    ) -> Result<Standing, Error> {
        let repeat = |failures: usize| {
            let lead = self.evidence.test(self.lead);
            (!self.evidence.fails_steadily(self.lead, failures)).then(|| lead.to_vec())
        };
        let mut tests = Vec::from_iter(repeat(FAILURES_TO_PURSUE));
        if !tests.is_empty() && (room <= 1 || self.evidence.has_flaky_tests()) {
            return Ok(Standing::Open(tests));
        }
        let alone = space.without(&self.others);
        let mut probes = self.shrink_the_core(&alone, suspects, room.max(1))?;
        if probes.is_empty() {
            probes.extend(self.another_witness(&alone)?);
        }
        tests.extend(probes);
        if tests.is_empty() {
            tests.extend(repeat(FAILURES_TO_CONFIRM));
        }
        Ok(if tests.is_empty() { Standing::Confirmed } else { Standing::Open(tests) })
    }

    /// Whether the witnesses are too many for a coincidence, if any test fails at this `rate`.
    /// The hypothesis was picked from all combinations of its size, so each of those had a try.
    pub fn beats_chance(&self, rate: f64) -> bool {
        let parameters = self.evidence.model.parameters();
        let values = parameters.iter().map(|parameter| parameter.values().len()).sum::<usize>();
        let tries: f64 = (1..=self.cells.len()).map(|size| values as f64 / size as f64).product();
        rate == 0.0 || tries * power(rate, self.witnesses.count_ones(..)) <= CHANCE
    }

    /// The other suspects that every witness holds.
    pub fn rivals<'s>(&self, suspects: &'s [Candidate]) -> impl Iterator<Item = &'s Interaction> {
        let cells = suspects.iter().map(|suspect| &suspect.cells);
        cells.filter(|&cells| cells != self.cells && includes(&self.core, cells))
    }

    /// Tests that lack part of the core. Each holds about half of the rivals, so that either
    /// result rules out the other half or these.
    fn shrink_the_core(
        &self,
        alone: &Space,
        suspects: &[Candidate],
        most: usize,
    ) -> Result<Vec<Vec<usize>>, Error> {
        let rivals: Vec<_> = self.rivals(suspects).collect();
        let sample = rivals.iter().copied().step_by(rivals.len().div_ceil(MOST_RIVALS).max(1));
        let mut rivals: Vec<_> = sample.collect();
        let count = most.min((rivals.len() + 1).ilog2().max(1) as usize);

        let space = alone.without(&[&self.core]);
        let mut finder = space.finder();
        let mut tests = Vec::new();
        for turn in 0..count {
            let wishes = [self.half_of(&rivals), self.novel_cells(turn)].concat();
            tests.extend(finder.find(self.cells, &wishes)?);
            let shift = rivals.len() / count;
            rivals.rotate_left(shift);
        }
        Ok(tests)
    }

    /// Cells that hold the hypothesis and the first rivals: half of all, without going over.
    fn half_of(&self, rivals: &[&Interaction]) -> Vec<Cell> {
        let mut half: BTreeSet<Cell> = self.cells.iter().copied().collect();
        for rival in rivals {
            let mut wider = half.clone();
            wider.extend(rival.iter());
            let held = rivals.iter().filter(|rival| rival.iter().all(|cell| wider.contains(cell)));
            if 2 * held.count() >= rivals.len() {
                break;
            }
            half = wider;
        }
        half.into_iter().collect()
    }

    /// A new test with the hypothesis, if it needs more witnesses and there is one.
    fn another_witness(&self, alone: &Space) -> Result<Option<Vec<usize>>, Error> {
        if self.witnesses.count_ones(..) >= self.witnesses_needed() {
            return Ok(None);
        }
        let known = self.witnesses.ones().map(|test| cells_of(self.evidence.test(test)).collect());
        let known: Vec<Interaction> = known.collect();
        alone.without(&known).finder().find(self.cells, &self.novel_cells(0))
    }

    /// A hypothesis below the strength may be several larger causes that between them fail most
    /// of its tests. The further below, the more tests it takes to tell. And the more hypotheses
    /// there are, the likelier it is that one of them is a coincidence.
    fn witnesses_needed(&self) -> usize {
        match self.evidence.model.strength().saturating_sub(self.cells.len()) {
            0 => 3 + (self.others.len() + 1).ilog2() as usize,
            1 => 12,
            _ => 32,
        }
    }

    /// The ordinary cells, with those that the fewest witnesses hold first and ties shuffled.
    fn novel_cells(&self, turn: usize) -> Vec<Cell> {
        let (evidence, model) = (self.evidence, self.evidence.model);
        let mut random = SplitMix64::seed_from_u64((evidence.len() + turn) as u64);
        let parameters = model.parameters().iter().enumerate();
        let all = parameters.flat_map(|(p, it)| (0..it.values().len()).map(move |v| (p, v)));
        let mut cells: Vec<Cell> = all.filter(|&cell| !is_negative(model, cell)).collect();
        cells.sort_by_cached_key(|&cell| {
            (self.witnesses.intersection_count(evidence.holders(cell)), random.next_u64())
        });
        cells
    }
}
