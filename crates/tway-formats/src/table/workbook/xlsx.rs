//! Excel's present format. It is read cell by cell, as one stray cell in a far corner would make a
//! dense range huge.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, DataRef, Reader, Xlsx, XlsxFormulaMetadata};

use super::sheet::{Builder, Position};
use super::{Oddity, Refusal, Room, Sheet, Workbook};

type File<'b> = Xlsx<Cursor<&'b [u8]>>;

pub(super) fn read(bytes: &[u8]) -> Result<Workbook, Refusal> {
    let mut file = Xlsx::new(Cursor::new(bytes))?;
    let listed = file.sheets_metadata().to_vec();
    Workbook::gather(listed, |_, name, room| sheet(&mut file, name, room))
}

fn sheet(file: &mut File<'_>, name: String, room: &mut Room) -> Result<Sheet, Refusal> {
    let merges = file.merge_cells_by_sheet_name(&name)?;
    let mut unsaved = unsaved_formulas(file, &name, room)?;
    let is_1904 = file.has_1904_epoch();
    let mut reader = file.worksheet_cells_reader(&name)?;
    let mut builder = Builder::new(name, is_1904, room);
    while let Some((cell, style)) = reader.next_cell_with_style_id()? {
        let position = cell.get_position();
        match unsaved.remove(&position) {
            Some(formula) => builder.text(position, formula, Some(Oddity::Unsaved))?,
            None => {
                let format = reader.styles().get(style).and_then(|s| s.number_format.as_ref());
                let code = format.map(|format| format.format_code.as_str());
                builder.value(position, Data::from(cell.get_value().clone()), code)?;
            }
        }
    }
    Ok(builder.finish(merges))
}

/// The formulas that have no value beside them, as libraries write them.
fn unsaved_formulas(
    file: &mut File<'_>,
    name: &str,
    room: &mut Room,
) -> Result<HashMap<Position, String>, Refusal> {
    let (mut reader, mut unsaved) = (file.worksheet_cells_reader(name)?, HashMap::new());
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        if let (DataRef::Empty, Some(formula)) = (cell.value, cell.formula) {
            let text = match &formula {
                XlsxFormulaMetadata::Normal { formula, .. }
                | XlsxFormulaMetadata::Shared { formula, .. } => formula,
                _ => "...",
            };
            room.take(1, 0)?;
            unsaved.insert(cell.pos, format!("={text}"));
        }
    }
    Ok(unsaved)
}
