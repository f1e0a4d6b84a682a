//! A value set is a bit set of one column's values. No bit past the column's size is ever set.

use tway_model::bits::{ones, range_in_word};

/// The first 64 values are held inline: most columns have no more, and testing them is hot.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ValueSet {
    size: u16,
    first: u64,
    rest: Box<[u64]>,
}

impl ValueSet {
    /// The given `values` of a column that has `size`.
    pub(super) fn new(size: usize, values: impl IntoIterator<Item = usize>) -> Self {
        let rest = vec![0; size.saturating_sub(1) / 64].into();
        let mut set = Self { size: size as u16, first: 0, rest };
        for value in values {
            let word = if value < 64 { &mut set.first } else { &mut set.rest[value / 64 - 1] };
            *word |= 1 << (value % 64);
        }
        set
    }

    #[inline]
    pub(super) fn contains(&self, value: u16) -> bool {
        let word = if value < 64 { self.first } else { self.rest[usize::from(value) / 64 - 1] };
        word >> (value % 64) & 1 == 1
    }

    pub(super) fn len(&self) -> usize {
        self.rest.iter().chain([&self.first]).map(|word| word.count_ones() as usize).sum()
    }

    /// How many of the column's values are not in the set.
    pub(super) fn excluded(&self) -> usize {
        usize::from(self.size) - self.len()
    }

    /// The one value that is not in the set, if there is just one.
    pub(super) fn only_excluded(&self) -> Option<u16> {
        (self.excluded() == 1).then(|| self.complement().values().next())?
    }

    fn word(&self, index: usize) -> u64 {
        if index == 0 { self.first } else { self.rest[index - 1] }
    }

    /// Ascending.
    pub(super) fn values(&self) -> impl Iterator<Item = u16> + '_ {
        self.values_from(0)
    }

    /// Every value, starting at the word that holds `start` and going round.
    pub(super) fn values_from(&self, start: usize) -> impl Iterator<Item = u16> + '_ {
        let words = (start / 64..=self.rest.len()).chain(0..start / 64);
        words.flat_map(|index| ones(self.word(index)).map(move |bit| (index * 64 + bit) as u16))
    }

    pub(super) fn complement(&self) -> Self {
        let all = 0..usize::from(self.size);
        let outside = |index: usize| !self.word(index) & range_in_word(&all, index);
        Self {
            size: self.size,
            first: outside(0),
            rest: (1..=self.rest.len()).map(outside).collect(),
        }
    }

    /// Combines the set with another of the same column, word by word.
    pub(super) fn merge(&mut self, other: &Self, combine: impl Fn(u64, u64) -> u64) {
        self.first = combine(self.first, other.first);
        for (word, &other) in self.rest.iter_mut().zip(&other.rest) {
            *word = combine(*word, other);
        }
    }
}
