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
pub const CELLS: u64 = 1_000_000_000;
/// Conflicts that the solver may meet on one question, unless a time limit is set.
pub const CONFLICTS: u64 = 1_000_000;
/// Estimated steps of work for ATLBO or TLBO: about an hour.
pub const LEARNING_STEPS: u64 = 100_000_000_000;
/// Bytes in any one working table.
pub const TABLE_BYTES: u64 = 2 << 30;

/// The advice for a job that has too many interactions.
pub const LOWER_THE_STRENGTH: &str =
    "lower the strength, and raise it only for a group of the parameters that interact";

/// Fails when `found` is past `limit`.
pub fn require(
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
pub fn require_rows(rows: u128, width: usize) -> Result<(), Error> {
    let advice = "lower the strength, or give the largest parameters fewer values";
    require("tests", rows, ROWS, advice)?;
    require("cells in the suite", rows * width as u128, CELLS, advice)
}

/// Fails when a rule's arithmetic in binary could reach this magnitude. Below the limit no step of
/// the exact 128-bit arithmetic overflows, so the two agree. Returns the bits needed, with the
/// sign.
pub fn require_word(magnitude: u128) -> Result<usize, Error> {
    let bits = u128::BITS - magnitude.leading_zeros();
    let advice = "use smaller numbers, or fewer values in the parameters that are combined";
    require("bits in a rule's arithmetic", bits.into(), 124, advice)?;
    Ok(bits as usize + 1)
}

/// Fails when a SAT solver has too many clauses, of which each takes about a hundred bytes.
pub fn require_clauses(clauses: u64) -> Result<(), Error> {
    let advice = "simplify the arithmetic in the rules";
    require("bytes of clauses", 100 * u128::from(clauses), TABLE_BYTES, advice)
}
