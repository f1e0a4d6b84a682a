//! Workbooks in the formats xlsx, xls and ods, as the texts that a person typed.

mod cell;
mod merges;
mod ods;
mod panics;
mod sheet;
mod xls;
mod xlsx;

use std::io::{self, Cursor, Read};

use calamine::{SheetType, SheetVisible};
pub(crate) use merges::{Filled, Spread};
pub(crate) use sheet::{Oddity, Sheet};

use crate::limits::WORKBOOK_CELLS;
use crate::text::require_size;
use crate::{Diagnostic, Kind};

/// The size of a sheet in Excel.
pub(crate) const ROWS: usize = 1 << 20;
pub(crate) const COLUMNS: usize = 1 << 14;

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls` files, and of any workbook with a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

type Archive<'b> = zip::ZipArchive<Cursor<&'b [u8]>>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(crate) struct Workbook {
    /// The visible sheets that hold anything.
    pub(crate) sheets: Vec<Sheet>,
    hidden: usize,
}

/// Why a workbook is refused.
enum Refusal {
    Unreadable(String),
    TooManyCells,
}

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::Unreadable(error.to_string())
    }
}

impl Refusal {
    fn explain(self, name: &str) -> Diagnostic {
        let error = match self {
            Self::Unreadable(cause) => {
                Diagnostic::error(Kind::Syntax, format!("cannot read this as a workbook: {cause}"))
                    .with_help(
                        "save it in the .xlsx, .xls or .ods format without a password, or as CSV",
                    )
            }
            Self::TooManyCells => {
                let message = format!("the workbook has more than {WORKBOOK_CELLS} cells");
                Diagnostic::error(Kind::Limit, message).with_help("save it as CSV")
            }
        };
        error.in_file(name)
    }
}

/// The cells that may still be read. A small file can describe a huge sheet.
struct Room(usize);

impl Room {
    /// A text is stored once however often it is used, so long ones count for more.
    fn take(&mut self, cells: usize, bytes: usize) -> Result<(), Refusal> {
        let cost = cells.saturating_add(bytes / 128);
        self.0 = self.0.checked_sub(cost).ok_or(Refusal::TooManyCells)?;
        Ok(())
    }
}

impl Workbook {
    /// Unpacked, the workbook may have `limit` bytes.
    pub(crate) fn read(name: &str, bytes: &[u8], limit: u64) -> Result<Self, Diagnostic> {
        let read = if bytes.starts_with(COMPOUND_FILE) {
            panics::as_refusal(|| xls::read(bytes))
        } else {
            let (archive, size) =
                unpack(bytes, limit).map_err(|e| Refusal::from(e).explain(name))?;
            require_size(name, size, limit)?;
            panics::as_refusal(|| match archive.index_for_name(ods::CONTENT) {
                Some(_) => ods::read(bytes, archive),
                None => xlsx::read(bytes),
            })
        };
        read.map_err(|refusal| refusal.explain(name))
    }

    /// Reads the visible ones among the `listed` sheets. `read` also gets a sheet's place there.
    fn gather(
        listed: Vec<calamine::Sheet>,
        mut read: impl FnMut(usize, String, &mut Room) -> Result<Sheet, Refusal>,
    ) -> Result<Self, Refusal> {
        let (mut sheets, mut hidden, mut room) = (Vec::new(), 0, Room(WORKBOOK_CELLS));
        for (index, sheet) in listed.into_iter().enumerate() {
            match (sheet.typ, sheet.visible) {
                (SheetType::WorkSheet, SheetVisible::Visible) => {
                    sheets.push(read(index, sheet.name, &mut room)?);
                }
                (SheetType::WorkSheet, _) => hidden += 1,
                _ => {}
            }
        }
        sheets.retain(|sheet| !sheet.table.is_empty());
        Ok(Self { sheets, hidden })
    }

    /// Says that there are other sheets than `chosen`, if there are.
    pub(crate) fn remark_on_others(&self, kind: Kind, chosen: &Sheet) -> Option<Diagnostic> {
        let (count, name) = (self.sheets.len() + self.hidden, &chosen.name);
        let message = format!("of {count} sheets, only `{name}` is read");
        match (self.sheets.len(), self.hidden) {
            (..=1, 0) => None,
            (..=1, _) => Some(Diagnostic::note(kind, message + "; hidden ones never are")),
            _ => Some(Diagnostic::warning(kind, message)),
        }
    }
}

/// Counts by unpacking, up to just past `limit`, because the sizes in an archive may be false.
fn unpack(bytes: &[u8], limit: u64) -> io::Result<(Archive<'_>, u64)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut size = 0;
    for index in 0..archive.len() {
        size += io::copy(&mut archive.by_index(index)?.take(limit + 1 - size), &mut io::sink())?;
    }
    Ok((archive, size))
}
