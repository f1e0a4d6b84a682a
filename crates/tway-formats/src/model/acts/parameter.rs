//! The declarations of parameters: a line `name (type) : [base], value ; invalid`, or a `[Group]`.

use super::{Role, Type, declare};
use crate::parsed::Declarations;
use crate::text::Source;
use crate::text::names::fold;
use crate::text::typography::{describe, plain, trim};
use crate::{Diagnostic, Kind};

/// Reads one line. `semicolons_separate` if the file lists values in that way anywhere.
pub(super) fn read(
    declarations: &mut Declarations<'_>,
    line: &str,
    semicolons_separate: bool,
) -> Result<(), Diagnostic> {
    let source = declarations.source;
    let Some((head, list)) = split_once(line, ':') else {
        let error =
            source.error(Kind::Syntax, source.span_of(line), "expected `name (type) : values`");
        return Err(error.with_help("rules belong under a line `[Constraint]`"));
    };
    let (name, of) = name_and_type(source, head)?;
    // Dashes can be part of a text, but not of a number or a truth value.
    let before_dashes = split_once(uncommented(line), ':').map_or(list, |(_, list)| list);
    let list = if matches!(of, Type::Number | Type::Boolean) { before_dashes } else { list };
    if before_dashes != list {
        let dashes = trim(&list[before_dashes.len()..]);
        let message = "this is read as values: in ACTS only a whole line is a comment";
        let help = "give a comment its own line, or put a value with dashes in double quotes";
        declarations.warn(dashes, message, help);
    }
    if of == Type::Boolean && list.is_empty() {
        for text in ["true", "false"] {
            declare(declarations, of, Role::Ordinary, text, source.span_of(name))?;
        }
    }
    let items = items(declarations, list, of);
    let first_invalid = first_invalid(declarations, &items, semicolons_separate);
    for (index, &(item, _)) in items.iter().enumerate().filter(|(_, (item, _))| !item.is_empty()) {
        value(declarations, of, item, index >= first_invalid)?;
    }
    declarations.parameter(name, source.span_of(name))
}

/// Reads `Num of Params: 4` and `Domain Size: 3`, which declare `P0` to `P3` with `v0` to `v2`.
/// A further group goes on counting.
pub(super) fn read_group<'a>(
    declarations: &mut Declarations<'_>,
    lines: impl Iterator<Item = &'a str>,
) -> Result<(), Diagnostic> {
    const FORM: &str = "a group has the lines `Num of Params: 4` and `Domain Size: 3`";
    let (source, mut count, mut size, mut last) = (declarations.source, None, None, None);
    for line in lines {
        let span = source.span_of(line);
        let entry = split_once(uncommented(line), ':').map(|(key, n)| (fold(key), fold(n).parse()));
        match entry {
            Some((key, Ok(n))) if key.contains("param") && count.is_none() => count = Some(n),
            Some((key, Ok(n))) if key.contains("size") && size.is_none() => size = Some(n),
            _ => return Err(source.error(Kind::Syntax, span, "unexpected line").with_help(FORM)),
        }
        last = Some(span.clone());
        if let Some((parameters, values)) = count.zip(size) {
            for _ in 0_usize..parameters {
                for value in 0..values {
                    let text = format!("v{value}");
                    declare(declarations, Type::Enum, Role::Ordinary, &text, span.clone())?;
                }
                declarations.parameter(&format!("P{}", declarations.count()), span.clone())?;
            }
            (count, size, last) = (None, None, None);
        }
    }
    last.map_or(Ok(()), |span| {
        Err(source.error(Kind::Syntax, span, "this group is incomplete").with_help(FORM))
    })
}

/// A line without what follows ` -- `. Dashes between quotes do not count.
pub(super) fn uncommented(line: &str) -> &str {
    let start = outside_quotes(line)
        .find(|&(at, c)| c.is_whitespace() && line[at + c.len_utf8()..].starts_with("-- "));
    start.map_or(line, |(at, _)| trim(&line[..at]))
}

/// Whether a line has several semicolons between its values, which then can only be separators.
pub(super) fn is_listed_by_semicolons(line: &str) -> bool {
    let line = uncommented(line).trim_end_matches(|c| plain(c) == ';');
    let mut marks = outside_quotes(line).map(|(_, c)| plain(c)).filter(|c| matches!(c, ',' | ';'));
    marks.clone().nth(1).is_some() && marks.all(|c| c == ';')
}

fn outside_quotes(line: &str) -> impl Iterator<Item = (usize, char)> + Clone {
    let mut in_quotes = false;
    line.char_indices().filter(move |&(_, c)| {
        in_quotes ^= plain(c) == '"';
        !in_quotes
    })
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
    let Some((name, word)) = typed else { return Ok((head, Type::Inferred)) };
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

/// The items of a list, each with the semicolon before it, if there is one.
fn items<'a>(
    declarations: &mut Declarations<'_>,
    list: &'a str,
    of: Type,
) -> Vec<(&'a str, Option<&'a str>)> {
    // Among ASCII commas, a full-width one is more likely part of a text.
    let ascii_only = matches!(of, Type::Enum | Type::Inferred) && list.contains(',');
    let separates = |c: char| matches!(if ascii_only { c } else { plain(c) }, ',' | ';');
    let (mut items, mut rest, mut semicolon) = (Vec::new(), list, None);
    while !rest.is_empty() {
        let quoted = quoted_length(rest);
        let end = rest[quoted..].find(separates).map_or(rest.len(), |at| quoted + at);
        let (item, after) = rest.split_at(end);
        if let Some(c) = item[quoted..].chars().find(|&c| matches!(plain(c), ',' | ';')) {
            let message = format!("{} is read as part of this value", describe(c));
            declarations.warn(item, &message, "to separate values, use `,`");
        } else if item.is_empty() && after.starts_with(',') {
            let message = "there is no value before this comma";
            declarations.warn(item, message, "write an empty text as `\"\"`");
        }
        items.push((trim(item), semicolon));
        let (separator, after) = after.split_at(after.chars().next().map_or(0, char::len_utf8));
        semicolon = Some(separator).filter(|mark| mark.starts_with(|c| plain(c) == ';'));
        rest = trim(after);
    }
    items
}

/// The index of the first invalid value. ACTS 2 takes `;` for a comma, and writers for ACTS 3 put
/// one before the invalid values, so a line gets a warning where it could be either.
fn first_invalid(
    declarations: &mut Declarations<'_>,
    items: &[(&str, Option<&str>)],
    semicolons_separate: bool,
) -> usize {
    let marks: Vec<(usize, &str)> =
        items.iter().enumerate().filter_map(|(index, item)| Some((index, item.1?))).collect();
    let has_commas = marks.len() + 1 < items.len();
    let (first, mark, message) = match marks[..] {
        [] => return items.len(),
        [(index, _)] if has_commas => return index,
        [(index, mark)] if !semicolons_separate => {
            (index, mark, "the value after this `;` is read as an invalid one")
        }
        [_, (_, mark), ..] if has_commas => (
            items.len(),
            mark,
            "with a second `;`, each is read as a comma, and no value as invalid",
        ),
        _ => return items.len(),
    };
    let help = "separate values with `,`, and put one `;` before the invalid ones";
    declarations.warn(mark, message, help);
    first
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
        let message = "this `[` is not closed within its value";
        let help = "write a base choice as `[a]`, a range as `1..5`, and a text with commas in double quotes";
        return Err(declarations.source.error(Kind::Syntax, span, message).with_help(help));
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
