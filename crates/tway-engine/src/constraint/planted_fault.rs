//! This switch makes the encoding too strict, so that a test can show that the verifier notices.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_PLANTED: AtomicBool = AtomicBool::new(false);

/// While it is set, each rule's clause loses its last alternative, throughout the process.
pub fn plant_strict_encoding(is_planted: bool) {
    IS_PLANTED.store(is_planted, Ordering::Relaxed);
}

pub(super) fn misread<T>(mut clause: Vec<T>) -> Vec<T> {
    if IS_PLANTED.load(Ordering::Relaxed) && clause.len() > 1 {
        clause.pop();
    }
    clause
}
