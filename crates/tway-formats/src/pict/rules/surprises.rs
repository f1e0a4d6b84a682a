//! Warnings for comparisons whose meaning in PICT is likely to surprise: versions compare as
//! numbers or letter by letter, and letter case does not count.
//!
//! Lenient reading gives none of them, because scripts take any message from PICT for trouble.

use tway::Comparison;

use super::column::{Column, Key, is_ordering};
use super::tree::{Node, Shape};
use crate::Kind;
use crate::pict::context::Context;
use crate::rule::surprise::{self, Side};
use crate::text::Span;

const AS_TEXTS: &str = "to tell them apart, make them texts that differ in more, such as `v3.10`";

pub(super) fn against_literal(
    context: &Context,
    column: &Column,
    comparison: Comparison,
    literal: &Node,
    key: &Key,
) {
    if context.options.lenient || column.keys.len() > surprise::MOST_VALUES {
        return;
    }
    let text = match &*literal.shape {
        Shape::Text(text) => text,
        _ => context.text(&literal.span),
    };
    let other = Side { texts: &[text], keys: std::slice::from_ref(key) };
    if let Some(message) = misread_versions(column, comparison, &other, false) {
        let meant = surprise::versions_that(&column.texts, comparison, text);
        let is_distinct = surprise::merged(&side(column), &side(column)).is_none();
        let set = Vec::from_iter(meant.iter().map(|text| column.literal(text))).join(", ");
        let help = match is_distinct && !meant.is_empty() {
            true => format!("write `[{}] IN {{{set}}}`", column.name()),
            false => AS_TEXTS.into(),
        };
        warn(context, &literal.span, message, format!("{}; {help}", order(column)));
    } else if !is_ordering(comparison) {
        let matches = column.keys.iter().filter(|&own| own == key).count();
        // A literal in another letter case is usual, and does no harm while it finds one value.
        if matches > 1 || column.is_numeric() && column.is_textual() {
            warn_of_merged(context, column, &other, &literal.span);
        }
    }
}

pub(super) fn between(
    context: &Context,
    left: &Column,
    comparison: Comparison,
    right: &Column,
    span: &Span,
) {
    if context.options.lenient {
        return;
    }
    if let Some(message) = misread_versions(left, comparison, &side(right), true) {
        let help = match is_ordering(comparison) {
            true => "write a rule for each version, with `IN`",
            false => AS_TEXTS,
        };
        warn(context, span, message, format!("{}; {help}", order(left)));
    } else if !is_ordering(comparison)
        && (!left.is_numeric() || left.is_textual() || right.is_textual())
    {
        warn_of_merged(context, left, &side(right), span);
    }
}

/// Texts that are equal only as versions, such as `v1.2` and `v1.2.0`, are no surprise.
fn misread_versions(
    column: &Column,
    comparison: Comparison,
    other: &Side<'_, Key>,
    are_parameters: bool,
) -> Option<String> {
    (column.is_numeric() || is_ordering(comparison))
        .then(|| surprise::misread_versions(&side(column), comparison, other, are_parameters))?
}

fn warn_of_merged(context: &Context, column: &Column, other: &Side<'_, Key>, span: &Span) {
    let Some(message) = surprise::misread_as_equal(&side(column), other) else { return };
    let cause =
        if column.is_numeric() { "compares numbers by value" } else { "ignores letter case" };
    let mend = match (column.is_textual(), column.is_numeric()) {
        (true, _) => "without the brackets, as in `a != b`, texts are compared exactly",
        (false, true) => AS_TEXTS,
        (false, false) => "--case-sensitive makes it count",
    };
    warn(context, span, message, format!("PICT's syntax {cause}; {mend}"));
}

fn side<'c>(column: &'c Column) -> Side<'c, Key> {
    Side { texts: &column.texts, keys: &column.keys }
}

fn order(column: &Column) -> &'static str {
    match column.is_numeric() {
        true => "PICT's syntax compares them as numbers",
        false => "PICT's syntax compares them letter by letter",
    }
}

fn warn(context: &Context, span: &Span, message: String, help: String) {
    context.warn(|| context.source.warning(Kind::Type, span.clone(), message).with_help(help));
}
