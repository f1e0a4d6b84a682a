//! The binary format of Excel 97 to 2003.

use std::io::Cursor;

use calamine::{Data, Reader, Xls, XlsError, XlsOptions};

use super::sheet::{Builder, used_cells};
use super::{Oddity, Refusal, Workbook};
use crate::limits::WORKBOOK_CELLS;

pub(super) fn read(bytes: &[u8]) -> Result<Workbook, Refusal> {
    let mut options = XlsOptions::default();
    options.max_cells = WORKBOOK_CELLS;
    let mut file =
        Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::CellLimitExceeded { .. } => Refusal::TooManyCells,
            other => Refusal::Unreadable(format!(
                "it has a password, or is not in the .xls format ({other})"
            )),
        })?;
    Workbook::gather(file.sheets_metadata().to_vec(), |_, name, room| {
        let (values, formulas) = (file.worksheet_range(&name)?, file.worksheet_formula(&name)?);
        let merges = file.merge_cells_by_sheet_name(&name)?;
        let is_blank = |value: &Data| matches!(value, Data::Empty) || *value == "";
        let blank =
            used_cells(&formulas).filter(|(at, _)| values.get_value(*at).is_none_or(is_blank));
        let mut builder = Builder::new(name, file.has_1904_epoch(), room);
        builder.range(&values, blank.map(|(at, _)| (at, String::new(), Oddity::EmptyResult)))?;
        Ok(builder.finish(merges))
    })
}
