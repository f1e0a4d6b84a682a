//! Finding a parameter by its name.

use std::collections::{HashMap, HashSet};

use tway::{Model, Parameter, Value};

use super::PictOptions;
use super::context::Context;
use crate::text::Span;
use crate::{Diagnostic, Kind, Severity};

/// The index of each parameter, by the looks of its name.
pub(super) struct Names<'o> {
    options: &'o PictOptions,
    indices: HashMap<String, usize>,
}

impl<'o> Names<'o> {
    pub(super) fn new(options: &'o PictOptions) -> Self {
        Self { options, indices: HashMap::new() }
    }

    pub(super) fn of(model: &Model, options: &'o PictOptions) -> Self {
        let names = model.parameters().iter().map(|parameter| options.looks(parameter.name()));
        Self { options, indices: names.zip(0..).collect() }
    }

    /// Adds the next parameter's name. If the name is taken, returns the index of its holder.
    pub(super) fn add(&mut self, name: &str) -> Option<usize> {
        self.indices.insert(self.options.looks(name), self.indices.len())
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(&self.options.looks(name)).copied()
    }
}

/// A name that no parameter has, and where it is written.
pub(super) struct Unknown {
    pub(super) name: String,
    pub(super) span: Span,
}

impl Unknown {
    /// Fails, or in lenient reading warns that the `part` of the model with this name is skipped.
    pub(super) fn report(
        self,
        context: &Context,
        model: &Model,
        part: &str,
    ) -> Result<(), Diagnostic> {
        let describe = |severity, consequence: &str| {
            let message = format!("no parameter is named `{}`{consequence}", self.name);
            let error = context.source.error(Kind::UnknownName, self.span.clone(), message);
            error
                .with_severity(severity)
                .suggest(&self.name, model.parameters().iter().map(Parameter::name))
        };
        if !context.options.lenient {
            return Err(describe(Severity::Error, ""));
        }
        context.warn(|| describe(Severity::Warning, &format!(", so this {part} is skipped")));
        Ok(())
    }
}

/// Whether the model has two names, or two values of one parameter, that only case tells apart.
pub(super) fn case_matters(model: &Model) -> bool {
    fn clash<'t>(texts: impl Iterator<Item = &'t str>) -> bool {
        let exact: HashSet<&str> = texts.collect();
        let options = PictOptions::new();
        exact.iter().map(|text| options.fold(text)).collect::<HashSet<_>>().len() < exact.len()
    }
    let parameters = model.parameters();
    clash(parameters.iter().map(Parameter::name))
        || parameters.iter().any(|parameter| clash(parameter.values().iter().map(Value::text)))
}
