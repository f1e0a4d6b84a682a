//! Errors, warnings and notes that know their place in a file.

mod details;
mod place;
mod render;
mod suggest;

use details::Details;
pub use details::{Kind, Severity};
pub(crate) use place::Place;
pub use suggest::nearest;

/// A message about an input. `Display` shows it in full, with the source line and a pointer, and
/// never passes a control character on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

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

    /// Points at `place`, which lies in `file`. Further calls add further places.
    pub(crate) fn at(mut self, file: &str, place: Place) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self.0.places.push(place);
        self
    }

    pub(crate) fn places_mut(&mut self) -> &mut [Place] {
        &mut self.0.places
    }

    /// Adds to an error the warnings before it, such as a guessed encoding, which may be its cause.
    pub(crate) fn after(mut self, warnings: &[Self]) -> Self {
        let causes = warnings.iter().flat_map(|warning| [Some(warning.message()), warning.help()]);
        let lines: Vec<&str> = std::iter::once(self.help()).chain(causes).flatten().collect();
        self.0.help = (!lines.is_empty()).then(|| lines.join("\n"));
        self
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
        self.0.line()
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
        render::render(&self.0, colour)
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

/// The choice that is called `wanted`, or an error that lists the choices.
pub(crate) fn choose<T: Copy>(
    what: &str,
    wanted: &str,
    choices: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, Diagnostic> {
    choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(wanted)).ok_or_else(
        || {
            let names: Vec<_> = choices.iter().copied().map(name).collect();
            Diagnostic::error(Kind::Other, format!("unknown {what} `{wanted}`"))
                .with_help(format!("choose from {}", names.join(", ")))
        },
    )
}

/// Refuses a count that is past one of the engine's limits, in the engine's words.
pub(crate) fn require_at_most(
    what: &'static str,
    found: u128,
    limit: u64,
    advice: &'static str,
) -> Result<(), Diagnostic> {
    let error = tway::Error::TooLarge { what, found, limit, advice };
    if found > limit.into() { Err(error.into()) } else { Ok(()) }
}
