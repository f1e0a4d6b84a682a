//! The query cache keeps what the SAT solver's earlier answers prove, so it never guesses.
//!
//! A solution is a witness of all its combinations. A refutation leaves its unsatisfiable core,
//! which rules out each combination that contains it. A cell that keeps turning up in cores gets
//! unit propagation, which rules out all its direct conflicts together.

use std::collections::HashSet;

use tway_model::table::{Cell, offsets};

use super::encode::Encoding;
use crate::tuning::{LONGEST_LOOKUP, MOST_CACHE_BITS, MOST_WITNESSES};

/// What is known of one value.
#[derive(Clone, Default)]
struct Facts {
    /// Which of its component's solutions have it, as bits.
    witnesses: Vec<u64>,
    /// The values that cannot go with it, as bits. Empty until it is propagated.
    conflicts: Vec<u64>,
    refutations: u32,
    is_dead: bool,
}

pub(super) struct QueryCache {
    offsets: Vec<usize>,
    facts: Vec<Facts>,
    /// For each component.
    witness_counts: Vec<usize>,
    conflict_bits: usize,
    cores: HashSet<Vec<Cell>>,
}

impl QueryCache {
    pub(super) fn new(sizes: impl Iterator<Item = usize>, components: usize) -> Self {
        let offsets = offsets(sizes);
        let facts = vec![Facts::default(); offsets[offsets.len() - 1]];
        let witness_counts = vec![0; components];
        Self { offsets, facts, witness_counts, conflict_bits: 0, cores: HashSet::new() }
    }

    #[inline]
    fn number(&self, (column, value): Cell) -> usize {
        self.offsets[column] + usize::from(value)
    }

    #[inline]
    pub(super) fn knows_dead(&self, cell: Cell) -> bool {
        self.facts[self.number(cell)].is_dead
    }

    /// Whether ascending cells of one component are possible together, if that is known.
    pub(super) fn recall(&self, cells: &[Cell]) -> Option<bool> {
        let holders = cells.iter().map(|&cell| &self.facts[self.number(cell)].witnesses);
        let words = holders.clone().map(Vec::len).min().unwrap_or(0);
        if (0..words).any(|word| holders.clone().fold(!0, |rows, holder| rows & holder[word]) != 0)
        {
            return Some(true);
        }
        (cells.len() <= LONGEST_LOOKUP && (self.has_conflict(cells) || self.contains_core(cells)))
            .then_some(false)
    }

    fn has_conflict(&self, cells: &[Cell]) -> bool {
        let numbers = || cells.iter().map(|&cell| self.number(cell));
        numbers().any(|first| {
            let conflicts = &self.facts[first].conflicts;
            !conflicts.is_empty()
                && numbers().any(|second| conflicts[second / 64] >> (second % 64) & 1 == 1)
        })
    }

    fn contains_core(&self, cells: &[Cell]) -> bool {
        let mut subset = Vec::new();
        let mut subsets = (1u32..1 << cells.len()).filter(|chosen| chosen.count_ones() > 1);
        !self.cores.is_empty()
            && subsets.any(|chosen| {
                subset.clear();
                subset.extend(
                    (0..cells.len()).filter(|at| chosen >> at & 1 == 1).map(|at| cells[at]),
                );
                self.cores.contains(&subset)
            })
    }

    /// Keeps the solution that a component's encoding has just found.
    pub(super) fn keep_solution(&mut self, component: usize, encoding: &Encoding) {
        let index = self.witness_counts[component];
        if index >= MOST_WITNESSES.min(MOST_CACHE_BITS / self.facts.len()) {
            return;
        }
        self.witness_counts[component] += 1;
        for cell in encoding.solution() {
            let number = self.number(cell);
            self.facts[number].witnesses.resize(index / 64 + 1, 0);
            self.facts[number].witnesses[index / 64] |= 1 << (index % 64);
        }
    }

    /// Keeps the ascending core of a refutation, which answered a question of `asked` cells.
    pub(super) fn keep_core(&mut self, core: Vec<Cell>, asked: usize, encoding: &mut Encoding) {
        match core[..] {
            [cell] => {
                let number = self.number(cell);
                self.facts[number].is_dead = true;
                return;
            }
            [first, second] => {
                [first, second].into_iter().for_each(|cell| self.note_refutation(cell, encoding))
            }
            _ => {}
        }
        // A core as long as its question could only answer that question again.
        if core.len() < asked {
            self.cores.insert(core);
        }
    }

    /// Propagates the cell anew each time its refutations double: learnt clauses reach further.
    fn note_refutation(&mut self, cell: Cell, encoding: &mut Encoding) {
        let (number, values) = (self.number(cell), self.facts.len());
        let facts = &mut self.facts[number];
        facts.refutations = facts.refutations.wrapping_add(1);
        if !facts.refutations.is_power_of_two() || self.conflict_bits > MOST_CACHE_BITS {
            return;
        }
        self.conflict_bits += if facts.conflicts.is_empty() { values } else { 0 };
        facts.conflicts.resize(values.div_ceil(64), 0);
        encoding.each_excluded(cell, |(column, value)| {
            let other = self.offsets[column] + usize::from(value);
            facts.conflicts[other / 64] |= 1 << (other % 64);
        });
    }
}
