//! Writing suites.

mod format;
mod formula;
mod github;
mod grid;
mod text;
mod xlsx;

use std::io::{self, Write};

pub use format::SuiteFormat;
pub(crate) use text::JSON_VERSION;
use tway::Suite;

use crate::{Diagnostic, ExtraColumn};
use grid::Grid;

/// Writes suites in one format.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SuiteWriter {
    format: SuiteFormat,
    extra: Vec<ExtraColumn>,
}

impl SuiteWriter {
    /// A writer of this format.
    pub fn new(format: SuiteFormat) -> Self {
        Self { format, extra: Vec::new() }
    }

    /// Adds columns beside those of the parameters. One whose name is taken gets a number after it.
    pub fn extra_columns(self, columns: impl IntoIterator<Item = ExtraColumn>) -> Self {
        Self { extra: columns.into_iter().collect(), ..self }
    }

    /// The warnings that this suite deserves in this format, or an error if it does not fit.
    pub fn check(&self, suite: &Suite) -> Result<Vec<Diagnostic>, Diagnostic> {
        let grid = Grid::new(suite, &self.extra);
        match self.format {
            SuiteFormat::Xlsx => xlsx::check(&grid).map(|()| Vec::new()),
            SuiteFormat::Csv => Ok(Vec::from_iter(formula::warn(&grid))),
            SuiteFormat::GitHub => Ok(github::warn(&grid)),
            _ => Ok(Vec::new()),
        }
    }

    /// Writes the suite and flushes. `out` needs no buffer of its own.
    ///
    /// It fails with [`io::ErrorKind::InvalidInput`] where [`SuiteWriter::check`] gives an error.
    pub fn write(&self, suite: &Suite, out: impl Write) -> io::Result<()> {
        let grid = Grid::new(suite, &self.extra);
        let mut out = io::BufWriter::with_capacity(1 << 16, out);
        match self.format {
            SuiteFormat::Tsv => text::tsv(&grid, &mut out),
            SuiteFormat::Csv => text::csv(&grid, &mut out),
            SuiteFormat::SafeCsv => text::safe_csv(&grid, &mut out),
            SuiteFormat::Json => text::json(&grid, &mut out),
            SuiteFormat::JsonLines => text::json_lines(&grid, &mut out),
            SuiteFormat::Xlsx => xlsx::write(&grid, &mut out),
            SuiteFormat::Markdown => text::markdown(&grid, &mut out),
            SuiteFormat::GitHub => text::github(&grid, &mut out),
        }?;
        out.flush()
    }
}
