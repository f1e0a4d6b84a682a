//! A projective space numbers its points, and knows which of them each hyperplane has.
//!
//! A point is a vector whose first coordinate other than zero is one. Points are numbered by where
//! that coordinate is, and then lexicographically, so those that begin alike are consecutive.
//! Hyperplanes have the numbers of their normals, which makes incidence symmetric.

use std::ops::Range;

use super::field::Field;
use crate::tuning::MOST_POINTS;

pub(super) struct ProjectiveSpace {
    pub(super) field: Field,
    pub(super) dimension: usize,
    pub(super) words: usize,
    points: usize,
    incidence: Vec<u64>,
}

impl ProjectiveSpace {
    /// The number of points, unless there are too many.
    pub(super) fn count_points(order: usize, dimension: usize) -> Option<usize> {
        let vectors = order.checked_pow(u32::try_from(dimension).ok()?)?;
        Some((vectors - 1) / (order - 1)).filter(|&points| points <= MOST_POINTS)
    }

    pub(super) fn new(order: usize, dimension: usize) -> Option<Self> {
        let (points, field) = (Self::count_points(order, dimension)?, Field::new(order)?);
        let words = points.div_ceil(64);
        let mut space =
            Self { field, dimension, words, points, incidence: Vec::with_capacity(points * words) };
        let mut on_plane = Vec::with_capacity(points);
        for point in 0..points {
            let vector = space.vector(point);
            let (tails, mut count) =
                (space.field.products(&vector[1..]), order.pow(dimension as u32));
            on_plane.clear();
            for &leading in &vector {
                count /= order;
                let opposite =
                    (0..order as u16).find(|&other| space.field.add(leading, other) == 0);
                on_plane.extend(tails[..count].iter().map(|&tail| Some(tail) == opposite));
            }
            let word =
                |bits: &[bool]| bits.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit));
            space.incidence.extend(on_plane.chunks(64).map(word));
        }
        Some(space)
    }

    pub(super) fn vector(&self, mut point: usize) -> Vec<u16> {
        let (order, mut vector) = (self.field.order(), vec![0; self.dimension]);
        let (mut leading, mut count) = (0, order.pow(self.dimension as u32 - 1));
        while point >= count {
            (leading, point, count) = (leading + 1, point - count, count / order);
        }
        vector[leading] = 1;
        for coordinate in vector[leading + 1..].iter_mut().rev() {
            (*coordinate, point) = ((point % order) as u16, point / order);
        }
        vector
    }

    /// The points on a hyperplane, which are also the hyperplanes through that point, as bits.
    #[inline]
    pub(super) fn incident(&self, point: usize) -> &[u64] {
        &self.incidence[point * self.words..][..self.words]
    }

    /// How many different prefixes of `shared` coordinates the points have, zero left out.
    pub(super) fn prefixes(&self, shared: usize) -> usize {
        Self::count_points(self.field.order(), shared).unwrap_or(0).max(1)
    }

    /// The points with one of those prefixes.
    pub(super) fn with_prefix(&self, shared: usize, prefix: usize) -> Range<usize> {
        let endings = self.field.order().pow((self.dimension - shared) as u32);
        let count = if shared == 0 { self.points } else { endings };
        prefix * count..(prefix + 1) * count
    }
}
