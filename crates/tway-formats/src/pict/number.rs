//! What PICT takes for a number: whatever C's `strtod` reads, so also `0xFF`, `1e308` and `NaN`.

use std::cmp::Ordering;

use tway::Number;

/// A number, which is exact where [`Number`] can hold it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numeric {
    rounded: f64,
    exact: Option<Number>,
    whole: bool,
}

impl Numeric {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        if let Some(digits) = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X")) {
            let value =
                u128::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
            return Self::parse(&format!("{}{value}", &text[..text.len() - unsigned.len()]));
        }
        let rounded: f64 = text.parse().ok()?;
        if rounded.is_infinite() && unsigned.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        // Zero and NaN lose their signs, so that each equals itself in the total order.
        let rounded = if rounded.is_nan() { f64::NAN } else { rounded + 0.0 };
        let exact = Number::parse(text);
        let whole = exact.is_some_and(Number::is_integer) && !text.contains('.');
        Some(Self { rounded, exact, whole })
    }

    /// The number for arithmetic, unless it is infinite, too large or too fine.
    pub(super) fn exact(self) -> Option<Number> {
        self.exact
    }

    /// Whether it is a whole number that is written without a decimal point.
    pub(super) fn is_whole(self) -> bool {
        self.whole
    }

    pub(super) fn is_nan(self) -> bool {
        self.rounded.is_nan()
    }

    /// The whole part, if that is at least 1. Orders and weights are read in this way.
    pub(super) fn count(self) -> Option<u32> {
        (self.rounded.is_finite() && self.rounded >= 1.0).then_some(self.rounded as u32)
    }
}

impl Ord for Numeric {
    fn cmp(&self, other: &Self) -> Ordering {
        // Rounding never reverses an order, so the exact values only break its ties.
        self.rounded.total_cmp(&other.rounded).then_with(|| self.exact.cmp(&other.exact))
    }
}

impl PartialOrd for Numeric {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Numeric {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Numeric {}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Numeric {
        Numeric::parse(text).unwrap()
    }

    #[test]
    fn every_spelling_finds_its_place_in_the_order() {
        let ascending =
            ["-inf", "-1e308", "-0x10", "0", "1e-60", ".5", "9007199254740992", "9007199254740993"];
        assert!(ascending.map(number).is_sorted_by(|a, b| a < b));
        assert_eq!(["0xff", "-0.0", "-nan"].map(number), ["255.0", "0", "NaN"].map(number));
    }

    #[test]
    fn near_numbers_are_text() {
        for text in ["", "-", "0x", "0x+1", "0xg", "1e", "1e999", "1.2.3", "1 2", "--1", "１"] {
            assert_eq!(Numeric::parse(text), None, "{text}");
        }
    }
}
