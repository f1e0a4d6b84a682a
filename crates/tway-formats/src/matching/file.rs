//! Tests as read from a file, with everything that did not fit the model.

use tway::Row;

use crate::Diagnostic;
use crate::table::Table;

/// The tests of a file, matched to a model. Rows and parameters are given by index.
#[derive(Clone, Debug)]
pub struct SuiteFile {
    pub(super) table: Table,
    /// For each test, its row in the table.
    pub(super) origins: Vec<usize>,
    /// For each parameter, its column in the table.
    pub(super) columns: Vec<Option<usize>>,
    pub(super) rows: Vec<Row>,
    pub(super) unknown: Vec<(usize, usize)>,
    pub(super) extra: Vec<ExtraColumn>,
    pub(crate) other_content: bool,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl SuiteFile {
    /// The tests. A cell is `None` if it is empty, a `*`, in a missing column, or unknown.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The line, from 1, on which a test starts. In a workbook it is the row.
    ///
    /// # Panics
    /// If there is no such test.
    pub fn line(&self, row: usize) -> usize {
        self.table.line(self.origins[row])
    }

    /// A cell as the file has it. It is empty if the column is missing.
    ///
    /// # Panics
    /// If there is no such test or parameter.
    pub fn text(&self, row: usize, parameter: usize) -> &str {
        self.columns[parameter].map_or("", |column| self.table.cell(self.origins[row], column))
    }

    /// The `(row, parameter)` cells whose text is none of the parameter's values, in order.
    pub fn unknown_cells(&self) -> &[(usize, usize)] {
        &self.unknown
    }

    /// The parameters that have no column in the file.
    pub fn missing_columns(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|&parameter| self.columns[parameter].is_none()).collect()
    }

    /// The columns that are not parameters, in the file's order.
    pub fn extra_columns(&self) -> &[ExtraColumn] {
        &self.extra
    }

    /// Whether the file holds more than its table, such as a title, comments, a workbook's
    /// formatting or JSON's other keys and types, which writing the tests back would lose.
    pub fn has_other_content(&self) -> bool {
        self.other_content
    }

    /// The warnings and notes from reading it. Unknown cells, missing columns and extra columns
    /// are not among them, because what they mean depends on the caller.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

/// A column that is not a parameter, such as an id or a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtraColumn {
    name: String,
    cells: Vec<String>,
    leading: bool,
}

impl ExtraColumn {
    /// A column with one cell for each test. A writer leaves the rest of a short column empty.
    pub fn new(
        name: impl Into<String>,
        cells: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            name: name.into(),
            cells: cells.into_iter().map(Into::into).collect(),
            leading: false,
        }
    }

    /// Sets whether the column stands before the parameters, as an id does, or after them.
    #[must_use]
    pub fn before_parameters(self, leading: bool) -> Self {
        Self { leading, ..self }
    }

    /// Whether the column stands before the parameters.
    pub fn is_before_parameters(&self) -> bool {
        self.leading
    }

    /// The heading.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cells, one for each test.
    pub fn cells(&self) -> &[String] {
        &self.cells
    }
}
