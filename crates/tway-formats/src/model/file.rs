//! A model that remembers its file.

use tway::Model;

use super::ModelFormat;
use crate::parsed::Parsed;
use crate::text::Source;
use crate::text::names::all_texts;
use crate::text::typography::{describe, is_hidden_blank};
use crate::{Diagnostic, Kind, SuiteFile};

/// A model as read from a file, able to point back into it.
#[derive(Clone, Debug)]
pub struct ModelFile {
    format: ModelFormat,
    pub(super) parsed: Parsed,
    /// The text that the spans point into. For CASA that is the constraints file.
    source: Source,
    pub(super) has_utf8_mark: bool,
}

impl ModelFile {
    pub(super) fn new(format: ModelFormat, parsed: Parsed, source: Source) -> Self {
        let mut file = Self { format, parsed, source, has_utf8_mark: false };
        file.parsed.diagnostics.extend(file.warn_of_hidden_blank());
        file.parsed.diagnostics.extend(file.warn_of_shared_alias());
        file
    }

    /// Texts are kept as they are, but one with such a blank is seldom what its author saw.
    fn warn_of_hidden_blank(&self) -> Option<Diagnostic> {
        let (parameter, text, blank) =
            self.model().parameters().iter().enumerate().find_map(|(index, parameter)| {
                all_texts(parameter).find_map(|text| {
                    Some((index, text, text.chars().find(|&c| is_hidden_blank(c))?))
                })
            })?;
        let message = format!("`{text}` holds {}, and is printed with it", describe(blank));
        let warning = self.warn_of(parameter, Kind::Syntax, message);
        Some(warning.with_help("if that came from pasting, retype it"))
    }

    fn warn_of_shared_alias(&self) -> Option<Diagnostic> {
        let mut parameters = self.model().parameters().iter().enumerate();
        let (index, name, alias) = parameters
            .find_map(|(index, p)| Some((index, p.name(), p.shared_aliases().pop_first()?)))?;
        let message =
            format!("`{alias}` names two values of `{name}`, so it is never printed as an alias");
        let warning = self.warn_of(index, Kind::Duplicate, message);
        Some(warning.with_help("give each value names of its own"))
    }

    /// The model, with the file's own strength, cover and groups.
    pub fn model(&self) -> &Model {
        &self.parsed.model
    }

    /// The model, for changing its strength, cover and groups or adding rules.
    pub fn model_mut(&mut self) -> &mut Model {
        &mut self.parsed.model
    }

    /// The model alone.
    pub fn into_model(self) -> Model {
        self.parsed.model
    }

    /// The format in which it was read.
    pub fn format(&self) -> ModelFormat {
        self.format
    }

    /// The warnings and notes from reading it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.parsed.diagnostics
    }

    /// The tests that the file itself holds, as ACTS files may.
    pub fn tests(&self) -> Option<&SuiteFile> {
        self.parsed.tests.as_ref()
    }

    /// Whether the file has a PICT sub-model, `{ A, B } @ 2`, which PICT itself would bundle.
    pub fn has_submodels(&self) -> bool {
        self.parsed.has_submodels
    }

    /// Whether the file starts with the byte-order mark of UTF-8, which PICT repeats in its output.
    pub fn has_utf8_mark(&self) -> bool {
        self.has_utf8_mark
    }

    /// Makes `diagnostic` show the lines of these rules, given by index.
    fn show_rules(&self, diagnostic: Diagnostic, rules: &[usize]) -> Diagnostic {
        let spans = rules.iter().filter_map(|&rule| self.parsed.rule_spans.get(rule));
        let diagnostic = diagnostic.in_file(self.source.name());
        spans.fold(diagnostic, |diagnostic, span| self.source.point(diagnostic, span.clone()))
    }

    /// A warning that shows the line that declares a parameter, if the format has one.
    fn warn_of(&self, parameter: usize, kind: Kind, message: String) -> Diagnostic {
        match self.parsed.parameter_spans.get(parameter) {
            Some(span) => self.source.warning(kind, span.clone(), message),
            None => Diagnostic::warning(kind, message),
        }
    }

    /// An error from the engine as a diagnostic. A contradiction shows the rules that cause it.
    pub fn explain(&self, error: &tway::Error) -> Diagnostic {
        match error {
            tway::Error::Contradiction { rules } if rules.is_empty() => {
                let message = "no valid test exists: a test may hold only one negative value";
                Diagnostic::error(Kind::Contradiction, message)
                    .with_help("give each parameter a value that is not negative")
            }
            tway::Error::Contradiction { rules } => {
                let help = match rules.len() {
                    1 => "no test satisfies this rule; change or remove it",
                    _ => "no test satisfies these rules together; change or remove one",
                };
                self.show_rules(error.clone().into(), rules).with_help(help)
            }
            _ => error.clone().into(),
        }
    }
}

/// A model that was built in code. Its format is [`ModelFormat::Json`], and it has no lines to
/// show.
impl From<Model> for ModelFile {
    fn from(model: Model) -> Self {
        let (parsed, source) = (model.into(), Source::new("model", ""));
        Self { format: ModelFormat::Json, parsed, source, has_utf8_mark: false }
    }
}
