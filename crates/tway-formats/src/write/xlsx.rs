//! A workbook in which every cell is text, and stays text when it is edited.

use std::io::{self, Write};

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, IgnoreError, Workbook, XlsxError};

use super::grid::Grid;
use crate::limits::WORKBOOK_CELLS;
use crate::table::workbook::{COLUMNS, ROWS};
use crate::{Diagnostic, Kind};

/// The characters that one cell holds in Excel.
const CELL_LENGTH: usize = 32_767;
/// The width, in pixels, up to which a column fits its texts.
const WIDEST: u32 = 400;

pub(super) fn check(grid: &Grid<'_>) -> Result<(), Diagnostic> {
    let require = |what: &str, found: usize, limit: usize| {
        if found <= limit {
            return Ok(());
        }
        let message = format!(
            "the suite does not fit an xlsx sheet: {found} {what}, and the limit is {limit}"
        );
        Err(Diagnostic::error(Kind::Limit, message).with_help("write CSV or TSV instead"))
    };
    let (tests, columns) = (grid.suite.len(), grid.names.len());
    require("tests", tests, ROWS - 1)?;
    require("columns", columns, COLUMNS)?;
    require("cells", (tests + 1).saturating_mul(columns), WORKBOOK_CELLS)?;
    grid.texts().try_for_each(|text| {
        require("characters in a cell", text.encode_utf16().count(), CELL_LENGTH)
    })
}

pub(super) fn write(grid: &Grid<'_>, out: &mut impl Write) -> io::Result<()> {
    check(grid).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error.message()))?;
    out.write_all(&workbook(grid).map_err(io::Error::other)?)
}

fn workbook(grid: &Grid<'_>) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // A fixed date keeps the bytes the same from run to run.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));

    let text = Format::new().set_num_format("@");
    let heading = text.clone().set_bold();
    let sheet = workbook.add_worksheet().set_name("Tests")?;
    for (name, column) in grid.names.iter().zip(0..) {
        sheet
            .set_column_format(column, &text)?
            .write_string_with_format(0, column, name, &heading)?;
    }
    for (cells, row) in grid.rows().zip(1..) {
        for (cell, column) in cells.zip(0..) {
            sheet.write_string_with_format(row, column, cell, &text)?;
        }
    }
    let (last_row, last_column) = (grid.suite.len() as u32, grid.names.len() as u16 - 1);
    sheet.set_freeze_panes(1, 0)?.autofilter(0, 0, last_row, last_column)?;
    sheet.ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?;
    sheet.set_autofit_max_width(WIDEST).autofit();
    workbook.save_to_buffer()
}
