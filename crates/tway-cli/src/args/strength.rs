//! A strength on the command line: a number, or `max`.

use std::str::FromStr;

#[derive(Clone, Copy)]
pub(super) enum Strength {
    Number(usize),
    /// As many as there are parameters.
    Max,
}

impl Strength {
    pub(super) fn among(self, parameters: usize) -> usize {
        match self {
            Self::Number(number) => number,
            Self::Max => parameters,
        }
    }
}

impl FromStr for Strength {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            Ok(0) => Err("must be at least 1"),
            Ok(number) => Ok(Self::Number(number)),
            Err(_) if text.eq_ignore_ascii_case("max") => Ok(Self::Max),
            Err(_) => Err("write a number from 1, or `max` for every valid test"),
        }
    }
}

impl std::fmt::Display for Strength {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Max => formatter.write_str("max"),
        }
    }
}
