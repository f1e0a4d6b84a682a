//! The schedule says when to scan. While rows fall faster than a scan takes, several are dropped
//! between two scans; they are given back if the search stalls, so no size in between is lost.

use crate::tuning::{LONG_SCAN, MOST_SETBACKS, ROWS_PER_SKIPPED_SCAN, STALLED_SCANS};

#[derive(Clone)]
pub(super) struct ScanSchedule {
    pub(super) scan_cost: u64,
    /// The search's work at the last scan.
    last_scan: u64,
    /// The rows dropped since the last complete suite.
    dropped: Vec<usize>,
    /// The most rows to drop between two scans.
    stride: usize,
    setbacks: u32,
}

impl ScanSchedule {
    pub(super) fn new(scan_cost: u64, work: u64, rows: usize) -> Self {
        let stride = 1 + rows / ROWS_PER_SKIPPED_SCAN;
        Self { scan_cost, last_scan: work, dropped: Vec::new(), stride, setbacks: 0 }
    }

    pub(super) fn may_skip(&self, work: u64) -> bool {
        self.setbacks == 0
            && self.dropped.len() < self.stride
            && work - self.last_scan < self.scan_cost
    }

    pub(super) fn note_drop(&mut self, row: usize) {
        self.dropped.push(row);
    }

    pub(super) fn note_scan(&mut self, work: u64, is_complete: bool) {
        self.last_scan = work;
        self.setbacks = if is_complete { 0 } else { self.setbacks + 1 };
        if is_complete {
            // Where scans take seconds, rows that have all fallen easily are a reason to drop more.
            if self.dropped.len() >= self.stride && self.scan_cost > LONG_SCAN {
                self.stride *= 2;
            }
            self.dropped.clear();
        }
    }

    /// A row to give back, if the search has stalled more than one row below the last complete
    /// suite. The sizes in between would otherwise be lost.
    pub(super) fn row_to_restore(&mut self, work: u64) -> Option<usize> {
        let is_stalled =
            self.setbacks > MOST_SETBACKS || work - self.last_scan > STALLED_SCANS * self.scan_cost;
        if !is_stalled || self.dropped.len() < 2 {
            return None;
        }
        (self.stride, self.last_scan) = (self.stride.div_ceil(2), work);
        self.dropped.pop()
    }
}
