//! PICT's model language: parameters, then sub-models, then rules.
//!
//! A fault in a parameter or a sub-model is never of [`Kind::Syntax`] or [`Kind::Type`], and a
//! fault in a rule's text always is: `tway pict` picks PICT's exit code by that.

mod context;
mod names;
mod number;
mod options;
mod parameters;
mod rules;
mod sections;
mod strengths;
mod submodels;
#[cfg(test)]
mod tests;

use tway::{Expr, Model};

pub use options::PictOptions;

use crate::parsed::Parsed;
use crate::text::Source;
use crate::{Diagnostic, Kind, Severity};
use context::Context;
use names::Names;
use sections::Sections;

pub(crate) fn read(source: &Source, options: &PictOptions) -> Result<Parsed, Diagnostic> {
    let context = Context::new(source, options);
    let sections = Sections::split(&context)?;
    let (declared, names) = parameters::read(&context, &sections.parameters)?;
    let orders: Vec<_> = declared.iter().map(|declared| declared.order).collect();
    let mut parsed =
        Parsed::new(source, declared.into_iter().map(|d| (d.parameter, d.span)).collect())?;

    let submodels = submodels::read(&context, &names, &parsed.model, &sections.submodels)?;
    strengths::apply(&context, &mut parsed, &orders, &submodels)?;
    parsed.has_submodels = !submodels.is_empty();

    for (expr, span) in rules::read(&context, &names, &parsed.model, sections.rules)? {
        parsed.add_rule(source, expr, span)?;
    }
    parsed.diagnostics = context.into_warnings();
    Ok(parsed)
}

/// Reads one rule about a model from elsewhere. Its `;` may be left out, and a value that the
/// parameter does not have is an error.
pub(crate) fn parse_rule(
    source: &Source,
    model: &Model,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Expr, Diagnostic> {
    let options = PictOptions::new().case_sensitive(names::case_matters(model));
    let context = Context::new(source, &options);
    let expr = rules::read_one(&context, &Names::of(model, &options), model)?;
    for warning in context.into_warnings() {
        if warning.kind() == Kind::UnknownValue {
            return Err(warning.with_severity(Severity::Error));
        }
        warnings.push(warning);
    }
    Ok(expr)
}
