//! Values that a spreadsheet would run as a formula when it opens a CSV file.

use std::collections::HashSet;

use tway::Number;

use super::grid::Grid;
use crate::text::names::all_texts;
use crate::text::typography::{plain, trim};
use crate::{Diagnostic, Kind};

/// A signed number and a lone sign are harmless.
fn is_formula(text: &str) -> bool {
    let text = trim(text);
    let mut characters = text.chars();
    let starts_one = characters.next().is_some_and(|c| matches!(plain(c), '=' | '+' | '-' | '@'));
    starts_one && characters.next().is_some() && Number::parse(text).is_none()
}

pub(super) fn warn(grid: &Grid<'_>) -> Option<Diagnostic> {
    let text = grid.texts().find(|text| is_formula(text))?;
    let message = format!("a spreadsheet that opens this CSV would run `{text}` as a formula");
    let help = "write an .xlsx file, or use --format safe-csv, which puts an apostrophe before it";
    Some(Diagnostic::warning(Kind::Formula, message).with_help(help))
}

/// Turns formulas into text.
pub(super) struct Defuser<'a> {
    /// The model's own texts that start with an apostrophe, which a defused one must not become.
    taken: HashSet<&'a str>,
}

impl<'a> Defuser<'a> {
    pub(super) fn new(grid: &Grid<'a>) -> Self {
        let texts = grid.suite.parameters().iter().flat_map(all_texts);
        Self { taken: texts.filter(|text| text.starts_with('\'')).collect() }
    }

    pub(super) fn defuse(&self, text: &str) -> String {
        let mut safe = text.to_owned();
        while is_formula(&safe) || (safe != text && self.taken.contains(safe.as_str())) {
            safe.insert(0, '\'');
        }
        safe
    }
}
