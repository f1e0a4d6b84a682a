//! The largest files that tway reads. A later release may raise these, never lower them.

/// Bytes in a model file, and in a workbook once it is unpacked.
pub const MODEL_BYTES: u64 = 64 << 20;
/// Bytes in a suite file, and in a workbook once it is unpacked.
pub const SUITE_BYTES: u64 = 1 << 30;
/// Cells in a workbook, read or written.
pub const WORKBOOK_CELLS: usize = 10_000_000;
/// Values that the comparisons in a model's rules range over, summed over every mention of a
/// parameter in arithmetic, in `<` and the like, or against another parameter.
pub const RULE_VALUES: usize = 20_000_000;
