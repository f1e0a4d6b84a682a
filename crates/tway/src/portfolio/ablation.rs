//! Switches for measuring what each part of the portfolio is worth.

use crate::Generator;

/// A variant of the default algorithm. It exists for the benchmarks, and is not a stable API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ablation {
    /// The algorithm as shipped.
    #[default]
    Whole,
    /// ATLBO's suite joins the other starts.
    WithAtlbo,
    /// No search under symmetry.
    WithoutSymmetry,
    /// Growth is the only start.
    GrowthAlone,
    /// ATLBO's suite is the only start.
    AtlboAlone,
    /// Growth is the only start, and the fuzzy controller steers the shrinker.
    FuzzyShrinker,
}

impl Ablation {
    pub(crate) fn uses_algebra(self) -> bool {
        matches!(self, Self::Whole | Self::WithAtlbo | Self::WithoutSymmetry)
    }

    pub(crate) fn uses_symmetry(self) -> bool {
        matches!(self, Self::Whole | Self::WithAtlbo)
    }
}

impl Generator {
    #[doc(hidden)]
    pub fn ablation(self, ablation: Ablation) -> Self {
        Self { ablation, ..self }
    }
}
