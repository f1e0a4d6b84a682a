//! The largest files that tway reads. A later release may raise these, never lower them.

/// Bytes in a model file.
pub const MODEL_BYTES: u64 = 64 << 20;
/// Bytes in a suite file.
pub const SUITE_BYTES: u64 = 1 << 30;
