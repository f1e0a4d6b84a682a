//! The choices of a search, and why one can be refused.

/// Which algorithm runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// In each iteration, each learner takes the teacher phase and then the learner phase.
    Tlbo,
    /// In each iteration, each learner takes the one phase that the fuzzy controller chooses.
    Atlbo,
}

/// The direction of the learner phase, on which the paper's text and equations disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LearnerStep {
    /// Toward a better peer and away from a worse one, as in the text. The default.
    #[default]
    TowardBetter,
    /// Toward a worse peer and away from a better one, as in equations 4 and 5.
    TowardWorse,
}

/// The settings of an [`Optimizer`](crate::Optimizer). The defaults are the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Settings {
    pub(crate) method: Method,
    pub(crate) population: usize,
    pub(crate) iterations: usize,
    pub(crate) learner_step: LearnerStep,
    pub(crate) seed: u64,
}

impl Settings {
    /// 40 learners, and 100 iterations of ATLBO or 50 of TLBO: the same number of moves.
    pub fn new(method: Method) -> Self {
        let iterations = 100 / method.moves_per_iteration();
        Self { method, population: 40, iterations, learner_step: LearnerStep::default(), seed: 0 }
    }

    /// Sets the number of learners, at least 2.
    pub fn population(self, population: usize) -> Self {
        Self { population, ..self }
    }

    /// Sets the number of iterations of a run.
    pub fn iterations(self, iterations: usize) -> Self {
        Self { iterations, ..self }
    }

    /// Sets the direction of the learner phase.
    pub fn learner_step(self, learner_step: LearnerStep) -> Self {
        Self { learner_step, ..self }
    }

    /// Seeds the search. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How many positions a full run tries, the starting ones included. Saturates.
    pub fn evaluations(&self) -> u64 {
        let moves =
            (self.iterations as u64).saturating_mul(self.method.moves_per_iteration() as u64);
        moves.saturating_add(1).saturating_mul(self.population as u64)
    }
}

impl Method {
    fn moves_per_iteration(self) -> usize {
        match self {
            Self::Tlbo => 2,
            Self::Atlbo => 1,
        }
    }
}

/// Why an optimiser could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no bounds.
    #[error("the search space has no dimensions")]
    NoDimensions,
    /// A range is empty or not finite.
    #[error("the range of dimension {dimension} is empty or not finite")]
    InvalidBounds {
        /// The index of the range.
        dimension: usize,
    },
    /// A learner would have no peer.
    #[error("the population needs at least 2 learners")]
    PopulationTooSmall,
    /// The population is past what memory can hold.
    #[error("the population is too large: learners times dimensions may be at most {limit}")]
    PopulationTooLarge {
        /// The most coordinates that a population may have.
        limit: usize,
    },
}
