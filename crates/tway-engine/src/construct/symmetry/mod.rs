//! A group construction develops a few starter rows into an array (Chateauneuf and Kreher; Meagher
//! and Stevens). The array covers every orbit that a starter meets, so the search space is smaller
//! by the group's order, and many groups can be tried.

mod group;
mod orbits;
mod starters;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use tway_model::counting::{count_subsets, sum_of_products};
use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use self::group::{Group, ValueGroup, divisors};
use self::orbits::Orbits;
use self::starters::Starters;
use crate::cost;
use crate::tuning::{SPARE_COLUMNS, SWEEPS_PER_STARTER};

/// One group to search under.
#[derive(Clone, Debug)]
pub(crate) struct Symmetry {
    group: Group,
    values: usize,
    strength: usize,
}

/// An array that lacks only some interactions of fixed values. Or else the fewest orbits that were
/// left unmet, unless so few starters cannot meet them all.
pub(crate) type Attempt = Result<Table, Option<usize>>;

impl Symmetry {
    /// The symmetries for arrays of at least `width` columns.
    pub(crate) fn all(values: usize, strength: usize, width: usize) -> Vec<Self> {
        let mut rotations = vec![(width, 1)];
        for wider in width..=width + SPARE_COLUMNS {
            let cycles = divisors(wider).chain(divisors(wider - 1)).filter(|&cycle| cycle > 1);
            // Spare columns are worth their cost only to complete a cycle.
            let completes = |cycle: usize| wider - cycle < width && wider - width <= cycle / 2;
            let cycles = cycles.filter(|&cycle| wider == width || completes(cycle));
            rotations.extend(cycles.map(|cycle| (wider, cycle)));
        }
        let groups = ValueGroup::all(values);
        let all = rotations.into_iter().flat_map(|(width, cycle)| {
            groups.iter().map(move |group| Group { width, cycle, values: group.clone() })
        });
        all.filter(|group| group.order() > 1)
            .map(|group| Self { group, values, strength })
            .collect()
    }

    pub(crate) fn order(&self) -> usize {
        self.group.order()
    }

    /// Rows of one repeated value are a short orbit, and so cheap, once the group is large.
    fn has_constant_rows(&self) -> bool {
        self.order() > self.group.values.moved
    }

    /// The rows of the array with this many starters, once the fixed values are covered too.
    pub(crate) fn rows(&self, starters: usize) -> usize {
        let moved = self.group.values.moved;
        let for_fixed = match self.values - moved {
            fixed @ (0 | 1) => fixed,
            _ => crate::construct::binary_rows(self.group.width) << (self.strength - 2),
        };
        starters * self.order() + for_fixed + if self.has_constant_rows() { moved } else { 0 }
    }

    /// The most starters that give at most `rows` rows.
    pub(crate) fn starters_within(&self, rows: usize) -> usize {
        rows.saturating_sub(self.rows(0)) / self.order()
    }

    pub(crate) fn interactions(&self) -> u128 {
        sum_of_products(&vec![self.values; self.group.width], self.strength)
    }

    /// The work of finding the orbits.
    pub(crate) fn cost_to_prepare(&self) -> u64 {
        let sets = count_subsets(self.group.width, self.strength);
        cost::find_orbits(self.interactions(), self.group.values.generators.len(), sets)
    }

    /// The work of trying every change to every starter once.
    pub(crate) fn cost_to_sweep(&self, starters: usize) -> u64 {
        let load =
            count_subsets(self.group.width - 1, self.strength - 1) as u64 * self.strength as u64;
        (starters * self.group.width * (self.values - 1)) as u64 * cost::starter_move(load)
    }

    /// Searches for that many starters, for about `work`.
    pub(crate) fn attempt(
        &self,
        starters: usize,
        work: u64,
        rng: &mut Rng,
        control: &Control,
    ) -> Attempt {
        let orbits = Orbits::new(&self.group, self.values, self.strength, self.has_constant_rows());
        // Each starter meets at most one orbit for each column set.
        if starters * orbits.index.sets() + 1 < orbits.count {
            return Err(None);
        }
        let mut search = Starters::random(&orbits, (starters, self.group.width), self.values, rng);
        let run =
            work.min(self.cost_to_sweep(starters) * starters as u64 * SWEEPS_PER_STARTER).max(1);
        let mut unmet = usize::MAX;
        for _ in (0..work / run).take_while(|_| !control.is_over()) {
            unmet = unmet.min(search.anneal(&orbits, run, rng, control));
            if unmet == 0 {
                return Ok(self.develop(&search.rows));
            }
        }
        Err(Some(unmet))
    }

    fn develop(&self, starters: &Table) -> Table {
        let first_constant = if self.has_constant_rows() { 0 } else { self.group.values.moved };
        let constants =
            (first_constant..self.values).map(|value| vec![value as u16; self.group.width]);
        let mut rows = BTreeSet::new();
        for row in starters.rows().map(<[u16]>::to_vec).chain(constants) {
            self.group.develop(row, &mut rows);
        }
        Table::from_cells(self.group.width, rows.into_iter().flatten().collect())
    }
}
