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
    let mut uncalculated = uncalculated(file, &name, room)?;
    let is_1904 = file.has_1904_epoch();
    let mut reader = file.worksheet_cells_reader(&name)?;
    let mut builder = Builder::new(name, is_1904, room);
    while let Some((cell, style)) = reader.next_cell_with_style_id()? {
        let position = cell.get_position();
        match uncalculated.remove(&position) {
            Some((text, oddity)) => builder.text(position, text, Some(oddity))?,
            None => {
                let format = reader.styles().get(style).and_then(|s| s.number_format.as_ref());
                let code = format.map(|format| format.format_code.as_str());
                builder.value(position, Data::from(cell.get_value().clone()), code)?;
            }
        }
    }
    Ok(builder.finish(merges))
}

/// The formulas that a library wrote without calculating them, each with its text.
fn uncalculated(
    file: &mut File<'_>,
    name: &str,
    room: &mut Room,
) -> Result<HashMap<Position, (String, Oddity)>, Refusal> {
    let (mut reader, mut found) = (file.worksheet_cells_reader(name)?, HashMap::new());
    let mut any_calculated = false;
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        let Some(formula) = cell.formula else { continue };
        let text = match &formula {
            XlsxFormulaMetadata::Normal { formula, .. }
            | XlsxFormulaMetadata::Shared { formula, .. } => formula,
            _ => "...",
        };
        room.take(1, 0)?;
        match cell.value {
            DataRef::Empty => _ = found.insert(cell.pos, (format!("={text}"), Oddity::Unsaved)),
            DataRef::Float(0.0) => _ = found.insert(cell.pos, ("0".into(), Oddity::ZeroResult)),
            _ => any_calculated = true,
        }
    }
    found.retain(|_, (_, oddity)| *oddity == Oddity::Unsaved || !any_calculated);
    Ok(found)
}
