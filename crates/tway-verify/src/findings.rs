//! What the verifier finds.

use tway_model::Interaction;

/// How many interactions there are, and how many a suite holds. Each counts once, however many
/// groups demand it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// The interactions that a valid test can hold.
    pub required: u64,
    /// Those of them that a valid row of the suite holds.
    pub covered: u64,
    /// The interactions that no valid test can hold.
    pub impossible: u64,
}

impl Coverage {
    /// How many required interactions no valid row holds.
    pub fn missing(&self) -> u64 {
        self.required - self.covered
    }

    /// The covered share, from 0 to 1.
    pub fn share(&self) -> f64 {
        if self.required == 0 { 1.0 } else { self.covered as f64 / self.required as f64 }
    }
}

/// Why a row is invalid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// It breaks these rules, by index; for an incomplete row, no completion keeps them all.
    Rules(Vec<usize>),
    /// It has more than one negative value.
    SeveralNegatives,
}

/// A row that is invalid, and so covers nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidRow {
    /// Its index, from 0.
    pub row: usize,
    /// The cause.
    pub fault: Fault,
}

/// The result of checking rows against a model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// Every invalid row.
    pub invalid_rows: Vec<InvalidRow>,
    /// The counts.
    pub coverage: Coverage,
    /// The first missing interactions, up to `Verifier::examples`.
    pub missing: Vec<Interaction>,
    /// The first interactions that the rules make impossible, up to `Verifier::examples`.
    /// Those with two negative values are counted as impossible but not listed.
    pub impossible: Vec<Interaction>,
}

impl Verification {
    /// Whether every row is valid and no interaction is missing.
    pub fn is_ok(&self) -> bool {
        self.invalid_rows.is_empty() && self.coverage.missing() == 0
    }

    /// Adds the counts of further interactions, and their examples while there is room.
    pub(crate) fn absorb(&mut self, more: Self, examples: usize) {
        self.coverage.required += more.coverage.required;
        self.coverage.covered += more.coverage.covered;
        self.missing.extend(more.missing.into_iter().take(examples - self.missing.len()));
        self.impossible.extend(more.impossible.into_iter().take(examples - self.impossible.len()));
    }
}
