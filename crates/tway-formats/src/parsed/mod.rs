//! What every reader builds: a model, and the places of its parts.

mod values;

use std::collections::HashMap;

use tway::{Expr, Group, Model, Parameter, Rule};
pub(crate) use values::{Declarations, require_parameters, warn_of_range};

use crate::text::{Source, Span};
use crate::{Diagnostic, Kind, SuiteFile};

/// A model as one reader found it.
#[derive(Clone, Debug)]
pub(crate) struct Parsed {
    pub(crate) model: Model,
    /// Where each parameter is declared. Empty in formats that have no such place.
    pub(crate) parameter_spans: Vec<Span>,
    /// Where each rule is written.
    pub(crate) rule_spans: Vec<Span>,
    /// Warnings and notes.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The file's own test set.
    pub(crate) tests: Option<SuiteFile>,
    /// Whether any group is written as one of PICT's sub-models.
    pub(crate) has_submodels: bool,
}

impl Parsed {
    /// Starts from parameters and the spans of their names.
    pub(crate) fn new(
        source: &Source,
        declared: Vec<(Parameter, Span)>,
    ) -> Result<Self, Diagnostic> {
        let mut seen = HashMap::new();
        for (parameter, span) in &declared {
            let name = parameter.name();
            if let Some(first) = seen.insert(name, span) {
                let message = format!("two parameters are named `{name}`");
                let help = format!("the first is on line {}; rename one", source.line(first.start));
                return Err(source.error(Kind::Duplicate, span.clone(), message).with_help(help));
            }
            if parameter.values().is_empty() {
                let message = format!("parameter `{name}` has no values");
                return Err(source.error(Kind::Model, span.clone(), message));
            }
        }
        let (parameters, parameter_spans): (Vec<_>, _) = declared.into_iter().unzip();
        let model =
            Model::new(parameters).map_err(|e| Diagnostic::from(e).in_file(source.name()))?;
        Ok(Self { parameter_spans, ..Self::from(model) })
    }

    /// Adds the rule that is written at `span`.
    pub(crate) fn add_rule(
        &mut self,
        source: &Source,
        expr: Expr,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let text = &source.text()[span.clone()];
        self.add_rule_as(source, Rule::new(expr, text), span)
    }

    /// Adds a rule whose text differs from what is written at `span`.
    pub(crate) fn add_rule_as(
        &mut self,
        source: &Source,
        rule: Rule,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let added = self.model.add_rule(rule.at_line(source.line(span.start)));
        added.map_err(|error| source.point(error, span.clone()))?;
        self.rule_spans.push(span);
        Ok(())
    }

    /// Sets the main strength that is written at `span`.
    pub(crate) fn set_strength(
        &mut self,
        source: &Source,
        strength: usize,
        span: Span,
    ) -> Result<(), Diagnostic> {
        self.model.set_strength(strength).map_err(|error| source.point(error, span))
    }

    /// Adds the group that is written at `span`.
    pub(crate) fn add_group(
        &mut self,
        source: &Source,
        group: Group,
        span: Span,
    ) -> Result<(), Diagnostic> {
        self.model.add_group(group).map_err(|error| source.point(error, span))
    }
}

impl From<Model> for Parsed {
    fn from(model: Model) -> Self {
        let (parameter_spans, rule_spans) = (Vec::new(), Vec::new());
        let (diagnostics, tests) = (Vec::new(), None);
        Self { model, parameter_spans, rule_spans, diagnostics, tests, has_submodels: false }
    }
}
