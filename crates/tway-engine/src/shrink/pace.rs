//! When to sweep. While rows fall faster than a sweep takes, several are dropped between two.

/// After this many sweeps in a row have found broken sets, the search has run too far ahead.
const MOST_SETBACKS: u32 = 4;

#[derive(Clone)]
pub(super) struct Pace {
    pub(super) sweep_cost: u64,
    /// The search's work at the last sweep.
    last_sweep: u64,
    /// The rows dropped since the last complete suite.
    dropped: Vec<usize>,
    /// The most rows to drop between two sweeps.
    stride: usize,
    setbacks: u32,
}

impl Pace {
    pub(super) fn new(sweep_cost: u64, work: u64, rows: usize) -> Self {
        Self {
            sweep_cost,
            last_sweep: work,
            dropped: Vec::new(),
            stride: 1 + rows / 32,
            setbacks: 0,
        }
    }

    pub(super) fn may_skip(&self, work: u64) -> bool {
        self.setbacks == 0
            && self.dropped.len() < self.stride
            && work - self.last_sweep < self.sweep_cost
    }

    pub(super) fn note_drop(&mut self, row: usize) {
        self.dropped.push(row);
    }

    pub(super) fn note_sweep(&mut self, work: u64, is_complete: bool) {
        self.last_sweep = work;
        self.setbacks = if is_complete { 0 } else { self.setbacks + 1 };
        if is_complete {
            self.dropped.clear();
        }
    }

    /// A row to give back, if the search has stalled more than one row below the last complete
    /// suite. The sizes in between would otherwise be lost.
    pub(super) fn row_to_restore(&mut self, work: u64) -> Option<usize> {
        let is_stalled =
            self.setbacks > MOST_SETBACKS || work - self.last_sweep > 4 * self.sweep_cost;
        if !is_stalled || self.dropped.len() < 2 {
            return None;
        }
        (self.stride, self.last_sweep) = (self.stride.div_ceil(2), work);
        self.dropped.pop()
    }
}
