//! Exact arithmetic for rules: fractions of 128-bit integers, so that `0.1 + 0.2 = 0.3` holds.

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};

/// An exact number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(Ratio<i128>);

/// An operation on two numbers. Division by zero and overflow leave the result undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arithmetic {
    /// The sum.
    Add,
    /// The difference.
    Subtract,
    /// The product.
    Multiply,
    /// The exact quotient: `7 / 2` is `3.5`.
    Divide,
    /// The quotient rounded toward zero, as integers divide in Java and C: `-7 / 2` is `-3`.
    Quotient,
    /// What [`Arithmetic::Quotient`] leaves, with the sign of the dividend: `-7 % 2` is `-1`.
    Remainder,
}

impl Number {
    /// Reads decimal notation such as `-12`, `+0.5`, `.5` or `1e3`, if the number fits.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
            None => (text, 0),
        };
        let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let digits = whole.chars().chain(fraction.chars()).try_fold(0i128, |sum, digit| {
            i128::checked_mul(sum, 10)?.checked_add(digit.to_digit(10)?.into())
        })?;
        let digits = if mantissa.starts_with('-') { -digits } else { digits };
        let shift = exponent.checked_sub(i32::try_from(fraction.len()).ok()?)?;
        let scale = 10i128.checked_pow(shift.unsigned_abs())?;
        Some(Self(match shift < 0 {
            true => Ratio::new(digits, scale),
            false => Ratio::from_integer(i128::checked_mul(digits, scale)?),
        }))
    }

    /// Whether the number is whole.
    pub fn is_integer(self) -> bool {
        self.0.is_integer()
    }
}

/// The numerator and the positive denominator, in lowest terms.
pub fn fraction(number: Number) -> (i128, i128) {
    (*number.0.numer(), *number.0.denom())
}

/// The result of `left operation right`, unless it is undefined.
#[inline]
pub fn apply(left: Number, operation: Arithmetic, right: Number) -> Option<Number> {
    let (a, b) = (left.0, right.0);
    let result = if a.is_integer() && b.is_integer() && operation != Arithmetic::Divide {
        let (a, b) = (*a.numer(), *b.numer());
        Ratio::from_integer(match operation {
            Arithmetic::Add => i128::checked_add(a, b)?,
            Arithmetic::Subtract => i128::checked_sub(a, b)?,
            Arithmetic::Multiply => i128::checked_mul(a, b)?,
            Arithmetic::Remainder => i128::checked_rem(a, b)?,
            Arithmetic::Divide | Arithmetic::Quotient => i128::checked_div(a, b)?,
        })
    } else {
        match operation {
            Arithmetic::Add => a.checked_add(&b)?,
            Arithmetic::Subtract => a.checked_sub(&b)?,
            Arithmetic::Multiply => a.checked_mul(&b)?,
            Arithmetic::Divide => a.checked_div(&b)?,
            Arithmetic::Quotient => a.checked_div(&b)?.trunc(),
            Arithmetic::Remainder => a.checked_sub(&a.checked_div(&b)?.trunc().checked_mul(&b)?)?,
        }
    };
    // The one integer without a negation would overflow when a later fraction is reduced.
    (*result.numer() != i128::MIN).then_some(Number(result))
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self(Ratio::from_integer(integer.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::Arithmetic::*;
    use super::*;

    fn number(text: &str) -> Number {
        Number::parse(text).unwrap()
    }

    #[test]
    fn decimals_are_exact() {
        assert_eq!(apply(number("0.1"), Add, number(".2")), Some(number("3e-1")));
        assert_eq!(number("+1.50e2"), Number::from(150));
        for text in ["", ".", "-", "1e", "1.2.3", "0x10", "1e400", "nan", "--1"] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
    }

    #[test]
    fn integer_division_truncates_toward_zero() {
        assert_eq!(apply(number("-7"), Quotient, number("2")), Some(number("-3")));
        assert_eq!(apply(number("-7"), Remainder, number("2")), Some(number("-1")));
        assert_eq!(apply(number("-7"), Divide, number("2")), Some(number("-3.5")));
        assert_eq!(apply(number("7.5"), Remainder, number("2")), Some(number("1.5")));
    }

    #[test]
    fn overflow_and_division_by_zero_are_undefined() {
        for operation in [Divide, Quotient, Remainder] {
            assert_eq!(apply(number("1"), operation, number("0")), None);
            assert_eq!(apply(number("1.5"), operation, number("0")), None);
        }
        assert_eq!(apply(number("1e30"), Multiply, number("1e30")), None);
    }
}
