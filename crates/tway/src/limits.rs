//! The largest inputs that tway accepts. A later release may raise these, never lower them.

use crate::Error;

/// Parameters in one model.
pub const PARAMETERS: usize = 100_000;
/// Values of one parameter.
pub const VALUES: usize = 65_535;
/// Values of all parameters together.
pub const TOTAL_VALUES: usize = 2_000_000;
/// Nesting depth of one rule.
pub const DEPTH: usize = 256;
/// Interactions that one suite must cover.
pub const INTERACTIONS: u64 = 200_000_000_000;
/// Tests in one suite.
pub const ROWS: u64 = 20_000_000;
/// Tests times parameters in one suite.
pub const CELLS: u64 = 200_000_000;
/// Conflicts that the solver may meet on one question, unless a time limit is set.
pub const CONFLICTS: u64 = 1_000_000;
/// Estimated steps of work for ATLBO or TLBO: about an hour.
pub const LEARNING_STEPS: u64 = 100_000_000_000;
/// Bytes in any one working table.
pub const TABLE_BYTES: u64 = 2 << 30;

pub(crate) const LOWER_THE_STRENGTH: &str =
    "lower the strength, and raise it only for a group of the parameters that interact";

/// Fails when `found` is past `limit`.
pub(crate) fn require(
    what: &'static str,
    found: u128,
    limit: u64,
    advice: &'static str,
) -> Result<(), Error> {
    if found > u128::from(limit) {
        return Err(Error::TooLarge { what, found, limit, advice });
    }
    Ok(())
}

/// Fails when a suite of this shape would be too large.
pub(crate) fn require_rows(rows: u128, width: usize) -> Result<(), Error> {
    let advice = "lower the strength, or give the largest parameters fewer values";
    require("tests", rows, ROWS, advice)?;
    require("cells in the suite", rows * width as u128, CELLS, advice)
}
