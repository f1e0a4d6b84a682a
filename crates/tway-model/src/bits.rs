//! Small operations on words of bits.

/// The positions of the set bits, ascending.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

/// The positions of the set bits in a sequence of words, ascending.
#[inline]
pub fn positions(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    let in_word = |(index, word)| ones(word).map(move |bit| 64 * index + bit);
    words.into_iter().enumerate().flat_map(in_word)
}

/// The bits of word number `word` whose positions in the whole array lie in `range`.
#[inline]
pub fn range_in_word(range: &std::ops::Range<usize>, word: usize) -> u64 {
    let below = |end: usize| match end.saturating_sub(word * 64) {
        64.. => !0,
        count => (1u64 << count) - 1,
    };
    below(range.end) & !below(range.start)
}
