//! The exponent notation of the covering-array literature, such as `4^3 5^3 6^2`.

use super::{Model, Parameter, require_size};
use crate::Error;

impl Model {
    /// A model from exponent notation: `3^4 2` has four parameters of three values and one of two.
    ///
    /// The parameters are named `P1`, `P2`, … and their values `0`, `1`, …
    pub fn from_levels(levels: &str) -> Result<Self, Error> {
        let terms = levels
            .split(|c: char| c.is_whitespace() || c == ',')
            .filter(|term| !term.is_empty())
            .map(parse_term)
            .collect::<Result<Vec<_>, _>>()?;
        require_size(terms.iter().copied())?;
        let sizes = terms.into_iter().flat_map(|(size, count)| std::iter::repeat_n(size, count));
        Self::new(sizes.enumerate().map(|(i, size)| Parameter::new(format!("P{}", i + 1), 0..size)))
    }
}

fn parse_term(term: &str) -> Result<(usize, usize), Error> {
    let (size, count) = term.split_once('^').unwrap_or((term, "1"));
    let positive = |digits: &str| {
        let is_number = !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
        // A number too long to parse is past every limit, which the caller reports.
        is_number.then(|| digits.parse().unwrap_or(usize::MAX)).filter(|&n| n > 0)
    };
    positive(size).zip(positive(count)).ok_or_else(|| {
        Error::InvalidModel(format!(
            "`{term}` is not a level: write VALUES^PARAMETERS with positive numbers, such as 3^4"
        ))
    })
}
