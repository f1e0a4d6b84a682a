//! The model formats and their names.

use crate::Diagnostic;
use crate::diagnostic::choose;

/// A way to write a model down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// Microsoft PICT's model language.
    Pict,
    /// NIST ACTS's text format.
    Acts,
    /// NIST ACTS's XML format.
    ActsXml,
    /// The CTWedge language.
    CtWedge,
    /// CASA's `.model` file, with the `.constraints` file beside it.
    Casa,
    /// DIMACS CNF.
    Dimacs,
    /// tway's own JSON format.
    Json,
    /// Delimited text with a column for each parameter.
    Csv,
    /// A workbook with a column for each parameter.
    Xlsx,
}

impl ModelFormat {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Pict,
        Self::Acts,
        Self::ActsXml,
        Self::CtWedge,
        Self::Casa,
        Self::Dimacs,
        Self::Json,
        Self::Csv,
        Self::Xlsx,
    ];

    /// The name that `FromStr` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pict => "pict",
            Self::Acts => "acts",
            Self::ActsXml => "acts-xml",
            Self::CtWedge => "ctwedge",
            Self::Casa => "casa",
            Self::Dimacs => "dimacs",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
        }
    }
}

impl std::str::FromStr for ModelFormat {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        choose("model format", name, Self::ALL, Self::name)
    }
}
