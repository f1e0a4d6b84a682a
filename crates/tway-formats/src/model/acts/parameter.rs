//! One line of the `[Parameter]` section: `name (type) : [base], value ; invalid`.

use super::{Role, Type, declare};
use crate::diagnostic::report;
use crate::model::values::Declarations;
use crate::text::Source;
use crate::text::names::fold;
use crate::text::typography::{describe, plain, trim};
use crate::{Diagnostic, Kind};

pub(super) fn read(declarations: &mut Declarations<'_>, line: &str) -> Result<(), Diagnostic> {
    let source = declarations.source;
    let Some((head, list)) = split_once(line, ':') else {
        let error =
            source.error(Kind::Syntax, source.span_of(line), "expected `name (type) : values`");
        return Err(error.with_help("rules belong under a line `[Constraint]`"));
    };
    let (name, of) = name_and_type(source, head)?;
    if of == Type::Boolean && list.is_empty() {
        for text in ["true", "false"] {
            declare(declarations, of, Role::Ordinary, text, source.span_of(name))?;
        }
    }
    for (item, invalid) in items(declarations, list, of)? {
        value(declarations, of, item, invalid)?;
    }
    declarations.parameter(name, source.span_of(name))
}

/// Splits at the first `separator`, or a stand-in for it, and trims both parts.
pub(super) fn split_once(text: &str, separator: char) -> Option<(&str, &str)> {
    text.split_once(|c| plain(c) == separator).map(|(before, after)| (trim(before), trim(after)))
}

/// The trimmed text between `open` at the start and `close` at the end.
pub(super) fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(|c| plain(c) == open)?.strip_suffix(|c| plain(c) == close).map(trim)
}

fn name_and_type<'a>(source: &Source, head: &'a str) -> Result<(&'a str, Type), Diagnostic> {
    let typed = head
        .strip_suffix(|c| plain(c) == ')')
        .and_then(|rest| rest.rsplit_once(|c| plain(c) == '('));
    let Some((name, word)) = typed else { return Ok((head, Type::Enum)) };
    let of = match fold(word).as_str() {
        "int" | "integer" | "number" | "range" => Type::Number,
        "enum" | "string" => Type::Enum,
        "boolean" | "bool" => Type::Boolean,
        _ => {
            let error =
                source.error(Kind::Syntax, source.span_of(word), format!("unknown type `{word}`"));
            return Err(error.with_help("the types are `int`, `enum` and `boolean`"));
        }
    };
    Ok((trim(name), of))
}

/// The items of a list, each with whether it follows the semicolon.
fn items<'a>(
    declarations: &mut Declarations<'_>,
    list: &'a str,
    of: Type,
) -> Result<Vec<(&'a str, bool)>, Diagnostic> {
    let source = declarations.source;
    // Among ASCII commas, a full-width one is more likely part of a text.
    let ascii_only = of == Type::Enum && list.contains(',');
    let separates = |c: char| matches!(if ascii_only { c } else { plain(c) }, ',' | ';');
    let (mut items, mut rest, mut invalid) = (Vec::new(), list, false);
    while !rest.is_empty() {
        let quoted = quoted_length(rest);
        let end = rest[quoted..].find(separates).map_or(rest.len(), |at| quoted + at);
        if let Some(c) = rest[quoted..end].chars().find(|&c| matches!(plain(c), ',' | ';')) {
            let message = format!("{} is read as part of this value", describe(c));
            let warning = || source.warning(Kind::Syntax, source.span_of(&rest[..end]), message);
            report(&mut declarations.diagnostics, || {
                warning().with_help("to separate values, use `,`")
            });
        }
        items.push((trim(&rest[..end]), invalid));
        let mut after = rest[end..].chars();
        if after.next().map(plain) == Some(';') {
            if invalid && !after.as_str().is_empty() {
                let message = "a second `;`: values are separated by commas";
                let error = source.error(Kind::Syntax, source.span_of(&rest[end..]), message);
                return Err(
                    error.with_help("one `;` stands between the valid and the invalid values")
                );
            }
            invalid = true;
        }
        rest = trim(after.as_str());
    }
    items.retain(|(item, _)| !item.is_empty());
    Ok(items)
}

/// The length of the quoted text that `rest` starts with, or 0.
fn quoted_length(rest: &str) -> usize {
    let is_quote = |c| plain(c) == '"';
    let after = rest.strip_prefix(is_quote).and_then(|inner| inner.split_once(is_quote));
    after.map_or(0, |(_, after)| rest.len() - after.len())
}

fn value(
    declarations: &mut Declarations<'_>,
    of: Type,
    item: &str,
    invalid: bool,
) -> Result<(), Diagnostic> {
    let span = declarations.source.span_of(item);
    let bracketed = enclosed(item, '[', ']').filter(|inner| !inner.is_empty() && !invalid);
    let text = bracketed.unwrap_or(item);
    if let Some((low, high)) = bounds(text).filter(|_| of == Type::Number && !invalid) {
        return declarations.range(low, high, 1, span);
    }
    if item.starts_with('[') && !item.contains(']') {
        let error = declarations.source.error(
            Kind::Syntax,
            span,
            "this `[` is not closed within its value",
        );
        let help = "write a base choice as `[a]`, a range as `1..5`, and a text with commas in double quotes";
        return Err(error.with_help(help));
    }
    let role = match bracketed {
        Some(_) => Role::BaseChoice,
        None if invalid => Role::Invalid,
        None => Role::Ordinary,
    };
    declare(declarations, of, role, enclosed(text, '"', '"').unwrap_or(text), span)
}

fn bounds(text: &str) -> Option<(i64, i64)> {
    let (low, high) = text.split_once("..").or_else(|| text.split_once('…'))?;
    fold(low).parse().ok().zip(fold(high).parse().ok())
}
