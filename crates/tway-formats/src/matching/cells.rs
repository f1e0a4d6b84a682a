//! Matching a cell to a value. The closest kind of match decides, and never guesses between two.

use std::cell::OnceCell;

use tway::Parameter;

use super::readings::{Reading, readings};
use crate::text::names::{Found, Index, Names, spellings};
use crate::text::typography::trim;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    /// Empty or `*`.
    Open,
    Value(usize),
    /// A value, but spelt another way.
    Rewritten(usize),
    /// It could be either of these values.
    Ambiguous(usize, usize),
    Unknown,
}

/// The values of one parameter, by every text that may stand for them.
pub(crate) struct Values<'m> {
    parameter: &'m Parameter,
    names: Names,
    readings: OnceCell<Index<Reading>>,
}

impl<'m> Values<'m> {
    pub(crate) fn new(parameter: &'m Parameter) -> Self {
        Self { parameter, names: Names::of_values(parameter), readings: OnceCell::new() }
    }

    pub(crate) fn find(&self, cell: &str) -> Cell {
        let exact = |text| self.names.exact(text);
        // Formula-safe CSV puts apostrophes before a value.
        let close = || exact(trim(cell)).or_else(|| exact(cell.trim_start_matches('\'')));
        if let Some(value) = exact(cell).or_else(close) {
            return Cell::Value(value);
        }
        if matches!(trim(cell), "" | "*") {
            return Cell::Open;
        }
        match self
            .names
            .find(cell)
            .or_else(|| self.by_reading(cell))
            .or_else(|| self.negative(cell))
        {
            Found::Nothing => Cell::Unknown,
            Found::One(value) => Cell::Rewritten(value),
            Found::Several(one, other) => Cell::Ambiguous(one, other),
        }
    }

    fn by_reading(&self, cell: &str) -> Found {
        let index = self.readings.get_or_init(|| {
            let entries = spellings(self.parameter).flat_map(|(text, value)| {
                let is_negative = self.parameter.values()[value].is_negative();
                let unmarked = text.strip_prefix('~').filter(|_| is_negative).unwrap_or(text);
                readings(unmarked).into_iter().map(move |reading| (reading, value))
            });
            entries.collect()
        });
        readings(cell).iter().map(|reading| index.get(reading)).fold(Found::Nothing, Found::and)
    }

    /// `~x` is the negative value `x`, also in a model whose format has no such mark.
    fn negative(&self, cell: &str) -> Found {
        let value = trim(cell).strip_prefix('~').and_then(|text| self.by_reading(text).one());
        value
            .filter(|&value| self.parameter.values()[value].is_negative())
            .map_or(Found::Nothing, Found::One)
    }
}
