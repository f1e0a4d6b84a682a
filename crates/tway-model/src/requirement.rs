//! What a suite must cover.

use std::cmp::Reverse;

use crate::counting::{count_subsets, sum_of_products};
use crate::{Error, Group, Model, demands_more, limits};

/// A coverage requirement: every possible combination of values in any `strength` of the `columns`
/// must appear. The `sizes` that its methods take are the numbers of values of all columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Requirement {
    /// How many columns an interaction spans.
    pub strength: usize,
    /// Ascending, and at least `strength`.
    pub columns: Vec<usize>,
}

impl Requirement {
    /// The main strength over the covered parameters, and those groups that ask for more.
    pub fn all_of(model: &Model) -> Vec<Self> {
        let main = Group::new(model.strength(), model.covered().iter().copied());
        let groups = model.groups().iter().filter(|group| demands_more(model, group));
        (main.strength() > 0).then_some(&main).into_iter().chain(groups).map(Self::from).collect()
    }

    /// The sum of a count, in which what several requirements share counts for each. It saturates.
    pub fn total(all: &[Self], count: impl Fn(&Self) -> u128) -> u128 {
        all.iter().map(count).fold(0, u128::saturating_add)
    }

    /// Refuses, at once, what no machine could cover.
    pub fn require_within_limits(all: &[Self], sizes: &[usize]) -> Result<(), Error> {
        let total = Self::total(all, |each| each.interactions(sizes));
        limits::require("interactions", total, limits::INTERACTIONS, limits::LOWER_THE_STRENGTH)?;
        let largest = all.iter().map(|each| each.largest_set(sizes)).max();
        limits::require_rows(largest.unwrap_or(1), sizes.len())
    }

    /// Whether it has the column.
    pub fn contains(&self, column: usize) -> bool {
        self.columns.binary_search(&column).is_ok()
    }

    /// The columns, those with the most values first.
    pub fn largest_first(&self, sizes: &[usize]) -> Vec<usize> {
        let mut columns = self.columns.clone();
        columns.sort_by_key(|&column| Reverse(sizes[column]));
        columns
    }

    /// The most interactions in one column set. Without rules, each needs a row of its own.
    pub fn largest_set(&self, sizes: &[usize]) -> u128 {
        let largest = self.largest_first(sizes).into_iter().take(self.strength);
        largest.fold(1, |product, column| product.saturating_mul(sizes[column] as u128))
    }

    /// The number of interactions, possible or not.
    pub fn interactions(&self, sizes: &[usize]) -> u128 {
        sum_of_products(&self.columns.iter().map(|&c| sizes[c]).collect::<Vec<_>>(), self.strength)
    }

    /// The number of column sets.
    pub fn sets(&self) -> u128 {
        count_subsets(self.columns.len(), self.strength)
    }
}

impl From<&Group> for Requirement {
    fn from(group: &Group) -> Self {
        Self { strength: group.strength(), columns: group.parameters().into() }
    }
}
