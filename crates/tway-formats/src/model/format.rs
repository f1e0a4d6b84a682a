//! The model formats, the layouts of a sheet, and their names.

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
    /// Delimited text, in either [`SheetLayout`].
    Csv,
    /// A workbook in the format xlsx, xls or ods, in either [`SheetLayout`].
    Xlsx,
    /// The Universal Variability Language, as far as its features are boolean.
    Uvl,
    /// FeatureIDE's XML format.
    FeatureIde,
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
        Self::Uvl,
        Self::FeatureIde,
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
            Self::Uvl => "uvl",
            Self::FeatureIde => "featureide",
        }
    }
}

impl std::str::FromStr for ModelFormat {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        choose("model format", name, Self::ALL, Self::name)
    }
}

/// How a spreadsheet holds its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SheetLayout {
    /// Each column is a parameter, with its name above its values.
    Columns,
    /// Each row is a parameter, with its name before its values.
    Rows,
}

impl SheetLayout {
    /// Every layout.
    pub const ALL: &'static [Self] = &[Self::Columns, Self::Rows];

    /// The name that `FromStr` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Columns => "columns",
            Self::Rows => "rows",
        }
    }
}

impl std::str::FromStr for SheetLayout {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        choose("layout", name, Self::ALL, Self::name)
    }
}
