//! A step that a generation leaves out is always reported, as one of these.

/// A step that a generation skipped or cut short. The suite is valid and verified all the same.
/// `Display` explains it in a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Shortcut {
    /// The suite, or its tests for some negative value, was too large to shrink within the effort.
    NotShrunk,
    /// The time limit passed before shrinking could start.
    NoTimeToShrink,
    /// The tests that a limit on their number kept were too large to edit for more coverage.
    NotMaximised,
    /// Fewer searches than usual ran side by side, to save memory.
    FewerSearches,
    /// The tests were ordered by a sample of the interactions, or not at all.
    RoughlyOrdered,
    /// The cells that coverage leaves free were not spread by their values' weights again.
    NotBalanced,
}

impl Shortcut {
    /// A name for programs, such as `not_shrunk`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NotShrunk => "not_shrunk",
            Self::NoTimeToShrink => "no_time_to_shrink",
            Self::NotMaximised => "not_maximised",
            Self::FewerSearches => "fewer_searches",
            Self::RoughlyOrdered => "roughly_ordered",
            Self::NotBalanced => "not_balanced",
        }
    }
}

impl std::fmt::Display for Shortcut {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::NotShrunk => {
                "the suite, or a part of it, is too large to shrink at this effort, so it was not \
                 shrunk; a smaller one may well exist"
            }
            Self::NoTimeToShrink => {
                "the time was up before the suite, or a part of it, could be shrunk; more time may \
                 give a smaller one"
            }
            Self::NotMaximised => {
                "the model is too large to edit the kept tests for more coverage, so they are the \
                 first tests of a complete suite"
            }
            Self::FewerSearches => "fewer searches than usual ran side by side, to save memory",
            Self::RoughlyOrdered => {
                "the suite is too large to order exactly, so its first tests may not cover the most"
            }
            Self::NotBalanced => {
                "the suite is too large to spread its free cells again, so they follow the weights \
                 only roughly"
            }
        })
    }
}
