//! The cells of an xlsx workbook, as the texts that a person typed.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::{Sheet, Table};
use crate::limits::WORKBOOK_CELLS;
use crate::text::require_size;
use crate::{Diagnostic, Kind};

/// The size of a sheet in Excel.
pub(crate) const ROWS: usize = 1 << 20;
pub(crate) const COLUMNS: usize = 1 << 14;

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls` files, and of any workbook with a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The visible sheets that hold anything. Unpacked, the workbook may have `limit` bytes.
pub(crate) fn read(name: &str, bytes: &[u8], limit: u64) -> Result<Vec<Sheet>, Diagnostic> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Diagnostic::error(Kind::Syntax, format!("cannot read this as an xlsx workbook: {cause}"))
            .in_file(name)
            .with_help("save it as .xlsx without a password, or as CSV")
    };
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(unreadable(&"it is in the older .xls format, or has a password"));
    }
    require_size(name, unpacked_size(bytes, limit).map_err(|error| unreadable(&error))?, limit)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(&error))?;
    let (mut sheets, mut room) = (Vec::new(), WORKBOOK_CELLS);
    for listed in workbook.sheets_metadata().to_vec() {
        if listed.typ == SheetType::WorkSheet && listed.visible == SheetVisible::Visible {
            let sheet =
                sheet(&mut workbook, listed.name, &mut room).map_err(|error| unreadable(&error))?;
            sheets.push(sheet.ok_or_else(|| {
                let message = format!("the workbook has more than {WORKBOOK_CELLS} cells");
                Diagnostic::error(Kind::Limit, message).in_file(name).with_help("save it as CSV")
            })?);
        }
    }
    sheets.retain(|sheet| !sheet.table.is_empty());
    Ok(sheets)
}

/// Counts by unpacking, up to just past `limit`, because the sizes in an archive may be false.
fn unpacked_size(bytes: &[u8], limit: u64) -> io::Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut size = 0;
    for index in 0..archive.len() {
        size += io::copy(&mut archive.by_index(index)?.take(limit + 1 - size), &mut io::sink())?;
    }
    Ok(size)
}

/// Reads cell by cell, as one stray cell in a far corner would make a dense range huge. Returns
/// `None` if the cells, with the gaps in their rows, exceed `room`.
fn sheet(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: String,
    room: &mut usize,
) -> Result<Option<Sheet>, XlsxError> {
    let mut reader = workbook.worksheet_cells_reader(&name)?;
    let (mut table, mut first_date) = (Table::default(), None);
    let (mut line, mut cells) = (0, Vec::new());
    while let Some(cell) = reader.next_cell()? {
        let (row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        if row >= ROWS || column >= COLUMNS {
            return Err(XlsxError::Unexpected("a cell lies outside the sheet"));
        }
        if row + 1 != line && !cells.is_empty() {
            table.push_row(line, cells.drain(..));
        }
        line = row + 1;
        let text = text(cell.get_value());
        // A shared string is stored once however often it is used, so long ones count for more.
        let cost = (column + 1).saturating_sub(cells.len()) + text.len() / 128;
        let Some(left) = room.checked_sub(cost) else { return Ok(None) };
        *room = left;
        if matches!(cell.get_value(), DataRef::DateTime(_)) {
            first_date.get_or_insert_with(|| (line, text.clone()));
        }
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
    }
    if !cells.is_empty() {
        table.push_row(line, cells);
    }
    Ok(Some(Sheet { name, table, first_date }))
}

fn text(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::Int(integer) => integer.to_string(),
        // A spreadsheet shows 15 digits, which hides the error of binary fractions.
        DataRef::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(moment) => date(moment),
        DataRef::Error(error) => error.to_string(),
    }
}

/// ISO 8601, without the parts that are zero.
fn date(moment: &ExcelDateTime) -> String {
    /// The serial number of the year 10000.
    const END: f64 = 2_958_466.0;
    if !(0.0..END).contains(&moment.as_f64()) {
        return moment.as_f64().to_string();
    }
    let clock = |seconds: u64| match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (hour, minute, 0) => format!("{hour:02}:{minute:02}"),
        (hour, minute, second) => format!("{hour:02}:{minute:02}:{second:02}"),
    };
    let seconds = (moment.as_f64() * 86_400.0).round() as u64;
    if moment.is_duration() || seconds < 86_400 {
        return clock(seconds);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    match seconds % 86_400 {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        seconds => format!("{year:04}-{month:02}-{day:02} {}", clock(seconds)),
    }
}
