//! How much weight a move may lose.
//!
//! A small, fixed tolerance is what the engine uses. The alternative lets ATLBO's fuzzy controller
//! choose between that and none; it is kept so that the comparison in the docs can be repeated.

use atlbo::{Controller, Phase};

const TOLERANCE: i64 = 2;

#[derive(Clone, Default)]
pub(super) struct Temper {
    is_fuzzy: bool,
    /// The fewest and the most gaps at the present size, and the steps since each was reset.
    fewest_gaps: usize,
    most_gaps: usize,
    steps_since_best: usize,
    steps_since_drop: usize,
}

impl Temper {
    pub(super) fn new(is_fuzzy: bool) -> Self {
        Self { is_fuzzy, fewest_gaps: usize::MAX, ..Self::default() }
    }

    pub(super) fn fewest_gaps(&self) -> usize {
        self.fewest_gaps
    }

    /// Starts over at a new size.
    pub(super) fn reset(&mut self, gaps: usize) {
        *self = Self { fewest_gaps: gaps, ..Self::new(self.is_fuzzy) };
    }

    /// The tolerance for the next step on a suite of this many cells.
    #[inline]
    pub(super) fn next(&mut self, gaps: usize, cells: usize) -> i64 {
        if gaps < self.fewest_gaps {
            (self.fewest_gaps, self.steps_since_best) = (gaps, 0);
        }
        if !self.is_fuzzy {
            return TOLERANCE;
        }
        self.most_gaps = self.most_gaps.max(gaps);
        self.steps_since_best += 1;
        self.steps_since_drop += 1;
        // A step changes about one cell, so steps stand in for the paper's Hamming distances.
        let percent =
            |part: usize, whole: usize| (100.0 * part as f64 / whole.max(1) as f64).min(100.0);
        let quality = percent(self.most_gaps - gaps, self.most_gaps);
        let (to_best, to_start) =
            (percent(self.steps_since_best, cells), percent(self.steps_since_drop, cells));
        match Controller::new().decide(quality, to_best, to_start) {
            Phase::Explore => TOLERANCE,
            Phase::Exploit => 0,
        }
    }
}
