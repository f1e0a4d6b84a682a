//! PICT's exit codes for the engine's errors.

use tway_formats::ModelFile;

use crate::failure::{Exit, Failure};

/// An error from the engine, with PICT's exit code for it.
pub(super) fn failure(file: &ModelFile, error: &tway::Error) -> Failure {
    Failure::from(file.explain(error)).exiting(match error {
        tway::Error::Cancelled => Exit::Interrupted,
        tway::Error::Contradiction { .. } => Exit::PictRules,
        // PICT's code for a generation that failed is the same number.
        _ => Exit::BadInput,
    })
}
