//! The reasons to refuse a workbook, and the count of cells that leads to one.

use crate::limits::WORKBOOK_CELLS;
use crate::{Diagnostic, Kind};

/// Why a workbook is refused.
pub(super) enum Refusal {
    Unreadable(String),
    TooManyCells,
}

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::Unreadable(error.to_string())
    }
}

impl Refusal {
    pub(super) fn explain(self, name: &str) -> Diagnostic {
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
pub(super) struct Room(pub(super) usize);

impl Room {
    /// A text is stored once however often it is used, so long ones count for more.
    pub(super) fn take(&mut self, cells: usize, bytes: usize) -> Result<(), Refusal> {
        let cost = cells.saturating_add(bytes / 128);
        self.0 = self.0.checked_sub(cost).ok_or(Refusal::TooManyCells)?;
        Ok(())
    }
}
