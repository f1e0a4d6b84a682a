//! Finite fields give arrays for columns that all have the same number of values.
//!
//! Every array is computed when it is needed, and comes with the number of column sets that it may
//! leave uncovered. A caller may drop values and columns, and have IPOG add what is missing.

mod family;
pub(super) mod field;
mod orthogonal;
mod space;
#[cfg(test)]
mod tests;

use tway_model::counting::count_subsets;
use tway_model::table::Table;
use tway_runtime::{Control, Rng};

use self::family::Family;
use self::space::ProjectiveSpace;
use crate::cost;

pub(crate) use self::field::orders_from;
pub(crate) use self::orthogonal::{orthogonal_array, orthogonal_width};

/// The shape of a covering perfect hash family.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FamilyShape {
    pub(crate) order: usize,
    pub(crate) strength: usize,
    pub(crate) width: usize,
    pub(crate) layers: usize,
    /// How many leading coordinates a column's points have in common.
    pub(crate) shared: usize,
}

impl FamilyShape {
    /// The shapes with at most `most_rows` rows that a search may complete, the smallest first.
    pub(crate) fn all(order: usize, strength: usize, width: usize, most_rows: usize) -> Vec<Self> {
        if strength < 2 || ProjectiveSpace::count_points(order, strength).is_none() {
            return Vec::new();
        }
        let mut shapes: Vec<Self> = (1..=Family::MOST_LAYERS)
            .flat_map(|layers| {
                (0..if layers == 1 { 1 } else { strength }).map(move |shared| (layers, shared))
            })
            .map(|(layers, shared)| Self { order, strength, width, layers, shared })
            .filter(|shape| shape.rows() <= most_rows)
            .collect();
        shapes.sort_by_key(Self::rows);
        shapes
    }

    pub(crate) fn rows(&self) -> usize {
        let common = self.order.pow(self.shared as u32);
        common + self.layers * (self.order.pow(self.strength as u32) - common)
    }

    fn sets_per_column(&self) -> f64 {
        count_subsets(self.width - 1, self.strength - 1) as f64
    }

    /// How hard a perfect family is to find: the uncovered sets that a column placed at random
    /// would have, over the logarithm of the number of places that it can choose from.
    pub(crate) fn difficulty(&self) -> f64 {
        let (q, t, d) = (self.order as f64, self.strength as i32, self.shared as i32);
        let power = |exponent: i32| libm::pow(q, exponent.into());
        let point_count = |dimension: i32| (power(dimension) - 1.0) / (q - 1.0);
        // With prefixes of full rank, what is left is a square matrix of the other coordinates.
        let independent: f64 = match d {
            0 => (1..t).map(|rank| 1.0 - point_count(rank) / point_count(t)).product(),
            _ => (1..=t - d).map(|rank| 1.0 - power(-rank)).product(),
        };
        let layers = self.layers as f64;
        let uncovered = self.sets_per_column() * libm::pow(1.0 - independent, layers);
        let choices = if d == 0 { point_count(t) } else { power(t - d) };
        let freedom = layers * libm::log(choices) + libm::log(point_count(d.max(1)));
        // No `t` prefixes may lie in one hyperplane, which limits the columns whatever the
        // layers.
        let is_crowded = d > 1
            && self.width > (self.strength - self.shared + 1) * self.order + self.strength - 1;
        if is_crowded { f64::INFINITY } else { uncovered / freedom }
    }

    /// About the work of placing every column once.
    pub(crate) fn cost(&self) -> u64 {
        let points = ProjectiveSpace::count_points(self.order, self.strength).unwrap_or(0);
        let each = cost::family_placement(self.sets_per_column(), points);
        (each * (self.layers * self.width) as f64 / self.strength as f64) as u64
    }
}

/// What the searches for one order and strength share.
pub(crate) struct Geometry(ProjectiveSpace);

/// An array, the number of its column sets that are not fully covered, and the work that it took.
pub(crate) struct Found {
    pub(crate) array: Option<(Table, usize)>,
    pub(crate) work: u64,
}

impl Geometry {
    pub(crate) fn cost(order: usize, strength: usize) -> u64 {
        ProjectiveSpace::count_points(order, strength).map_or(u64::MAX, cost::incidence)
    }

    pub(crate) fn new(order: usize, strength: usize) -> Option<Self> {
        ProjectiveSpace::new(order, strength).map(Self)
    }

    /// Searches until the family is perfect or `budget` is spent. Up to `tolerance` column sets may
    /// stay uncovered.
    pub(crate) fn search(
        &self,
        shape: FamilyShape,
        budget: u64,
        tolerance: usize,
        rng: Rng,
        control: &Control,
    ) -> Found {
        let mut family = Family::new(&self.0, shape.layers, shape.shared, rng);
        let array = family.search(shape.width, budget, tolerance, control);
        Found { array, work: family.work }
    }
}
