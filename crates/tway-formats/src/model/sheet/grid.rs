//! The cells of a sheet, with a text in which diagnostics can point at them.

use crate::table::workbook::{Filled, Spread};
use crate::text::names::fold;
use crate::text::typography::trim;
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

const MOST_SHOWN: usize = 5;

/// A cell that is not blank.
#[derive(Clone)]
pub(super) struct Cell<'t> {
    pub(super) column: usize,
    pub(super) text: &'t str,
    /// Its place in the sheet as [`draw`] shows it, which is as long as its text.
    pub(super) span: Span,
    pub(super) spread: Spread,
}

impl Cell<'_> {
    /// A formula without a saved value has itself as its text.
    pub(super) fn is_formula(&self) -> bool {
        self.text.starts_with('=')
    }

    pub(super) fn heads_rules(&self) -> bool {
        matches!(fold(self.text).as_str(), "[rules]" | "[rule]" | "[constraints]" | "[constraint]")
    }
}

/// At least one cell, from left to right.
pub(super) type Row<'t> = Vec<Cell<'t>>;

/// The name of a parameter, or `[Rules]`, with the cells that belong to it.
pub(super) struct Entry<'t> {
    pub(super) name: Cell<'t>,
    pub(super) cells: Vec<Cell<'t>>,
}

/// The sheet as text for diagnostics to show, each row on the line of its number, and the cells
/// of the rows that are not blank.
pub(super) fn draw<'t>(
    name: &str,
    filled: &'t Filled<'_>,
    delimiter: char,
) -> (Source, Vec<Row<'t>>) {
    let table = &*filled.table;
    let (mut drawing, mut line, mut rows) = (String::new(), 1, Vec::new());
    for row in 0..table.len() {
        drawing.extend((line..table.line(row)).map(|_| '\n'));
        line = line.max(table.line(row));
        let mut cells = Vec::new();
        for (column, text) in table.row(row).map(trim).enumerate() {
            drawing.extend((column > 0).then_some(delimiter));
            let start = drawing.len();
            drawing += &text.replace(['\n', '\r'], " ");
            cells.extend((!text.is_empty()).then_some(Cell {
                column,
                text,
                span: start..drawing.len(),
                spread: filled.spread(row, column),
            }));
        }
        rows.extend((!cells.is_empty()).then_some(cells));
    }
    (Source::new(name, drawing), rows)
}

/// How many rows stand above the header. A title is narrower than the table, and is a single
/// cell or is set off by a blank line.
pub(super) fn titles(source: &Source, rows: &[Row<'_>]) -> usize {
    let own = |row: &Row<'_>| row.iter().filter(|cell| !cell.spread.from_left).count();
    let width = rows.iter().map(own).max().unwrap_or(0);
    let narrow = rows.iter().take_while(|row| own(row) < width).count();
    let line = |row: usize| source.line(rows[row][0].span.start);
    let set_off = (0..narrow).rfind(|&row| line(row + 1) > line(row) + 1).map_or(0, |row| row + 1);
    let is_single = |row: &&Row<'_>| row[1..].iter().all(|c| c.spread.from_left || c.is_formula());
    set_off + rows[set_off..narrow].iter().take_while(is_single).count()
}

/// The note that these rows are skipped.
pub(super) fn note_titles(source: &Source, titles: &[Row<'_>]) -> Option<Diagnostic> {
    let note =
        Diagnostic::note(Kind::Syntax, "this is read as a title above the parameters' names");
    let point = |note: Diagnostic, title: &Row<'_>| source.point(note, title[0].span.clone());
    (!titles.is_empty()).then(|| titles.iter().take(MOST_SHOWN).fold(note, point))
}
