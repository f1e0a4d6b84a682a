//! One sheet, and how it is put together from its cells.

use std::collections::HashMap;

use calamine::{Data, Dimensions, Range};

use super::cell::{self, Oddity, Shown};
use super::{Refusal, Room};
use crate::table::Table;
use crate::{Diagnostic, Kind};

/// The size of a sheet in Excel.
pub(crate) const ROWS: usize = 1 << 20;
pub(crate) const COLUMNS: usize = 1 << 14;

/// The cells of each oddity that a message names.
const NAMED: usize = 8;

/// A row and a column, from 0.
pub(super) type Position = (u32, u32);

/// The cells that have one oddity.
struct Odd {
    first_text: String,
    first: Vec<Position>,
    count: usize,
}

pub(crate) struct Sheet {
    pub(crate) name: String,
    /// A merged cell has its text only at its top left.
    pub(crate) table: Table,
    pub(super) merges: Vec<Dimensions>,
    oddities: HashMap<Oddity, Odd>,
}

impl Sheet {
    /// A warning that names the cells with this oddity, if there are any.
    pub(crate) fn warn_of(&self, oddity: Oddity, file: &str) -> Option<Diagnostic> {
        const AS_TEXT: &str = "format the column as text, and retype it";
        const RECALCULATE: &str = "open the workbook in a spreadsheet program, and save it";
        let Odd { first_text: text, first, count } = self.oddities.get(&oddity)?;
        let name = |&(row, column): &Position| {
            rust_xlsxwriter::utility::row_col_to_cell(row, column as u16)
        };
        let mut cells = Vec::from_iter(first.iter().map(name)).join(", ");
        if *count > first.len() {
            cells += &format!(" and {} more", count - first.len());
        }
        let (message, help) = match oddity {
            Oddity::Date => (
                format!("a cell holds a date or time, which is read as `{text}`"),
                format!("if the spreadsheet made it of a text such as 1-2, {AS_TEXT}"),
            ),
            Oddity::Formatted => (
                format!("a number is read as `{text}`, and not as its format shows it"),
                format!("to keep what is shown, {AS_TEXT}"),
            ),
            Oddity::Error => {
                (format!("the error `{text}` is read as a value"), "mend the formula".into())
            }
            Oddity::Unsaved => ("a formula has no saved value".into(), RECALCULATE.into()),
            Oddity::ZeroResult => (
                "the saved value of every formula is 0, and is read as that".into(),
                format!("if they were never calculated, {RECALCULATE}"),
            ),
            Oddity::EmptyResult => (
                "a formula's saved value is empty, so its cell is read as blank".into(),
                format!("if it was never calculated, {RECALCULATE}"),
            ),
        };
        let warning = Diagnostic::warning(Kind::Type, format!("{cells}: {message}"));
        Some(warning.in_file(file).on_line(first[0].0 as usize + 1).with_help(help))
    }
}

/// Takes the cells of a sheet row by row.
pub(super) struct Builder<'r> {
    sheet: Sheet,
    room: &'r mut Room,
    is_1904: bool,
    /// The row that is being read, from 1, and its cells.
    line: usize,
    cells: Vec<String>,
}

impl<'r> Builder<'r> {
    pub(super) fn new(name: String, is_1904: bool, room: &'r mut Room) -> Self {
        let (table, merges, oddities) = Default::default();
        let sheet = Sheet { name, table, merges, oddities };
        Self { sheet, room, is_1904, line: 0, cells: Vec::new() }
    }

    /// Adds a cell with the code of its number format, if that is known.
    pub(super) fn value(
        &mut self,
        position: Position,
        value: Data,
        format: Option<&str>,
    ) -> Result<(), Refusal> {
        let Shown { text, oddity } = cell::show(value, format, self.is_1904);
        self.text(position, text, oddity)
    }

    /// Adds every cell of `range`. The `odd` cells come in order, each with a text that stands
    /// if the range has no value there.
    pub(super) fn range(
        &mut self,
        range: &Range<Data>,
        odd: impl IntoIterator<Item = (Position, String, Oddity)>,
    ) -> Result<(), Refusal> {
        let mut odd = odd.into_iter().peekable();
        for (position, value) in used_cells(range) {
            while let Some((at, text, oddity)) = odd.next_if(|(at, ..)| *at <= position) {
                self.text(at, text, Some(oddity))?;
            }
            self.value(position, value.clone(), None)?;
        }
        odd.try_for_each(|(at, text, oddity)| self.text(at, text, Some(oddity)))
    }

    pub(super) fn text(
        &mut self,
        position: Position,
        text: String,
        oddity: Option<Oddity>,
    ) -> Result<(), Refusal> {
        let (row, column) = (position.0 as usize, position.1 as usize);
        if row >= ROWS || column >= COLUMNS {
            return Err(Refusal::Unreadable("a cell lies outside the sheet".into()));
        }
        if row + 1 != self.line {
            self.end_row();
            self.line = row + 1;
        }
        if let Some(oddity) = oddity {
            let none = || Odd { first_text: text.clone(), first: Vec::new(), count: 0 };
            let odd = self.sheet.oddities.entry(oddity).or_insert_with(none);
            odd.first.extend((odd.count < NAMED).then_some(position));
            odd.count += 1;
        }
        self.room.take((column + 1).saturating_sub(self.cells.len()), text.len())?;
        self.cells.resize(self.cells.len().max(column + 1), String::new());
        self.cells[column] = text;
        Ok(())
    }

    pub(super) fn finish(mut self, merges: Vec<Dimensions>) -> Sheet {
        self.end_row();
        Sheet { merges, ..self.sheet }
    }

    fn end_row(&mut self) {
        if !self.cells.is_empty() {
            self.sheet.table.push_row(self.line, self.cells.drain(..));
        }
    }
}

/// The cells of a range that are not empty, with their places in the sheet.
pub(super) fn used_cells<T: calamine::CellType>(
    range: &Range<T>,
) -> impl Iterator<Item = (Position, &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .map(move |(row, column, cell)| ((top + row as u32, left + column as u32), cell))
}
