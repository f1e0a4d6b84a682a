//! Errors, warnings and notes that know their place in a file.

mod render;
mod suggest;

pub(crate) use suggest::choose;
pub use suggest::nearest;

use crate::text::{Source, Span};
use render::Place;

/// How much a [`Diagnostic`] matters.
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

/// What a [`Diagnostic`] is about.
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
    /// None of these.
    Other,
}

/// A message about an input. `Display` shows it in full, with the source line and a pointer, and
/// never passes a control character on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    kind: Kind,
    message: String,
    help: Option<String>,
    file: Option<String>,
    /// The line, where there is no text to show, as in a workbook.
    bare_line: Option<usize>,
    places: Vec<Place>,
}

impl Diagnostic {
    /// A diagnostic without a place.
    pub fn new(severity: Severity, kind: Kind, message: impl Into<String>) -> Self {
        let (message, places) = (message.into(), Vec::new());
        let (help, file, bare_line) = (None, None, None);
        Self(Box::new(Details { severity, kind, message, help, file, bare_line, places }))
    }

    pub(crate) fn error(kind: Kind, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, kind, message)
    }

    pub(crate) fn warning(kind: Kind, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, kind, message)
    }

    pub(crate) fn note(kind: Kind, message: impl Into<String>) -> Self {
        Self::new(Severity::Note, kind, message)
    }

    /// Adds advice on how to mend the input.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Changes the severity.
    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// Suggests the candidate that `wrong` is most likely a misspelling of, if there is one.
    #[must_use]
    pub(crate) fn suggest<'a>(
        self,
        wrong: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match nearest(wrong, candidates) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file = Some(name.into());
        self
    }

    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.0.bare_line = Some(line);
        self
    }

    /// Points at `span`. Further calls add further places.
    pub(crate) fn at(mut self, source: &Source, span: Span) -> Self {
        self.0.file.get_or_insert_with(|| source.name().into());
        self.0.places.push(Place::new(source, span));
        self
    }

    /// Adds to an error the warnings before it, such as a guessed encoding, which may be its cause.
    pub(crate) fn after(mut self, warnings: &[Self]) -> Self {
        let causes = warnings.iter().flat_map(|warning| [Some(warning.message()), warning.help()]);
        let lines: Vec<&str> = std::iter::once(self.help()).chain(causes).flatten().collect();
        self.0.help = (!lines.is_empty()).then(|| lines.join("\n"));
        self
    }

    /// Moves a diagnostic about `inner`, a text that `outer` holds at `span`, into `outer`.
    pub(crate) fn within(mut self, inner: &Source, outer: &Source, span: &Span) -> Self {
        self.0.file = Some(outer.name().into());
        for place in &mut self.0.places {
            place.move_into(inner, outer, span);
        }
        if self.0.places.is_empty() { self.at(outer, span.clone()) } else { self }
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What it is about.
    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    /// The message alone.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The advice on how to mend the input.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The name of the file.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, from 1. In a workbook it is the row.
    pub fn line(&self) -> Option<usize> {
        self.0.places.first().map(|place| place.line).or(self.0.bare_line)
    }

    /// The column, from 1, in characters.
    pub fn column(&self) -> Option<usize> {
        self.0.places.first().map(|place| place.column)
    }

    /// The bytes pointed at, in the text as decoded to UTF-8; a model's line ends count as one.
    #[cfg(test)]
    pub(crate) fn span(&self) -> Option<std::ops::Range<usize>> {
        self.0.places.first().map(|place| place.span.clone())
    }

    /// The text that `Display` gives, with terminal colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        render::render(self, colour)
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

impl From<tway::Error> for Diagnostic {
    fn from(error: tway::Error) -> Self {
        let kind = match error {
            tway::Error::InvalidModel(_) => Kind::Model,
            tway::Error::Contradiction { .. } => Kind::Contradiction,
            tway::Error::TooLarge { .. } => Kind::Limit,
            _ => Kind::Other,
        };
        Self::error(kind, error.to_string())
    }
}

/// Adds a warning to a file's list, unless so many are there that nobody would read it.
pub(crate) fn report(list: &mut Vec<Diagnostic>, warning: impl FnOnce() -> Diagnostic) {
    const MOST: usize = 50;
    match list.len() {
        ..MOST => list.push(warning()),
        MOST => list.push(Diagnostic::note(Kind::Other, "further warnings are not shown")),
        _ => {}
    }
}
