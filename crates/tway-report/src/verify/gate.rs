//! The least coverage that passes. It is held as an integer so that a suite right at it passes.

use std::str::FromStr;

use tway::Coverage;

const UNITS_PER_PERCENT: u64 = 1_000_000_000;
const FULL: u64 = 100 * UNITS_PER_PERCENT;

/// A share of the required interactions.
#[derive(Clone, Copy)]
pub struct Gate(u64);

impl Gate {
    pub(super) fn admits(self, coverage: &Coverage) -> bool {
        u128::from(coverage.covered) * u128::from(FULL)
            >= u128::from(coverage.required) * u128::from(self.0)
    }

    pub(super) fn is_full(self) -> bool {
        self.0 == FULL
    }

    pub(super) fn percent(self) -> f64 {
        self.0 as f64 / UNITS_PER_PERCENT as f64
    }
}

impl FromStr for Gate {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.strip_suffix('%').unwrap_or(text).trim().parse::<f64>().ok();
        let percent = number.filter(|percent| (0.0..=100.0).contains(percent));
        let percent = percent.ok_or("write a percentage from 0 to 100")?;
        // Whoever writes 0.95 means 95%, and would get a gate that never closes.
        if percent > 0.0 && percent <= 1.0 && !text.ends_with('%') {
            return Err("this is a percentage: write 95 for 95%, or add % if you mean so little");
        }
        Ok(Self((percent * UNITS_PER_PERCENT as f64).round() as u64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_suite_right_at_the_gate_passes() {
        let mut coverage = Coverage::default();
        (coverage.required, coverage.covered) = (1000, 573);
        assert!("57.3".parse::<Gate>().unwrap().admits(&coverage));
        assert!(!"57.31%".parse::<Gate>().unwrap().admits(&coverage));
    }

    #[test]
    fn fractions_and_nonsense_are_refused() {
        for text in ["0.95", "1", "101", "-1", "nan", "most"] {
            assert!(text.parse::<Gate>().is_err(), "{text}");
        }
        assert_eq!("0.5%".parse::<Gate>().unwrap().percent(), 0.5);
    }
}
