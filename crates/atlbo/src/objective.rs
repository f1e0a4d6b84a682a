//! What is optimised.

use std::ops::RangeInclusive;

/// How good a position is. Greater is better.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Fitness {
    value: f64,
    tie_break: f64,
}

impl Fitness {
    /// A fitness of this value. NaN counts as the worst.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self { value: value.max(f64::NEG_INFINITY), tie_break: 0.0 }
    }

    /// Adds a second criterion, which decides only between equal values.
    #[inline]
    #[must_use]
    pub fn then(self, tie_break: f64) -> Self {
        Self { tie_break: tie_break.max(f64::NEG_INFINITY), ..self }
    }

    /// The value, without the tie-break.
    #[inline]
    pub fn value(self) -> f64 {
        self.value
    }
}

/// A function to maximise. Any `FnMut(&[T]) -> f64` is one; implement the trait for constraints,
/// informed starts or early stopping.
///
/// A move that ends where it began is not evaluated again, so a position's fitness should not
/// change during one run.
pub trait Objective<T> {
    /// The fitness of a position.
    fn evaluate(&mut self, position: &[T]) -> Fitness;

    /// The lowest and highest conceivable fitness, the scale of ATLBO's quality measure. Without
    /// it, the scale is the population's own range at the start of each iteration.
    fn range(&self) -> Option<RangeInclusive<f64>> {
        None
    }

    /// May change the random starting position of a learner, within the bounds. Learners start in
    /// order from 0.
    fn start(&mut self, _learner: usize, _position: &mut [T]) {}

    /// May change, within the bounds, where a learner that stands at `from` tries to move. Copying
    /// `from` refuses the move.
    fn repair(&mut self, _from: &[T], _to: &mut [T]) {}

    /// Whether to end the run now with the best position so far. Asked between learners' turns.
    fn should_stop(&mut self) -> bool {
        false
    }
}

impl<T, F: FnMut(&[T]) -> f64> Objective<T> for F {
    fn evaluate(&mut self, position: &[T]) -> Fitness {
        Fitness::new(self(position))
    }
}
