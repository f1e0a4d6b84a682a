//! A learner's move starts at a valid row and goes as far as the rules allow, so every learner is
//! valid at all times. No move calls the solver.

use tway_model::table::Cell;
use tway_runtime::Rng;

use crate::constraint::{Repairer, Rules};
use crate::tuning::LEARNER_GUESSES;

pub(super) struct ValidMoves<'a> {
    rules: &'a Rules,
    repairer: Repairer<'a>,
    rng: Rng,
    /// The columns that rules mention.
    bound: Vec<usize>,
    /// The columns that may not change, as a list and as a flag for each column.
    pinned: Vec<usize>,
    is_pinned: Vec<bool>,
    /// Scratch: the changes that a move has yet to make.
    changes: Vec<Cell>,
}

impl<'a> ValidMoves<'a> {
    pub(super) fn new(rules: &'a Rules, mut rng: Rng) -> Self {
        let bound: Vec<_> = (0..rules.width()).filter(|&column| rules.binds(column)).collect();
        let changes = Vec::with_capacity(bound.len());
        let (repairer, is_pinned) = (Repairer::new(rules, rng.fork()), vec![false; rules.width()]);
        Self { rules, repairer, rng, bound, pinned: Vec::new(), is_pinned, changes }
    }

    /// From now on, the columns of these cells do not change, and all others may.
    pub(super) fn pin(&mut self, cells: &[Cell]) {
        self.pinned.drain(..).for_each(|column| self.is_pinned[column] = false);
        self.pinned.extend(cells.iter().map(|&(column, _)| column));
        self.pinned.iter().for_each(|&column| self.is_pinned[column] = true);
    }

    /// Turns `to` into a valid row near it, with the pinned cells of the valid row `from`.
    ///
    /// Changes that the rules refuse on their own are dropped, but up to `repairs` of them are
    /// forced by changing other cells too. That is how tightly tied parameters move.
    #[inline]
    pub(super) fn walk(&mut self, from: &[u16], to: &mut [u16], repairs: usize) {
        self.pinned.iter().for_each(|&column| to[column] = from[column]);
        if !self.rules.is_empty() {
            self.obey_rules(from, to, repairs);
        }
    }

    fn obey_rules(&mut self, from: &[u16], to: &mut [u16], repairs: usize) {
        self.changes.clear();
        let changed = self.bound.iter().filter(|&&column| from[column] != to[column]);
        self.changes.extend(changed.map(|&column| (column, to[column])));
        if self.changes.iter().all(|&(column, _)| self.rules.allow_change(to, column)) {
            return;
        }
        self.changes.iter().for_each(|&(column, _)| to[column] = from[column]);
        self.changes.retain(|&(column, value)| {
            to[column] = value;
            let is_refused = !self.rules.allow_change(to, column);
            if is_refused {
                to[column] = from[column];
            }
            is_refused
        });
        for _ in 0..repairs.min(self.changes.len()) {
            let cell = self.changes.swap_remove(self.rng.below(self.changes.len()));
            let price = |column: usize| (!self.is_pinned[column]).then_some(0);
            // A repair that fails leaves the row as it was, which is valid.
            self.repairer.force(to, &[cell], price, 0, LEARNER_GUESSES);
        }
    }
}
