//! The output formats and their names.

use std::path::Path;

use crate::Diagnostic;
use crate::diagnostic::choose;

/// A way to write a suite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SuiteFormat {
    /// Tab-separated values under a header row.
    #[default]
    Tsv,
    /// Comma-separated values under a header row.
    Csv,
    /// CSV with an apostrophe before each value that a spreadsheet would run as a formula.
    SafeCsv,
    /// One JSON document, with a version, the parameters' names and the tests.
    Json,
    /// One JSON object for each test, each on its own line.
    JsonLines,
    /// An Excel workbook in which every cell is text.
    Xlsx,
    /// A Markdown table.
    Markdown,
    /// A GitHub Actions matrix, `{"include": [...]}`, on one line.
    GitHub,
}

impl SuiteFormat {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Tsv,
        Self::Csv,
        Self::SafeCsv,
        Self::Json,
        Self::JsonLines,
        Self::Xlsx,
        Self::Markdown,
        Self::GitHub,
    ];

    /// The name that `FromStr` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tsv => "tsv",
            Self::Csv => "csv",
            Self::SafeCsv => "safe-csv",
            Self::Json => "json",
            Self::JsonLines => "jsonl",
            Self::Xlsx => "xlsx",
            Self::Markdown => "markdown",
            Self::GitHub => "github",
        }
    }

    /// The format that a file's extension stands for, if any.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Some(match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "tsv" | "tab" => Self::Tsv,
            "csv" => Self::Csv,
            "json" => Self::Json,
            "jsonl" | "ndjson" => Self::JsonLines,
            "xlsx" => Self::Xlsx,
            "md" | "markdown" => Self::Markdown,
            _ => return None,
        })
    }
}

impl std::str::FromStr for SuiteFormat {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        choose("suite format", name, Self::ALL, Self::name)
    }
}
