//! Rows of text cells: what every tabular format is read into first.

pub(crate) mod delimited;
pub(crate) mod markdown;
pub(crate) mod workbook;

/// A ragged table. All cells share one buffer, because a suite may have millions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    text: String,
    /// Where each cell ends in `text`.
    cell_ends: Vec<usize>,
    /// Where each row ends in `cell_ends`, and the line on which it starts.
    rows: Vec<(usize, usize)>,
}

impl Table {
    pub(crate) fn push_row(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        for cell in cells {
            self.text += cell.as_ref();
            self.cell_ends.push(self.text.len());
        }
        self.rows.push((self.cell_ends.len(), line));
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(crate) fn line(&self, row: usize) -> usize {
        self.rows[row].1
    }

    pub(crate) fn row(&self, row: usize) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.cells_of(row).map(|cell| self.text_of(cell))
    }

    /// A cell, which is empty past the end of its row.
    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        self.cells_of(row).nth(column).map_or("", |cell| self.text_of(cell))
    }

    fn cells_of(&self, row: usize) -> std::ops::Range<usize> {
        row.checked_sub(1).map_or(0, |before| self.rows[before].0)..self.rows[row].0
    }

    fn text_of(&self, cell: usize) -> &str {
        let start = cell.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start..self.cell_ends[cell]]
    }
}
