//! Gathering parameters, for the formats that list values one by one or as ranges.

use std::collections::HashSet;

use tway::limits::{PARAMETERS, TOTAL_VALUES, VALUES};
use tway::{Number, Parameter, Value};

use super::Parsed;
use crate::diagnostic::{report, require_at_most};
use crate::text::names::fold;
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

const FEWER: &str = "keep one value for each class of values that behave alike";

/// The parameters read so far. It refuses an oversized model before that is built.
pub(crate) struct Declarations<'a> {
    pub(crate) source: &'a Source,
    pub(crate) diagnostics: Vec<Diagnostic>,
    parameters: Vec<(Parameter, Span)>,
    /// The values of the parameter that is being read.
    values: Vec<Value>,
    seen: HashSet<String>,
    total: usize,
}

impl<'a> Declarations<'a> {
    pub(crate) fn new(source: &'a Source) -> Self {
        let (diagnostics, parameters, values) = (Vec::new(), Vec::new(), Vec::new());
        Self { source, diagnostics, parameters, values, seen: HashSet::new(), total: 0 }
    }

    /// Adds a value to the parameter that is being read. A repeat is left out, with a warning,
    /// because a suite could not tell the two apart.
    pub(crate) fn value(&mut self, value: Value, span: Span) -> Result<(), Diagnostic> {
        if !self.seen.insert(value.text().into()) {
            let message = format!("the value `{}` is listed twice, and counts once", value.text());
            report(&mut self.diagnostics, || self.source.warning(Kind::Duplicate, span, message));
            return Ok(());
        }
        // A suite that printed such an alias would be read back as another value.
        let is_taken =
            |alias: &&String| *alias != value.text() && !self.seen.insert((*alias).clone());
        if let Some(alias) = value.aliases().iter().find(is_taken) {
            let message = format!("the alias `{alias}` is already in use");
            return Err(self.source.error(Kind::Duplicate, span, message));
        }
        for text in value.aliases().iter().map(String::as_str).chain([value.text()]) {
            self.require_text(text, &span)?;
        }
        self.require_room(1, span)?;
        self.values.push(value);
        self.total += 1;
        Ok(())
    }

    /// Adds the integers from `low` up to `high`.
    pub(crate) fn range(
        &mut self,
        low: i64,
        high: i64,
        step: i64,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let Some(step) = usize::try_from(step).ok().filter(|&step| step > 0 && low <= high) else {
            let message = "this range is empty: it must run upwards, in steps of at least 1";
            return Err(self.source.error(Kind::Model, span, message));
        };
        self.require_room(u128::from(high.abs_diff(low)) / step as u128 + 1, span.clone())?;
        (low..=high)
            .step_by(step)
            .try_for_each(|n| self.value(Value::new(n.to_string()), span.clone()))
    }

    /// Ends the parameter that is being read.
    pub(crate) fn parameter(&mut self, name: &str, span: Span) -> Result<(), Diagnostic> {
        if name.is_empty() {
            return Err(self.source.error(Kind::Syntax, span, "this parameter has no name"));
        }
        self.require_text(name, &span)?;
        require_parameters(self.source, self.parameters.len() + 1, &span)?;
        if let Some(warning) = warn_of_range(self.source, &self.values, &span) {
            report(&mut self.diagnostics, || warning);
        }
        self.parameters.push((Parameter::with_values(name, self.values.drain(..)), span));
        self.seen = HashSet::new();
        Ok(())
    }

    /// Warns of the syntax of `part`, a slice of the source.
    pub(crate) fn warn(&mut self, part: &str, message: &str, help: &str) {
        let warning = || self.source.warning(Kind::Syntax, self.source.span_of(part), message);
        report(&mut self.diagnostics, || warning().with_help(help));
    }

    /// How many parameters have been read.
    pub(crate) fn count(&self) -> usize {
        self.parameters.len()
    }

    pub(crate) fn finish(self) -> Result<Parsed, Diagnostic> {
        Ok(Parsed { diagnostics: self.diagnostics, ..Parsed::new(self.source, self.parameters)? })
    }

    /// JSON and xlsx can spell a NUL, which no text suite could hold.
    fn require_text(&self, text: &str, span: &Span) -> Result<(), Diagnostic> {
        let error =
            || self.source.error(Kind::Encoding, span.clone(), "a NUL character is not allowed");
        if text.contains('\0') { Err(error()) } else { Ok(()) }
    }

    fn require_room(&self, more: u128, span: Span) -> Result<(), Diagnostic> {
        let (own, total) = (self.values.len() as u128 + more, self.total as u128 + more);
        require_at_most("values in one parameter", own, VALUES as u64, FEWER)
            .and_then(|()| require_at_most("values", total, TOTAL_VALUES as u64, FEWER))
            .map_err(|error| self.source.point(error, span))
    }
}

pub(crate) fn require_parameters(
    source: &Source,
    count: usize,
    span: &Span,
) -> Result<(), Diagnostic> {
    require_at_most("parameters", count as u128, PARAMETERS as u64, "split the model")
        .map_err(|error| source.point(error, span.clone()))
}

/// The warning for a parameter's only ordinary value, if that looks like a range. Among other values,
/// `1..6` is a common name for a class.
pub(crate) fn warn_of_range(source: &Source, values: &[Value], span: &Span) -> Option<Diagnostic> {
    let mut ordinary = values.iter().filter(|value| !value.is_negative());
    let only = ordinary.next().filter(|_| ordinary.next().is_none())?.text();
    let folded = fold(only);
    let inner =
        folded.split(" step ").next()?.trim_matches(['<', '>', '[', ']', '(', ')', '{', '}']);
    let is_range = ["...", "..", "…", " to ", "-", "~"].iter().any(|mark| {
        // The first character may be a sign.
        let at = inner.match_indices(mark).find(|&(at, _)| at > 0).map(|(at, _)| at);
        let ends = at.map(|at| [&inner[..at], &inner[at + mark.len()..]]);
        let numbers = ends.map(|ends| ends.map(|end| Number::parse(end.trim())));
        matches!(numbers, Some([Some(low), Some(high)]) if low < high)
    });
    is_range.then(|| {
        let message = format!("`{only}` is read as a single value, and not as a range");
        source.warning(Kind::Model, span.clone(), message).with_help("list each value to test")
    })
}
