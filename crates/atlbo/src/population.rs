//! The learners, and statistics of them that cost one pass over a single learner to keep or read.
//!
//! Invariant: `sums` and `occupants` describe exactly the learners present, and `best` is one of
//! the fittest.

use crate::space::Axis;
use crate::{Coordinate, Fitness};

#[derive(Clone, Debug)]
pub(crate) struct Population<T> {
    axes: Vec<Axis<T>>,
    /// One learner after another.
    positions: Vec<T>,
    /// The cell of each entry of `positions`.
    cells: Vec<usize>,
    fitness: Vec<Fitness>,
    best: usize,
    /// For each axis, the sum of the learners' coordinates.
    sums: Vec<f64>,
    /// For each cell, how many learners lie in it.
    occupants: Vec<u32>,
}

impl<T: Coordinate> Population<T> {
    /// An empty population with room for `size` learners.
    pub(crate) fn new(axes: Vec<Axis<T>>, size: usize) -> Self {
        Self {
            positions: Vec::with_capacity(size * axes.len()),
            cells: Vec::with_capacity(size * axes.len()),
            fitness: Vec::with_capacity(size),
            best: 0,
            sums: vec![0.0; axes.len()],
            occupants: vec![0; axes.last().map_or(0, Axis::end_cell)],
            axes,
        }
    }

    pub(crate) fn clear(&mut self) {
        for cell in self.cells.drain(..) {
            self.occupants[cell] = 0;
        }
        self.positions.clear();
        self.fitness.clear();
        self.sums.fill(0.0);
        self.best = 0;
    }

    pub(crate) fn push(&mut self, position: &[T], fitness: Fitness) {
        for ((axis, sum), &value) in self.axes.iter().zip(&mut self.sums).zip(position) {
            let cell = axis.cell(value);
            self.cells.push(cell);
            self.occupants[cell] += 1;
            *sum += value.into();
        }
        self.positions.extend_from_slice(position);
        self.fitness.push(fitness);
        self.promote(self.fitness.len() - 1);
    }

    /// Moves a learner to a position that is no worse than its own.
    pub(crate) fn improve(&mut self, learner: usize, position: &[T], fitness: Fitness) {
        let start = learner * self.axes.len();
        for (dimension, (axis, &value)) in self.axes.iter().zip(position).enumerate() {
            let cell = axis.cell(value);
            self.occupants[std::mem::replace(&mut self.cells[start + dimension], cell)] -= 1;
            self.occupants[cell] += 1;
            let old = std::mem::replace(&mut self.positions[start + dimension], value);
            self.sums[dimension] += value.into() - old.into();
        }
        self.fitness[learner] = fitness;
        self.promote(learner);
    }

    fn promote(&mut self, learner: usize) {
        if self.fitness[learner] > self.fitness[self.best] {
            self.best = learner;
        }
    }

    /// Recomputes the sums of real coordinates. Their rounding errors would otherwise outgrow the
    /// coordinates themselves as the population closes in on zero.
    pub(crate) fn refresh_sums(&mut self) {
        if T::IS_INTEGER {
            return;
        }
        self.sums.fill(0.0);
        for position in self.positions.chunks_exact(self.axes.len()) {
            self.sums.iter_mut().zip(position).for_each(|(sum, &value)| *sum += value.into());
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.fitness.len()
    }

    pub(crate) fn axes(&self) -> &[Axis<T>] {
        &self.axes
    }

    pub(crate) fn position(&self, learner: usize) -> &[T] {
        &self.positions[learner * self.axes.len()..][..self.axes.len()]
    }

    pub(crate) fn fitness(&self, learner: usize) -> Fitness {
        self.fitness[learner]
    }

    pub(crate) fn best(&self) -> usize {
        self.best
    }

    /// The lowest and highest finite fitness values of the learners.
    pub(crate) fn fitness_range(&self) -> (f64, f64) {
        let values = self.fitness.iter().map(|fitness| fitness.value()).filter(|v| v.is_finite());
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
    }

    pub(crate) fn mean(&self) -> impl Iterator<Item = f64> {
        let weight = 1.0 / self.fitness.len() as f64;
        self.sums.iter().map(move |sum| sum * weight)
    }

    /// Equation 7: the Hamming distance to the best learner, as a percentage.
    pub(crate) fn intensification(&self, learner: usize) -> f64 {
        let pairs = self.position(learner).iter().zip(self.position(self.best));
        100.0 * pairs.filter(|(own, best)| own != best).count() as f64 / self.axes.len() as f64
    }

    /// Equation 8: the mean Hamming distance to the other learners, as a percentage.
    pub(crate) fn diversification(&self, learner: usize) -> f64 {
        let (size, dimensions) = (self.fitness.len(), self.axes.len());
        let cells = self.cells[learner * dimensions..][..dimensions].iter();
        let alike: usize = cells.map(|&cell| self.occupants[cell] as usize).sum();
        100.0 * (size * dimensions - alike) as f64 / ((size - 1) * dimensions) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    const SIZE: usize = 7;

    fn assert_matches_a_recount(population: &Population<i32>) {
        let learners: Vec<_> = (0..SIZE).map(|i| population.position(i)).collect();
        let distance =
            |a: &[i32], b: &[i32]| a.iter().zip(b).filter(|(a, b)| a != b).count() as f64;
        let close = |a: f64, b: f64| assert!((a - b).abs() < 1e-9, "{a} against {b}");
        for (dimension, mean) in population.mean().enumerate() {
            close(mean, learners.iter().map(|x| f64::from(x[dimension])).sum::<f64>() / 7.0);
        }
        for (i, own) in learners.iter().enumerate() {
            assert!(population.fitness(i) <= population.fitness(population.best()));
            close(population.intensification(i), 25.0 * distance(own, learners[population.best()]));
            let total: f64 = learners.iter().map(|other| distance(own, other)).sum();
            close(population.diversification(i), 25.0 * total / 6.0);
        }
    }

    #[test]
    fn incremental_statistics_match_a_recount() {
        let random = &mut Random::new(2);
        let axes = Axis::all([0..=1, -3..=3, 5..=5, 0..=300]).unwrap();
        let mut population = Population::new(axes.clone(), SIZE);
        let draw = |random: &mut Random| -> Vec<i32> {
            axes.iter().map(|axis| axis.at(random.unit())).collect()
        };
        for _ in 0..5 {
            population.clear();
            for _ in 0..SIZE {
                population.push(&draw(random), Fitness::new(random.unit()));
            }
            for _ in 0..100 {
                assert_matches_a_recount(&population);
                let learner = random.below(SIZE);
                let fitness = Fitness::new(population.fitness(learner).value() + random.unit());
                population.improve(learner, &draw(random), fitness);
            }
        }
    }
}
