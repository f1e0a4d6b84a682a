//! Cover counts say how many rows hold each interaction.
//!
//! Beside the count is the XOR of those rows' indices, which names the only holder whenever the
//! count is one, and a weight. A search that needs neither passes row 0 and leaves the weight
//! alone.

use std::ops::{Index, IndexMut};

/// One interaction's entry. From the low bits: the XOR of its rows, their number, and its weight.
#[derive(Clone, Copy, Default)]
pub(crate) struct CoverCount(u64);

impl CoverCount {
    /// Rows are numbered and counted in this many bits.
    pub(crate) const BITS: u32 = 24;
    const MASK: u64 = (1 << Self::BITS) - 1;
    pub(crate) const HEAVIEST: u32 = u16::MAX as u32;

    pub(crate) fn new(owner: usize, rows: u64, weight: u32) -> Self {
        Self(owner as u64 | rows << Self::BITS | u64::from(weight) << (2 * Self::BITS))
    }

    pub(crate) fn owner(self) -> usize {
        (self.0 & Self::MASK) as usize
    }

    pub(crate) fn rows(self) -> u64 {
        self.0 >> Self::BITS & Self::MASK
    }

    pub(crate) fn weight(self) -> u32 {
        (self.0 >> (2 * Self::BITS)) as u32
    }

    pub(crate) fn with(self, row: usize) -> Self {
        Self((self.0 ^ row as u64) + (1 << Self::BITS))
    }

    pub(crate) fn without(self, row: usize) -> Self {
        Self((self.0 ^ row as u64) - (1 << Self::BITS))
    }
}

#[derive(Clone, Default)]
pub(crate) struct CoverCounts(Vec<CoverCount>);

impl CoverCounts {
    pub(crate) fn new(interactions: usize) -> Self {
        Self(vec![CoverCount::new(0, 0, 1); interactions])
    }

    /// Adds interactions that no row holds, up to this many in all.
    pub(crate) fn grow(&mut self, interactions: usize) {
        self.0.resize(interactions, CoverCount::new(0, 0, 1));
    }

    pub(crate) fn add(&mut self, interaction: usize, row: usize) {
        self[interaction] = self[interaction].with(row);
    }

    /// Moves row 0 from one interaction to another, and returns how many more are covered.
    #[inline(always)]
    pub(crate) fn shift(&mut self, from: usize, to: usize) -> i64 {
        self[from] = self[from].without(0);
        let gain = i64::from(self[to].rows() == 0) - i64::from(self[from].rows() == 0);
        self.add(to, 0);
        gain
    }
}

impl Index<usize> for CoverCounts {
    type Output = CoverCount;

    fn index(&self, interaction: usize) -> &CoverCount {
        &self.0[interaction]
    }
}

impl IndexMut<usize> for CoverCounts {
    fn index_mut(&mut self, interaction: usize) -> &mut CoverCount {
        &mut self.0[interaction]
    }
}
