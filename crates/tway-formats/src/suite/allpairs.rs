//! The output of James Bach's ALLPAIRS: `TEST CASES` over a table that runs from `case` to
//! `pairings`, and then `PAIRING DETAILS` over a table of the pairs.

use tway::Model;

use super::cells::{Cell, Values};
use crate::table::Table;
use crate::table::delimited::SAMPLE;
use crate::text::names::{Names, fold};
use crate::text::typography::trim;

/// The table of tests, if this is such output. A `~` there marks a cell that no pair depends on.
/// Its value is still the one that the test runs with.
pub(super) fn tests(model: &Model, table: &Table) -> Option<Table> {
    let filled = |row| table.row(row).map(trim).filter(|cell| !cell.is_empty());
    let names = Names::of_parameters(model.parameters());
    let has = |row, word: &str| filled(row).any(|cell| fold(cell) == word);
    let is_header = |&row: &usize| has(row, "case") && has(row, "pairings");
    if names.find("pairings").one().is_some() {
        return None;
    }
    let header = (0..table.len().min(SAMPLE)).find(is_header)?;
    let values = |name| Some(Values::new(&model.parameters()[names.find(name).one()?]));
    let columns: Vec<Option<Values<'_>>> = table.row(header).map(values).collect();

    let is_details = |row| has(row, "pairing details") || has(row, "var1") && has(row, "var2");
    let mut tests = Table::default();
    for row in (header..table.len()).take_while(|&row| !is_details(row)) {
        let cells = table.row(row).enumerate().map(|(column, cell)| {
            let values = columns.get(column).and_then(Option::as_ref).filter(|_| row != header);
            let is_marked =
                values.is_some_and(|values| !matches!(values.find(cell), Cell::Value(_)));
            trim(cell).strip_prefix('~').filter(|_| is_marked).unwrap_or(cell)
        });
        tests.push_row(table.line(row), cells);
    }
    Some(tests)
}
