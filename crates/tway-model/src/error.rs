//! Everything that can go wrong, as data that a front end can place and render.

/// Why a model was refused or a suite could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model is malformed.
    #[error("{0}")]
    InvalidModel(String),
    /// An option or a given row does not fit the model.
    #[error("{0}")]
    InvalidInput(String),
    /// No row satisfies all the rules.
    #[error("the rules contradict each other: no valid test exists")]
    Contradiction {
        /// A minimal set of rules that has no solution, as indices into [`crate::Model::rules`].
        /// It is empty when the negative values alone leave no valid row.
        rules: Vec<usize>,
    },
    /// The job is past one of the [`crate::limits`].
    #[error("too many {what}: {found}, and the limit is {limit}; {advice}")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The count, or a lower estimate of it.
        found: u128,
        /// The most that is accepted.
        limit: u64,
        /// What to change.
        advice: &'static str,
    },
    /// The work was cancelled before a complete answer existed.
    #[error("interrupted before a complete result was ready")]
    Cancelled,
    /// The rules kept the solver busy past the time limit or, without one, past
    /// [`crate::limits::CONFLICTS`].
    #[error("the rules are too hard for the solver; set a longer time limit or simplify them")]
    TimedOut,
    /// A generated suite failed verification and was withheld. This is a fault in tway.
    #[error("internal fault, please report it with the model: {0}")]
    Internal(String),
}
