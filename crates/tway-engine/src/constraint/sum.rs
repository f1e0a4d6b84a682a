//! A linear comparison is kept flat: each value of a column has a whole weight, and the weights of
//! a row's values must add up to a total within bounds. A count is the case of weights 0 and 1.

use std::ops::{Range, RangeInclusive};

use tway_model::Comparison;
use tway_model::table::offsets;

use super::linear::LinearTerm;
use super::value_set::ValueSet;

/// One column of a sum.
#[derive(Clone, Debug)]
pub(super) struct Addend {
    pub(super) column: usize,
    /// For each value. The least is 0, and the greatest is `span`, which is positive.
    pub(super) weights: Box<[i64]>,
    pub(super) span: i64,
    /// The values by ascending weight.
    pub(super) ranked: Box<[u16]>,
    /// The values to which a change cannot break the sum, if it is bounded on one side only.
    pub(super) safe: Option<ValueSet>,
}

#[derive(Clone, Debug)]
pub(super) struct Sum {
    /// By descending span.
    pub(super) addends: Vec<Addend>,
    /// Within `0..=most`, or empty.
    pub(super) bounds: RangeInclusive<i64>,
    /// Whether the total must be within the bounds. If not, they are the one total to avoid.
    pub(super) is_within: bool,
    /// The sum of the spans.
    pub(super) most: i64,
    /// All weights side by side, which is quicker to add up, and each addend's column and start.
    table: Box<[i64]>,
    places: Box<[(u32, u32)]>,
}

impl Addend {
    fn new(column: usize, weights: Box<[i64]>) -> Self {
        let mut ranked: Box<[u16]> = (0..weights.len() as u16).collect();
        ranked.sort_by_key(|&value| weights[usize::from(value)]);
        let span = weights.iter().copied().max().unwrap_or(0);
        Self { column, weights, span, ranked, safe: None }
    }

    #[inline]
    pub(super) fn weight(&self, value: u16) -> i64 {
        self.weights[usize::from(value)]
    }

    /// Where in `ranked` the values with these weights are.
    #[inline]
    pub(super) fn ranks(&self, weights: RangeInclusive<i64>) -> Range<usize> {
        let below = |end: i64| self.ranked.partition_point(|&value| self.weight(value) < end);
        below(*weights.start())..below(weights.end() + 1)
    }

    /// The values, in groups of equal and ascending weight.
    pub(super) fn levels(&self) -> impl Iterator<Item = &[u16]> {
        self.ranked.chunk_by(|&a, &b| self.weight(a) == self.weight(b))
    }
}

impl Sum {
    /// The sum that says that `difference comparison 0` has this `truth`.
    pub(super) fn new(difference: LinearTerm, comparison: Comparison, truth: bool) -> Self {
        let (constant, unit, tables) = difference.into_weights();
        let mut addends: Vec<Addend> = tables
            .into_iter()
            .map(|(column, weights)| Addend::new(column, weights.into()))
            .collect();
        addends.sort_by_key(|addend| -addend.span);
        let most = addends.iter().map(|addend| addend.span).sum();
        // The difference is negative up to the total `below`, and positive from `above`.
        let (below, above) = ((-constant - 1).div_euclid(unit), (-constant).div_euclid(unit) + 1);
        let accepts = [-1, 0, 1].map(|sign: i8| comparison.holds(sign.cmp(&0)) == truth);
        let (low, high) = match accepts {
            [true, false, false] => (0, below),
            [true, true, false] => (0, above - 1),
            [false, true, true] => (below + 1, most),
            [false, false, true] => (above, most),
            _ => (below + 1, above - 1),
        };
        let (bounds, is_within) = (low.max(0)..=high.min(most), accepts != [true, false, true]);
        for addend in addends.iter_mut().filter(|_| is_within && (low <= 0 || high >= most)) {
            let best = if low <= 0 { 0 } else { addend.span };
            let values = 0..addend.weights.len();
            let safe = values.clone().filter(|&value| addend.weights[value] == best);
            addend.safe = Some(ValueSet::new(values.len(), safe));
        }
        let table = addends.iter().flat_map(|addend| &addend.weights).copied().collect();
        let starts = offsets(addends.iter().map(|addend| addend.weights.len()));
        let places = addends.iter().zip(starts).map(|(it, start)| (it.column as u32, start as u32));
        Self { places: places.collect(), table, addends, bounds, is_within, most }
    }

    /// Its truth, if the bounds leave no total or every total.
    pub(super) fn as_constant(&self) -> Option<bool> {
        let is_full = self.bounds == (0..=self.most);
        (is_full || self.bounds.is_empty()).then_some(is_full == self.is_within)
    }

    /// What each addend weighs in the row.
    #[inline]
    pub(super) fn weights<'a>(&'a self, row: &'a [u16]) -> impl Iterator<Item = i64> + 'a {
        let table = &self.table[..];
        let weight = move |&(column, start): &(u32, u32)| {
            table[start as usize + usize::from(row[column as usize])]
        };
        self.places.iter().map(weight)
    }

    #[inline]
    pub(super) fn total(&self, row: &[u16]) -> i64 {
        self.weights(row).sum()
    }

    #[inline]
    pub(super) fn accepts(&self, total: i64) -> bool {
        self.bounds.contains(&total) == self.is_within
    }

    /// The one or two ranges of totals for which it holds.
    pub(super) fn accepted(&self) -> impl Iterator<Item = RangeInclusive<i64>> {
        let (low, high) = (*self.bounds.start(), *self.bounds.end());
        let ranges = match self.is_within {
            true => [Some(low..=high), None],
            false => [Some(0..=low - 1), Some(high + 1..=self.most)],
        };
        ranges.into_iter().flatten().filter(|range| !range.is_empty())
    }
}
