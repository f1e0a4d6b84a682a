//! The fuzzy choice between exploring and exploiting (section 5 of the paper).
//!
//! The sets are the paper's. The rules are reconstructed from the four scenarios of its text.

use crate::fuzzy::{Rule, Trapezoid, infer};

const LOW: Option<Trapezoid> = Some(Trapezoid::new(0.0, 0.0, 20.0, 40.0));
const HIGH: Option<Trapezoid> = Some(Trapezoid::new(60.0, 80.0, 100.0, 100.0));
// Intensification is a distance, so the paper exchanges its low and high.
const NEAR_BEST: Option<Trapezoid> = LOW;
const FAR_FROM_BEST: Option<Trapezoid> = HIGH;
const ANY: Option<Trapezoid> = None;

const LOCAL: Trapezoid = Trapezoid::new(0.0, 0.0, 20.0, 80.0);
const GLOBAL: Trapezoid = Trapezoid::new(20.0, 80.0, 100.0, 100.0);

/// Over quality, intensification and diversification.
const RULES: [Rule<3>; 4] = [
    Rule::new([LOW, ANY, ANY], GLOBAL),
    Rule::new([HIGH, ANY, LOW], GLOBAL),
    Rule::new([HIGH, FAR_FROM_BEST, ANY], LOCAL),
    Rule::new([HIGH, NEAR_BEST, HIGH], LOCAL),
];

/// What a search should do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Search globally: the teacher phase.
    Explore,
    /// Search locally: the learner phase.
    Exploit,
}

/// ATLBO's fuzzy controller, usable by any search that can measure itself.
///
/// Each measure is a percentage, and is clamped to that range:
/// - `quality`: the current solution's fitness, from the worst (0) to the best (100);
/// - `intensification`: the share of coordinates in which it differs from the best solution;
/// - `diversification`: the same share against the other solutions, on average.
///
/// ```
/// use atlbo::{Controller, Phase};
///
/// let controller = Controller::new();
/// assert_eq!(controller.decide(10.0, 50.0, 50.0), Phase::Explore);
/// assert_eq!(controller.decide(90.0, 90.0, 50.0), Phase::Exploit);
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Controller;

impl Controller {
    /// The controller with the paper's sets and four rules.
    pub const fn new() -> Self {
        Self
    }

    /// The defuzzified output, from 0 (local search) to 100 (global). It is 50 when no rule fires.
    pub fn selection(&self, quality: f64, intensification: f64, diversification: f64) -> f64 {
        infer(&RULES, percentages([quality, intensification, diversification])).unwrap_or(50.0)
    }

    /// Explores when the [selection](Self::selection) is above 50.
    ///
    /// The two output sets mirror each other about 50, so that is when the global rules fire more
    /// strongly than the local ones, and no centroid is needed.
    #[inline]
    pub fn decide(&self, quality: f64, intensification: f64, diversification: f64) -> Phase {
        let inputs = percentages([quality, intensification, diversification]);
        let strength = |output| {
            let rules = RULES.iter().filter(|rule| rule.output() == output);
            rules.map(|rule| rule.strength(inputs)).fold(0.0, f64::max)
        };
        if strength(GLOBAL) > strength(LOCAL) { Phase::Explore } else { Phase::Exploit }
    }

    /// The decision, if quality alone settles it: only the rules for high quality read distances.
    #[inline]
    pub(crate) fn decide_by_quality(&self, quality: f64) -> Option<Phase> {
        let is_high = HIGH.is_some_and(|set| set.membership(quality.min(100.0)) > 0.0);
        (!is_high).then(|| self.decide(quality, 0.0, 0.0))
    }
}

#[inline]
fn percentages(measures: [f64; 3]) -> [f64; 3] {
    measures.map(|measure| measure.clamp(0.0, 100.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcuts_agree_with_the_centroid() {
        let controller = Controller::new();
        let grid = || (-1..=26).map(|step| f64::from(step) * 4.0);
        for (q, i) in grid().flat_map(|q| grid().map(move |i| (q, i))) {
            for d in grid() {
                // An exact tie is 50 but for rounding.
                let explores = controller.selection(q, i, d) > 50.0 + 1e-9;
                let expected = if explores { Phase::Explore } else { Phase::Exploit };
                assert_eq!(controller.decide(q, i, d), expected, "{q} {i} {d}");
                assert!(controller.decide_by_quality(q).is_none_or(|phase| phase == expected));
            }
        }
    }

    #[test]
    fn each_scenario_of_the_paper_gets_its_search() {
        let selection = |q, i, d| Controller::new().selection(q, i, d).round();
        assert_eq!(selection(0.0, 50.0, 50.0), 72.0, "poor quality");
        assert_eq!(selection(100.0, 50.0, 0.0), 72.0, "no diversity");
        assert_eq!(selection(100.0, 100.0, 50.0), 28.0, "no convergence");
        assert_eq!(selection(100.0, 0.0, 100.0), 28.0, "near convergence");
        assert_eq!(selection(50.0, 50.0, 50.0), 50.0, "no rule");
    }
}
