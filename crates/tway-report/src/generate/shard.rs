//! One part of a suite, for one of several parallel jobs. Tests are dealt out in turn, so that the
//! parts differ in size by at most one and each starts with its most useful tests.

use std::str::FromStr;

use tway::Suite;
use tway_formats::ExtraColumn;

use crate::extend::select_cells;

/// A part, read from a text such as `2/4`.
#[derive(Clone, Copy)]
pub struct Shard {
    /// Which part, from 1.
    pub(super) part: usize,
    pub(super) parts: usize,
}

impl Shard {
    /// How many of so many tests fall to this part.
    pub(super) fn size(self, tests: usize) -> usize {
        tests.saturating_sub(self.part - 1).div_ceil(self.parts)
    }

    /// The part's tests.
    pub fn of_suite(self, suite: &Suite) -> Suite {
        suite.select(|test| self.has(test))
    }

    /// The part's cells of the user's own columns.
    pub fn of_columns(self, columns: &[ExtraColumn]) -> Vec<ExtraColumn> {
        select_cells(columns, |test| self.has(test))
    }

    fn has(self, test: usize) -> bool {
        test % self.parts == self.part - 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        match numbers {
            Some((part, parts)) if (1..=parts).contains(&part) => Ok(Self { part, parts }),
            _ => Err("write I/N with I from 1 to N, such as 2/4"),
        }
    }
}
