//! The sheets of a workbook that are read.

use calamine::{SheetType, SheetVisible};

use super::{Refusal, Room, Sheet};
use crate::limits::WORKBOOK_CELLS;
use crate::{Diagnostic, Kind};

pub(crate) struct Workbook {
    /// The visible sheets that hold anything.
    pub(crate) sheets: Vec<Sheet>,
    hidden: usize,
}

impl Workbook {
    /// Reads the visible ones among the `listed` sheets. `read` also gets a sheet's place there.
    pub(super) fn gather(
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
