//! Reading suites: any format becomes a table, which is then matched to the model.

mod file;
mod table;

use std::io::Read;
use std::path::Path;

pub use file::{ExtraColumn, SuiteFile};
use tway::Model;

use crate::limits::SUITE_BYTES;
use crate::{Diagnostic, Encoding, Kind, text};

/// Reads tests from TSV, CSV, a workbook, JSON, JSON Lines, Markdown or an ACTS file with a test
/// set. The format is detected from the content.
#[derive(Clone, Debug)]
#[must_use]
pub struct SuiteReader<'m> {
    model: &'m Model,
    encoding: Option<Encoding>,
}

impl<'m> SuiteReader<'m> {
    /// A reader of tests for this model.
    pub fn new(model: &'m Model) -> Self {
        Self { model, encoding: None }
    }

    /// Decodes text in this encoding, unless it starts with a byte-order mark.
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Reads a file.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<SuiteFile, Diagnostic> {
        let path = path.as_ref();
        self.read(&path.display().to_string(), &text::load_path(path, SUITE_BYTES)?[..])
    }

    /// Reads a stream, such as standard input or a byte slice. Diagnostics call it `name`.
    pub fn read(&self, name: &str, _stream: impl Read) -> Result<SuiteFile, Diagnostic> {
        Err(Diagnostic::error(Kind::Other, "the suite reader is not written yet").in_file(name))
    }
}
