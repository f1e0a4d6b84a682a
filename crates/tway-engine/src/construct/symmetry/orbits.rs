//! A flood fill along the generators finds the orbits of the interactions under a group. If a row
//! holds one interaction of an orbit, its images hold all.

use std::collections::HashMap;

use super::group::Group;
use crate::coverage::{SetIndex, Subsets};

/// The orbit of the interactions that the starter rows need not cover.
pub(super) const EXEMPT: u32 = 0;

pub(super) struct Orbits {
    pub(super) index: SetIndex,
    /// For each interaction, its orbit.
    pub(super) of: Vec<u32>,
    /// With the exempt one.
    pub(super) count: usize,
}

impl Orbits {
    /// Exempt are the interactions of fixed values alone, and those of one value repeated if
    /// `has_constant_rows`.
    pub(super) fn new(
        group: &Group,
        values: usize,
        strength: usize,
        has_constant_rows: bool,
    ) -> Self {
        let mut index = SetIndex::new(&vec![values; group.width]);
        let (mut subsets, mut numbers) = (Subsets::new(group.width, strength), HashMap::new());
        while let Some((set, _)) = subsets.advance() {
            numbers.insert(set.to_vec(), index.sets());
            index.add(set);
        }
        let tuples: Vec<Vec<u16>> =
            (0..values.pow(strength as u32)).map(|tuple| digits(tuple, values, strength)).collect();
        let number = |digits: &mut dyn Iterator<Item = u16>| {
            digits.fold(0, |n, digit| n * values + usize::from(digit))
        };
        let images_under = |generator: &Vec<u16>| {
            let image =
                |tuple: &Vec<u16>| number(&mut tuple.iter().map(|&v| generator[v as usize]));
            tuples.iter().map(image).collect()
        };
        let images: Vec<Vec<usize>> = group.values.generators.iter().map(images_under).collect();
        // For each set: the set that it rotates to, and from where each of that set's columns came.
        let rotation = |set: usize| {
            let rotated = index.columns(set).iter().map(|&column| group.rotate(column as usize));
            let mut moved: Vec<_> = rotated.zip(0..).collect();
            moved.sort_unstable();
            let (columns, origins): (Vec<usize>, Vec<usize>) = moved.into_iter().unzip();
            (numbers[&columns], origins)
        };
        let rotations: Vec<_> = (0..index.sets()).map(rotation).collect();
        let is_exempt = |tuple: &[u16]| {
            tuple.iter().all(|&value| usize::from(value) >= group.values.moved)
                || has_constant_rows && tuple.iter().all(|&value| value == tuple[0])
        };
        let marks: Vec<u32> =
            tuples.iter().map(|tuple| if is_exempt(tuple) { EXEMPT } else { u32::MAX }).collect();
        let (mut of, mut count, mut pending) = (marks.repeat(index.sets()), 1, Vec::new());
        for first in 0..of.len() {
            if of[first] != u32::MAX {
                continue;
            }
            pending.push((first / tuples.len(), first % tuples.len()));
            while let Some((set, tuple)) = pending.pop() {
                if std::mem::replace(&mut of[set * tuples.len() + tuple], count as u32) == u32::MAX
                {
                    pending.extend(images.iter().map(|image| (set, image[tuple])));
                    let (rotated, origins) = &rotations[set];
                    let mut moved = origins.iter().map(|&origin| tuples[tuple][origin]);
                    pending.push((*rotated, number(&mut moved)));
                }
            }
            count += 1;
        }
        Self { index, of, count }
    }
}

fn digits(number: usize, base: usize, length: usize) -> Vec<u16> {
    (0..length as u32).rev().map(|place| (number / base.pow(place) % base) as u16).collect()
}
