//! What must be covered: the main strength and the groups, as one list of demands.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::subsets::{Subsets, count_subsets, sum_of_products};
use crate::{Error, Model, limits};

/// Every combination of values in any `strength` of the `columns` must appear.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Demand {
    pub(crate) strength: usize,
    /// Ascending, and at least `strength`.
    pub(crate) columns: Vec<usize>,
}

impl Demand {
    pub(crate) fn contains(&self, column: usize) -> bool {
        self.columns.binary_search(&column).is_ok()
    }

    /// The columns, those with the most values first.
    pub(crate) fn largest_first(&self, sizes: &[usize]) -> Vec<usize> {
        let mut columns = self.columns.clone();
        columns.sort_by_key(|&column| Reverse(sizes[column]));
        columns
    }

    /// The most interactions in one column set. Without rules, each needs a row of its own.
    pub(crate) fn largest_set(&self, sizes: &[usize]) -> u128 {
        let largest = self.largest_first(sizes).into_iter().take(self.strength);
        largest.fold(1, |product, column| product.saturating_mul(sizes[column] as u128))
    }

    pub(crate) fn interactions(&self, sizes: &[usize]) -> u128 {
        sum_of_products(&self.columns.iter().map(|&c| sizes[c]).collect::<Vec<_>>(), self.strength)
    }

    pub(crate) fn sets(&self) -> u128 {
        count_subsets(self.columns.len(), self.strength)
    }
}

/// Demands that may overlap. A column set belongs to the first demand that has it.
#[derive(Clone, Debug)]
pub(crate) struct Demands {
    list: Vec<Demand>,
    /// For each demand, the earlier ones that have some of its column sets.
    overlaps: Vec<Vec<usize>>,
}

impl Demands {
    pub(crate) fn new(list: Vec<Demand>) -> Self {
        let mut members: HashMap<(usize, usize), Vec<usize>> = HashMap::new();
        let overlap = |(index, demand): (usize, &Demand)| {
            let keys = || demand.columns.iter().map(|&column| (demand.strength, column));
            // A demand that shares `strength` columns shares one outside the commonest few.
            let mut lists: Vec<&[usize]> =
                keys().map(|key| members.get(&key).map_or(&[][..], |list| list)).collect();
            lists.sort_by_key(|list| Reverse(list.len()));
            let mut earlier: Vec<usize> = lists[demand.strength - 1..].concat();
            earlier.sort_unstable();
            earlier.dedup();
            let shared = |other: usize| {
                demand.columns.iter().filter(|&&column| list[other].contains(column)).count()
            };
            earlier.retain(|&other| shared(other) >= demand.strength);
            keys().for_each(|key| members.entry(key).or_default().push(index));
            earlier
        };
        let overlaps = match list.len() {
            1 => vec![Vec::new()],
            _ => list.iter().enumerate().map(overlap).collect(),
        };
        Self { list, overlaps }
    }

    /// The model's main strength, and those of its groups that ask for more.
    pub(crate) fn of(model: &Model) -> Self {
        let columns = (0..model.parameters().len()).collect();
        let main = Demand { strength: model.strength(), columns };
        let groups = model.groups().iter().filter(|group| group.strength() > model.strength());
        let groups =
            groups.map(|g| Demand { strength: g.strength(), columns: g.parameters().into() });
        Self::new([main].into_iter().filter(|main| main.strength > 0).chain(groups).collect())
    }

    pub(crate) fn list(&self) -> &[Demand] {
        &self.list
    }

    /// The earlier demands that have all these columns of the demand with this index.
    pub(crate) fn earlier_with<'a>(
        &'a self,
        index: usize,
        columns: &'a [usize],
    ) -> impl Iterator<Item = &'a Demand> {
        let earlier = self.overlaps[index].iter().map(|&other| &self.list[other]);
        earlier.filter(|other| columns.iter().all(|&column| other.contains(column)))
    }

    /// Calls `visit` once with each column set, ascending, in lexicographic order for each demand.
    pub(crate) fn each_set(&self, mut visit: impl FnMut(&[usize])) {
        (0..self.list.len()).for_each(|index| self.each_set_of(index, &mut visit));
    }

    fn each_set_of(&self, index: usize, mut visit: impl FnMut(&[usize])) {
        let demand = &self.list[index];
        let mut subsets = Subsets::new(demand.columns.len(), demand.strength);
        let mut set = Vec::new();
        while let Some((members, kept)) = subsets.advance() {
            set.truncate(kept);
            set.extend(members[kept..].iter().map(|&member| demand.columns[member]));
            if self.earlier_with(index, &set).next().is_none() {
                visit(&set);
            }
        }
    }

    /// The number of column sets, where one that several demands have counts for each.
    pub(crate) fn sets(&self) -> u128 {
        self.list.iter().fold(0, |sum, demand| sum.saturating_add(demand.sets()))
    }

    /// The number of interactions, where one that several demands have counts for each.
    pub(crate) fn interactions(&self, sizes: &[usize]) -> u128 {
        self.list.iter().fold(0, |sum, demand| sum.saturating_add(demand.interactions(sizes)))
    }

    /// The number of different interactions, for demands within the limits.
    pub(crate) fn distinct_interactions(&self, sizes: &[usize]) -> u64 {
        let mut total = 0;
        for (index, demand) in self.list.iter().enumerate() {
            match self.overlaps[index].is_empty() {
                true => total += demand.interactions(sizes) as u64,
                false => self.each_set_of(index, |set| {
                    total += set.iter().map(|&column| sizes[column] as u64).product::<u64>();
                }),
            }
        }
        total
    }

    /// Refuses, at once, what no machine could cover.
    pub(crate) fn require_within_limits(&self, sizes: &[usize]) -> Result<(), Error> {
        let (interactions, advice) = (self.interactions(sizes), limits::LOWER_THE_STRENGTH);
        limits::require("interactions", interactions, limits::INTERACTIONS, advice)?;
        let largest = self.list.iter().map(|demand| demand.largest_set(sizes)).max();
        limits::require_rows(largest.unwrap_or(1), sizes.len())
    }
}
