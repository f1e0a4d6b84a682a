//! Fuzzy adaptive teaching-learning-based optimisation.
