//! What a diagnostic holds.

use super::place::Place;

/// How much a [`Diagnostic`](crate::Diagnostic) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The work cannot go on.
    Error,
    /// The work goes on, but the result may not be what was meant.
    Warning,
    /// A fact about how the input was understood.
    Note,
}

/// What a [`Diagnostic`](crate::Diagnostic) is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A file cannot be read or written.
    Io,
    /// The text's encoding.
    Encoding,
    /// The text breaks its format's grammar.
    Syntax,
    /// A name is not one of the model's parameters.
    UnknownName,
    /// A text is not one of its parameter's values.
    UnknownValue,
    /// Numbers, texts and conditions are mixed up.
    Type,
    /// A name or value is given twice.
    Duplicate,
    /// The input is past a limit.
    Limit,
    /// No valid test exists.
    Contradiction,
    /// Anything else about the model.
    Model,
    /// Anything else about the suite.
    Suite,
    /// A spreadsheet would run a value as a formula.
    Formula,
    /// None of the others.
    Other,
    /// Which parameters are covered. It no longer applies once the caller sets a cover.
    Cover,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Details {
    pub(super) severity: Severity,
    pub(super) kind: Kind,
    pub(super) message: String,
    pub(super) help: Option<String>,
    pub(super) file: Option<String>,
    /// The line, where there is no text to show, as in a workbook.
    pub(super) bare_line: Option<usize>,
    pub(super) places: Vec<Place>,
}

impl Details {
    pub(super) fn line(&self) -> Option<usize> {
        self.places.first().map(|place| place.line).or(self.bare_line)
    }
}
