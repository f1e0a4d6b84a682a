//! The output of James Bach's ALLPAIRS: `TEST CASES` over a table that runs from `case` to
//! `pairings`, and then `PAIRING DETAILS` over a table of the pairs.

use crate::matching::{Cell, Fit, Headings, Values};
use crate::table::Table;
use crate::text::names::{Found, fold};
use crate::text::typography::trim;

/// The table of tests, if the best header, `fit`, shows such output. A `~` there marks a cell that
/// no pair depends on. Its value is still the one that the test runs with.
pub(super) fn tests(headings: &Headings<'_>, table: &Table, fit: Fit) -> Option<Table> {
    let filled = |row| table.row(row).map(trim).filter(|cell| !cell.is_empty());
    let Headings { model, names } = headings;
    let has = |row, word: &str| filled(row).any(|cell| fold(cell) == word);
    let header = fit.row.0;
    let is_output = fit.named > 0 && has(header, "case") && has(header, "pairings");
    if !is_output || names.find("pairings") != Found::Nothing {
        return None;
    }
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
