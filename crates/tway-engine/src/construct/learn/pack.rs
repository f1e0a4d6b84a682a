//! This packs column sets into the layout's blocks. Any order of the sets is right, and
//! lexicographic order packs best.

use tway_model::table::offsets;
use tway_model::{Error, limits};

use super::layout::{Block, Layout, VECTOR};
use crate::coverage::{Requirements, StemTree};

pub(super) const ADVICE: &str = "use the default algorithm";

/// The layout of the requirements' interactions, and a table in which the bit of each is set.
pub(super) fn pack(
    sizes: &[usize],
    requirements: &Requirements,
) -> Result<(Layout, Vec<u64>), Error> {
    let mut packer = Packer::new(sizes);
    let mut outcome = Ok(());
    requirements.each_set(|set| {
        if outcome.is_ok() {
            outcome = packer.add(set);
        }
    });
    outcome?;
    packer.close_block()?;
    Ok((packer.layout, packer.words))
}

struct Packer {
    layout: Layout,
    words: Vec<u64>,
    /// The columns that the sets of the open block share.
    shared: Vec<usize>,
    /// An entry of the open block, with all its interactions set. Empty when no block is open.
    entry: Vec<u64>,
    first_word: usize,
}

impl Packer {
    fn new(sizes: &[usize]) -> Self {
        let offsets = offsets(sizes.iter().copied());
        let layout =
            Layout { offsets, tree: StemTree::new(), narrow: Vec::new(), wide: Vec::new() };
        let (shared, entry) = Default::default();
        Self { layout, words: Vec::new(), shared, entry, first_word: 0 }
    }

    /// Adds a set that was not added before.
    fn add(&mut self, set: &[usize]) -> Result<(), Error> {
        let Some((&last, shared)) = set.split_last() else { return Ok(()) };
        let bits = self.layout.bits(last);
        let reach = self.first_word..=self.first_word + self.entry.len();
        if self.entry.is_empty() || shared != self.shared || !reach.contains(&(bits.start / 64)) {
            self.close_block()?;
            shared.clone_into(&mut self.shared);
            self.first_word = bits.start / 64;
        }
        self.entry.resize(self.entry.len().max(bits.end.div_ceil(64) - self.first_word), 0);
        bits.for_each(|bit| self.entry[bit / 64 - self.first_word] |= 1 << (bit % 64));
        Ok(())
    }

    fn close_block(&mut self) -> Result<(), Error> {
        let width = match self.entry.len() {
            0 => return Ok(()),
            1 => 1,
            words => words.next_multiple_of(VECTOR),
        };
        let sizes = self.shared.iter().map(|&column| self.layout.bits(column).len() as u128);
        let entries = sizes.fold(1, u128::saturating_mul);
        let words = entries.saturating_mul(width as u128).saturating_add(self.words.len() as u128);
        limits::require(
            "bytes of interactions",
            words.saturating_mul(8),
            limits::TABLE_BYTES,
            ADVICE,
        )?;

        let Layout { offsets, tree, .. } = &mut self.layout;
        let leading = self.shared[..self.shared.len().saturating_sub(1)].iter();
        let (stem, combinations) = tree.add(leading.map(|&c| (c, offsets[c + 1] - offsets[c])));
        let column = self.shared.last();
        let block = Block {
            stem,
            column: column.map_or(0, |&column| column as u32),
            stride: column.map_or(0, |_| combinations * width as u32),
            start: self.words.len() as u32,
            first_word: self.first_word as u32,
            width: width as u32,
        };
        if width == 1 { &mut self.layout.narrow } else { &mut self.layout.wide }.push(block);
        self.entry.resize(width, 0);
        (0..entries).for_each(|_| self.words.extend_from_slice(&self.entry));
        self.entry.clear();
        Ok(())
    }
}
