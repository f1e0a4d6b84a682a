//! What every part of the reader shares: the text, the options, the warnings and the budget.

use std::cell::{Cell, RefCell};

use super::PictOptions;
use crate::text::{Source, Span};
use crate::{Diagnostic, Kind};

/// Warnings kept of one file. Each may search every name for a near one.
const WARNINGS: usize = 100;

/// How much a text may expand, in units of a few bytes of memory or one comparison. A short
/// `<Name>` or `[Name]` stands for all the values of a parameter, so the file's size is no bound.
const BUDGET: usize = 200_000_000;

pub(super) struct Context<'s> {
    pub(super) source: &'s Source,
    pub(super) options: &'s PictOptions,
    warnings: RefCell<Vec<Diagnostic>>,
    unlisted: Cell<usize>,
    spent: Cell<usize>,
}

impl<'s> Context<'s> {
    pub(super) fn new(source: &'s Source, options: &'s PictOptions) -> Self {
        let (warnings, unlisted, spent) = Default::default();
        Self { source, options, warnings, unlisted, spent }
    }

    /// The text at `span`.
    pub(super) fn text(&self, span: &Span) -> &'s str {
        &self.source.text()[span.clone()]
    }

    /// An error that points at `part`, a slice of the source.
    pub(super) fn error(&self, kind: Kind, part: &str, message: impl Into<String>) -> Diagnostic {
        self.source.error(kind, self.source.span_of(part), message)
    }

    /// A warning that points at `part`, a slice of the source.
    pub(super) fn warning(&self, kind: Kind, part: &str, message: impl Into<String>) -> Diagnostic {
        self.source.warning(kind, self.source.span_of(part), message)
    }

    /// Records a warning, which is built only if it will be shown.
    pub(super) fn warn(&self, warning: impl FnOnce() -> Diagnostic) {
        if self.warnings.borrow().len() < WARNINGS {
            let warning = warning();
            self.warnings.borrow_mut().push(warning);
        } else {
            self.unlisted.set(self.unlisted.get() + 1);
        }
    }

    /// Takes `units` from the budget, before the text at `span` is expanded.
    pub(super) fn spend(&self, units: usize, span: &Span) -> Result<(), Diagnostic> {
        self.spent.set(self.spent.get().saturating_add(units));
        if self.spent.get() <= BUDGET {
            return Ok(());
        }
        let message = "the model is too large once its rules and references are written out";
        let help = "give the parameters fewer values, or join comparisons with `IN { }`";
        Err(self.source.error(Kind::Limit, span.clone(), message).with_help(help))
    }

    pub(super) fn into_warnings(self) -> Vec<Diagnostic> {
        let mut warnings = self.warnings.into_inner();
        if self.unlisted.get() > 0 {
            let message = format!("further warnings that are not shown: {}", self.unlisted.get());
            warnings.push(Diagnostic::warning(Kind::Other, message).in_file(self.source.name()));
        }
        warnings
    }
}
