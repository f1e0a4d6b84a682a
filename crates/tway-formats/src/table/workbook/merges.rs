//! Merged cells. A file has their text once, but a person reads it in every cell that they span.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::{Refusal, Room, Sheet};
use crate::Diagnostic;
use crate::limits::WORKBOOK_CELLS;
use crate::table::Table;
use crate::text::typography::trim;

/// How a cell came by the text of a merged one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Spread {
    pub(crate) from_above: bool,
    pub(crate) from_left: bool,
}

/// A table whose merged cells are filled in.
pub(crate) struct Filled<'s> {
    pub(crate) table: Cow<'s, Table>,
    /// By row of the table and column.
    copies: BTreeMap<(usize, usize), (&'s str, Spread)>,
}

impl<'s> Filled<'s> {
    pub(crate) fn without_merges(table: &'s Table) -> Self {
        Self { table: Cow::Borrowed(table), copies: BTreeMap::new() }
    }

    pub(crate) fn spread(&self, row: usize, column: usize) -> Spread {
        self.copies.get(&(row, column)).map(|&(_, spread)| spread).unwrap_or_default()
    }
}

impl Sheet {
    /// Only rows and columns that have a text of their own are filled, since the others are there
    /// for looks. A text that is alone in its row is a title, and stays one cell unless `is_value`.
    /// Nor is a text spread from the table's row `header`, or from one above it.
    pub(crate) fn filled(
        &self,
        file: &str,
        header: Option<usize>,
        is_value: impl Fn(&str) -> bool,
    ) -> Result<Filled<'_>, Diagnostic> {
        let mut filled = Filled::without_merges(&self.table);
        if !self.merges.is_empty() {
            self.fill(&mut filled, header, is_value).map_err(|refusal| refusal.explain(file))?;
        }
        Ok(filled)
    }

    fn fill<'s>(
        &'s self,
        filled: &mut Filled<'s>,
        header: Option<usize>,
        is_value: impl Fn(&str) -> bool,
    ) -> Result<(), Refusal> {
        let (table, mut room) = (&self.table, Room(WORKBOOK_CELLS));
        let own = |row| table.row(row).enumerate().filter(|(_, text)| !trim(text).is_empty());
        let counts: Vec<usize> = (0..table.len()).map(|row| own(row).count()).collect();
        let rows = (0..table.len()).filter(|&row| counts[row] > 0);
        let rows: BTreeMap<usize, usize> = rows.map(|row| (table.line(row) - 1, row)).collect();
        let columns: BTreeSet<usize> = (0..table.len()).flat_map(own).map(|cell| cell.0).collect();
        let mut is_continued = vec![false; table.len()];

        let mut merges = self.merges.clone();
        merges.sort_by_key(|merge| merge.start);
        for merge in merges {
            let [top, left, bottom, right] =
                [merge.start.0, merge.start.1, merge.end.0, merge.end.1].map(|n| n as usize);
            let is_spread = |row: &&usize| Some(**row) > header && top <= bottom && left <= right;
            let Some(&origin) = rows.get(&top).filter(is_spread) else {
                continue;
            };
            let text = table.cell(origin, left);
            let is_title = counts[origin] == 1 && !is_continued[origin] && !is_value(text);
            for (_, &row) in rows.range(top..=bottom).take_while(|_| !trim(text).is_empty()) {
                is_continued[row] |= row != origin;
                for &column in columns.range(left..=if is_title { left } else { right }) {
                    room.take(1, text.len())?;
                    if trim(table.cell(row, column)).is_empty() {
                        let spread =
                            Spread { from_above: row != origin, from_left: column != left };
                        filled.copies.insert((row, column), (text, spread));
                    }
                }
            }
        }

        let mut whole = Table::default();
        for row in 0..table.len() {
            let mut cells: Vec<&str> = table.row(row).collect();
            for (&(_, column), &(text, _)) in filled.copies.range((row, 0)..(row + 1, 0)) {
                room.take((column + 1).saturating_sub(cells.len() + 1), 0)?;
                cells.resize(cells.len().max(column + 1), "");
                cells[column] = text;
            }
            whole.push_row(table.line(row), cells);
        }
        filled.table = Cow::Owned(whole);
        Ok(())
    }
}
