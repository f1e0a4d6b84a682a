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
